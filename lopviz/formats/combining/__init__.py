"""One table out of several: supply and use by model D, and domestic with imported flows."""
