"""A file becomes a Problem. `reader` tells the formats apart; each has a module of its own."""

from lopviz.formats.objects import from_object
from lopviz.formats.reader import candidates, read, read_series
from lopviz.formats.tables.reading import Candidate
from lopviz.source import ReadOptions

__all__ = ["Candidate", "ReadOptions", "candidates", "from_object", "read", "read_series"]
