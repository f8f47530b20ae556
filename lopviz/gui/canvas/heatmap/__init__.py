"""A square matrix as coloured cells."""
