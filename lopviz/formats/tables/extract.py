"""A block becomes a Problem, with notes on all that was taken and left."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from lopviz.formats.figures import parse_numbers, rough_numbers
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.checks import check_lengths, check_margins
from lopviz.formats.tables.margins import Margin, negative_notes, read_margins
from lopviz.formats.tables.naming import Names, name_sectors
from lopviz.formats.tables.oversize import too_many_sectors
from lopviz.formats.tables.reading import Reading
from lopviz.formats.tables.titles import title_of
from lopviz.notes import doubt, summary
from lopviz.problem import MAX_SECTORS, Floats, Problem
from lopviz.source.area import cell_name, column_name
from lopviz.text import count

Glossary = Callable[[Sequence[str]], tuple[list[str], str] | None]  # names for codes, and a note


def extract(block: Block, glossary: Glossary) -> Reading:
    grid, n, rows, columns = block.grid, block.n, block.rows.lines, block.columns.lines
    if n > MAX_SECTORS:
        raise too_many_sectors(n)
    doubts = [*block.doubts, *check_lengths(block)]
    spare = [block.left_out(axis) for axis in (block.rows, block.columns)]
    figures = parse_numbers(
        grid.cells(rows, columns),
        lambda k: grid.place(rows[k // n], columns[k % n]),
        grid.decimal,
        grid.delimiter,
        published=all(spare),
    )
    matrix = figures.values.reshape(n, n)
    if not block.chosen:
        doubts += check_margins(block, *spare)
    below, beside = (
        [_margin(block, axis, line, figures.mark) for line in _nearest_first(axis, lines)]
        for axis, lines in zip((block.rows, block.columns), spare, strict=True)
    )
    output, margin_notes, cropped = read_margins(matrix, below, beside)

    names = name_sectors(n, block.rows.label_lists(), block.columns.label_lists())
    remarks = []
    if block.rows.label_lines and not names.codes and (entry := glossary(names.labels)):
        names = Names(tuple(entry[0]), names.labels)
        remarks.append(entry[1])
    if columns != sorted(columns):
        remarks.append(
            "The columns stand in another order than the rows and were matched by label."
        )
    doubts += filter(None, [figures.doubt, names.doubt])
    sheet = f" of the sheet “{grid.name}”" if grid.name else ""
    title = f" ({text})" if (text := title_of(block)) else ""
    notes = (
        summary(f"Read {count(n, 'sector')} from the range {block.area}{sheet}{title}."),
        *map(doubt, doubts),
        *remarks,
        *figures.notes,
        *negative_notes(matrix, lambda i, j: cell_name(rows[i], columns[j])),
        *margin_notes,
    )
    problem = Problem.from_matrix(
        matrix, names.labels, codes=names.codes, output=output, notes=notes
    )
    return Reading(
        problem,
        not cropped,
        grid.name,
        block.area,
        tuple(rows),
        tuple(columns),
        tuple(block.columns.label_lines),
        tuple(block.rows.label_lines),
    )


def _nearest_first(axis: Axis, lines: list[int]) -> list[int]:
    """Those after the block, then those before it: a table's own output follows it."""
    start = min(axis.lines)
    return sorted(lines, key=lambda line: line < start)


def _margin(block: Block, axis: Axis, line: int, mark: str | None) -> Margin:
    if axis.down:
        cells = partial(block.grid.cells, [line], block.columns.lines)
    else:
        cells = partial(block.grid.cells, block.rows.lines, [line])

    def values() -> Floats:
        return rough_numbers(cells(), mark, block.grid.delimiter)

    labels = axis.labels(line)
    if not labels and not axis.down and axis.label_lines:  # under a header of its own
        top = max(min(axis.label_lines) - 2, 0)
        labels = [
            text for at in range(top, max(axis.label_lines)) if (text := axis.label(line, at))
        ]
    return Margin(labels, f"row {line + 1}" if axis.down else f"column {column_name(line)}", values)
