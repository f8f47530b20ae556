"""What the matrices say: each cell is found by the labels of its row and its column."""

import numpy as np
import pytest
from PySide6.QtGui import QColor

from lopviz.gui.state.model import Model
from lopviz.gui.views.matrix import MatrixView
from lopviz.gui.views.sparse_matrix import SparseMatrixView
from lopviz.gui.widgets.theme import LIGHT
from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.trace.options import Options
from tests import digraphs
from tests.gui.hands import click, wheel
from tests.gui.pictures import Drawing, pixel, pixels, places_of, point

# The best ordering is c, a, b, and only the 13 from b to c goes against it.
WEIGHTS = {"ab": 70, "ca": 90, "cb": 41, "bc": 13}


@pytest.fixture
def matrix(qtbot):
    weights = [[WEIGHTS.get(row + column, 0) for column in "abc"] for row in "abc"]
    model = Model(record(Problem.from_matrix(np.array(weights), list("abc")), Options()))
    model.set_cursor(len(model) - 1)
    qtbot.addWidget(view := MatrixView(model))
    view.resize(420, 420)
    view.show()
    return view


def cell(drawing, row, column):
    left = min((t.at for t in drawing.texts if t.text == row), key=np.real)
    top = min((t.at for t in drawing.texts if t.text == column), key=np.imag)
    return complex(top.real, left.imag)


def test_each_entry_stands_in_its_row_and_column_and_only_the_lower_triangle_is_red(matrix):
    drawing, image = Drawing.of(matrix), pixels(matrix)
    assert sorted("abc", key=lambda label: cell(drawing, label, label).imag) == list("cab")
    colours = {}
    for pair, weight in WEIGHTS.items():
        at = cell(drawing, *pair)
        assert drawing.text_near(at).text == str(weight)
        colours[pair] = QColor(pixel(image, at - 20 - 20j))
        exported = [shape.fill for shape in drawing.shapes if shape.fill and shape.holds(at)]
        assert exported[-1] == colours[pair].name()
    assert [pair for pair, colour in colours.items() if colour.red() > colour.blue()] == ["bc"]
    assert colours["ca"].lightness() < colours["ab"].lightness() < colours["cb"].lightness()
    assert pixel(image, cell(drawing, "b", "a") - 20 - 20j) == LIGHT.panel.name()


def test_the_legend_has_each_hue_over_its_words(matrix):
    drawing, image = Drawing.of(matrix), pixels(matrix)
    ramps = (drawing.text(f"{way} the order").at - 14j for way in ("with", "against"))
    forward, backward = (QColor(pixel(image, at)) for at in ramps)
    assert forward.blue() > forward.red() and backward.red() > backward.blue()


def test_a_clicked_cell_is_chosen_told_and_outlined(matrix):
    at = cell(Drawing.of(matrix), "b", "c")
    assert matrix.tooltip(point(at)) == "b → c\n13, against the order"
    click(matrix, point(at))
    assert matrix.model.selection.pair == (1, 2)
    drawing = Drawing.of(matrix)
    outlined = [line.at for line in drawing.lines(LIGHT.ink.name())]
    assert outlined == pytest.approx([at, cell(drawing, "c", "b")], abs=2)


def test_a_dot_of_a_sparse_matrix_lies_at_its_row_and_column_also_when_zoomed(qtbot):
    problem = digraphs.digraph(200, [(19, 159), (139, 59)])
    qtbot.addWidget(view := SparseMatrixView(model := Model(record(problem, Options()))))
    view.input_order.trigger()
    view.resize(600, 600)
    view.show()

    def dot(colour):
        places = places_of(pixels(view)[:540], colour.name())
        return places.mean()

    drawing = Drawing.of(view)
    assert dot(LIGHT.forward) == pytest.approx(cell(drawing, "20", "160"), abs=2)
    assert dot(LIGHT.backward) == pytest.approx(cell(drawing, "140", "60"), abs=2)
    before = dot(LIGHT.backward)
    wheel(view, point(before), 6)
    assert dot(LIGHT.backward).imag == pytest.approx(before.imag, abs=12)
    assert Drawing.of(view).text("v139").at.imag == pytest.approx(dot(LIGHT.backward).imag, abs=2)
    click(view, point(dot(LIGHT.backward)))
    assert model.selection.pair == (139, 59)
