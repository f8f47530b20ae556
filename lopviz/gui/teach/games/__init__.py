"""The boards on which the games are played."""
