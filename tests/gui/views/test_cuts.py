import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from lopviz.gui.views.cuts.table import CutTable
from tests.gui.hands import LEFT, entry, first_round, look_ahead, nodes_of, unfold_cuts, view_of

VIOLATION, REMOVED = 2, 4


def column(table, which):
    return [table.model().index(row, which).data() for row in range(table.model().rowCount())]


def test_the_table_lists_sorts_and_chooses(watching, example_run):
    index = next(  # a round whose cuts are violated by different amounts
        k
        for k, event in enumerate(example_run.rounds)
        if event.added and np.ptp(event.added[0].violations(example_run.point(k))) > 0.01
    )
    look_ahead(watching)
    unfold_cuts(watching)
    watching.model.set_cursor(index)
    view_of(watching, "cut")
    table, point, summary = (
        watching.findChild(CutTable),
        watching.model.point,
        example_run.summaries[index],
    )
    cuts = [cut for batch in watching.model.round.added for cut in batch]
    violations = sorted(f"{cut.violation(point):.3f}" for cut in cuts)
    assert column(table, VIOLATION) == violations[::-1] != violations
    dropped = example_run.dropped_in(summary.first_cut, summary.added)
    assert sorted(column(table, REMOVED)) == sorted(
        f"in {k + 1}" if k >= 0 else "–" for k in dropped
    )

    header, chosen = table.horizontalHeader(), watching.model.selection.cut
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionPosition(VIOLATION) + 20, 5))
    assert column(table, VIOLATION) == violations
    assert table.cuts[table.keys[table.currentIndex().row()]] == chosen
    table.scrollToTop()
    QTest.mouseClick(
        table.viewport(), LEFT, pos=table.visualRect(table.model().index(1, 1)).center()
    )
    assert watching.model.selection.cut == table.cuts[table.keys[1]] != chosen
    assert set(nodes_of(view_of(watching, "cut"))) == set(table.cuts[table.keys[1]].nodes)
    QTest.keyClick(table, Qt.Key.Key_Down)
    assert watching.model.selection.cut == table.cuts[table.keys[2]]


def test_a_fence_is_two_rows_with_upright_pales(watching, example_run):
    watching.model.set_cursor(first_round(example_run, "fence"))
    where = nodes_of(view_of(watching, "cut"))
    for upper, lower in watching.model.selection.cut.arcs[:3]:
        assert where[upper].x() == pytest.approx(where[lower].x())
        assert where[upper].y() < where[lower].y()
    assert len({at.y() for at in where.values()}) == 2


def test_each_dicycle_of_a_ladder_can_be_lit(watching, example_run):
    watching.model.set_cursor(first_round(example_run, "ladder"))
    pictures = []
    for k in range(5):
        entry(watching, "View", "Cuts", "Light the ladder").trigger()
        assert watching.model.selection.dicycle == k
        pictures.append(view_of(watching, "graph").grab().toImage())
    assert all(pictures.count(each) == 1 for each in pictures)
