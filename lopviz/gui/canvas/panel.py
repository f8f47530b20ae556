"""A card with a title, which holds a view or any other widget."""

from __future__ import annotations

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QFrame, QMenu, QWidget

from lopviz.gui.canvas.figures import copy_picture, save_picture
from lopviz.gui.canvas.view import View
from lopviz.gui.runtime.tasks import report
from lopviz.gui.widgets.controls import make_action, refill, tool_button
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import column, inset, row
from lopviz.gui.widgets.text import draw_heading
from lopviz.problem import InputError

TITLE_HEIGHT = 30
PICTURES = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF drawing"}


def ask_to_save_picture(widget: QWidget, name: str) -> None:
    if path := ask_where(widget, "Save picture", name, PICTURES):
        try:
            save_picture(widget, path, density=2)
        except InputError as error:
            report(error)


def shown_view(widget: QWidget) -> View | None:
    """`widget` if it is a view, or the view that it holds in its attribute `view`."""
    view = getattr(widget, "view", widget)
    return view if isinstance(view, View) else None


class TitleBar(View):
    """The title of a panel, with its view's note on the right."""

    def __init__(self, content: QWidget, title: str) -> None:
        super().__init__()
        self._content, self._title = content, title
        self._painted = "", ""
        self.refresh()

    def refresh(self) -> None:
        self.setFixedHeight(round((TITLE_HEIGHT - 4) * self.scale))
        self.update()

    def follow_words(self) -> None:
        if self.words != self._painted:
            self.update()

    @property
    def words(self) -> tuple[str, str]:
        view = shown_view(self._content)
        note = getattr(self._content, "note", view.note if view else "")
        return self._title or (view.title if view else ""), note

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        self._painted = self.words
        draw_heading(painter, rect, *self._painted, self.theme)

    def tooltip(self, at: QPointF) -> str:
        return "\n".join(filter(None, self.words))


class Heading(QWidget):
    """A panel's title, note and menu. The title and note are the view's, unless `title` is given.

    The menu offers the view's actions, the heading's own, and the picture as a file or a copy.
    """

    def __init__(self, content: QWidget, title: str = "") -> None:
        super().__init__()
        self.content = content
        self.title_bar = TitleBar(content, title)
        self._picture_actions = [
            make_action(self, "Copy picture", self._copy),
            make_action(self, "Save picture…", self._save),
        ]
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._fill_own_menu)
        menu = tool_button("⋯", self._menu, f"Menu of {self.title}")
        self.buttons = inset(row(self.title_bar, menu, stretch=0, spacing=0), 3, 3, 3, 0)
        self.setLayout(self.buttons)
        if (signal := getattr(content, "note_changed", None)) is not None:
            signal.connect(self.title_bar.follow_words)
        content.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        content.customContextMenuRequested.connect(self._pop_up)

    @property
    def title(self) -> str:
        return self.title_bar.words[0]

    def fill_menu(self, menu: QMenu) -> None:
        view = shown_view(self.content)
        pictures = [] if view is None else self._picture_actions
        refill(menu, (view or self.content).actions(), self.actions(), pictures)

    def _fill_own_menu(self) -> None:
        self.fill_menu(self._menu)

    def _pop_up(self, at: QPoint) -> None:
        self._menu.popup(self.content.mapToGlobal(at))

    def _copy(self) -> None:
        copy_picture(shown_view(self.content) or self.content)

    def _save(self) -> None:
        ask_to_save_picture(shown_view(self.content) or self.content, self.title)


class Panel(QFrame):
    """A card that holds `content` below a heading."""

    def __init__(self, content: QWidget, title: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("card")
        self.content = content
        self.heading = Heading(content, title)
        self.buttons = inset(self.heading.buttons, 0)  # beside the title
        self.setAccessibleName(self.heading.title)
        self.setLayout(inset(column(self.heading, content, stretch=1, spacing=0), 3))
