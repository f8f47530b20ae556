"""Bad input gets one sentence that names the place and the cause."""

import gzip
import io
import tracemalloc
import zipfile

import numpy as np
import pytest

from lopviz.formats import read
from lopviz.problem import MAX_SECTORS, InputError
from lopviz.source.area import column_name
from tests.formats import layouts
from tests.formats.saving import as_text, save

CLEAN = as_text(layouts.clean())
LINES = CLEAN.splitlines(keepends=True)


def npy(header, body=b""):
    return b"\x93NUMPY\x01\x00" + len(header).to_bytes(2, "little") + header.encode() + body


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "is empty"),
        (" \n\n", "is empty"),
        (bytes(range(256)), "binary"),
        (CLEAN.replace("Steel,24", "St\0eel,24"), "Line 5 holds the control character 0x00"),
        ("<html><table>", "web page"),
        (LINES[0], "no figures"),
        ("".join(LINES[:5]), "“Construction” has no row.*cut short after line 5"),
        (as_text(layouts.margins()[:5]), "cut short after line 5"),
        (CLEAN[:-15], "Line 8 has 6 cells where 8"),
        (CLEAN + "Fishing,1,2,3,4,5,6,7\n", "“Fishing” has no column"),
        (CLEAN.replace("\nMining,", "\nMining,5,"), "Line 3 has 9 cells where 8"),
        (",a,b\na,1,2\n", "not square"),
        ("1,2,3\n4,5\n7,8,9\n", "Line 2 has 2 cells where 3"),
        ("1,2,3,4,5\n" * 4, r"A1:E4, are not square \(4 rows and 5 columns\)"),
        ("1,2,3,4\n" * 5, r"not square \(5 rows and 4 columns\)"),
        *(
            (f"1,2\n{bad},3\n", f"Line 2, column 1.*“{bad}”")
            for bad in ["x", "nan", "inf", "1e999"]
        ),
        *(
            (f",a,b\na,1,{bad}\nb,3,4", f"cell C2.*“{bad}”")
            for bad in ("two", "1_0", "#REF!", "1.2.3")
        ),
        ("1.5;2.5\n3,5;4\n", "“3,5”, which does not fit the decimal point"),
        ("3\n1 2 3\n4 5 6\n7", "ends in row 3.*9 numbers, and there are 7"),
        ("2\n1 2\n3 4\n5\n", "Line 4 goes on after the last row"),
        ("title\n2\n1 2\noops 3\n", r"Line 4 \(row 2, column 1\) holds “oops”"),
        ("0\n1 2", "size as 0"),
        ("1000000000\n1 2 3\n", "size as 1000000000.*2,000"),
        ("9" * 5000 + "\n1 2", "size as 999"),
        (
            npy("{'descr': '<f8', 'fortran_order': False, 'shape': (99999, 99999)}"),
            "limit is 2,000",
        ),
        (npy("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2)}", b"1"), "ends before"),
        (npy("{'descr': '|O', 'fortran_order': False, 'shape': (2, 2)}"), "not real numbers"),
        (npy("{'descr"), "damaged"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-20], "damaged or cut short"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_bad_files(content, words, opened):
    with pytest.raises(InputError, match=words) as refusal:
        opened(content)
    assert "table.csv: " in str(refusal.value)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"range": "B2"}, "not two corners"),
        ({"range": "B2:C9999"}, "reaches past the cells in use, A1:H8"),
        ({"range": "B2:C5"}, "4 rows and 2 columns"),
        ({"sheet": "2015"}, "no sheets"),
        ({"format": "pdf"}, "no format “pdf”"),
        ({"format": "xlsx"}, "no xlsx workbook"),
        ({"encoding": "rot13"}, "no text encoding"),
        ({"encoding": "utf-32"}, "not valid utf-32"),
        ({"decimal": "dot"}, "point or comma"),
        ({"columns": "from"}, "FROM,TO"),
        ({"columns": "from,to"}, "no column “from”"),
        ({"sheets": "a"}, "no reading option “sheets”"),
    ],
)
def test_bad_options(options, words, opened):
    with pytest.raises(InputError, match=words):
        opened(CLEAN, **options)


def test_missing_files_and_sheets(tmp_path):
    for path, words in (
        (tmp_path / "no", "no such file"),
        (tmp_path, "folder"),
        ("example:no", "us-15"),
    ):
        with pytest.raises(InputError, match=words):
            read(path)
    with pytest.raises(InputError, match="no sheet “c”; there are “a” and “b”"):
        read(save(tmp_path / "book.xlsx", {"a": layouts.clean(), "b": []}), sheet="c")


def test_a_cell_with_an_error_is_not_taken_for_an_empty_one(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet("Flows")
        for k, row in enumerate(layouts.clean()):
            sheet.write_row(k, 0, row)
        sheet.write_formula("D3", "=1/0", None, "#DIV/0!")
    with pytest.raises(InputError, match=r"Cell D3 of the sheet “Flows” holds “#DIV/0!”"):
        read(tmp_path / "book.xlsx")


def test_a_stray_cell_far_away_costs_only_its_sheet(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        wide, good = book.add_worksheet("Wide"), book.add_worksheet("Good")
        wide.write("A1", 1)
        wide.write("XFD1048576", 1)
        for k, row in enumerate(layouts.clean()):
            good.write_row(k, 0, row)
    problem = read(tmp_path / "book.xlsx")
    assert problem.n == layouts.N
    assert any("passed over: “Wide”" in note for note in problem.notes)
    with pytest.raises(InputError, match="“Wide” is damaged, or reaches past"):
        read(tmp_path / "book.xlsx", sheet="Wide")


def test_the_size_limit_holds_for_what_is_unpacked(opened, monkeypatch):
    monkeypatch.setattr("lopviz.formats.content.MAX_BYTES", 2_000_000)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", bytes(3_000_000))
    for content in (bytes(3_000_000), gzip.compress(bytes(3_000_000)), archive.getvalue()):
        with pytest.raises(InputError, match="limit of 2 MB unpacked"):
            opened(content)


@pytest.mark.parametrize("labelled", [False, True])
def test_too_many_sectors_are_refused_without_reading_the_cells(labelled, opened):
    n = 2001
    row = ",".join(["10"] * n)
    labels = [f"s{k}" for k in range(n)]
    lines = ["," + ",".join(labels), *(f"{s},{row}" for s in labels)] if labelled else [row] * n
    content = "\n".join(lines).encode()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="2,001 sectors, past the limit of 2,000"):
            opened(content, limit=MAX_SECTORS)
        assert tracemalloc.get_traced_memory()[1] < 4 * len(content)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("corner", "words"), [("BXY2001", "2,001 sectors"), ("DKJ3000", "3,000 rows")]
)
def test_a_sheet_of_too_many_sectors_is_refused_by_its_stated_extent(corner, words, opened):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        start = f'<dimension ref="A1:{corner}"/><c r="A1"><v>1</v></c>'
        book.writestr("xl/worksheets/sheet1.xml", start + " " * 21_000_000)
    with pytest.raises(InputError, match=words):
        opened(archive.getvalue(), limit=MAX_SECTORS)


def test_a_sheet_of_too_many_sectors_is_refused_by_its_labels(opened):
    cells = [f"{column_name(k)}1" for k in range(1, 2002)] + [f"A{k}" for k in range(2, 2003)]
    labels = "".join(f'<c r="{at}" t="s"><v>{k % 2001}</v></c>' for k, at in enumerate(cells))
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        start = f'<dimension ref="A1:BXZ2002"/>{labels}'
        book.writestr("xl/worksheets/sheet1.xml", start + " " * 21_000_000)
    with pytest.raises(InputError, match="2,001 sectors"):
        opened(archive.getvalue(), limit=MAX_SECTORS)


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.integers(1, 5)):
        at = int(rng.integers(len(data) + 1))
        size = int(rng.choice([1, 1, 3, 40]))
        match rng.integers(5):
            case 0:
                del data[at:]
            case 1:
                del data[at : at + size]
            case 2:
                data[at : at + size] = rng.bytes(size)
            case 3:
                data[at:at] = data[max(at - 9 * size, 0) : at]
            case 4:
                data[at:at] = str(
                    rng.choice([*',;\t\n" .-()e#', "1e999", "\n\n", "Total"])
                ).encode()
    return bytes(data)


def test_damaged_input_only_ever_raises_the_readers_own_error(tmp_path, opened):
    array = io.BytesIO()
    np.save(array, layouts.FLOWS)
    texts = [as_text(layout(), ",;\t "[k % 4]).encode() for k, layout in enumerate(layouts.LAYOUTS)]
    texts += [b"title\n3\n1 2 3\n4 5 6\n7 8 9\n", array.getvalue(), CLEAN.encode("utf-16")]
    books = [
        save(tmp_path / f"t.{s}", layouts.margins()).read_bytes() for s in ("xlsx", "xls", "ods")
    ]
    rng = np.random.default_rng(0)
    outcomes = set()
    for sample in texts * 12 + books * 5:
        try:
            outcomes.add(bool(np.isfinite(opened(damaged(sample, rng)).total)))
        except InputError:
            outcomes.add(None)
    assert outcomes == {True, None}
