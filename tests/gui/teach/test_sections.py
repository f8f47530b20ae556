"""The gallery, the polytope and the experiment."""

from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QToolButton

from lopviz.gui.canvas.figures import save_picture
from lopviz.teaching.gallery import ENTRIES
from tests.gui.hands import nodes_of
from tests.gui.pictures import point


@pytest.fixture
def gallery(teach):
    return teach("Facet gallery")


@pytest.fixture
def verdicts(gallery, qtbot):
    def verdicts():
        qtbot.waitUntil(lambda: gallery.sheet.examination is not None, timeout=30_000)
        gallery.sheet.drawing.grab()
        return [holds for holds, _, _ in gallery.sheet.verdicts.rows]

    return verdicts


def texts_in_svg(view, path):
    save_picture(view, path)
    return [node.text for node in ElementTree.parse(path).iter() if node.tag.endswith("}text")]


def test_a_fence_that_is_subdivided_and_contracted_by_clicks(gallery, verdicts, click):
    def place(node):
        return nodes_of(gallery.sheet.drawing)[node]

    assert verdicts() == [True, True, True]
    click(gallery.sheet.drawing, (place(0) + place(3)) / 2)
    assert not gallery.sheet.verdicts.rows, "the old verdict stands beside the new digraph"
    assert verdicts() == [True, True, False]
    assert gallery.sheet.drawing.footing.endswith("≤ 8")

    tools = {button.text(): button for button in gallery.findChildren(QToolButton)}
    click(tools["Contract"])
    click(gallery.sheet.drawing, place(0))
    assert "u1 has 2 in and 1 out" in gallery.sheet.remark.text
    click(gallery.sheet.drawing, place(6))
    assert verdicts() == [True, True, True]

    click(tools["Split"])
    click(gallery.sheet.drawing, place(4))
    click(gallery.reverse)
    assert verdicts() == [True, True, False]
    assert (3, 0) in gallery.exhibit.terms
    while gallery.undo.isEnabled():
        click(gallery.undo)
    assert gallery.exhibit.title == "3-fence"


def test_a_drag_moves_a_node_in_both_drawings_and_changes_nothing_else(gallery, verdicts, qtbot):
    verdicts()
    view = gallery.sheet.drawing
    start, end = (
        (point(view.frame.on_paper(place)) * view.scale).toPoint() for place in (0, 0.2 + 0.2j)
    )
    qtbot.mousePress(view, Qt.MouseButton.LeftButton, pos=start)
    qtbot.mouseMove(view, end)
    qtbot.mouseRelease(view, Qt.MouseButton.LeftButton, pos=end)
    assert gallery.sheet.vertex.sketch.places[0] == pytest.approx(0.2 + 0.2j, abs=0.01)
    assert len(gallery.history) == 1


def test_a_lower_right_hand_side_is_found_invalid(gallery, verdicts, qtbot):
    qtbot.keyClick(gallery.rhs, Qt.Key.Key_Down)
    assert verdicts() == [False, False, False]
    assert gallery.sheet.ordering.note == "7 > 6: wrongly cut off"


def test_the_clicker_walks_the_gallery_and_each_picture_exports(gallery, verdicts, press, tmp_path):
    press(Qt.Key.Key_Home)
    for entry in ENTRIES:
        assert verdicts()[0]
        assert gallery.exhibit == entry.exhibit()
        for view in (gallery.sheet.drawing, gallery.sheet.vertex, gallery.sheet.ordering):
            assert set(gallery.exhibit.labels) <= set(texts_in_svg(view, tmp_path / "view.svg"))
        press(Qt.Key.Key_PageDown)


def test_solve_this_opens_the_run(window, gallery, click, qtbot):
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        click(gallery.solve)
    assert window.workspaces.current == "Watch"
    assert window.model.trace.cuts["fence"] == 1


def test_the_lp_point_follows_the_cuts_and_the_weights(teach, press, qtbot, tmp_path):
    polytope = teach("Polytope")
    view = polytope.view
    assert view.optima == [(1, 0, 1)] and "no ordering" in polytope.caption.text
    press(Qt.Key.Key_PageDown)
    press(Qt.Key.Key_PageDown)
    assert view.optima == [(1, 1, 1)] and view.note.startswith("6 vertices, 8 facets")
    qtbot.keyClick(polytope.sliders[1], Qt.Key.Key_Home)
    assert "gives 14 at the ordering 3 1 2" in polytope.caption.text
    assert "3 1 2" in texts_in_svg(view, tmp_path / "cube.svg")

    before = view.where((0, 0, 0))
    qtbot.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(100, 100))
    qtbot.mouseMove(view, QPoint(180, 100))
    qtbot.mouseRelease(view, Qt.MouseButton.LeftButton, pos=QPoint(180, 100))
    assert view.where((0, 0, 0)).x() > before.x() + 10, "the near side follows the hand"


def test_the_experiment_sets_the_strategies_side_by_side(window, teach, click, qtbot, tmp_path):
    experiment = teach("Experiment")
    assert "bets" in experiment.view.notice, "nothing runs before it is asked to"
    experiment.instance.setCurrentIndex(0)
    click(experiment.run)
    qtbot.waitUntil(lambda: window.messages.is_error and experiment.view.notice == "Stopped.")
    experiment.instance.setCurrentIndex(experiment.instance.findData("example:us-15"))
    click(experiment.run)
    qtbot.waitUntil(lambda: len(experiment.view.trials) == 4, timeout=30_000)
    texts = texts_in_svg(experiment.view, tmp_path / "trials.svg")
    assert {"All violated", "Arc-disjoint", "Rounds", "Seconds", "Rows, largest LP"} <= set(texts)
    assert texts.count("10,031,636 is optimal") == 4
    qtbot.mouseDClick(
        experiment.view, Qt.MouseButton.LeftButton, pos=experiment.view.rect().center()
    )
    assert window.model.trace is experiment.view.trials[1].trace
