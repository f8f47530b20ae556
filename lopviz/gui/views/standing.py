"""How the run stands at the cursor, as a row of figures."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.widgets.text import draw_text, metrics, text_width
from lopviz.gui.widgets.theme import LARGE, SMALL
from lopviz.trace.standing import MEANINGS, standing

LEAST_WIDTH = 380  # for the round, the bound, the best ordering and the gap
_GAP = 16
_LEAST_WIDTHS = {"Round": 58, "Upper bound": 84, "Gap": 72}
_LESSER = ("Instance", "Round")  # the title and the timeline have them too


class StandingView(ModelView):
    """The header's figures. Where room is short, the lesser ones go before type shrinks."""

    title = "How the run stands"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.figures: dict[str, str] = {}
        self._activity = ""
        self._widths: dict[str, float] = {}
        self._lefts: dict[str, float] = {}
        self._moved = 0.0
        model.grew.connect(self.invalidate)
        model.trace_changed.connect(self._widths.clear)

    def set_activity(self, words: str) -> None:
        """What the solver is doing, if it is at work."""
        self._activity = words
        self.invalidate()

    def follow(self) -> None:
        model, trace, self._moved = self.model, self.model.trace, self.model.moved
        self.figures = {}
        if trace is not None:
            self.figures = standing(trace, model.cursor, self._activity, model.known, self._moved)
        self.setAccessibleDescription("\n".join(map(": ".join, self.figures.items())))

    def follow_beat(self) -> None:
        if self.model.moved != self._moved:
            self.invalidate()

    def tooltip(self, at: QPointF) -> str:
        names = [name for name, left in self._lefts.items() if left <= at.x()]
        if not names or names[-1] not in self.figures:
            return ""
        meaning = MEANINGS.get(_kind(names[-1]))
        return f"{names[-1]}: {meaning}." if meaning else self.figures[names[-1]]

    def _columns(self, room: float) -> tuple[dict[str, float], float]:
        """The widths of the figures that fit, and by how much their type must shrink."""
        widths = {}
        for name, value in self.figures.items():
            # A column never narrows, so the figures keep their places from round to round.
            width = max(text_width(name, SMALL), text_width(value, LARGE, True))
            least = self._widths.get(_kind(name), _LEAST_WIDTHS.get(_kind(name), 0))
            widths[name] = self._widths[name] = max(width, least)
        if sum(widths.values()) + _GAP * len(widths) > room:
            widths.pop("Tree node", None)  # the tree shows it
        if "Instance" in widths:
            spare = room - sum(widths.values()) - _GAP * len(widths)
            widths["Instance"] = max(
                widths["Instance"] + min(spare, 0), min(widths["Instance"], 130)
            )
        for lesser in _LESSER:
            if sum(widths.values()) + _GAP * len(widths) > room + 0.01:
                widths = {name: width for name, width in widths.items() if _kind(name) != lesser}
        shrink = min(1.0, (room + 0.01) / (sum(widths.values()) + _GAP * len(widths) or 1))
        return {name: width * shrink for name, width in widths.items()}, shrink

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        widths, shrink = self._columns(rect.width())
        size, small, theme = int(LARGE * shrink), int(SMALL * shrink + 0.5), self.theme
        gap = min(44.0, (rect.width() - sum(widths.values())) / max(len(widths), 1))
        x, y = rect.right() - sum(widths.values()) - gap * (len(widths) - 0.5), rect.center().y()
        self._lefts = {}
        for name, width in widths.items():
            # The end of a name often has what tells two tables apart, such as the year.
            middle = Qt.TextElideMode.ElideMiddle
            value = metrics(size, True).elidedText(self.figures[name], middle, width + 3)
            colour = theme.best if name.startswith("Gap") and value == "optimal" else theme.ink
            draw_text(painter, QPointF(x, y - 10), name, theme.muted, small)
            draw_text(painter, QPointF(x, y + 8), value, colour, size, bold=True, room=width + 5)
            self._lefts[name] = x - gap / 2
            x += width + gap


def _kind(name: str) -> str:
    """A figure's name without its remark."""
    return next((kind for kind in MEANINGS if name.startswith(kind)), name)
