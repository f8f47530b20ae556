"""A seeded user who opens, solves, stops, scrubs, clicks, exports and closes at random."""

import random
import sys
import threading
import traceback
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QMenu

from lopviz.formats.examples import examples
from lopviz.gui.canvas.view import View
from lopviz.problem import Problem
from tests.gui import hands
from tests.instances import KINDS, matrix_of, paley

KEYS = ("Left", "Right", "Up", "Down", "Home", "End", "Space", "Esc", "Return", "PgDown", "[", "]")
SIZES = ((640, 400), (1024, 700), (1366, 768))


class RandomUser:
    def __init__(self, window, seed, folder, patch):
        """`patch` is like `setattr`. Files are saved in `folder`, and opened from there."""
        self.window, self.rng, self.folder = window, random.Random(seed), Path(folder)
        self.done = []
        patch(QFileDialog, "getSaveFileName", self._save_name)
        patch(QFileDialog, "getOpenFileName", self._open_name)
        patch(QFileDialog, "getOpenFileNames", lambda *given: ([self._open_name(*given)[0]], ""))
        patch(QFileDialog, "getExistingDirectory", lambda *_: str(self.folder))
        self._dismisser = QTimer(window, interval=30, timeout=self._dismiss)
        self._dismisser.start()

    def act(self):
        weights = {
            self.choose_from_a_menu: 25,
            self.press_a_key: 20,
            self.use_the_mouse: 30,
            self.press_a_button: 10,
            self.open_something: 5,
            self.resize: 1,
            self.close_and_return: 1,
            self.wait: 9,
        }
        (action,) = self.rng.choices(list(weights), list(weights.values()))
        self.done.append(action.__name__)
        action()
        QApplication.processEvents()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def choose_from_a_menu(self):
        menu = self.rng.choice(list(self.window.menus))
        while menu is not None:
            menu.aboutToShow.emit()
            entries = [a for a in menu.actions() if a.isEnabled() and a.isVisible() and a.text()]
            if not (entries := [a for a in entries if "Quit" not in a.text()]):
                return
            action = self.rng.choice(entries)
            menu = QMenu.menuInAction(action)
        self.done.append(action.text())
        action.trigger()

    def press_a_key(self):
        hands.press(self.window, self.rng.choice(KEYS))

    def press_a_button(self):
        buttons = [b for b in self._visible(QAbstractButton) if not getattr(b, "menu", bool)()]
        self.done.append((button := self.rng.choice(buttons)).text())
        button.click()

    def use_the_mouse(self):
        if not (views := self._visible(View)):
            return
        view, rng = self.rng.choice(views), self.rng
        here, there = (
            QPointF(rng.random() * view.width(), rng.random() * view.height()) for _ in "ab"
        )
        if (
            (nodes := getattr(view, "where", None))
            and isinstance(nodes, dict)
            and rng.random() < 0.5
        ):
            here = rng.choice(list(nodes.values())) * view.scale
        view.tooltip(here / view.scale)
        match rng.randrange(5):
            case 0:
                hands.drag(view, here, there)
            case 1:
                hands.wheel(view, here, rng.randint(-6, 8))
            case 2:
                QTest.mouseDClick(view, Qt.MouseButton.LeftButton, pos=here.toPoint())
            case _:
                hands.click(view, here / view.scale)

    def open_something(self):
        rng, session = self.rng, self.window.session
        if (draw := rng.random()) < 0.4:
            session.open(rng.choice(examples()).source)
        elif draw < 0.5:
            session.solve(Problem.from_matrix(paley(23)))  # long enough to be interrupted
        else:
            matrix = matrix_of(rng.choice(list(KINDS)), rng.randrange(999), rng.randint(1, 14))
            session.solve(Problem.from_matrix(matrix))

    def close_and_return(self):
        """In the middle of a solve. The window is shown again, so that the walk can go on."""
        session = self.window.session
        session.solve(Problem.from_matrix(paley(23)))
        QTest.qWait(self.rng.randrange(200))
        if self.window.close():  # unsaved edits and a file being written hold it open
            assert not session.solving
            frames = sys._current_frames()
            left = [t for t in threading.enumerate() if t.name.startswith("lopviz")]
            assert not left, [traceback.format_stack(frames.get(t.ident)) for t in left]
            self.window.show()

    def resize(self):
        self.window.resize(*self.rng.choice(SIZES))

    def wait(self):
        QTest.qWait(40)

    def _visible(self, kind):
        return [
            widget
            for widget in self.window.findChildren(kind)
            if widget.isVisible()
            and not widget.window().testAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        ]

    def _save_name(self, parent=None, title="", name="", kinds="", *_):
        return str(self.folder / f"saved-{len(self.done)}"), self.rng.choice(kinds.split(";;"))

    def _open_name(self, *_):
        return str(self.rng.choice([*sorted(self.folder.glob("saved-*")), ""])), ""

    def _dismiss(self):
        if popup := QApplication.activePopupWidget():
            popup.close()
        for widget in QApplication.topLevelWidgets():
            if widget.isVisible() and widget is not self.window and widget.windowHandle():
                if isinstance(widget, QDialog):
                    widget.reject()
                elif widget.isFullScreen() and self.rng.random() < 0.3:
                    widget.close()
