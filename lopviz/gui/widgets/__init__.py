"""The theme, plain text, and Qt's own controls in the window's manner."""
