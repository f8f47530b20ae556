"""Background tasks, the interpreter's settings, and what the system lacks."""
