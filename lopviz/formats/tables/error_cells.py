"""The cells of a workbook that hold an error, or a formula that was never calculated.

Calamine gives them as empty, and they would be taken as zero.
"""

from __future__ import annotations

import html
import io
import re
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from lopviz.formats.content import ZIP
from lopviz.formats.figures import Cell
from lopviz.source.area import Area

_CELL = re.compile(
    rb'<c r="([A-Z]+\d+)"[^>]*(?<!/)>'
    rb"(?:<f[^>]*/>|<f[^>]*>([^<]*)</f>)?(?:<v>([^<]*))?"
)
_SIGNS = (b' t="e"', b"</f></c>", b"</f><v/>", b"</f><v />", b"</f><v></v>")
_ERROR = re.compile(r"#[^\s#]+|(?:Err|Fehler):\d+")
_ODS_SIGNS = (b'value-type="error"', b"<text:p>#", b"<text:p>Err:")


def mark_errors(data: bytes, sheet: str, rows: list[list[Cell]]) -> None:
    """Write each such cell's text into `rows`."""
    for row, column, text in _errors(data, sheet):
        if row < len(rows) and column < len(rows[row]):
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

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler, parser.buffer_text = start, text, True
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        raise ValueError(error) from None
    for down, across, shown in found:  # formulas are not repeated in practice
        yield down.start, across.start, shown


def _in_xlsx(content: bytes) -> Iterator[tuple[int, int, str]]:
    if not any(sign in content for sign in _SIGNS):
        return
    for cell in _CELL.finditer(content):
        failed = b' t="e"' in cell[0]
        if failed or (cell[2] and not cell[3] and b' t="str"' not in cell[0]):
            row, column, *_ = Area.parse(f"{cell[1].decode()}:{cell[1].decode()}")
            text = cell[3] if failed and cell[3] else b"=" + (cell[2] or b"")
            yield row, column, html.unescape(text.decode(errors="replace"))


def _part(archive: zipfile.ZipFile, sheet: str) -> str | None:
    def elements(name: str, tag: str) -> list[dict[str, str]]:
        text = archive.read(name).decode(errors="replace") if name in archive.namelist() else ""
        return [
            {key: html.unescape(value) for key, value in re.findall(r'\b(\w+)="([^"]*)"', element)}
            for element in re.findall(rf"<(?:\w+:)?{tag} [^<]*", text)
        ]

    ids = [e.get("id") for e in elements("xl/workbook.xml", "sheet") if e.get("name") == sheet]
    for link in elements("xl/_rels/workbook.xml.rels", "Relationship"):
        part = "xl/" + link.get("Target", "").removeprefix("/xl/")
        if link.get("Id") in ids and part in archive.namelist():
            return part
    return None
