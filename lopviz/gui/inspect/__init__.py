"""The Inspect workspace: a run's ordering as an economist reads it."""
