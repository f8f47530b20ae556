"""Where things stand in a picture. It is geometry alone, and needs no Qt."""
