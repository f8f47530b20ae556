"""A text file as a grid, with the habits of the programs that write them undone."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from lopviz.formats.delimited import SPACES, find_delimiter, iter_rows
from lopviz.formats.figures import TEXT, kind_of, kinds_of
from lopviz.formats.tables.grid import MAX_CELLS, PACKED_FROM, Grid, too_many_cells
from lopviz.formats.tables.keys import loose
from lopviz.formats.tables.oversize import check_text
from lopviz.problem import MAX_SECTORS, InputError
from lopviz.source.options import ReadOptions

_TOP = 30  # rows in which a header is looked for
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_DIMENSIONS = re.compile(r"\w+(,\w+)+\\\w+\s*")  # Eurostat: unit,induse,prod_na,geo\time
_LOOSE = 16  # cells at the start of a packed row, where labels stand


def text_grid(text: str, options: ReadOptions, limit: int = MAX_SECTORS) -> Grid:
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta)", text[:1000], re.IGNORECASE):
        raise InputError(
            "This is a web page or XML, not a table; open it in a spreadsheet program and save "
            "it as .xlsx or .csv."
        )
    delimiter = {"tsv": "\t", "text": SPACES}.get(options.format or "") or find_delimiter(text)
    if not options.range:
        check_text(text, delimiter, limit)
    size = text.count("\n") + (delimiter != SPACES and text.count(delimiter))
    if size > MAX_CELLS:
        raise too_many_cells()
    rows: list[Any] = []
    cells = 0
    for row in iter_rows(text, delimiter):
        packed = size > PACKED_FROM and len(rows) > _TOP and len(row) > 10 * _LOOSE
        rows.append(_PackedRow(row) if packed else row)
        cells += len(row)
        if cells > MAX_CELLS:
            raise too_many_cells()
    if delimiter == SPACES:
        rows = _whole_labels(text, list(map(_uncommented, rows)) if " # " in text else rows)
        _add_diagonal(rows)
    else:
        _split_dimensions(rows)
    _add_corner(rows)
    _uncomment_header(rows, delimiter)
    return Grid(rows, "", delimiter, options.decimal)


def _split_dimensions(rows: list[list[str]]) -> None:
    """Eurostat writes all that describes a record in one cell."""
    for k, header in enumerate(rows[:_TOP]):
        at = next((c for c, cell in enumerate(header[:_TOP]) if _DIMENSIONS.fullmatch(cell)), None)
        if at is not None:
            rows[k:] = [
                [*row[:at], *row[at].split(","), *row[at + 1 :]] if len(row) > at else row
                for row in rows[k:]
            ]
            return


class _PackedRow(Sequence[str]):
    """A long row as one string, which takes a sixth of the memory of its cells."""

    def __init__(self, cells: list[str]) -> None:
        self._start, self._length, self._joined = cells[:_LOOSE], len(cells), "\0".join(cells)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[str]:
        return iter(self._joined.split("\0"))

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, int) and 0 <= at < _LOOSE:
            return self._start[at]
        return _unpacked(self._joined)[at]


@lru_cache(maxsize=128)
def _unpacked(joined: str) -> list[str]:
    return joined.split("\0")


def _uncomment_header(rows: list[list[str]], delimiter: str) -> None:
    """NumPy writes the names of a square's columns as a comment."""
    header = rows[0]
    if not header or not header[0].startswith("#") or len(rows) > 2 * len(header) + 2:
        return
    names = header[1:] if header[0] == "#" else [header[0][1:].strip(), *header[1:]]
    if delimiter == SPACES and len({name[0].isupper() for name in names if name}) > 1:
        return  # a sentence
    body = [row for row in rows[1:] if row]
    square = len(names) == len(body) > 1 and all(len(row) == len(names) for row in body)
    if square and header[0][1:2] in ("", " ") and TEXT not in kinds_of(body[0][1:] + body[1][:1]):
        rows[0] = names


def _uncommented(words: list[str]) -> list[str]:
    return words[: words.index("#")] if "#" in words[2:] and words[0] != "#" else words


def _whole_labels(text: str, rows: list[list[str]]) -> list[list[str]]:
    """In text parted by spaces, “Real estate” is one label."""
    body = [
        k for k, row in enumerate(rows[: 3 * MAX_SECTORS]) if row[2:] and kind_of(row[-1]) != TEXT
    ]
    if (
        '"' in text
        or len(rows) > 3 * MAX_SECTORS
        or not any(kind_of(rows[k][0]) == TEXT for k in body)
    ):
        return rows
    aligned = [_WIDE_GAP.split(line.strip()) if line.strip() else [] for line in text.split("\n")]
    widths = {len(aligned[k]) for k in body[1:]}
    if (
        len(widths) == 1
        and widths.pop() > 2
        and all(TEXT not in kinds_of(aligned[k][2:]) for k in body[1:])
    ):
        return aligned[: len(rows)]
    words = {k: next(j for j, word in enumerate(rows[k]) if kind_of(word) != TEXT) for k in body}
    figures = Counter(len(rows[k]) - words[k] for k in body).most_common(1)[0][0]
    labels = {tuple(rows[k][:-figures]) for k in body}
    if figures < 2 or len(set(map(len, labels))) == 1:
        return rows
    return [
        [" ".join(row[:-figures]), *row[-figures:]]
        if k in words and len(row) - words[k] == figures and words[k]
        else _regroup(row, labels)
        for k, row in enumerate(rows)
    ]


def _regroup(words: list[str], labels: set[tuple[str, ...]]) -> list[str]:
    """A header's words, put together as the rows have them."""
    cells, start = [], 0
    while start < len(words):
        size = next((k for k in range(12, 1, -1) if tuple(words[start : start + k]) in labels), 1)
        cells.append(" ".join(words[start : start + size]))
        start += size
    return cells


def _add_diagonal(rows: list[list[str]]) -> None:
    """Between spaces, a blank diagonal leaves each row a figure short."""
    for k, header in enumerate(rows[:_TOP]):
        body = [row for row in rows[k + 1 : k + 3 + len(header)] if row]
        names = header[len(header) - len(body) :] if len(header) - len(body) in (0, 1) else []
        short = len(names) > 2 and all(
            len(row) == len(names) and TEXT not in kinds_of(row[1:]) for row in body
        )
        if short and [row[0] for row in body] == names and set(kinds_of(names)) == {TEXT}:
            for at, row in enumerate(body, 1):
                row.insert(at, "")
            return


def _add_corner(rows: list[list[str]]) -> None:
    """R, NumPy and aligned text write no cell above the row labels."""
    for k, header in enumerate(rows[:_TOP]):
        body = [row for row in rows[k + 1 : k + 2 + len(header)] if row]
        names = header[1:] if header[:1] == ["#"] else header
        if not body or not names or len(body[0]) != len(names) + 1 or not names[0].strip():
            continue
        if TEXT not in kinds_of(names) and len(body) > len(names) and len(names) < 4:
            continue  # the counts of nodes and arcs above an edge list
        agreeing = {loose(row[0]) for row in body} & set(map(loose, names))
        if loose(body[0][0]) == loose(names[0]) or len(agreeing) == len(names):
            figures = TEXT not in kinds_of(body[0][-1:]) or TEXT not in kinds_of(body[-1][1:2])
            if figures and 2 * len(agreeing) > min(len(names), len(body)):
                rows[k] = ["", *names]
            return
