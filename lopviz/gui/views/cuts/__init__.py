"""The cuts of a round: their table, and the chosen one."""
