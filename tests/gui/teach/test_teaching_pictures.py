"""What the pictures of the lessons, the gallery and the editor say, read from their exports."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from lopviz.gui.state.model import Model
from lopviz.gui.teach.cube_view import CubeView
from lopviz.gui.teach.exhibit_view import ExhibitView
from lopviz.gui.teach.fixed_view import FixedView
from lopviz.gui.teach.order_view import OrderView
from lopviz.gui.teach.sketch import Sketch, SketchView
from lopviz.gui.teach.sketch_editor import SketchEditor
from lopviz.gui.widgets.theme import LIGHT
from tests.gui.hands import LEFT
from tests.gui.pictures import Drawing, point

PLACES = (0, 1, 1 + 1j, 1j)
WEIGHTS = {(0, 1): 3, (1, 2): 4, (2, 0): 5, (3, 2): 6}


@pytest.fixture
def drawn(qtbot):
    def drawn(view):
        qtbot.addWidget(view)
        view.resize(600, 500)
        return Drawing.of(view)

    return drawn


def test_a_sketch_has_its_places_weights_and_values(drawn):
    view = SketchView()
    view.set_sketch(
        Sketch("abcd", PLACES, WEIGHTS, dict(zip(WEIGHTS, (1, 0.5, 0, 1), strict=True)))
    )
    drawing = drawn(view)
    a, b, c, d = (drawing.node(tag).at for tag in "abcd")
    assert a.real == d.real < b.real == c.real and a.imag == b.imag < c.imag == d.imag
    arcs = {tail + head: arrow for (tail, head), arrow in drawing.arcs().items()}
    assert arcs.keys() == {"ab", "bc", "ca", "dc"}
    assert [arcs[arc].style for arc in ("ab", "bc", "ca")] == ["solid", "dashed", "dotted"]
    assert {arc for arc in arcs if arcs[arc].colour == LIGHT.backward.name()} == {"ca"}
    for arc, words in {"ab": "3", "bc": "4 × ½", "ca": "5", "dc": "6"}.items():
        assert arcs[arc].shaft.distance(drawing.text(words).at) < 2
    assert view.tooltip(point((b + c) / 2)) == "b → c: 4, x = 0.5"
    for words, arc in {"kept: x = 1": "ab", "x = ½": "bc", "lost: x = 0": "ca"}.items():
        sample = min(drawing.arrows(), key=lambda a: abs(a.tip - drawing.text(words).start))
        assert (sample.colour, sample.style) == (arcs[arc].colour, arcs[arc].style)


@pytest.mark.parametrize(("apart", "written"), [(1, 2), (0.1, 0)])
def test_halves_are_all_written_or_all_left_to_the_key(drawn, apart, written):
    view, arcs = SketchView(), dict.fromkeys([(0, 1), (2, 3)], 1)
    view.set_sketch(Sketch("abcd", (0, apart, 1j, 1 + 1j), arcs, dict.fromkeys(arcs, 0.5)))
    words = [text.text for text in drawn(view).texts]
    assert words.count("½") == written and "x = ½" in words


def test_only_the_lit_arcs_of_a_sketch_have_the_colour_of_the_family(drawn):
    view = SketchView()
    view.set_sketch(Sketch("abcd", PLACES, WEIGHTS, family="fence", lit=[(0, 1), (3, 2)]))
    arcs = drawn(view).arcs()
    assert {arc for arc in arcs if arcs[arc].colour == LIGHT.fence.name()} == {
        ("a", "b"),
        ("d", "c"),
    }


def test_an_ordering_keeps_the_arcs_above_its_line_and_loses_those_below(drawn):
    view = OrderView("")
    view.set_order("abcd", WEIGHTS, [3, 0, 1, 2])
    drawing = drawn(view)
    assert sorted("abcd", key=lambda tag: drawing.node(tag).at.real) == list("dabc")
    level = drawing.node("a").at.imag
    assert drawing.text("13 kept").at.imag < level < drawing.text("5 lost").at.imag
    found = {
        (*arc, a.colour, a.style, a.shaft.at.imag < level) for arc, a in drawing.arcs().items()
    }
    kept = {(*arc, LIGHT.forward.name(), "solid", True) for arc in ("ab", "bc", "dc")}
    assert found == {*kept, ("c", "a", LIGHT.backward.name(), "dotted", False)}


def test_a_flat_picture_of_an_ordering_loses_no_arc(qtbot):
    qtbot.addWidget(view := OrderView(""))
    arcs = [(k, (k + step) % 7) for k in range(7) for step in (1, 3)]
    view.set_order("abcdefg", dict.fromkeys(arcs, 1), range(7))
    view.resize(460, 160)
    assert Drawing.of(view).arcs().keys() == {("abcdefg"[i], "abcdefg"[j]) for i, j in arcs}


def test_the_fixed_pairs_are_the_dark_cells(drawn, example_run):
    model = Model(example_run)
    model.set_cursor(example_run.tree[1].opened)
    drawing, labels = drawn(FixedView(model)), example_run.problem.labels
    rows = {
        tag: max(t.at.imag for t in drawing.texts if t.text == tag and t.colour == LIGHT.ink.name())
        for tag in labels
    }
    top = min(text.at.imag for text in drawing.texts)
    columns = {text.text: text.at.real for text in drawing.texts if text.at.imag < top + 1}
    dark = [s for s in drawing.shapes if s.fill in (LIGHT.muted.name(), LIGHT.ink.name())]
    found = {
        frozenset((row, column))
        for row, y in rows.items()
        for column, x in columns.items()
        if any(shape.holds(complex(x, y)) for shape in dark)
    }
    fixings = example_run.fixings(model.round.node, model.cursor)
    fixed = {frozenset(labels[v] for v in arc) for _, fixing in fixings for arc in fixing.arcs}
    assert found == fixed and 0 < len(fixed) < 190


def test_the_cube_rings_the_best_corner_and_its_arrow_points_there(drawn):
    view = CubeView()
    view.set_state((), (2, -3, 1))
    drawing = drawn(view)
    (ring,) = (line for line in drawing.lines(LIGHT.ink.name()) if line.rounded)
    corners = [node for node in drawing.nodes() if node.shape.size.real > 10]
    assert len(corners) == 8
    best = min(corners, key=lambda node: abs(node.at - drawing.text("(1, 0, 1)").at))
    assert ring.at == pytest.approx(best.at, abs=0.5) and best.fill == LIGHT.dicycle.name()
    arrow = max(drawing.arrows(), key=lambda arrow: arrow.shaft.width)
    assert abs(np.angle((arrow.tip - arrow.tail) / (best.at - arrow.tail))) < 0.8


def test_an_arrow_follows_the_mouse_while_an_arc_is_drawn(drawn, qtbot):
    view = SketchEditor()
    view.set_sketch(Sketch("abcd", PLACES, {}))
    start = drawn(view).node("a").at
    qtbot.mousePress(view, LEFT, pos=point(start).toPoint())
    qtbot.mouseMove(view, point(300 + 200j).toPoint())
    (arrow,) = Drawing.of(view).arrows()
    assert (arrow.tail, arrow.tip) == pytest.approx((start, 300 + 200j), abs=1)
    qtbot.mouseRelease(view, LEFT, pos=point(300 + 200j).toPoint())
    assert not Drawing.of(view).arrows()


def test_the_gallery_darkens_the_arc_under_the_mouse(drawn):
    view = ExhibitView()
    view.set_sketch(Sketch("abcd", PLACES, WEIGHTS))
    at, none = point(drawn(view).arcs()["b", "c"].shaft.at), Qt.MouseButton.NoButton
    move = QMouseEvent(QEvent.Type.MouseMove, at, at, none, none, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(view, move)
    arcs = Drawing.of(view).arcs()
    assert [arc for arc in arcs if arcs[arc].colour == LIGHT.ink.name()] == [("b", "c")]
