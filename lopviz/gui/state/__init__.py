"""What the window shows: the model, the live run, playback and the settings."""
