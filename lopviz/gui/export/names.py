"""The names of views, papers and files to draw. Importing this module does not load Qt."""

from pathlib import Path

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
PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}  # millimetres


def key_beside(sheets: Path) -> Path:
    """Where the key to some exercise sheets goes, unless the user names a file."""
    return sheets.with_stem(f"{sheets.stem}-key")
