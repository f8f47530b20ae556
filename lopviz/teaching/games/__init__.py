"""The rules of the games in which the class is the solver."""
