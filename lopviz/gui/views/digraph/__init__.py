"""The graph of a run on a digraph."""
