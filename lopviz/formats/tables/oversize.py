"""Refusing a table of too many sectors from its edges, before its cells are read."""

from __future__ import annotations

import re
import zipfile
from itertools import combinations, islice
from typing import IO

from lopviz.formats.delimited import iter_rows
from lopviz.formats.figures import NUMBER, TEXT, kinds_of
from lopviz.formats.tables import words
from lopviz.formats.tables.keys import loose
from lopviz.notes import Note, Remedy
from lopviz.problem import MAX_ARCS, MAX_READ_SECTORS, MAX_SECTORS, InputError
from lopviz.source.area import Area

_MARGINS = 100  # rows and columns allowed for labels, final demand and value added
_LONGEST_LINE = 1_000_000  # characters
_CHUNK = 1 << 20
_STRING = re.compile(rb' t="(?:s|str|inlineStr)"')
_LABEL = rb'[^>]* t="(?:s|inlineStr)"[^>]*>(?:<v>|<is><t[^>]*>)([^<]*)<'
_EDGE = 8
_PART = Note("; ", Remedy(range=None), " selects a part.")
_RESHAPED = Note(
    *("; with ", Remedy(region=None), ", ", Remedy(by=None), " or ", Remedy(aggregate=None)),
    *(f" up to {MAX_READ_SECTORS:,} are read, and ", Remedy(range=None), " selects a part."),
)
_STUBS = 3  # columns in which row labels are looked for
_SAMPLE = 10 * MAX_SECTORS  # records


def too_many_sectors(n: int, limit: int = MAX_SECTORS) -> InputError:
    return InputError(f"The table has {n:,} sectors, past the limit of {limit:,}", _advice(n))


def _advice(n: int) -> Note:
    return _RESHAPED if n <= MAX_READ_SECTORS else _PART


def check_text(text: str, delimiter: str, limit: int = MAX_SECTORS) -> None:
    if len(text) < limit**2:
        return
    lines = text.count("\n") + 1
    if len(text) > lines * _LONGEST_LINE:
        raise InputError(f"The lines are far longer than those of {limit:,} sectors, the limit.")
    top = list(islice(iter_rows(text, delimiter), _EDGE))
    width = max(map(len, top))
    if width <= 4 and lines > (limit + _MARGINS) ** 2:
        raise InputError(
            f"The file's {lines:,} lines are past the limits of {limit:,} sectors and of "
            f"{MAX_ARCS:,} arcs."
        )
    if width <= limit:
        if lines > limit**2:
            _check_records(text, delimiter, limit)
        return
    left: list[list[str]] = []
    start = 0
    while start < len(text) and len(left) < 10 * width:
        end = text.find("\n", start) + 1 or len(text)
        left += [row[:_EDGE] for row in iter_rows(text[start : min(end, start + 200)], delimiter)]
        start = end
    height = sum(map(bool, left))
    if min(width, height) > limit + _MARGINS:
        raise _too_large(height, width, limit)
    if set(kinds_of(top[0])) == {NUMBER} and height > limit:
        raise too_many_sectors(width, limit)
    for header in top:
        kinds = kinds_of(header)
        if len(header) > limit and (kinds[0] != NUMBER or TEXT in kinds):
            across = set(map(loose, header))
            for at in range(_STUBS):
                # The corner stands in the header and above the labels, and is no sector.
                stub = [row[at] for row in left if row[at:] and row[at] != header[at]]
                if at == 0 or 2 * kinds_of(stub).count(TEXT) > len(stub):
                    _check_labels(across & set(map(loose, stub)), limit)


def _check_records(text: str, delimiter: str, limit: int) -> None:
    """Sorted records show one end's labels in their first lines, and the other's throughout."""
    sample = list(islice(iter_rows(text, delimiter), _SAMPLE))
    starts = (text.find("\n", at) + 1 for at in range(0, len(text), len(text) // _SAMPLE))
    spread = "".join(text[start : text.find("\n", start) + 1] for start in starts if start)
    sample += iter_rows(spread, delimiter)
    columns = [{row[at] for row in sample if len(row) > at} for at in range(_EDGE)]
    # Columns of figures have far more values than a table has labels.
    ends = [labels for labels in columns if len(labels) <= limit + _MARGINS]
    for first, second in combinations(ends, 2):
        _check_labels(first & second, limit)


def _check_labels(agreeing: set[str], limit: int) -> None:
    if len(agreeing) > limit:
        n = sum(not words.is_expected([label]) for label in agreeing if label)
        if n > limit:
            raise too_many_sectors(n, limit)


def check_archive(archive: zipfile.ZipFile, limit: int) -> None:
    """An .xlsx sheet states its extent, which is believed if the sheet is large enough for it."""
    for member in archive.infolist():
        if "worksheets/" in member.filename and member.file_size > 5 * limit**2:
            with archive.open(member) as stream:
                start = stream.read(_CHUNK)
                claim = re.search(rb'dimension ref="([A-Z]+\d+:[A-Z]+\d+)"', start[:4096])
                area = Area.parse(claim[1].decode()) if claim else Area(0, 0, 0, 0)
                height, width = len(area.rows), len(area.columns)
                if min(height, width) <= limit or member.file_size < height * width:
                    continue
                if min(height, width) > limit + _MARGINS:
                    raise _too_large(height, width, limit)
                if height == width and b'<c r="A1"' in start and not _STRING.search(start):
                    raise too_many_sectors(width, limit)  # figures alone
                _check_labels(_texts(archive, _agreeing(start, stream), start), limit)


def _agreeing(start: bytes, rest: IO[bytes]) -> set[bytes]:
    """The strings of the first rows that also stand in column A, by their numbers or text."""
    above = set(re.findall(rb'<c r="(?!A\d)[A-Z]+[1-8]"' + _LABEL, start))
    beside, chunk = set(), start
    while chunk:
        beside.update(re.findall(rb'<c r="A\d+"' + _LABEL, chunk))
        chunk = (more := rest.read(_CHUNK)) and chunk[-1000:] + more
    return above & beside


def _texts(archive: zipfile.ZipFile, strings: set[bytes], start: bytes) -> set[str]:
    """A sheet has its strings in place, or as numbers in the workbook's list."""
    lists = [name for name in archive.namelist() if name.endswith("sharedStrings.xml")]
    if lists and b' t="s"' in start:
        entries = b"".join(map(archive.read, lists)).split(b"<si>")[1:]
        places = (int(string) for string in strings if string.isdigit())
        strings = {re.sub(rb"<[^>]*>", b"", entries[k]) for k in places if k < len(entries)}
    return {string.decode(errors="replace") for string in strings}


def _too_large(height: int, width: int, limit: int) -> InputError:
    return InputError(
        f"The table has {height:,} rows and {width:,} columns, past the limit of {limit:,} sectors",
        _advice(min(height, width)),
    )
