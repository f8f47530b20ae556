"""The fractional graph of a run that has a variable for each pair."""
