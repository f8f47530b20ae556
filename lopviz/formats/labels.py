"""The labels that cells stand for."""

from __future__ import annotations

from lopviz.formats.figures import Cell


def label_of(cell: Cell) -> str:
    """
    >>> label_of(12.0), label_of(" Mining "), label_of("'=1+1")
    ('12', 'Mining', '=1+1')
    """
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    text = cell.strip().strip("\u200b\ufeff")
    # The apostrophe that keeps a spreadsheet from running a label is no part of it.
    return text[1:] if text[:1] == "'" and text.lstrip("'")[:1] in tuple("=+-@") else text
