"""What a user does to the window."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QMenu

LEFT = Qt.MouseButton.LeftButton


def view_of(window, name):
    """The view in a panel, painted."""
    QApplication.processEvents()
    view = window.watch.docks[name].content.view
    view.repaint()
    return view


def nodes_of(view):
    """Where each node of a view of nodes and arcs was last painted, to aim the mouse."""
    return {node: QPointF(at.real, at.imag) for node, at in view.diagram.places.items()}


def press(window, keys):
    QTest.keySequence(QApplication.focusWidget() or window, QKeySequence(keys))


def click(view, at):
    QTest.mouseClick(view, LEFT, pos=(at * view.scale).toPoint())


def drag(view, start, end):
    QTest.mousePress(view, LEFT, pos=start.toPoint())
    QTest.mouseMove(view, ((start + end) / 2).toPoint())
    QTest.mouseMove(view, end.toPoint())
    QTest.mouseRelease(view, LEFT, pos=end.toPoint())
    view.repaint()


def wheel(view, at, notches):
    still = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    turn = QWheelEvent(at, QPointF(), QPoint(), QPoint(0, 120 * notches), *still, False)
    QApplication.sendEvent(view, turn)
    view.repaint()


def entry(window, *path):
    """The menu entry at `path`, each part of which is the start of a text."""
    actions = window.menuBar().actions()
    for words in path:
        action = next(a for a in actions if a.text().replace("&", "").startswith(words))
        if menu := QMenu.menuInAction(action):
            menu.aboutToShow.emit()
            actions = menu.actions()
    return action


def will_save_as(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))


def first_round(trace, family):
    return next(k for k, summary in enumerate(trace.summaries) if summary.family == family)


def look_ahead(window):
    entry(window, "Play", "Look ahead").setChecked(True)


def unfold_cuts(window):
    entry(window, "View", "Cuts", "Show or hide the list").trigger()
