"""Text to rows of cells, parted by tabs, semicolons, commas, bars or spaces."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, combinations

from lopviz.formats.figures import NUMBER, TEXT, kind_of, kinds_of
from lopviz.problem import InputError

SPACES = " "  # as a delimiter: any run of white space
COMMENTS = ("#", "%", "//")

_EXCEL_HINT = re.compile(r'"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|([^ \t\f\v]+)')
_RUN_TOGETHER = re.compile(r"\t|\d[;|]|[;|]\d|^(?!.*\d(?:-| - )\d)[-\d.,]+ +[-\d., ]+$")
_SAMPLE_LINES, _SAMPLE_SIZE = 200, 200_000
_PIECE = 1 << 14  # characters


def split_rows(text: str, delimiter: str | None = None) -> tuple[list[list[str]], str]:
    """A row for each line, blank ones too, and the delimiter. Cells keep their stray spaces.

    >>> split_rows("a;1,5\\nb;2,5")
    ([['a', '1,5'], ['b', '2,5']], ';')
    """
    delimiter = delimiter or find_delimiter(text)
    return list(iter_rows(text, delimiter)), delimiter


def iter_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = _lines(text)
    if _EXCEL_HINT.match(text):
        next(lines)
        yield []
    if delimiter == SPACES:
        yield from map(_words, lines)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            yield row
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"Line {start:,} has a cell of more than {csv.field_size_limit():,} characters; "
            "perhaps a quotation mark is never closed."
        ) from None


def find_delimiter(text: str) -> str:
    if hint := _EXCEL_HINT.match(text):
        return hint[1] if hint[1] in "\t;,|:" else SPACES
    lines = [line for line in io.StringIO(text[:_SAMPLE_SIZE]) if line.strip()]
    lines = [line for line in lines if not line.lstrip().startswith(COMMENTS)] or lines
    lines = [line[:20_000].rstrip("\n") + "\n" for line in lines[:_SAMPLE_LINES]]
    words = [_words(line) for line in lines]
    spaced = sum(kinds_of(row).count(NUMBER) for row in words if len(row) > 1)

    credible = {}
    for delimiter in "\t;,|":
        parsed = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            rows = list(parsed)
        except csv.Error:
            continue
        parted = [row for row in rows if len(row) > 1]
        cells = [cell for row in parted for cell in row]
        kinds = kinds_of(cells)
        numbers = kinds.count(NUMBER)
        jumbled = sum(
            kind == TEXT and bool(_RUN_TOGETHER.search(cell.strip()))
            for cell, kind in zip(cells, kinds, strict=True)
        )
        common = 2 * len(parted) > len(rows) or numbers >= max(4, spaced / 2)
        if common and jumbled <= max(numbers, len(cells) / 2) / 5:
            credible[delimiter] = numbers
    if "," in credible and _commas_are_in_numbers(words):
        del credible[","]
    most = max(credible.values(), default=0)
    return next((mark for mark, numbers in credible.items() if 3 * numbers >= most), SPACES)


def aligned_words(text: str) -> list[list[str]] | None:
    """The cells of short text in which wide gaps part two or more columns of names with spaces."""
    lines = text.split("\n") if len(text) < _SAMPLE_SIZE and '"' not in text else []
    rows = [re.split(r" {2,}", line.strip()) if line.strip() else [] for line in lines]
    body = [row for row in rows if row and not row[0].startswith(COMMENTS)]
    if len(body) < 2 or len(set(map(len, body))) > 1:
        return None
    columns = [column[1:] for column in zip(*body, strict=True)]
    named = [own for own in columns if all(any(map(str.isalpha, cell)) for cell in own)]
    spaced = any(" " in cell for own in named for cell in own)
    meeting = any(set(a) & set(b) for a, b in combinations(named, 2))
    return rows if spaced and meeting else None


def _commas_are_in_numbers(lines: list[list[str]]) -> bool:
    inside = [
        len(words) > 1 and kind_of(word) == NUMBER
        for words in lines
        for word in words
        if "," in word
    ]
    return sum(inside) > 0.9 * len(inside)


def _lines(text: str) -> Iterator[str]:
    """A piece at a time, so that a refusal need not wait for a copy of the whole text."""

    def pieces() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _PIECE) + 1 or len(text)
            yield io.StringIO(text[start:end])
            start = end

    return chain.from_iterable(pieces())


def _words(line: str) -> list[str]:
    if '"' not in line and line.isascii():
        return line.split()
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line.rstrip("\n"))]
