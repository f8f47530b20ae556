"""A text file as a grid, with the habits of the programs that write them undone."""

from __future__ import annotations

import re
from collections import Counter

from lopviz.formats.delimited import SPACES, find_delimiter, iter_rows
from lopviz.formats.figures import TEXT, kind_of, kinds_of
from lopviz.formats.tables.grid import MAX_CELLS, Grid, too_many_cells
from lopviz.formats.tables.keys import loose
from lopviz.formats.tables.oversize import check_text
from lopviz.problem import MAX_SECTORS, InputError
from lopviz.source.options import ReadOptions

_TOP = 30  # rows in which a header is looked for
_WIDE_GAP = re.compile(r"\s{2,}|\t")


def text_grid(text: str, options: ReadOptions) -> Grid:
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta)", text[:1000], re.IGNORECASE):
        raise InputError(
            "This is a web page or XML, not a table; open it in a spreadsheet program and save "
            "it as .xlsx or .csv."
        )
    delimiter = {"tsv": "\t", "text": SPACES}.get(options.format or "") or find_delimiter(text)
    if not options.range:
        check_text(text, delimiter)
    if text.count("\n") + (delimiter != SPACES and text.count(delimiter)) > MAX_CELLS:
        raise too_many_cells()
    rows, cells = [], 0
    for row in iter_rows(text, delimiter):
        rows.append(row)
        cells += len(row)
        if cells > MAX_CELLS:
            raise too_many_cells()
    if delimiter == SPACES:
        rows = _whole_labels(text, list(map(_uncommented, rows)) if " # " in text else rows)
    elif delimiter == "\t" and rows[0] and re.fullmatch(r"\w+(,\w+)+\\\w+\s*", rows[0][0]):
        rows = [row[0].split(",") + row[1:] if row else row for row in rows]  # Eurostat's TSV
    _add_corner(rows)
    return Grid(rows, "", delimiter, options.decimal)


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


def _add_corner(rows: list[list[str]]) -> None:
    """R, NumPy and aligned text write no cell above the row labels."""
    for k, header in enumerate(rows[:_TOP]):
        body = [row for row in rows[k + 1 : k + 2 + len(header)] if row]
        names = header[1:] if header[:1] == ["#"] else header
        if not body or not names or len(body[0]) != len(names) + 1 or not names[0].strip():
            continue
        agreeing = {loose(row[0]) for row in body} & set(map(loose, names))
        if loose(body[0][0]) == loose(names[0]) or len(agreeing) == len(names):
            if 2 * len(agreeing) > min(len(names), len(body)):
                rows[k] = ["", *names]
            return
