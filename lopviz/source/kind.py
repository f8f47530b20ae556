"""The kinds of input."""

from __future__ import annotations

from enum import StrEnum


class SourceKind(StrEnum):
    """What the input was before it became weights."""

    TABLE = "table"  # cells of text or of a workbook, as a block or as records
    MATRIX = "matrix"  # bare figures: LOLIB, an array, a data frame
    DIGRAPH = "digraph"
    BALLOTS = "ballots"  # PrefLib's
    MATCHES = "matches"
    RANKINGS = "rankings"
