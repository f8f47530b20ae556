"""What kind a table is, which of several is read, and what is taken for total output."""

import numpy as np
import pytest

from lopviz.formats import candidates, read
from lopviz.formats.content import load
from lopviz.formats.tables.document import Document
from lopviz.problem import InputError
from lopviz.source import ReadOptions
from tests.formats import layouts
from tests.formats.layouts import COLUMNS, FLOWS, NAMES, OUTPUT, ROWS, N, flows, full, table
from tests.formats.saving import save

SHARES = FLOWS / np.array(OUTPUT)
MADE = np.diag(OUTPUT) + FLOWS // 10


def square(values):
    return table([NAMES], [NAMES], np.round(values, 5).tolist())


def supply():
    rows = [[*row, sum(row)] for row in MADE.tolist()]
    return table([[*NAMES, "Total output"]], [NAMES], rows)


def use():
    """The products' total uses are not the industries' outputs."""
    body = full()
    made = np.array(OUTPUT) + 50_000 * (-1) ** np.arange(N)
    body[-1][:N] = made.tolist()
    body[-2][:N] = (made - FLOWS.sum(0) - body[-3][:N]).tolist()
    return table([COLUMNS], [ROWS], body)


TABLES = {
    "inverse": lambda: square(np.linalg.inv(np.eye(N) - SHARES)),
    "supply": supply,
    "coefficients": lambda: square(SHARES),
    "use": use,
    "flows": layouts.margins,
}


@pytest.mark.parametrize("kind", TABLES)
def test_the_figures_tell_the_kind_and_all_but_flows_are_warned_of(kind, opened):
    problem = opened(TABLES[kind]())
    assert problem.source.table_kind == kind
    assert len(problem.warnings) == (kind != "flows")
    assert (problem.output is None) == (kind in ("inverse", "coefficients"))


@pytest.mark.parametrize(
    ("title", "rows", "kind"),
    [
        ("Use table at basic prices", layouts.clean(), "use"),
        ("Domestic use, product by product", layouts.clean(), "flows"),
        ("Supply and use tables", layouts.margins(), "flows"),
        ("Supply and use tables", square(MADE), "supply"),
        ("Coefficients, per cent", square(100 * SHARES), "coefficients"),
        ("Input-output table", square(SHARES), "coefficients"),
        ("Data for the Leontief inverse", layouts.margins(), "flows"),
        ("Trade margins on products", use(), None),
        ("Moves between districts", square(MADE), None),
        ("Chances of winning", square(FLOWS / np.maximum(FLOWS + FLOWS.T, 1)), None),
    ],
)
def test_a_title_chooses_among_the_kinds_that_the_figures_allow(title, rows, kind, opened):
    assert opened([[title], [], *rows]).source.table_kind == kind


@pytest.mark.parametrize("last", ["coefficients", "use", "flows"])
def test_flows_are_preferred_and_then_use(last, tmp_path):
    kinds = list(TABLES)[: list(TABLES).index(last) + 1]
    path = save(tmp_path / "book.xlsx", {f"T{k}": TABLES[kind]() for k, kind in enumerate(kinds)})
    assert [found.kind for found in candidates(path)] == kinds
    assert read(path).source.table_kind == last


def test_imports_give_way_and_the_file_says_year_and_unit(opened, tmp_path):
    rows = [
        *[["Symmetric table for imports, CPA 2008"], ["Year", 2019], *square(flows(1)), []],
        *[["Symmetric table for domestic output, 2019 (million euro)"], *layouts.margins()],
    ]
    source = opened(rows).source
    assert (source.origin, source.year, source.unit) == ("domestic", 2019, "million euro")
    assert source.title.startswith("Symmetric table for domestic")
    first = candidates(tmp_path / "table.csv")[0]
    assert (first.origin, first.year, first.first) == ("imported", 2019, False)


@pytest.mark.parametrize(("broken", "warned"), [("coefficients", False), ("flows", True)])
def test_a_broken_or_empty_table_is_passed_over_and_not_listed(broken, warned, tmp_path):
    rows = TABLES[broken]()
    rows[2][1] = "#REF!"
    sheets = {"Empty": square(0 * FLOWS), "Broken": rows, "Sound": layouts.margins()}
    path = save(tmp_path / "book.xlsx", sheets)
    problem = read(path)
    assert [problem.source.sheet] == [found.sheet for found in candidates(path)] == ["Sound"]
    assert ["#REF!" in note for note in problem.warnings] == [True] * warned
    assert any("without figures: “Empty”" in note for note in problem.notes)
    with pytest.raises(InputError, match=r"Cell B3 of the sheet “Broken”"):
        read(path, sheet="Broken")


def test_croatia_opens_on_its_symmetric_table(shared):
    path = shared / "tables" / "croatia_2010_eurostat_template.xlsx"
    document = Document(load(path), ReadOptions())
    assert [found.kind for found in document.candidates()] == [
        "supply",
        *["use"] * 4,
        *["flows"] * 3,
    ]
    problem = document.read().problem
    assert (problem.source.title[:4], problem.source.year, problem.warnings) == ("1700", 2010, ())


@pytest.mark.parametrize("figures", [FLOWS.sum(0), FLOWS.sum(1), FLOWS.sum(0) // 1000])
def test_a_line_called_output_that_is_no_more_than_the_sums_is_none(figures, opened):
    problem = opened([*layouts.clean(), ["Total output", *figures.tolist()]])
    assert (problem.n, problem.output) == (N, None)


def rectangular(products, title=""):
    """The first four sectors are industries."""
    body = [[*FLOWS[i, :4].tolist(), 500 + i] for i in range(N)] + [[9000, 8000, 7000, 6000, ""]]
    return [[title], *table([[*NAMES[:4], "Exports"]], [[*products, "Value added"]], body)]


@pytest.mark.parametrize(
    "products", [NAMES, NAMES[::-1], [NAMES[0], *NAMES[4:], *NAMES[1:4]], list("pqrstuv")]
)
def test_a_rectangular_table_is_refused_and_read_whole_on_request(products, opened, tmp_path):
    with pytest.raises(InputError, match="rectangular"):
        opened(rectangular(products, "Use table"))
    found = Document(load(tmp_path / "table.csv"), ReadOptions()).rectangle()
    assert (found.rows.labels, found.columns.labels) == (tuple(products), tuple(NAMES[:4]))
    assert (found.values.tolist(), found.kind) == (FLOWS[:, :4].tolist(), "use")


def test_rectangular_records_are_refused_unless_the_user_insists(opened):
    records = [record for record in layouts.long() if record[1] not in NAMES[4:]]
    with pytest.raises(InputError, match=r"7 rows by 4 columns.*--format long"):
        opened(records)
    assert opened(records, format="long").matrix.tolist() == FLOWS[:4, :4].tolist()
