"""A seeded user who opens, solves, scrubs, plays, fills in forms, exports and closes at random."""

import random
import sys
import threading
import traceback
from pathlib import Path

import openpyxl
from PySide6.QtCore import QCoreApplication, QEvent, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QFileDialog,
    QInputDialog,
    QMenu,
    QMessageBox,
    QTableView,
)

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
        self._write_inputs()

    def act(self):
        weights = {
            self.choose_from_a_menu: 25,
            self.press_a_key: 20,
            self.use_the_mouse: 30,
            self.press_a_button: 10,
            self.fill_in: 6,
            self.click_a_row: 3,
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
        self.done.append((button := self.rng.choice(self._buttons())).text())
        button.click()

    def fill_in(self, within=None):
        if fields := self._visible(QComboBox, within) + self._visible(QAbstractSpinBox, within):
            field = self.rng.choice(fields)
            for _ in range(self.rng.randint(1, 3)):
                QTest.keyClick(field, self.rng.choice((Qt.Key.Key_Up, Qt.Key.Key_Down)))

    def click_a_row(self, within=None):
        if tables := self._visible(QTableView, within):
            table = self.rng.choice(tables)
            part = self.rng.choice([table.viewport()] * 3 + [table.horizontalHeader().viewport()])
            at = QPointF(self.rng.random() * part.width(), self.rng.random() * part.height())
            QTest.mouseClick(part, Qt.MouseButton.LeftButton, pos=at.toPoint())

    def use_the_mouse(self):
        if not (views := self._visible(View)):
            return
        view, rng = self.rng.choice(views), self.rng
        here, there = (
            QPointF(rng.random() * view.width(), rng.random() * view.height()) for _ in "ab"
        )
        places = list(getattr(getattr(view, "diagram", None), "places", {}).values())
        if places and rng.random() < 0.6:  # a click on a node, or a drag from one to another
            here, there = (QPointF(z.real, z.imag) * view.scale for z in rng.choices(places, k=2))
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
        elif draw < 0.6:
            session.open(self._open_name()[0] or examples()[0].source)
        elif draw < 0.7:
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

    def _visible(self, kind, within=None):
        return [
            widget
            for widget in (within or self.window).findChildren(kind)
            if widget.isVisible()
            and not widget.window().testAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        ]

    def _write_inputs(self):
        """Files that lead to the import dialog, to years, to regions and to a contest."""
        book = openpyxl.Workbook()
        sectors = ["Farms", "Mines", "Mills", "<b>Shops</b>", "農業"]
        for year in ("2001", "2002", "2003"):
            sheet = book.create_sheet(year)
            sheet.append(["", *sectors, "Total output"])
            for sector in sectors:
                sheet.append([sector, *(self.rng.randrange(50) for _ in sectors), 400])
        book.save(self.folder / "saved-years.xlsx")
        names = [f"{region}_{code}" for region in ("AUT", "BEL") for code in ("A01", "C10", "F")]
        rows = [[name, *(str(self.rng.randrange(50)) for _ in names)] for name in names]
        regions = "\n".join(",".join(row) for row in [["", *names], *rows])
        (self.folder / "saved-regions.csv").write_text(regions, "utf-8")
        games = "home,away,score\nAyr,Bath,2-0\nBath,Cork,1-0\nCork,Ayr,3-1\nAyr,Derry,0-0\n"
        (self.folder / "saved-games.csv").write_text(games, "utf-8")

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
                    self._answer(widget)
                elif widget.isFullScreen() and self.rng.random() < 0.3:
                    widget.close()

    def _answer(self, dialog):
        """Work a dialog for a while. A button is pressed later, as it may open another dialog."""
        draw = self.rng.random()
        if draw < 0.25:
            dialog.reject()
        elif isinstance(dialog, QMessageBox):
            # PySide would not notice when Qt deletes its buttons, so they are never asked for.
            dialog.done(self.rng.choice(list(dialog.standardButtons())))
        elif isinstance(dialog, QInputDialog):
            dialog.accept()
        elif draw < 0.45:
            self.fill_in(dialog)
        elif draw < 0.55:
            self.click_a_row(dialog)
        elif buttons := self._buttons(dialog):
            button = self.rng.choice(buttons)
            QTimer.singleShot(0, button, button.click)

    def _buttons(self, within=None):
        """Not those that open a menu, which would wait for the user."""
        buttons = self._visible(QAbstractButton, within)
        return [button for button in buttons if not getattr(button, "menu", bool)()]
