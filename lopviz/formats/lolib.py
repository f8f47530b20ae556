"""LOLIB: n, then n² numbers on any number of lines. The older layout has a title first."""

from __future__ import annotations

import re
from bisect import bisect_right
from itertools import accumulate

from lopviz.formats.content import Content
from lopviz.formats.figures import NUMBER, kind_of, kinds_of, parse_numbers
from lopviz.notes import Note, Remedy, doubt, summary
from lopviz.problem import MAX_SECTORS, InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import count, elide

_SIZE = re.compile(r"[ \t]*\+?([0-9]+)[ \t]*")
_HEAD = 20_000  # characters in which the size is looked for


def recognise(source: Content) -> bool:
    """Whether n stands alone on one of the first lines, with numbers alone on the next."""
    lines = source.text[:_HEAD].split("\n")
    at = _size_line(lines)
    if at is None:
        return False
    following = next((line.split() for line in lines[at + 1 :] if line.strip()), [])
    size = int(lines[at].strip()[:30])
    if source.suffix in (".csv", ".tsv") and (not following or 1900 <= size <= 2100):
        return False  # a matrix of one cell, or the year of a table
    if not following:
        return size > 1
    # "1,200" is a number, but also two cells under a title.
    cells = len(following) == 1 and "," in following[0]
    return 2 * kinds_of(following).count(NUMBER) >= len(following) and not cells


def read(source: Content, options: ReadOptions) -> Problem:
    head = source.text[:_HEAD].split("\n")
    at = _size_line(head)
    if at is None:
        raise InputError("A LOLIB file starts with n alone on a line, after a title at most.")
    size = head[at].strip().lstrip("+")
    n = int(size[:30])
    if not 1 <= n <= MAX_SECTORS:
        raise InputError(
            f"Line {at + 1} gives the size as {elide(size)}, but a matrix has from 1 to "
            f"{MAX_SECTORS:,} rows."
        )
    lines = [_words(line) for line in source.text.split("\n")[at + 1 :]]
    ends = list(accumulate(map(len, lines)))
    words = [word for line in lines for word in line]

    def line_of(k: int) -> int:
        return at + 2 + bisect_right(ends, k)

    def place(k: int) -> str:
        return f"Line {line_of(k):,} (row {k // n + 1}, column {k % n + 1})"

    diagonal = range(0, min(n * n, len(words)), n + 1)
    figures = parse_numbers(
        words[: n * n], place, options.decimal, " ", placeholders=False, diagonal=diagonal
    )
    need = f"the size {n} on line {at + 1} calls for {count(n * n, 'number')}"
    pairs = n > 3 and {len(line) for line in lines[1:] if line} in ({2}, {3})
    hint = Note("; if it is an edge list, use ", Remedy(format="edges")) if pairs else ""
    if len(words) < n * n:
        last = f"in row {(len(words) - 1) // n + 1}" if words else "before row 1"
        raise InputError(f"The file ends {last}: {need}, and there are {len(words):,}", hint, ".")
    notes: list[str] = [summary(f"Read as a LOLIB matrix of {count(n, 'row')}.")]
    if title := " ".join(" ".join(head[:at]).split()):
        notes.append(f"Its title is “{elide(title, 100)}”.")
    if len(words) > n * n:
        rest = [line for line in lines[bisect_right(ends, n * n) :] if line]
        if n * n not in ends or any(kind_of(line[0]) == NUMBER for line in rest):
            raise InputError(
                f"Line {line_of(n * n):,} goes on after the last row: {need}", hint, "."
            )
        notes.append(f"The text after the matrix, from line {line_of(n * n):,}, was left out.")
    if pairs:
        short = "Its lines are as short as an edge list's; if it is one, use "
        notes.append(doubt(short, Remedy(format="edges"), "."))
    notes += filter(None, [*figures.notes, figures.doubt])
    return Problem.from_matrix(figures.values.reshape(n, n), notes=tuple(notes))


def _words(line: str) -> list[str]:
    return [] if line.lstrip().startswith("#") else line.split()


def _size_line(lines: list[str]) -> int | None:
    titles = 0
    for k, line in enumerate(lines):
        if _SIZE.fullmatch(line):
            return k
        words = _words(line)
        titles += bool(words)
        if titles > 3 or (words and all(kind_of(word) == NUMBER for word in words)):
            break
    return None
