"""The Watch workspace: five panels that dock, and that can be maximised one at a time."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QObject, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.canvas.panel import Heading
from lopviz.gui.state.model import Model
from lopviz.gui.views.cuts.table import CutsPane
from lopviz.gui.views.pane import Pane
from lopviz.gui.widgets.controls import make_action
from lopviz.gui.widgets.forms import column, inset
from lopviz.gui.widgets.theme import look, pen
from lopviz.problem import Problem

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_SMALL_TREE = 15
PANELS = {
    "graph": "Graph",
    "cut": "Cuts",
    "matrix": "Matrix",
    "tree": "Branch tree",
    "bounds": "Bounds",
}


class Dock(QDockWidget):
    """One of the panels, which the user can move, hide or maximise."""

    def __init__(self, name: str, model: Model) -> None:
        super().__init__(PANELS[name])
        self.setObjectName(name)
        self.setAccessibleName(f"{PANELS[name]} panel")
        self.content = CutsPane(model) if name == "cut" else Pane(name, model)
        self.heading = Heading(self.content, "Cuts of this round" if name == "cut" else "")
        self.show_action = make_action(self, "Show this panel", self.show)
        self.setTitleBarWidget(self.heading)
        self.setWidget(body := QWidget())
        body.setLayout(inset(column(self.content), 3, 0, 3, 3))
        self.setFeatures(
            self.DockWidgetFeature.DockWidgetMovable | self.DockWidgetFeature.DockWidgetClosable
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(look().theme.border))
            painter.setBrush(look().theme.panel)
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


def matrix_share(problem: Problem | None) -> float:
    """How much of the width a matrix needs at full height; 0 if it can do with a third."""
    if problem is None or problem.kind == "digraph":
        return 0
    if node_tags(problem) is problem.labels:
        return 0.4 if problem.n > 32 else 0
    return 0.55 if problem.n > 40 else 0.44 if problem.n > 10 else 0


class WatchPage(QMainWindow):
    """The panels are arranged to suit each instance, until the user arranges them."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.maximised: str | None = None
        self._model = model
        self._restore = QByteArray()
        self._by_hand = False
        self._plan: tuple[float, int] | None = None
        self.docks = {name: Dock(name, model) for name in PANELS}
        for name, dock in self.docks.items():
            dock.heading.addAction(
                make_action(dock, "Maximise or restore", partial(self.toggle_maximised, name))
            )
            dock.heading.addAction(make_action(dock, "Hide this panel", partial(self._hide, name)))
            dock.heading.installEventFilter(self)
            dock.topLevelChanged.connect(self._arranged_by_hand)
        self.reset_layout()
        model.trace_changed.connect(self._suit_the_run)
        model.grew.connect(self._suit_the_run)

    def reset_layout(self) -> None:
        self.maximised, self._plan, self._by_hand = None, None, False
        self._suit_the_run()

    def toggle_maximised(self, name: str) -> None:
        again = name == self.maximised
        self.restore()
        if not again:
            self._restore, self.maximised = self.saveState(), name
            for other, dock in self.docks.items():
                dock.setVisible(other == name)

    def restore(self) -> None:
        if self.maximised is not None:
            self.maximised = None
            self.restoreState(self._restore)
            self._suit_the_run()
            self._share_out()

    def _hide(self, name: str) -> None:
        self.restore()
        self._by_hand = True
        self.docks[name].hide()

    def _arranged_by_hand(self) -> None:
        self._by_hand = True

    def _suit_the_run(self) -> None:
        trace = self._model.trace
        nodes = 0 if trace is None else len(trace.tree)
        plan = matrix_share(self._model.problem), (nodes > 1) + (nodes > _SMALL_TREE)
        if self._by_hand or self.maximised is not None or plan == self._plan:
            return
        if self._plan is None or bool(plan[0]) != bool(self._plan[0]):
            self._arrange(tall_matrix=bool(plan[0]))
        self._plan = plan
        self._share_out()

    def _arrange(self, tall_matrix: bool) -> None:
        graph, cut, matrix, tree, bounds = self.docks.values()
        for dock in self.docks.values():
            if self.dockWidgetArea(dock) != Qt.DockWidgetArea.NoDockWidgetArea:
                self.removeDockWidget(dock)
        self.addDockWidget(Qt.DockWidgetArea.TopDockWidgetArea, graph)
        splits = [(graph, tree, _DOWN), (graph, cut, _ACROSS), (tree, bounds, _ACROSS)]
        splits.insert(0 if tall_matrix else 3, (graph if tall_matrix else cut, matrix, _ACROSS))
        for first, second, way in splits:
            self.splitDockWidget(first, second, way)
        for dock in self.docks.values():
            dock.show()

    def _share_out(self) -> None:
        if self._by_hand or self.maximised is not None or self._plan is None:
            return
        graph, cut, matrix, tree, bounds = self.docks.values()
        share, tree_size = self._plan
        rest, left = 1 - share, (0.3 if share else 0.4, 0.54 if share else 0.4, 0.6)[tree_size]
        widths = {tree: left * rest, bounds: (1 - left) * rest, matrix: share or 0.31}
        widths |= {graph: 0.54 * rest, cut: 0.46 * rest} if share else {graph: 0.4, cut: 0.29}
        heights = {graph: 0.62, tree: 0.38} if tree_size == 2 else {graph: 0.71, tree: 0.29}
        for shares, whole, way in (
            (widths, self.width(), _ACROSS),
            (heights, self.height(), _DOWN),
        ):
            self.resizeDocks(list(shares), [round(s * (whole - 12)) for s in shares.values()], way)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_out()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonPress and self.testAttribute(
            Qt.WidgetAttribute.WA_SetCursor
        ):
            self._by_hand = True  # on a separator
        return super().event(event)

    def eventFilter(self, heading: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonDblClick and (dock := heading.parent()):
            self.toggle_maximised(dock.objectName())
            return True
        return False

    def minimumSizeHint(self) -> QSize:
        return QSize(480, 240)
