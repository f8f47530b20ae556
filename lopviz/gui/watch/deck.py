"""Two pictures that share a panel, of which the one that answers the round's question is shown."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from lopviz.explaining.places import says_more_than_graph
from lopviz.gui.canvas.view import View
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain.base import IDLE, ExplainingView
from lopviz.gui.views.pane import Pane
from lopviz.gui.widgets.controls import make_action
from lopviz.gui.widgets.forms import column
from lopviz.polyhedra.point import VIOLATED
from lopviz.trace.beats import Beat
from lopviz.trace.events import Round

_FEW_NODES = 10  # up to here a run is followed arc by arc, and even a dicycle is worth its argument
_WORDS = {  # on the button that turns to a picture, and in the menu
    "graph": ("Graph", "Show the graph"),
    "places": ("Places", "Show the places left to each node"),
    "matrix": ("Matrix", "Show the matrix"),
    "why": ("Why", "Show why the cut holds"),
    "effect": ("Effect", "Show what the cut does"),
    "lp": ("LP", "Show the LP's cuts, and why the bound holds"),
}


class Offer(NamedTuple):
    """The picture that suits a round, and the other one if that has something to show."""

    first: str
    other: str | None


def _graph_or_places(model: Model) -> Offer:
    if model.trace is not None and says_more_than_graph(model.trace):
        return Offer("places", "graph")
    return Offer("graph", "places")


def _matrix_or_why(model: Model) -> Offer:
    cut, point = model.selection.cut, model.point
    if cut is None or point is None:
        return Offer("matrix", None)
    if model.beat is Beat.POINT:  # the cut is not found yet
        return Offer("matrix", "why")
    # A cut that the point obeys is a row of the LP, which the user has chosen to see it lit.
    if cut.violation(point) > VIOLATED and (cut.family != "dicycle" or point.n <= _FEW_NODES):
        return Offer("why", "matrix")
    return Offer("matrix", "why")


def _effect_or_lp_in(event: Round | None) -> Offer:
    if event is None or event.children or event.added:
        return Offer("effect", "lp")
    return Offer("lp", None)


OFFERS: dict[str, Callable[[Model], Offer]] = {
    "graph": _graph_or_places,
    "matrix": _matrix_or_why,
    "effect": lambda model: _effect_or_lp_in(model.round),
}


class Deck(QWidget):
    """`switch` turns to the other picture, which stays until the user turns back or opens a run."""

    note_changed = Signal()

    def __init__(self, name: str, model: Model) -> None:
        super().__init__()
        self.shown = ""
        self._model, self._offer = model, OFFERS[name]
        self._wish: str | None = None
        self._other: str | None = None
        self._panes: dict[str, Pane] = {}
        self._box = column()
        self.setLayout(self._box)
        self.switch = make_action(self, "", self._turn)
        model.trace_changed.connect(self._forget)
        model.selection_changed.connect(self._choose)
        model.beat_changed.connect(self._follow_beat)
        if name == "effect":
            idle = QTimer(self, singleShot=True, interval=IDLE)
            idle.timeout.connect(self._prepare_turn)
            model.cursor_changed.connect(idle.start)
        self._choose()

    @property
    def view(self) -> View:
        return self._panes[self.shown].view

    def turn_to(self, name: str) -> None:
        """Show this picture in every round in which it has something to show."""
        self._wish = name
        self._choose()

    def _turn(self) -> None:
        suits = self._other == self._offer(self._model).first
        self._wish = None if suits else self._other
        self._choose()

    def _follow_beat(self) -> None:
        if self._model.beat is not self._beat:
            self._choose()

    def _forget(self) -> None:
        self._wish = None

    def _pane(self, name: str) -> Pane:
        if name not in self._panes:
            self._panes[name] = pane = Pane(name, self._model)
            pane.note_changed.connect(self.note_changed)
            pane.hide()
            self._box.addWidget(pane)
        return self._panes[name]

    def _prepare_turn(self) -> None:
        """If the next round turns to the hidden picture, let that be worked out now."""
        trace, following = self._model.trace, self._model.cursor + 1
        if trace is None or following >= len(trace) or self._wish or not self.isVisible():
            return
        if (name := _effect_or_lp_in(trace.rounds[following]).first) != self.shown:
            view = self._pane(name).view
            assert isinstance(view, ExplainingView)
            view.work_ahead()

    def _choose(self) -> None:
        self._beat = self._model.beat
        name, other = self._offer(self._model)
        if other is not None and other == self._wish:
            name, other = other, name
        if (name, other) == (self.shown, self._other):
            return
        self._other = other
        self.switch.setVisible(other is not None)
        if other is not None:
            self.switch.setIconText(f"{_WORDS[other][0]} ›")
            self.switch.setText(_WORDS[other][1])
        if name != self.shown:
            self._pane(name)
            if self.shown:
                self._panes[self.shown].hide()
            self.shown = name
            self._panes[name].view.invalidate()
            self._panes[name].show()
            self.note_changed.emit()
