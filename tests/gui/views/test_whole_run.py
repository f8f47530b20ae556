import numpy as np
import pytest
from PySide6.QtCore import QPointF

from lopviz.layout.tree import TreeLayout
from lopviz.trace.beats import Beat
from tests.gui.hands import click, drag, entry, look_ahead, press, view_of, wheel
from tests.gui.pictures import Drawing
from tests.gui.scales import Scale
from tests.long_run import long_run


@pytest.fixture(scope="module")
def long():
    return long_run(4_000, 1_501)


def test_the_tree_is_tidy(long):
    layout = TreeLayout()
    layout.read(long.tree)
    layout.place(np.zeros(len(layout), bool))
    for node in long.tree:
        if node.children:
            first, last = layout.x[node.children]
            assert first < last
            assert layout.x[node.id] == (first + last) / 2
    for depth in set(layout.depth):
        assert (np.diff(np.sort(layout.x[layout.depth == depth])) >= 1).all()


def test_a_click_on_a_tree_node_shows_it_and_the_keys_walk_on(watching, example_run):
    look_ahead(watching)
    tree, model, deep = view_of(watching, "tree"), watching.model, example_run.tree[-1]
    click(tree, tree.where[deep.id])
    assert model.round.node == deep.id
    lines = [tree.details.line(k)[:2] for k in range(len(tree.details))]
    assert (deep.arc, "branching") in lines
    assert "reduced cost" in {reason for _, reason in lines}
    for keys, node in (("Left", deep.id - 1), ("Right", deep.id), ("Up", deep.parent)):
        press(watching, keys)
        assert model.selection.tree_node == node
    press(watching, "Return")
    assert deep.id not in view_of(watching, "tree").where
    press(watching, "Esc")
    cursor = model.cursor
    press(watching, "Left")
    assert (model.cursor, model.beat) == (cursor, Beat.POINT)


def test_a_large_tree_draws_a_part_and_opens_up_when_zoomed(window, long):
    window.session.adopt(long, cursor=2_000)
    tree = view_of(window, "tree")
    overview = set(tree.where)
    assert window.model.round.node in overview
    assert len(overview) < 600
    wheel(tree, max(tree.where.values(), key=lambda at: at.x() < 200 and at.y()), 6)
    assert set(tree.where) - overview
    entry(window, "View", "Branch tree", "Show the whole").trigger()
    entry(window, "View", "Branch tree", "Fold closed").trigger()
    parents = {long.tree[node].parent for node in view_of(window, "tree").where} - {None}
    closed = lambda v: long.tree[v].outcome_at(2_000) and all(map(closed, long.tree[v].children))  # noqa: E731
    assert any(closed(long.tree[node].parent or 0) for node in overview)
    assert not any(map(closed, parents))


def test_the_timeline_reaches_any_round_of_a_long_run(window, long):
    look_ahead(window)
    window.session.adopt(long)
    timeline = window.footer.timeline
    view_of(window, "graph")
    timeline.repaint()
    click(timeline, timeline.cell(9).center())
    assert window.model.cursor == 9
    click(timeline, QPointF(0.75 * timeline.width(), timeline.height() - 5))
    assert window.model.cursor == pytest.approx(3_000, abs=40)
    timeline.repaint()
    assert timeline.rect().contains(timeline.cell(window.model.cursor).toRect())


def test_a_click_in_the_bounds_moves_the_cursor_also_after_zoom_and_pan(watching):
    look_ahead(watching)
    bounds = view_of(watching, "bounds")

    def at(round_):
        return QPointF(Scale.across(Drawing.of(bounds).texts).place(round_), 50)

    click(bounds, before := at(18))
    assert watching.model.cursor == 17
    pitch = at(19).x() - before.x()
    wheel(bounds, before, 6)
    assert at(18).x() == pytest.approx(before.x(), abs=1)
    assert at(19).x() - at(18).x() == pytest.approx(pitch * 1.25**6, abs=1)
    drag(bounds, QPointF(300, 50), QPointF(220, 50))
    assert at(18).x() == pytest.approx(before.x() - 80, abs=1)
    click(bounds, at(21))
    assert watching.model.cursor == 20
    watching.model.set_cursor(2)
    assert 0 < at(3).x() < bounds.width()
