"""The facet gallery: an inequality, what it cuts off, and what is computed about it."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.session import Session
from lopviz.gui.teach.section import Section, bar
from lopviz.gui.teach.sheets import ExhibitSheet
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.forms import button
from lopviz.polyhedra.cut import Arc
from lopviz.problem import InputError
from lopviz.teaching.examination import examine
from lopviz.teaching.exhibit import Exhibit, Place
from lopviz.teaching.gallery import ENTRIES
from lopviz.trace.options import Options

TOOLS = {
    "Subdivide": "Click an arc to subdivide it",
    "Contract": "Click a node with one arc in and one out",
    "Split": "Click a node to split it",
}


class Gallery(Section):
    on_screen = 1.25

    def __init__(self, session: Session, watch: Callable[[], object]) -> None:
        super().__init__()
        self._session, self._open_watch = session, watch
        self.history: list[Exhibit] = []
        self._examining = LatestTask(self)
        self.sheet = ExhibitSheet()
        self.sheet.drawing.picked.connect(self._apply)
        self.sheet.drawing.moved.connect(self._move)
        self.column.addWidget(self._build_bar())
        self.column.addWidget(self.sheet, 1)
        self._choose_tool()
        self.entries.setCurrentIndex(1)

    def _build_bar(self) -> QWidget:
        self.entries, self.sizes = QComboBox(), QComboBox()
        self.entries.setAccessibleName("Digraph")
        self.sizes.setAccessibleName("Size")
        self.entries.addItems([entry.title for entry in ENTRIES])
        self.entries.currentIndexChanged.connect(self._choose_entry)
        self.sizes.activated.connect(self._choose_size)
        self.rhs = QSpinBox(prefix="≤ ", maximum=9999)
        self.rhs.setKeyboardTracking(False)
        self.rhs.setAccessibleName("Right-hand side")
        self.rhs.setToolTip("Try another right-hand side")
        self.rhs.valueChanged.connect(self._change_rhs)
        for box in (self.entries, self.sizes):
            box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.tools = QActionGroup(self)
        for name, hint in TOOLS.items():
            action = self.tools.addAction(name)
            action.setCheckable(True)
            action.setToolTip(hint)
        self.tools.actions()[0].setChecked(True)
        self.tools.triggered.connect(self._choose_tool)
        self.reverse = button("Reverse", lambda: self._push(self.exhibit.reversed()), "Every arc")
        self.undo = button("Undo", self._undo)
        self.undo.setShortcut(QKeySequence(QKeySequence.StandardKey.Undo))
        self.solve = button("Solve this", self._solve, "Watch the paper's algorithm on it")
        self.backstage.append(self.solve)
        tools = [tool_button(action.text(), action) for action in self.tools.actions()]
        acts = (self.reverse, self.undo, None, self.solve)
        return bar(self.entries, self.sizes, self.rhs, None, *tools, *acts)

    @property
    def exhibit(self) -> Exhibit:
        return self.history[-1]

    def step(self, by: int) -> None:
        self.entries.setCurrentIndex(
            min(max(self.entries.currentIndex() + by, 0), len(ENTRIES) - 1)
        )

    def _choose_entry(self) -> None:
        sizes = ENTRIES[self.entries.currentIndex()].sizes
        self.sizes.clear()
        for k in sorted(sizes):
            self.sizes.addItem(f"k = {k}", k)
        self.sizes.setVisible(bool(sizes))
        self.sizes.setCurrentIndex(self.sizes.findData(sizes[0]) if sizes else -1)
        self._choose_size()

    def _choose_size(self) -> None:
        self.history.clear()
        self._push(ENTRIES[self.entries.currentIndex()].exhibit(self.sizes.currentData()))

    def _choose_tool(self) -> None:
        tool = self.tools.checkedAction().text()
        self.sheet.drawing.wants_arc = tool == "Subdivide"
        self.sheet.drawing.set_note(TOOLS[tool])

    def _apply(self, thing: int | Arc) -> None:
        try:
            if isinstance(thing, tuple):
                self._push(self.exhibit.subdivided(thing))
            elif self.tools.checkedAction().text() == "Contract":
                self._push(self.exhibit.contracted(thing))
            else:
                self._push(self.exhibit.split(thing))
        except InputError as error:
            self.sheet.remark.set_words("", str(error))

    def _move(self, node: int, place: Place) -> None:
        self.history[-1] = self.exhibit.moved(node, place)
        self.sheet.rearrange(self.exhibit)

    def _change_rhs(self, rhs: int) -> None:
        if rhs != self.exhibit.cut.rhs:
            self._push(self.exhibit.with_rhs(rhs))

    def _undo(self) -> None:
        self.history.pop()
        self._push(self.history.pop())

    def _push(self, exhibit: Exhibit) -> None:
        self.history.append(exhibit)
        self.undo.setEnabled(len(self.history) > 1)
        self.rhs.setValue(int(exhibit.cut.rhs))
        self.sheet.set_exhibit(exhibit)
        self._examining.start(lambda job: examine(exhibit, job.poll), self.sheet.set_examination)

    def _solve(self) -> None:
        if self._session.solve(self.exhibit.problem(), Options("paper"), play=False):
            self._open_watch()
