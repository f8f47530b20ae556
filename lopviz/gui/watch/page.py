"""The Watch workspace: panels that dock, and that can be maximised one at a time."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QByteArray, QEvent, QObject, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.canvas.panel import Heading
from lopviz.gui.state.model import Model
from lopviz.gui.state.settings import Settings
from lopviz.gui.views.cuts.table import CutsPane
from lopviz.gui.views.pane import Pane
from lopviz.gui.watch.deck import OFFERS, Deck
from lopviz.gui.widgets.controls import make_action, tool_button
from lopviz.gui.widgets.forms import column, inset
from lopviz.gui.widgets.theme import look, pen
from lopviz.problem import Problem

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
PANELS = {
    "graph": "Graph and places",
    "cut": "Cuts",
    "matrix": "Matrix and argument",
    "effect": "Effect and LP",
    "tree": "Branch tree",
    "bounds": "Bounds",
}
_NARROW = 345  # the width below which a panel gives no more to the matrix
_BETWEEN = 6  # two panels
_SETTING = "watch layout"
_VERSION = 1  # of a stored layout; it changes with the panels


class Dock(QDockWidget):
    """One of the panels, which the user can move, hide or maximise."""

    def __init__(self, name: str, model: Model, with_buttons: bool) -> None:
        super().__init__(PANELS[name])
        self.setObjectName(name)
        self.setAccessibleName(f"{PANELS[name]} panel")
        self.content: CutsPane | Deck | Pane
        if name == "cut":
            self.content = CutsPane(model)
        else:
            self.content = Deck(name, model) if name in OFFERS else Pane(name, model)
        self.heading = Heading(self.content)
        if not isinstance(self.content, Pane):
            switch = self.content.switch
            self.heading.addAction(switch)
            button = tool_button(switch.iconText(), switch, f"Other picture of {PANELS[name]}")
            self.heading.buttons.insertWidget(1, button)
            if with_buttons:
                switch.visibleChanged.connect(lambda: button.setVisible(switch.isVisible()))
            button.setVisible(with_buttons and switch.isVisible())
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
    return 0.5 if problem.n > 40 else 0.42 if problem.n > 10 else 0


class WatchPage(QMainWindow):
    """The panels are arranged to suit each instance, until the user arranges them.

    Such an arrangement is kept in `settings`; a page without them is for a file, and has no user.
    The tree's panel comes when there is a tree.
    """

    def __init__(self, model: Model, settings: Settings | None = None) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.maximised: str | None = None
        self._model, self._settings = model, settings
        self._restore = QByteArray()
        self._by_hand = False
        self._recalled: QByteArray | None = None  # the stored layout, until the user changes it
        self._tree_wanted: bool | None = None  # where the user has said
        self._share: float | None = None  # of the matrix, in the present arrangement
        self.docks = {name: Dock(name, model, settings is not None) for name in PANELS}
        for name, dock in self.docks.items():
            dock.heading.addAction(
                make_action(dock, "Maximise or restore", partial(self.toggle_maximised, name))
            )
            dock.heading.addAction(make_action(dock, "Hide this panel", partial(self._hide, name)))
            dock.heading.installEventFilter(self)
            dock.topLevelChanged.connect(self._arranged_by_hand)
            dock.show_action.triggered.connect(self._forget_recalled)
        self.docks["tree"].show_action.triggered.connect(self._want_tree)
        self._suit_the_run()
        self._recall_layout()
        model.changed.connect(self._suit_the_run)
        model.grew.connect(self._suit_the_run)
        model.beat_changed.connect(self._suit_the_run)

    def reset_layout(self) -> None:
        self.maximised, self._share, self._by_hand, self._tree_wanted = None, None, False, None
        self._recalled = None
        self._suit_the_run()
        self.remember_layout()

    def remember_layout(self) -> None:
        """Store the user's own arrangement, or that there is none."""
        state = self.saveState(_VERSION) if self.maximised is None else self._restore
        layout: dict[str, object] = {}
        if self._by_hand:
            layout = {"docks": bytes(state.toHex().data()).decode(), "tree": self._tree_wanted}
        if self._settings is not None and layout != self._settings.get(_SETTING, {}):
            self._settings.set(_SETTING, layout)

    def _recall_layout(self) -> None:
        layout: dict[str, object] = self._settings.get(_SETTING, {}) if self._settings else {}
        docks, tree = layout.get("docks"), layout.get("tree")
        state = QByteArray.fromHex(
            docks.encode("ascii", "ignore") if isinstance(docks, str) else b""
        )
        if self.restoreState(state, _VERSION):
            self._by_hand, self._tree_wanted = True, tree if isinstance(tree, bool) else None
            self._recalled = state
            self._suit_the_run()

    def toggle_maximised(self, name: str) -> None:
        again = name == self.maximised
        self.restore()
        if not again:
            self._restore, self.maximised = self.saveState(_VERSION), name
            for other, dock in self.docks.items():
                dock.setVisible(other == name)

    def restore(self) -> None:
        if self.maximised is not None:
            self.maximised = None
            self.restoreState(self._restore, _VERSION)
            self._suit_the_run()
            self._share_out()

    def _hide(self, name: str) -> None:
        self.restore()
        self._arranged_by_hand()
        if name == "tree":
            self._tree_wanted = False
        self.docks[name].hide()
        self.remember_layout()

    def _want_tree(self) -> None:
        self._tree_wanted = True
        self._share_out()

    def _arranged_by_hand(self) -> None:
        self._by_hand, self._recalled = True, None

    def _forget_recalled(self) -> None:
        self._recalled = None

    def _suit_the_run(self) -> None:
        if self.maximised is not None:
            return
        model, tree, share = self._model, self.docks["tree"], matrix_share(self._model.problem)
        branched = model.known_nodes > 1
        shown = branched if self._tree_wanted is None else self._tree_wanted
        rearrange = not self._by_hand and share != self._share
        if rearrange:
            self._share = share
            self._arrange(tall_matrix=bool(share))
        if rearrange or shown == tree.isHidden():
            tree.setVisible(shown)
            self._share_out()

    def _arrange(self, tall_matrix: bool) -> None:
        graph, cut, matrix, effect, tree, bounds = self.docks.values()
        for dock in self.docks.values():
            if self.dockWidgetArea(dock) != Qt.DockWidgetArea.NoDockWidgetArea:
                self.removeDockWidget(dock)
        self.addDockWidget(Qt.DockWidgetArea.TopDockWidgetArea, graph)
        splits = [(graph, matrix, _ACROSS)]
        if tall_matrix:
            splits += [(matrix, tree, _DOWN), (graph, bounds, _DOWN), (bounds, effect, _ACROSS)]
        else:
            splits += [(matrix, effect, _DOWN), (graph, tree, _DOWN), (tree, bounds, _ACROSS)]
        for first, second, way in (*splits, (graph, cut, _ACROSS)):
            self.splitDockWidget(first, second, way)
        for dock in self.docks.values():
            dock.show()

    def _share_out(self) -> None:
        if self._by_hand or self.maximised is not None or self._share is None:
            return
        graph, cut, matrix, effect, tree, bounds = self.docks.values()
        # Sizes that add up exactly, or the tree's coming would shift the other panels by a pixel.
        spare = self.width() - 2 * _NARROW * look().scale
        right = round(max(0.36 * self.width(), min(self._share * self.width(), spare)))
        left = self.width() - right - _BETWEEN
        first, second = (left - _BETWEEN) // 2, (left - _BETWEEN + 1) // 2
        widths = {graph: first, cut: second, matrix: right}
        if self._share:
            widths |= {bounds: first, effect: second}
            columns = [(graph, bounds, 0.54)] + ([] if tree.isHidden() else [(matrix, tree, 0.62)])
        else:
            widths |= {bounds: left} if tree.isHidden() else {tree: first, bounds: second}
            columns = [(graph, bounds, 0.66), (matrix, effect, 0.5)]
        heights: dict[Dock, int] = {}
        room = self.height() - _BETWEEN
        for upper, lower, share in columns:
            heights |= {upper: round(share * room), lower: room - round(share * room)}
        for sizes, way in ((widths, _ACROSS), (heights, _DOWN)):
            self.resizeDocks(list(sizes), list(sizes.values()), way)

    def resizeEvent(self, event: QResizeEvent) -> None:
        # Qt squeezes a layout into the page's first size, and does not stretch it back as it was.
        if self._recalled is not None and self.maximised is None:
            self.restoreState(self._recalled, _VERSION)
            self._suit_the_run()
        self._share_out()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonPress and self.testAttribute(
            Qt.WidgetAttribute.WA_SetCursor
        ):
            self._arranged_by_hand()  # on a separator
        return super().event(event)

    def eventFilter(self, heading: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonDblClick and (dock := heading.parent()):
            self.toggle_maximised(dock.objectName())
            return True
        return False

    def minimumSizeHint(self) -> QSize:
        return QSize(480, 240)
