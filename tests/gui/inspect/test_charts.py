"""What Inspect's charts and tables say."""

import openpyxl
import pytest

from lopviz.gui.inspect.hierarchy_page import BACKWARD, BLOCKS, WHAT_IF
from lopviz.gui.widgets.theme import look
from lopviz.problem import Problem
from tests.gui.hands import click, entry
from tests.gui.inspect.conftest import FLOWS, LABELS
from tests.gui.pictures import Drawing, point
from tests.gui.scales import Scale, heights_at, rows_of

SHOPS, MILLS, FARMS, BAKERS, IDLE = range(5)


def test_the_loss_of_each_position_stands_at_its_ticks(window, inspect, table, settle):
    page = inspect(table)
    page.hierarchy().tabs.choose(WHAT_IF)
    window.model.select(node=BAKERS)
    settle()
    view, theme = page.hierarchy().what_if.view, look().theme
    order, drawing = page.inspection.shown.hierarchy.order.tolist(), Drawing.of(view)
    across, up = Scale.across(drawing.texts), Scale.up(drawing.texts)
    assert up.places[0] > up.places[-1]
    outline = [shape for shape in drawing.shapes if shape.stroke == theme.backward.name()]
    others = [node for node in order if node != BAKERS]
    for place in range(5):
        loss = 100 - table.value([*others[:place], BAKERS, *others[place:]])
        top = min(heights_at(outline, across.place(place + 1)))
        assert top == pytest.approx(up.place(loss), abs=1.5)
    here = complex(across.place(order.index(BAKERS) + 1), up.place(0))
    assert min(abs(dot.at - here) for dot in drawing.filled(theme.ink.name())) < 2
    click(view, point(complex(across.place(1), up.place(10))))
    settle()
    assert page.inspection.shown.hierarchy.order[0] == BAKERS


@pytest.fixture
def years(window, tmp_path, qtbot, settle):
    """Three years of four sectors, each with a linearity of its own. The last is reversed."""
    flows = FLOWS[:4, :4]
    heavier = flows + 60 * (flows == 40)
    book = openpyxl.Workbook()
    for year, matrix in (("2001", flows), ("2002", heavier), ("2003", (flows + heavier).T)):
        sheet = book.create_sheet(year)
        sheet.append(["", *LABELS[:4]])
        for label, figures in zip(LABELS, matrix.tolist(), strict=False):
            sheet.append([label, *figures])
    book.save(tmp_path / "years.xlsx")
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        window.session.open(str(tmp_path / "years.xlsx"), sheet="2003")
    page = window.workspaces.open("Inspect")
    settle()
    page.years()
    settle()
    return page


def test_the_linearity_of_each_year_stands_at_its_ticks(years):
    view = years.years().linearity
    drawing = Drawing.of(view)
    up = Scale.up([text for text in drawing.texts if text.text.endswith("%")])
    assert up.places[0] > up.places[-1]
    dots = [dot.at for dot in drawing.filled(look().theme.forward.name()) if dot.rounded]
    line = max(drawing.lines(look().theme.forward.name()), key=lambda line: line.size.real)
    for year, share in (("2001", 100 / 129), ("2002", 160 / 189), ("2003", 260 / 318)):
        at = complex(drawing.text(year).at.real, up.place(100 * share))
        assert min(abs(dot - at) for dot in dots) < 2
        assert line.distance(at) < 2
        assert view.tooltip(point(at)).startswith(f"{year}: {100 * share:.2f} %")
    assert {"2001: 77.52 %", "2003: 81.76 %"} <= set(drawing.words)


def test_a_sectors_line_runs_through_its_position_in_each_year(window, years):
    chart = years.years().chart
    drawing = Drawing.of(chart)
    order = [LABELS[node] for node in (FARMS, MILLS, BAKERS, SHOPS)]
    lines = [line for line in rows_of(drawing) if len(line) == 4]
    assert lines == [[order[k], str(k + 1), str(k + 1), order[3 - k]] for k in range(4)]
    heights = {t.text: t.at.imag for t in drawing.texts if t.text in ("1", "2", "3", "4")}
    stops = (("2001", "2"), ("2002", "2"), ("2003", "3"))
    stops = [complex(drawing.text(year).at.real, heights[place]) for year, place in stops]
    click(chart, point(0.8 * stops[1] + 0.2 * stops[2]))
    assert window.model.selection.node == MILLS
    lit = Drawing.of(chart).lines(look().theme.highlight.name())
    assert max(lit, key=lambda line: line.size.real).points == pytest.approx(stops, abs=1.5)
    assert chart.tooltip(point(stops[0] + 9)) == "<b>Mills</b>\n2001: 2,   2002: 2,   2003: 3"
    click(chart, point(next(text.at for text in drawing.texts if text.text == "Shops")))
    assert window.model.selection.node == SHOPS


def test_a_comparison_has_the_earlier_table_on_the_left(years, qtbot, settle):
    view = years.compare()
    settle()
    view.other.box.setCurrentIndex(0)
    view.other.box.activated.emit(0)
    settle()
    rows = rows_of(Drawing.of(view.chart))
    assert rows[0] == ["2001", "2003"]
    assert rows[1] == ["農業", "1", "1", "Shops"]


def test_a_bar_beside_a_digraphs_matrix_spans_the_places_that_its_node_can_take(inspect):
    tails, heads = FLOWS.nonzero()
    page = inspect(Problem.from_arcs(LABELS, tails, heads, FLOWS[tails, heads]))
    theme = look().theme
    matrix = page.hierarchy().matrix
    drawing = Drawing.of(matrix)
    bars = sorted(drawing.filled(theme.tint(theme.best, 0.55).name()), key=lambda b: b.at.imag)
    spans = {FARMS: (0, 2), MILLS: (1, 3), BAKERS: (2, 4), SHOPS: (3, 5), IDLE: (0, 5)}
    whole = max(bars, key=lambda bar: bar.size.real)
    left, unit = whole.box[0].real, whole.size.real / 5
    marks = [line for line in drawing.lines(theme.ink.name()) if line.at.real > left]
    for place, (node, bar) in enumerate(
        zip(page.inspection.shown.hierarchy.order, bars, strict=True)
    ):
        assert [(end.real - left) / unit for end in bar.box] == pytest.approx(spans[node], abs=0.1)
        names = [text.at.imag for text in drawing.texts if LABELS[node] in text.text]
        assert min(abs(y - bar.at.imag) for y in names) < 2
        (mark,) = (line for line in marks if bar.holds(line.at))
        assert (mark.at.real - left) / unit == pytest.approx(place + 0.5, abs=0.1)
        assert matrix.tooltip(point(bar.at)).startswith(f"{LABELS[node]}\nat {spans[node][0] + 1}")


def test_a_row_of_the_sector_table_shows_its_sectors_figures(window, inspect, table, settle):
    page = inspect(table)
    window.model.select(node=FARMS)
    settle()
    head, *rows = rows_of(Drawing.of(page.hierarchy().table.listing))
    assert head == ["#", "Code", "Name", "Supplied", "Used", "Against", "Ties"]
    assert [row[0] for row in rows] == ["1", "2", "3", "4", "5"]
    assert [row[1:] for row in rows if "Idle" not in row] == [
        ["A", "農業", "32", "16", "33.3 %", "1–2"],
        ["C1", "<b>Mills</b>", "⇄", "58", "40", "20.4 %", "2–3"],
        ["C2", "Bakers", "⇄", "27", "45", "13.9 %", "3–4"],
        ["G", "Shops", "12", "28", "30.0 %", "4–5"],
    ]


def test_a_backward_flow_runs_from_the_later_sector_to_the_earlier(inspect, table):
    view = inspect(table).hierarchy()
    view.tabs.choose(BACKWARD)
    rows = rows_of(Drawing.of(view.backward))
    assert rows[:3] == [
        ["From the later", "To the earlier", "Weight", "Share"],
        ["<b>Mills</b>", "農業", "10", "34.5 %"],
        ["Shops", "<b>Mills</b>", "9", "31.0 %"],
    ]


def test_an_arrow_says_whether_a_sector_supplies_the_chosen_one(window, inspect, settle):
    page = inspect(Problem.from_matrix([[0, 5, 0], [0, 0, 7], [0, 0, 0]], ["Ore", "Steel", "Cars"]))
    window.model.select(node=1)
    settle()
    ore, _, cars = rows_of(Drawing.of(page.hierarchy().table.listing))[1:]
    assert (ore[1:3], cars[1:3]) == (["Ore", "→"], ["Cars", "←"])


@pytest.mark.parametrize("lower", [False, True])
def test_a_block_is_outlined_around_its_own_rows(window, inspect, settle, lower):
    flows = [[0, 9, 4], [2, 0, 3], [0, 0, 0]]
    page = inspect(Problem.from_matrix(flows, ["Mines", "Steel", "Shops"]))
    entry(window, "Inspect", "Lower triangle").setChecked(lower)
    page.hierarchy().tabs.choose(BLOCKS)
    settle()
    drawing = Drawing.of(page.hierarchy().matrix)
    block = max(drawing.lines(look().theme.ink.name()), key=lambda line: line.size.imag)
    top, bottom = (corner.imag for corner in block.box)
    beside = {text.text for text in drawing.texts if top < text.at.imag < bottom}
    assert beside & {"Mines", "Steel", "Shops"} == {"Mines", "Steel"}
