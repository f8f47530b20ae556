"""How the run stands at the cursor, as a row of figures."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.widgets.text import draw_text, metrics, text_width
from lopviz.gui.widgets.theme import LARGE, SMALL
from lopviz.trace.standing import standing

_GAP = 18


class StandingView(ModelView):
    """The header's figures. In a narrow window they shrink, and then the lesser ones go."""

    title = "How the run stands"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.figures: dict[str, str] = {}
        self._activity = ""
        self._widths: dict[int, float] = {}
        model.grew.connect(self.invalidate)
        model.trace_changed.connect(self._widths.clear)

    def set_activity(self, words: str) -> None:
        """What the solver is doing, if it is at work."""
        self._activity = words
        self.invalidate()

    def follow(self) -> None:
        trace = self.model.trace
        self.figures = {} if trace is None else standing(trace, self.model.cursor, self._activity)
        self.setAccessibleDescription(self.tooltip(QPointF()))

    def tooltip(self, at: QPointF) -> str:
        return "\n".join(f"{name}: {value}" for name, value in self.figures.items())

    def _columns(self, room: float) -> tuple[dict[str, float], float]:
        """The widths of the figures that fit, and by how much their type must shrink."""
        widths = {}
        for k, (name, value) in enumerate(self.figures.items()):
            # A column never narrows, so the figures keep their places from round to round.
            width = max(text_width(name, SMALL), text_width(value, LARGE, True))
            least = (0, 70, 0, 0, 0, 76)[k]
            widths[name] = self._widths[k] = max(width, self._widths.get(k, least))
        for spared in ("", "Instance", "Tree node", "Upper bound"):  # the title has the instance
            widths.pop(spared, None)
            title = widths.get("Instance", 0)
            needed = sum(widths.values()) - max(0, title - 150)
            shrink = min(1.0, room / (needed + _GAP * len(widths) or 1))
            if shrink >= 0.82:
                break
        if "Instance" in widths:
            others = sum(widths.values()) - title + _GAP * len(widths)
            shrink = min(1.0, max(0.82, room / (others + min(title, 260))))
            widths["Instance"] = min(title, room / shrink - others)
        return {name: width * shrink for name, width in widths.items()}, shrink

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        widths, shrink = self._columns(rect.width())
        size, small, theme = int(LARGE * shrink), int(SMALL * shrink + 0.5), self.theme
        gap = min(44.0, (rect.width() - sum(widths.values())) / max(len(widths), 1))
        x, y = rect.right() - sum(widths.values()) - gap * (len(widths) - 0.5), rect.center().y()
        for name, width in widths.items():
            # The end of a name often has what tells two tables apart, such as the year.
            middle = Qt.TextElideMode.ElideMiddle
            value = metrics(size, True).elidedText(self.figures[name], middle, width + 3)
            colour = theme.best if name.startswith("Gap") and value == "optimal" else theme.ink
            draw_text(painter, QPointF(x, y - 10), name, theme.muted, small)
            draw_text(painter, QPointF(x, y + 8), value, colour, size, bold=True, room=width + 5)
            x += width + gap
