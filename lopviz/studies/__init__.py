"""Variants of the solver, compared over many instances."""
