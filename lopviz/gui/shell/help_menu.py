"""The Help menu."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMenu, QTextBrowser, QWidget

from lopviz import __version__
from lopviz.formats.examples import examples
from lopviz.gui.shell.menus import Menus
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.forms import column, inset
from lopviz.text import count

_POINTER = (
    ("Click", "Choose a node, a pair, a cut, a tree node or a round"),
    ("Wheel, drag", "Zoom and pan the graph, the matrix or the tree; drag a node to move it"),
    ("Double click", "Show the whole picture; on a title, maximise the panel"),
    ("Right click", "The panel's options, and its picture as a file"),
)
_TREE = (
    ("Arrow keys", "Walk to the parent, a child or a neighbour"),
    ("Return", "Fold or unfold the subtree"),
)
_PRESENTER = (
    ("Page Down, Page Up", "On and back: a round, a lesson's stop or a gallery entry"),
    ("1 to 5", "Show or hide a run's graph, cut, matrix, tree or bounds"),
    ("B or .", "Blank the screen"),
    ("Esc", "Leave"),
)
_ABOUT = (
    f"lopviz {__version__} shows an exact solver for the linear ordering problem at work.",
    "The algorithm is that of M. Grötschel, M. Jünger and G. Reinelt, Acyclic Subdigraphs and "
    "Linear Orderings: Polytopes, Facets, and a Cutting Plane Algorithm.",
    "HiGHS solves the linear programs, and Qt draws the window.",
)


def shortcuts(menu: QMenu) -> Iterator[tuple[str, str]]:
    """The keys of a menu's entries, each with what it does."""
    for action in menu.actions():
        if isinstance(child := QMenu.menuInAction(action), QMenu):
            yield from shortcuts(child)
        elif keys := [
            k.toString(QKeySequence.SequenceFormat.NativeText) for k in action.shortcuts()
        ]:
            yield " or ".join(keys[:2]), action.text().replace("&", "").rstrip("…")


def _table(title: str, rows: Sequence[tuple[str, str]]) -> str:
    cells = "".join(f"<tr><td width=170><b>{escape(k)}</b><td>{escape(v)}" for k, v in rows)
    return f"<h3>{escape(title)}</h3><table cellpadding=2>{cells}</table>" if rows else ""


class HelpMenu(QObject):
    def __init__(self, owner: QWidget, menus: Menus, session: Session) -> None:
        super().__init__(owner)
        self._owner, self._menus, self._session = owner, menus, session
        menus.add("Help", "&Keys and mouse", self._keys, "F1")
        menus.add("Help", "About this &instance", self._instance)
        menus.add(
            "Help", "&About lopviz", lambda: self._say("About lopviz", _ABOUT), section="about"
        )

    def _keys(self) -> None:
        menus = {menu.title().replace("&", ""): list(shortcuts(menu)) for menu in self._menus}
        groups = {
            "Play": menus.pop("Play"),
            "Mouse": _POINTER,
            "With a tree node chosen": _TREE,
            **menus,
            "While presenting": _PRESENTER,
        }
        self._show("Keys and mouse", "".join(_table(*group) for group in groups.items()), 620)

    def _instance(self) -> None:
        source, problem = self._session.source, self._session.model.problem
        if problem is not None:
            shipped = [(e.description, e.credit) for e in examples() if e.source == source]
            facts = [f"{problem.name or 'The instance'}: {count(problem.n, 'node')}.", source]
            self._say(
                "About this instance", [*facts, *sum(shipped, ()), problem.question, *problem.notes]
            )

    def _say(self, title: str, paragraphs: Sequence[str]) -> None:
        self._show(title, "".join(f"<p>{escape(text)}</p>" for text in paragraphs if text), 300)

    def _show(self, title: str, html: str, height: int) -> None:
        dialog = QDialog(self._owner)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(title)
        text, buttons = QTextBrowser(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        text.setAccessibleName(title)
        text.setHtml(html)
        buttons.rejected.connect(dialog.close)
        dialog.setLayout(inset(column(text, buttons), 10))
        dialog.resize(700, height)
        dialog.show()
