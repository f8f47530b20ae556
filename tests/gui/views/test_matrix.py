import numpy as np
import pytest
from PySide6.QtCore import QPointF

from lopviz.gui.canvas.figures import picture
from lopviz.gui.canvas.heatmap import grid as heat_grid
from lopviz.gui.canvas.heatmap.scale import HeatScale
from lopviz.gui.canvas.heatmap.view import Heatmap
from lopviz.gui.canvas.view import Motion
from lopviz.gui.widgets.theme import LIGHT
from tests.gui.hands import click, drag, entry, press, view_of, wheel


@pytest.fixture
def heatmap(qtbot):
    """b supplies a, and a supplies c, in the order b, c, a."""
    qtbot.addWidget(heatmap := Heatmap())
    heatmap.title = ""
    heatmap.resize(400, 400)
    heatmap.show_matrix(np.array([[0, 0, 9], [9, 0, 0], [0, 0, 0.0]]), "abc", [1, 2, 0])
    heatmap.show()
    return heatmap


def colours(heatmap):
    image, grid = picture(heatmap), heatmap.grid
    names = {getattr(LIGHT, role).rgb(): role[0] for role in ("forward", "backward", "panel")}
    corner = lambda r, c: (grid.cell(r, c).topLeft() + QPointF(5, 5)).toPoint()  # noqa: E731
    return ["".join(names.get(image.pixel(corner(r, c)), "-") for c in range(3)) for r in range(3)]


def test_rows_supply_and_the_hue_tells_the_direction(heatmap):
    assert colours(heatmap) == ["-pf", "p-p", "pb-"]
    heatmap.set_lower(True)
    assert colours(heatmap) == ["-bp", "p-p", "fp-"]


def test_rows_slide_from_their_old_places(heatmap):
    heatmap.show_matrix(heatmap.matrix, "abc", [0, 1, 2])
    tops = []
    for share in (0, 0.5, 1):
        heatmap.findChild(Motion).hold(share)
        picture(heatmap)
        tops.append(heatmap.grid.place(QPointF(0, heatmap.row_span(0)[0])).y())
    assert tops == pytest.approx([2, 1, 0])


def test_a_label_can_be_dragged_to_a_position(heatmap, qtbot):
    heatmap.draggable = True
    picture(heatmap)
    beside = heatmap.grid.frame.left() - 8
    with qtbot.waitSignal(heatmap.node_dropped) as dropped:
        drag(heatmap, *(QPointF(beside, heatmap.grid.y(row)) for row in (0.5, 2.5)))
    assert dropped.args == [1, 2]


def test_only_a_skewed_table_has_a_logarithmic_scale():
    rng = np.random.default_rng(0)
    assert HeatScale.of(rng.random((20, 20))).knee is None
    assert HeatScale.of(rng.lognormal(0, 2, (20, 20))).knee is not None


def test_a_cell_is_chosen_where_it_is_seen_after_zooming(watching):
    matrix = view_of(watching, "matrix")
    wheel(matrix, matrix.grid.cell(4, 9).center(), 5)
    assert matrix.grid.span < 8
    click(matrix, matrix.grid.cell(4, 9).center())
    assert watching.model.selection.pair == tuple(watching.model.order[[4, 9]])


def test_input_order_and_lp_values(watching):
    entry(watching, "View", "Matrix", "Input order").trigger()
    entry(watching, "View", "Matrix", "LP values").trigger()
    matrix = view_of(watching, "matrix")
    assert matrix.order.tolist() == list(range(20))
    assert matrix.matrix is watching.model.point.x


def test_all_71_sectors_are_named_on_a_laptop(window, solve_in, monkeypatch):
    trace = solve_in("example:us-71")
    window.resize(1366, 700)
    press(window, "End")
    matrix, lines = view_of(window, "matrix"), []
    monkeypatch.setattr(
        heat_grid,
        "draw_texts",
        lambda _, texts, __, size, bold: lines.extend((*t, size) for t in texts),
    )
    matrix.repaint()
    names = [line for line in lines if line[2] not in matrix.grid.tags]
    assert len(names) == 71
    for label in trace.problem.labels:
        assert any(text.startswith(label[:12]) for _, _, text, _, _ in names)
    for side in (0, 1):
        levels = sorted(y for _, y, _, align, _ in names if align == side)
        assert np.diff(levels).min() >= names[0][-1] >= 10
