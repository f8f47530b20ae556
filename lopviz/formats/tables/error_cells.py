"""The cells of a workbook that hold an error, or a formula that was never calculated.

Calamine gives them as empty, and they would be taken as zero.
"""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from posixpath import dirname, join, normpath
from xml.parsers import expat

from lopviz.formats.content import ZIP
from lopviz.formats.figures import Cell
from lopviz.source.area import Area

# An error's type, or a formula that no value follows. Tags may have a prefix, as in <x:c>.
_SIGNS = re.compile(
    rb"""t\s*=\s*["']e["']"""
    rb"|f(?:>|\s[^<>]*/>|/>)\s*<(?:/(?:\w+:)?c>|(?:\w+:)?v\s*(?:/>|></))"
)
_ERROR = re.compile(r"#[^\s#]+|(?:Err|Fehler):\d+")
_ODS_SIGNS = (b'value-type="error"', b"<text:p>#", b"<text:p>Err:")


def mark_errors(data: bytes, sheet: str, rows: list[list[Cell]]) -> None:
    """Write each such cell's text into `rows`."""
    for row, column, text in _errors(data, sheet):
        width = len(rows[0]) if rows else 0
        if row <= len(rows) and column <= width:  # calamine leaves out an edge that is all errors
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text


def _errors(data: bytes, sheet: str) -> Iterator[tuple[int, int, str]]:
    if not data.startswith(ZIP):
        yield from _in_xls(data, sheet)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            yield from _in_ods(archive.read("content.xml"), sheet)
        elif part := _part(archive, sheet):
            yield from _in_xlsx(archive.read(part))


def _in_xls(data: bytes, sheet: str) -> Iterator[tuple[int, int, str]]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data,
            logfile=io.StringIO(),
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )
        cells = book.sheet_by_name(sheet)
    except Exception as error:  # xlrd meets damage with errors of every kind
        raise ValueError(error) from None
    for row in range(cells.nrows):
        for column, kind in enumerate(cells.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                code = cells.cell_value(row, column)
                yield row, column, xlrd.error_text_from_code.get(code, "#N/A")


def _in_ods(content: bytes, sheet: str) -> Iterator[tuple[int, int, str]]:
    """Rows and cells have no addresses, and may stand for several, so they are counted."""
    if not any(sign in content for sign in _ODS_SIGNS):
        return
    found: list[tuple[range, range, str]] = []
    wanted, rows, columns, is_formula = False, range(0), range(0), False

    def following(lines: range, repeated: str) -> range:
        return range(lines.stop, lines.stop + int(repeated))

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal wanted, rows, columns, is_formula
        if tag == "table:table":
            wanted, rows = attributes.get("table:name") == sheet, range(0)
        elif tag == "table:table-row":
            rows = following(rows, attributes.get("table:number-rows-repeated", "1"))
            columns = range(0)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            columns = following(columns, attributes.get("table:number-columns-repeated", "1"))
            is_formula = wanted and "table:formula" in attributes

    def text(shown: str) -> None:
        if is_formula and _ERROR.fullmatch(shown):
            found.append((rows, columns, shown))

    _parse(content, start, text)
    for down, across, shown in found:  # formulas are not repeated in practice
        yield down.start, across.start, shown


def _in_xlsx(content: bytes) -> Iterator[tuple[int, int, str]]:
    """A row or a cell without an address follows the one before it."""
    if not content.startswith((b"\xff\xfe", b"\xfe\xff")) and not _has_signs(content):
        return
    found: list[tuple[int, int, str]] = []
    row, address, step, kind, inside = -1, "", -1, "", ""
    parts: dict[str, str] = {}  # the text of the cell's formula and of its value

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, address, step, kind, inside
        inside = tag.rpartition(":")[2]
        if inside == "row":
            row, address, step = int(attributes.get("r", row + 2)) - 1, "", -1
        elif inside == "c":
            address, step = (attributes["r"], 0) if "r" in attributes else (address, step + 1)
            kind = attributes.get("t", "n")
            parts.clear()
        elif inside == "f":
            parts["f"] = ""

    def text(shown: str) -> None:
        parts[inside] = parts.get(inside, "") + shown

    def end(tag: str) -> None:
        nonlocal inside
        inside = ""
        if tag.rpartition(":")[2] != "c":
            return
        value = parts.get("v", "").strip()
        if kind == "e" or ("f" in parts and not value and kind not in ("str", "inlineStr")):
            top, left = Area.parse(f"{address}:{address}")[:2] if address else (row, 0)
            found.append((top, left + step, value or "=" + parts.get("f", "")))

    _parse(content, start, text, end)
    yield from found


def _has_signs(content: bytes) -> bool:
    """Plain searches first, since they are many times faster than the pattern."""
    marks = (b'"e"', b"'e'", b"<f", b":f>", b":f ", b":f/")
    return any(mark in content for mark in marks) and bool(_SIGNS.search(content))


def _part(archive: zipfile.ZipFile, sheet: str) -> str | None:
    """The member that holds a sheet, found as the package's relationships lead to it."""
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def elements(name: str, wanted: str) -> list[dict[str, str]]:
        found = []

        def start(tag: str, attributes: dict[str, str]) -> None:
            if tag.rpartition(":")[2] == wanted:
                found.append({key.rpartition(":")[2]: text for key, text in attributes.items()})

        if name in members:
            _parse(archive.read(members[name]), start)
        return found

    book = "xl/workbook.xml"
    ids = [entry.get("id") for entry in elements(book, "sheet") if entry.get("name") == sheet]
    for link in elements("xl/_rels/workbook.xml.rels", "Relationship"):
        if link.get("Id") in ids:
            target = link.get("Target", "").lower().replace("\\", "/")
            part = normpath(join("/", dirname(book), target)).lstrip("/")
            return members.get(part) or members.get(target)
    return None


def _parse(
    content: bytes,
    start: Callable[[str, dict[str, str]], None],
    text: Callable[[str], None] | None = None,
    end: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.buffer_text = text, True
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        raise ValueError(error) from None
