"""What lies around the sectors: total output is kept, and the rest is reported."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from lopviz.formats.tables import words
from lopviz.formats.tables.naming import quoted, some
from lopviz.notes import Note, NoteKind
from lopviz.problem import Floats
from lopviz.text import count

_COMPARED = 40  # lines of each axis that are tried as total output


@dataclass(frozen=True)
class Margin:
    """A row or column that is no sector."""

    labels: Sequence[str]
    place: str  # “row 90”, “column BV”
    values: Callable[[], Floats]  # one for each sector

    def __str__(self) -> str:
        return quoted(self.labels) if self.labels else self.place


def read_margins(
    matrix: Floats, rows: Sequence[Margin], columns: Sequence[Margin]
) -> tuple[Floats | None, list[str], bool]:
    """Total output, the notes, and whether anything was left out."""
    output = _total_output(matrix, rows, columns)
    notes: list[str] = []
    if output:
        taken = f"Total output is from {output.place}, {output}."
        notes.append(Note(taken, kind=NoteKind.TOTAL_OUTPUT))
    for noun, lines in (("row", rows), ("column", columns)):
        if rest := [str(line) for line in lines if line is not output]:
            notes.append(f"Left out {count(len(rest), noun)}: {some(rest)}.")
    return output.values() if output else None, notes, len(notes) > bool(output)


def _total_output(
    matrix: Floats, rows: Sequence[Margin], columns: Sequence[Margin]
) -> Margin | None:
    """The line that is named so; failing that, a row and a column that balance."""
    named = sorted(
        ((rank, line) for line in (*rows, *columns) if (rank := words.output_rank(line.labels))),
        key=lambda entry: -entry[0],
    )
    for _, line in named[:_COMPARED]:
        if line.values().any():
            return line
    if rows and columns:
        used, supplied = matrix.sum(axis=0), matrix.sum(axis=1)
        across = [line.values() for line in columns[-_COMPARED:]]
        for line in rows[:_COMPARED]:
            values = line.values()
            beyond = min(values.sum() - used.sum(), values.sum() - supplied.sum())
            covers = (values >= 0.99 * used).mean() >= 0.9 and beyond > 0.01 * abs(used.sum())
            if covers and any(np.allclose(values, other, 0.002, 0) for other in across):
                return line
    return None


def negative_notes(matrix: Floats, place: Callable[[int, int], str]) -> list[str]:
    cells = np.argwhere(matrix < 0)
    if not len(cells):
        return []
    shown = [place(i, j) for i, j in cells[:5].tolist()]
    return [f"{count(len(cells), 'negative cell')}, kept: {some(shown + [''] * (len(cells) - 5))}."]
