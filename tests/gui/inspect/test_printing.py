"""The figures for print, from the window, the commands and Python."""

import re
from base64 import b64decode

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

import lopviz
from lopviz.cli import main
from lopviz.gui.canvas.heatmap.scale import HeatScale
from lopviz.gui.inspect.printing.files import Paper
from lopviz.gui.inspect.printing.headless import start_qt
from lopviz.gui.inspect.printing.hierarchy import HierarchyFigure, legend_marks
from lopviz.gui.widgets.style import apply_style
from lopviz.problem import InputError, Problem
from lopviz.source import Source, TableKind
from lopviz.trace.figure_options import FigureOptions
from tests.gui.hands import entry, will_save_as
from tests.gui.inspect.conftest import EARLY, LATE, NAMES
from tests.gui.pictures import Drawing


def drawn(path):
    return Drawing(path.read_text("utf-8"))


def prose(path):
    return " ".join(text.text for text in drawn(path).texts)


@pytest.fixture
def result():
    return lopviz.solve(Problem.from_matrix(EARLY, NAMES, name="Early"))


@pytest.mark.parametrize("width", [85, 170])
def test_every_label_is_whole_and_on_the_page(tmp_path, width):
    labels = [f"Sector {k} of <b> & {'very long words ' * (k % 9)}".strip() for k in range(24)]
    flows = np.triu(np.random.default_rng(0).lognormal(0, 3, (24, 24)))
    path = tmp_path / "figure.svg"
    lopviz.solve(Problem.from_matrix(flows, labels)).render(
        path, title="A title", unit="tonnes", source="An office", width_mm=width
    )
    said, drawing = prose(path), drawn(path)
    assert all(f"{place} {label}" in said for place, label in enumerate(labels, 1))
    assert all(words in said for words in ("A title", "Unit: tonnes", "Source: An office"))
    assert not re.search("…|[Cc]lick", said)
    assert min(text.at.real for text in drawing.texts) > 0
    found = float(re.search(r'width="([\d.]+)mm"', path.read_text("utf-8"))[1])
    assert found == pytest.approx(width, abs=0.15)


def test_a_cell_lies_in_its_suppliers_row_and_its_users_column(tmp_path):
    flows = [[0, 0, 0], [0, 0, 10], [10, 1e-3, 0]]
    lopviz.solve(Problem.from_matrix(flows, ["Cars", "Ore", "Steel"])).render(tmp_path / "f.svg")
    drawing = drawn(tmp_path / "f.svg")
    numbers = {
        k: min((t.at for t in drawing.texts if t.text == k), key=lambda at: at.imag) for k in "123"
    }
    darkest = drawing.filled("#1262ab")
    for supplier, user in (("Ore", "2"), ("Steel", "3")):
        at = complex(numbers[user].real, drawing.text(supplier).at.imag)
        assert any(cell.holds(at) for cell in darkest)
    assert not any(
        cell.holds(complex(numbers["3"].real, drawing.text("Ore").at.imag)) for cell in darkest
    )


def test_the_legends_ticks_are_round_and_stand_at_their_colours():
    heat = HeatScale(top=5000, knee=2, negative=False)
    marks = {label: share for share, label in legend_marks(heat)}
    assert list(marks) == ["0", "5,000", "1,000", "100", "10", "1"]
    assert marks["100"] == pytest.approx(np.log(51) / np.log(2501))


def test_the_grey_form_has_no_colour_whatever_the_theme(result, tmp_path):
    result.bands(samples=20)
    apply_style("dark")
    result.render(tmp_path / "f.png", grey=True, width_mm=85)
    image = QImage(str(tmp_path / "f.png"))
    assert 1000 * image.width() / image.dotsPerMeterX() == pytest.approx(85, abs=0.2)
    assert image.allGray()
    assert image.pixelColor(0, 0) == QColor("white")


def test_a_figure_higher_than_a_page_is_drawn_with_a_warning(tmp_path):
    with pytest.warns(match="mm high"):
        lopviz.solve(np.triu(np.ones((110, 110)))).render(tmp_path / "f.pdf")
    assert (tmp_path / "f.pdf").exists()


def test_a_script_without_a_font_is_named(tmp_path):
    labels = ["Öl", "Fer\U00010b80\U00010b81\U0010fffd"]  # Psalter Pahlavi, and a private sign
    with pytest.warns(match="No installed font has .* 1 label, such as “Fer"):
        lopviz.solve(Problem.from_matrix([[0, 1], [2, 0]], labels)).render(tmp_path / "f.pdf")


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("f.gif", {}, "ends in .pdf"),
        ("none/f.pdf", {}, "no folder"),
        ("f.pdf", {"width_mm": float("nan")}, "from 80 to 600 mm"),
        ("f.pdf", {"view": "pie"}, "no view “pie”"),
        ("f.pdf", {"view": "tree", "grey": True}, "'hierarchy' alone"),
    ],
)
def test_a_figure_that_cannot_be_made_gets_a_sentence(result, tmp_path, name, options, cause):
    with pytest.raises(InputError, match=cause):
        result.render(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_a_notebook_shows_the_summary_and_the_matrix(table):
    html = lopviz.solve(table)._repr_html_()
    assert "77.52 %" in html and "&lt;b&gt;Mills" in html
    assert QImage.fromData(b64decode(re.search(r'base64,([^"]*)', html)[1])).width() > 1000
    ring = np.arange(400)
    large = lopviz.solve(Problem.from_arcs(ring, ring, np.roll(ring, -1)))._repr_html_()
    assert "1 of 400" in large and "The matrix is not drawn." in large


def test_python_draws_a_comparison_with_its_movers_bold(result, tmp_path):
    compared = lopviz.compare(result, Problem.from_matrix(LATE, NAMES, name="Late"))
    compared.render(tmp_path / "f.svg")
    assert "may be mere noise" in prose(tmp_path / "f.svg")
    compared.moves(samples=20)
    compared.render(tmp_path / "f.svg")
    assert "Bold: the 2 of 5 sectors" in prose(tmp_path / "f.svg")
    bold = re.findall(r'font-weight="700"[^>]*>\s*([A-Za-z]+)<', (tmp_path / "f.svg").read_text())
    assert bold == ["Cars", "Shops"]


def test_the_commands_draw_all_three_figures(workbook, tmp_path, capsys):
    book, out = str(workbook), tmp_path / "f.svg"
    form = ["--title", "Bread", "--grey", "--width-mm", "120", "--samples", "5", "--drop-empty"]
    for words, said in (
        (["render", book, "--view", "hierarchy", "-o"], "in 5 solves"),
        (["compare", book, book, "--sheet-b", "2003", "--figure"], "Kendall's tau is −1.000"),
        (["years", book, "--figure"], "2001 and 2003 do not overlap"),
    ):
        assert main([*words, str(out), *form]) == 0
        assert said in prose(out)
        assert prose(out).startswith("Bread")
    assert main(["render", book, "-o", str(out), "--grey"]) == 2
    assert "--grey needs --view hierarchy." in capsys.readouterr().err


@pytest.mark.parametrize("tab", range(3))
def test_the_dialog_previews_and_saves_the_page_in_front(
    window,
    swapped,
    settle,
    tab,
    monkeypatch,
    tmp_path,
):
    swapped.tabs.choose(tab)
    if tab == 1:
        entry(window, "File", "Export", "Figure for print…").trigger()
        assert "choose another table" in window.messages.text
        settle()
        swapped.compare().other.box.activated.emit(0)
    settle()
    dialog = swapped.preview_figure()
    assert "2003" in dialog.texts["title"].toPlainText()
    dialog.texts["title"].setPlainText("Figure 2")
    dialog.width_mm.setValue(120)
    settle(lambda: dialog.measures.text().startswith("120 × "))
    assert {"Figure 2", *NAMES} <= set(Drawing.of(dialog.paper).words)
    will_save_as(monkeypatch, tmp_path / "f.pdf")
    dialog.save.click()
    page = re.search(rb"/MediaBox \[0 0 ([\d.]+)", (tmp_path / "f.pdf").read_bytes())
    assert float(page[1]) * 25.4 / 72 == pytest.approx(120, abs=0.4)
    again = swapped.preview_figure()
    assert again.texts["title"].toPlainText() == "Figure 2"
    again.reject()


@pytest.mark.parametrize(("n", "on_their_rows"), [(6, True), (60, False)])
def test_long_labels_neither_bend_the_diagonal_nor_touch(n, on_their_rows):
    labels = [f"Sector {k} {'very long words ' * (8 if k % 10 < 2 else 0)}" for k in range(n)]
    hierarchy = lopviz.solve(Problem.from_matrix(np.triu(np.ones((n, n))), labels)).hierarchy
    start_qt()
    figure = HierarchyFigure(hierarchy, None, FigureOptions())
    assert np.ptp(np.diff(figure.edges)) < 1e-6
    assert not figure.warnings  # it fits a page
    paper = Paper(figure)
    paper.resize(round(figure.width), round(figure.height))
    texts = Drawing.of(paper).texts
    paper.deleteLater()
    words = [text for text in texts if re.match("Sector|very|long|words", text.text)]
    assert np.diff([text.at.imag for text in words]).min() >= figure.size - 0.1
    numbers = [texts[k - 1] for k, text in enumerate(texts) if text.text.startswith("Sector")]
    even = np.ptp(np.diff([text.at.imag for text in numbers])) < 0.5
    assert (len(numbers), even) == (n, on_their_rows)


def test_a_figure_of_a_use_table_says_that_it_is_one(tmp_path):
    table = Problem.from_matrix(EARLY, NAMES, source=Source(table_kind=TableKind.USE))
    lopviz.solve(table).render(tmp_path / "f.svg")
    assert "This is a use table, not symmetric flows" in prose(tmp_path / "f.svg")


def test_a_figure_names_the_sectors_that_it_lacks(tmp_path):
    table = Problem.from_matrix(np.pad(EARLY, (0, 1)), [*NAMES, "Idle"])
    lopviz.solve(table, drop_empty=True).render(tmp_path / "f.svg")
    assert "Empty, and set aside: “Idle”." in prose(tmp_path / "f.svg")


def test_a_figure_names_a_sector_whose_position_means_nothing(tmp_path):
    flows = np.pad(EARLY, (0, 1))
    flows[5, 0] = 1e-9
    table = Problem.from_matrix(flows, [*NAMES, "Trace"], output=np.full(6, 1e3))
    with pytest.warns(match="All but empty"):
        result = lopviz.solve(table)
    result.render(tmp_path / "f.svg")
    assert "their positions mean nothing: “Trace”." in prose(tmp_path / "f.svg")
