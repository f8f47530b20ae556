"""Runs and lessons as files, drawn without a window."""
