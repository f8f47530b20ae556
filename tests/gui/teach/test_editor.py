import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog, QMessageBox

from lopviz.formats import read
from tests.gui.hands import nodes_of
from tests.oracle import best_value

LEFT = Qt.MouseButton.LeftButton
Choice = QMessageBox.StandardButton


@pytest.fixture
def answers(monkeypatch):
    """What the user will say when next asked about unsaved edits; after that, “Discard”."""
    queue = []
    monkeypatch.setattr(QMessageBox, "exec", lambda *_: (queue or [Choice.Discard]).pop())
    yield queue
    assert not queue, "a question was not asked"


@pytest.fixture
def editor(teach, answers, qtbot):
    editor = teach("Make an instance")
    qtbot.wait(0)
    return editor


@pytest.fixture
def type_into(editor, qtbot):
    def type_into(row, column, text, enter=True):
        table = editor.table
        cell = table.visualRect(table.model().index(row, column))
        qtbot.mouseClick(table.viewport(), LEFT, pos=cell.center())
        for letter in text:
            qtbot.keyClick(QApplication.focusWidget(), letter)
        if enter:
            qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
            qtbot.waitUntil(lambda: table.state() != table.State.EditingState)

    return type_into


def test_a_digraph_is_drawn_solved_and_undone(window, editor, click, press, qtbot, monkeypatch):
    canvas, spots = editor.canvas, [QPointF(80, 80), QPointF(380, 90), QPointF(200, 300)]

    def at(node):
        canvas.grab()
        return (nodes_of(canvas)[node] * canvas.scale).toPoint()

    def drag(start, end, keys=Qt.KeyboardModifier.NoModifier):
        qtbot.mousePress(canvas, LEFT, keys, start)
        qtbot.mouseMove(canvas, end)
        qtbot.mouseRelease(canvas, LEFT, keys, end)

    click(editor.clear)
    assert not editor.solve.isEnabled()
    for spot in spots:
        canvas.grab()
        click(canvas, spot)
    for tail, head in ((0, 1), (1, 2), (2, 0), (0, 1)):
        drag(at(tail), at(head))
    assert editor.history.draft.arcs == {(0, 1): 2, (1, 2): 1, (2, 0): 1}
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("7", True))
    qtbot.mouseDClick(canvas, LEFT, pos=(at(1) + at(2)) / 2)
    qtbot.mouseRelease(canvas, LEFT, pos=(at(1) + at(2)) / 2)
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        click(editor.solve)
    assert editor.status.text.startswith("A, B, C keeps 9 of 10, and is optimal")
    assert canvas.sketch.values == {(0, 1): 1, (1, 2): 1, (2, 0): 0}

    before = at(2)
    drag(before, before * 1.2, Qt.KeyboardModifier.ShiftModifier)
    assert at(2) != before and canvas.sketch.values, "a move does not undo the solution"
    qtbot.mouseClick(canvas, LEFT, pos=at(0))
    press(Qt.Key.Key_Delete)
    assert editor.history.draft.arcs == {(0, 1): 7} and not canvas.sketch.values
    press(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    qtbot.waitUntil(lambda: editor.history.draft.n == 3)
    click(editor.redo)
    assert editor.history.draft.labels == ("B", "C")


def test_a_generated_matrix_is_edited_and_solved_again(window, editor, click, type_into, qtbot):
    editor.kind.setCurrentIndex(editor.kind.findData("uniform"))
    click(editor.generate)
    old = editor.history.draft
    type_into(0, 1, "1,5")
    assert "“1,5” is not a weight" in editor.status.text and editor.history.draft == old
    type_into(0, 1, "2500", enter=False)
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        editor.solve.click()
    matrix = window.model.problem.matrix
    assert matrix[0, 1] == 2500
    assert window.model.trace.rounds[-1].best == best_value(matrix)


def test_edits_are_not_replaced_without_asking(editor, click, type_into, answers):
    type_into(0, 8, "42")
    edited = editor.history.draft
    assert "not saved" in editor.canvas.note
    answers.append(Choice.Cancel)
    click(editor.generate)
    assert editor.history.draft is edited
    answers.append(Choice.Discard)
    click(editor.clear)
    assert editor.history.draft.n == 0
    click(editor.undo)
    assert editor.history.draft is edited and editor.history.unsaved


def test_the_window_closes_only_once_the_edits_are_safe(
    window, editor, type_into, answers, monkeypatch, tmp_path
):
    def save_as(path):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        answers.append(Choice.Save)

    type_into(0, 8, "42", enter=False)
    answers.append(Choice.Cancel)
    assert not window.close()
    save_as("")
    assert not window.close()
    save_as(tmp_path / "no such folder" / "class.csv")
    assert not window.close()
    assert "Cannot write" in editor.status.text
    save_as(tmp_path / "class.csv")
    assert window.close()
    assert read(tmp_path / "class.csv").matrix[0, 8] == 42


def test_the_open_instance_can_be_edited(window, editor, solve_in, click):
    click(editor.take)
    assert editor.status.text == "No instance is open."
    trace = solve_in("example:us-15")
    click(editor.take)
    assert (editor.history.draft.problem().matrix == trace.problem.matrix).all()
    assert not editor.history.unsaved


def test_the_dicycle_lp_follows_the_drawing(solve_in, teach, answers, click, qtbot, type_into):
    solve_in("example:fence")
    editor = teach("Make an instance")
    click(editor.take)
    editor.relaxed.click()
    qtbot.waitUntil(lambda: "keeps 7.5, and no ordering more than 7" in editor.status.text)
    assert editor.canvas.sketch.fractions == [0.5] * 3
    type_into(*next(iter(editor.history.draft.arcs)), "0")
    qtbot.waitUntil(lambda: "keeps 7, and so does an ordering" in editor.status.text)
    assert not editor.canvas.sketch.fractions
