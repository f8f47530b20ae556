"""What the debugger knows and says, apart from its window."""
