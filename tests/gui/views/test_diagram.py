"""The rules of the painter of nodes and arcs, which hold in every view."""

from itertools import combinations, permutations

import numpy as np
import pytest

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc, traced
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.theme import LIGHT
from tests.gui.pictures import Drawing, point


class Shown(View):
    def __init__(self, places, arrows):
        super().__init__()
        discs = {v: Disc.round(v, at, 14, "abcdefgh"[v]) for v, at in enumerate(places)}
        self.diagram = Diagram(discs, arrows)
        self.resize(400, 400)

    def paint(self, painter, rect):
        self.diagram.paint(painter, self.theme)


@pytest.fixture
def shown(qtbot):
    def shown(places, arrows):
        qtbot.addWidget(view := Shown(places, arrows))
        return view, Drawing.of(view)

    return shown


def test_arrows_are_traced_in_turn_and_only_whole_ones_have_labels(shown):
    arrows = [Arrow(k, (k + 1) % 3, LIGHT.ink, text=f"arc {k}") for k in range(3)]
    _, drawing = shown([50 + 50j, 350 + 50j, 350 + 350j], traced(arrows, 0.5))
    assert [arrow.tip for arrow in drawing.arrows()] == pytest.approx(
        [334 + 50j, 350 + 200j], abs=2
    )
    assert set(drawing.words) == {"a", "b", "c", "arc 0"}


def test_opposite_arcs_bow_apart_and_each_can_be_picked(shown):
    view, drawing = shown([50 + 200j, 350 + 200j], [Arrow(0, 1, LIGHT.ink), Arrow(1, 0, LIGHT.ink)])
    for arc, names in (((0, 1), ("a", "b")), ((1, 0), ("b", "a"))):
        top = max(drawing.arcs()[names].shaft.points, key=lambda at: abs(at.imag - 200))
        assert abs(top.imag - 200) > 8
        assert view.diagram.arc_at(point(top)) == arc
    assert view.diagram.arc_at(point(200 + 200j)) is None


def test_a_label_stands_beside_an_arrow_that_it_would_hide(shown):
    arrows = [Arrow(0, 1, LIGHT.ink, text="0.33"), Arrow(1, 2, LIGHT.ink, text="0.67")]
    _, drawing = shown([50 + 200j, 112 + 200j, 350 + 200j], arrows)
    assert 7 < abs(drawing.text("0.33").at.imag - 200) < 20
    assert drawing.text("0.67").at.imag == pytest.approx(200, abs=1)


@pytest.mark.parametrize("seed", range(4))
def test_labels_cover_neither_nodes_nor_each_other(shown, seed):
    places = np.random.default_rng(seed).uniform(30, 370, (7, 2)) @ (1, 1j)
    arrows = [Arrow(*arc, LIGHT.ink, text="0.125") for arc in permutations(range(7), 2)]
    _, drawing = shown(places.tolist(), arrows)
    labels = [text for text in drawing.texts if text.text == "0.125"]
    assert len(labels) > 20
    for first, second in combinations(labels, 2):
        apart = first.at - second.at
        assert abs(apart.real) >= abs(first.end - first.start) or abs(apart.imag) >= first.size
    for label in labels:
        assert np.abs(places - np.linspace(label.start, label.end, 9)[:, None]).min() > 14
