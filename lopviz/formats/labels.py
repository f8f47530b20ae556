"""The labels that cells stand for, and labels that may have been meant as one."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from lopviz.formats.figures import Cell
from lopviz.notes import Note, doubt
from lopviz.text import elide, some


def label_of(cell: Cell) -> str:
    """The text of a cell, in Unicode's composed form.

    >>> label_of(12.0), label_of(" Mining "), label_of("'=1+1"), label_of("Zoe\\u0308") == "Zoë"
    ('12', 'Mining', '=1+1', True)
    """
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    text = cell.strip()
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.strip("\u200b\ufeff")).replace("\xa0", " ")
    # The apostrophe that keeps a spreadsheet from running a label is no part of it.
    return text[1:] if text[:1] == "'" and text.lstrip("'")[:1] in tuple("=+-@") else text


def quote(labels: Sequence[str], most: int = 6) -> str:
    """
    >>> quote(list("abcd"), 2)
    '“a”, “b” and 2 more'
    """
    return some([f"“{elide(label)}”" for label in labels], most)


def spelling_key(label: str) -> str:
    """What labels have in common that differ only in case, width, spacing or a final stop."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split()).rstrip(".")


def look_alikes(labels: Sequence[str]) -> list[Note]:
    """A warning, if some labels differ only in case, width, spacing or a final stop."""
    first: dict[str, str] = {}
    pairs = []
    for label in labels:
        if (earlier := first.setdefault(spelling_key(label), label)) != label:
            pairs.append(quote([earlier, label]))
    if not pairs:
        return []
    more = f"; and {len(pairs) - 3:,} more" if len(pairs) > 3 else ""
    return [
        doubt(
            "Labels that differ only in case, spacing or a final stop were kept apart: "
            f"{'; '.join(pairs[:3])}{more}."
        )
    ]
