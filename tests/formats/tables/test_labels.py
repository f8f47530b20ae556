"""Labels that are abbreviated, broken over rows or made of several levels, and the diagonal."""

import io
import re
import zipfile

import numpy as np
import pytest

from lopviz.formats.content import load
from lopviz.formats.tables.document import Document
from lopviz.problem import InputError, Level
from lopviz.source import ReadOptions
from tests.formats import layouts
from tests.formats.layouts import FLOWS, NAMES, N, table
from tests.formats.saving import save

ORDER = [3, 0, 6, 2, 1, 5, 4]
SMALL = [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def reordered(columns):
    return table([[columns[k] for k in ORDER]], [NAMES], FLOWS[:, ORDER].tolist())


def test_abbreviated_columns_in_another_order_are_matched(opened):
    problem = opened(reordered(["Farm", "Min", "FP", "Stl", "Constr.", "Trd", "Svcs"]))
    assert problem.matrix.tolist() == FLOWS.tolist()
    assert "“Farming” with “Farm”" in problem.warnings[0]


def test_columns_in_an_order_that_labels_show_only_in_part_are_refused(opened):
    with pytest.raises(InputError, match="another order"):
        opened(reordered(["Agr", "Min", "Eat", "Iron", "Build", "Shop", "Svcs"]))


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,Food products\na,0,1,2\nb,3,0,4\nFood\nproducts,5,6,0\n",
        ",a,b,Food products\na,0,1,2\nb,3,0,4\nFood pro-,5,6,0\nducts\n",
        ",,,Food\n,a,b,products\na,0,1,2\nb,3,0,4\nFood products,5,6,0\n",
        ",a,b,Food\n,,,products\na,0,1,2\nb,3,0,4\nFood\nproducts,5,6,0\n",
    ],
)
def test_a_label_over_two_rows_is_one(text, opened):
    problem = opened(text)
    assert (problem.labels, problem.matrix.tolist()) == (("a", "b", "Food products"), SMALL)
    assert not problem.warnings


def user_first(header, rows=NAMES, columns=NAMES, body=FLOWS):
    cells = ([b, a, body[i][j]] for i, a in enumerate(rows) for j, b in enumerate(columns))
    return [[*header, "value"], *cells]


def test_records_under_unknown_headers_are_directed_by_their_margins_or_refused(opened):
    header = ["ostaja", "myyjä"]
    whole = user_first(header, layouts.ROWS, layouts.COLUMNS, layouts.full())
    assert opened(whole).matrix.tolist() == FLOWS.tolist()
    with pytest.raises(InputError, match="Nothing says") as refusal:
        opened(user_first(header))
    readings = [opened(user_first(header), **hint.options) for hint in refusal.value.remedies]
    assert [problem.matrix.tolist() for problem in readings] == [FLOWS.T.tolist(), FLOWS.tolist()]


def test_a_table_with_its_final_uses_in_rows_is_warned_of(opened):
    rows = list(map(list, zip(*layouts.margins(), strict=True)))
    assert [note.remedies[0].options for note in opened(rows).warnings] == [{"transpose": True}]
    assert not opened(rows, transpose=True).warnings


def test_a_second_column_of_figures_is_offered_and_an_id_is_not(opened):
    records = [[k, *record, record[2] % 97] for k, record in enumerate(layouts.long()[1:])]
    problem = opened([["nr", "from", "to", "euros", "tonnes"], *records])
    assert problem.matrix.tolist() == FLOWS.tolist()
    assert [note.remedies[0].options for note in problem.warnings] == [
        {"columns": "from,to,tonnes"}
    ]


REGIONS = ["AT"] * 3 + ["BE"] * 3
CODES = layouts.CODES[:3] * 2
SERIAL = ["c1", "c2", "c3"] * 2


@pytest.mark.parametrize(
    ("lines", "last", "code"),
    [
        ([REGIONS, CODES, NAMES[:3] * 2, SERIAL], ("BE", "Food products", "C10-C12"), "BE C10-C12"),
        ([["AT", "", "", "BE", "", ""], NAMES[:3] * 2], ("BE", "Food products", ""), None),
        (
            [[f"{a}_{b}" for a, b in zip(REGIONS, CODES, strict=True)]],
            ("BE", "C10-C12", "C10-C12"),
            None,
        ),
    ],
)
def test_region_sector_and_code_are_kept_apart(lines, last, code, opened):
    problem = opened(table(lines, lines, FLOWS[:6, :6].tolist()))
    assert problem.matrix.tolist() == FLOWS[:6, :6].tolist()
    assert problem.levels[-1] == Level(*last)
    assert (problem.codes and problem.codes[-1]) == code


@pytest.mark.parametrize("filling", ["", "X", "NaN", "#N/A", "inf", "own", "1e999", "-"])
@pytest.mark.parametrize("layout", ["bare", "clean", "header_only", "row_labels_only", "numbered"])
def test_anything_may_stand_on_the_diagonal(filling, layout, opened):
    rows = [list(row) for row in getattr(layouts, layout)()]
    for k in range(1, N + 1):
        rows[-k][-k] = filling
    assert opened(rows).matrix.tolist() == (FLOWS - np.diag(FLOWS.diagonal())).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "   a b c\na    1 2\nb  3   4\nc  5 6\n",
        ",a,b,c\na,a,1,2\nb,3,b,4\nc,5,6,c\n",
        "# a,b,c\n0,1,2\n3,0,4\n5,6,0\n",
        "# a b c\n0 1 2\n3 0 4\n5 6 0\n",
        "a,,1,2\nb,3,,4\nc,5,6\n",
    ],
)
def test_small_matrices_as_programs_print_them(text, opened):
    problem = opened(text)
    assert (problem.labels, problem.matrix.tolist()) == (("a", "b", "c"), SMALL)


@pytest.mark.parametrize(
    "text", [",1,2,3\n,,4,5\n,,,6\n,,,\n", "a,,1,2,3\nb,,,4,5\nc,,,,6\nd,,,,\n"]
)
def test_a_triangle_with_blanks_for_zeros_is_not_shifted(text, opened):
    assert opened(text).matrix.tolist() == [[0, 1, 2, 3], [0, 0, 4, 5], [0, 0, 0, 6], [0] * 4]


def test_a_margin_among_names_on_one_axis_is_pointed_out(opened):
    assert "“Total output”" in opened("a,Total output,b\n0,9,2\n9,0,8\n5,8,0\n").warnings[0]


def test_zeros_are_no_evidence_of_a_sum(opened):
    values = np.diag([900, 700, 800, 0, 0, 4000, 60])
    values[3:6, 0], values[5, 1:3] = [30_000, 20_500, 50_000], [1, 2]
    rows = table([[*NAMES, "Exports"]], [NAMES], [[*row, 0] for row in values.tolist()])
    assert opened(rows).matrix.tolist() == values.tolist()


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda xml: re.sub(r"<(/?)(\w)", r"<\1x:\2", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r'<c (r="\w+") (t="\w+")', r"<c \2 \1", xml),
        lambda xml: re.sub(r'(<c|<row) r="\w+"', r"\1", xml),
        lambda xml: xml.replace('t="e"', "t='e'").replace("<f>1/0</f>", ""),
    ],
    ids=["prefix", "order", "no addresses", "quotes"],
)
def test_an_error_cell_is_found_in_any_valid_xlsx(rewrite, opened):
    import xlsxwriter

    plain, changed = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(plain) as book:
        sheet = book.add_worksheet()
        for k, row in enumerate(layouts.clean()):
            sheet.write_row(k, 0, [row[0] or "Sector", *row[1:]])
        sheet.write_formula("D3", "=1/0", None, "#DIV/0!")
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            xml = source.read(name).decode()
            target.writestr(name, rewrite(xml) if name.endswith("sheet1.xml") else xml)
    with pytest.raises(InputError, match=r"Cell D3 .* holds “#DIV/0!”"):
        opened(changed.getvalue(), "table.xlsx")


def test_a_large_table_is_read_from_packed_rows_up_to_the_limit_given(tmp_path, monkeypatch):
    for module in ("grid", "text_grid"):
        monkeypatch.setattr(f"lopviz.formats.tables.{module}.PACKED_FROM", 1000)
    values = np.random.default_rng(0).integers(0, 999, (170, 170)).tolist()
    labels = [f"s{k}" for k in range(170)]
    content = load(save(tmp_path / "large.csv", table([labels], [labels], values)))
    assert Document(content, ReadOptions(), limit=170).read().problem.matrix.tolist() == values
    with pytest.raises(InputError, match="past the limit of 169"):
        Document(content, ReadOptions(), limit=169).read()
