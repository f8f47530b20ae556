"""A study's tables as plain text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from lopviz.studies.comparison import MEASURES, Comparison
from lopviz.studies.lines import Line
from lopviz.studies.study import Design
from lopviz.studies.tables import (
    NAMES,
    Words,
    line_words,
    profile_title,
    profile_words,
    remarks,
    standing_words,
)
from lopviz.text import elide

_WIDEST = 40


class LineTable:
    """Rows of runs that line up, though they are printed as they come."""

    def __init__(self, design: Design) -> None:
        self._widths = {
            "Instance": _width("Instance", (Path(each.name).name for each in design.instances)),
            "Variant": _width("Variant", (each.name for each in design.variants)),
            **({"Repeat": 6} if design.repeats > 1 else {}),
            **{"Ending": 11, "Gap closed": 10, "Rounds": 7, "Tree nodes": 10, "Seconds": 8},
        }

    @property
    def heading(self) -> str:
        return _row({key: key for key in self._widths}, self._widths)

    def row(self, line: Line) -> str:
        return _row(line_words(line), self._widths)


def summary(comparison: Comparison, measure: str) -> str:
    """The standings, the performance profile, and how to read them."""
    if not comparison.cases:
        return "No instance has been run by every variant."
    parts = [_table(standing_words(comparison)), "\n".join(remarks(comparison))]
    if len(comparison.names) > 1:
        profile = _table(profile_words(comparison, measure))
        within = f"within a multiple of the least {MEASURES[measure]}"
        parts.append(f"Performance profile. {profile_title(comparison)} {within}:\n{profile}")
    return "\n\n".join(parts)


def _table(rows: Sequence[Words]) -> str:
    widths = {key: _width(key, (row[key] for row in rows)) for key in rows[0]}
    return "\n".join(_row(row, widths) for row in [{key: key for key in widths}, *rows])


def _width(heading: str, texts: Iterable[str]) -> int:
    return max(len(elide(text, _WIDEST)) for text in (heading, *texts))


def _row(words: Words, widths: Mapping[str, int]) -> str:
    cells = (
        f"{elide(words[key], _WIDEST):{'<' if key in NAMES else '>'}{width}}"
        for key, width in widths.items()
    )
    return "  ".join(cells).rstrip()
