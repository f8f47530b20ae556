"""The views that can be drawn into a file. Importing this module does not load Qt."""

VIEWS = (
    "window",
    "hierarchy",
    "graph",
    "cut",
    "matrix",
    "tree",
    "bounds",
    "effect",
    "why",
    "lp",
    "places",
)
