"""The shape and colour of each way in which a tree node can end."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from lopviz.gui.widgets.theme import Theme, pen
from lopviz.trace.events import Outcome

OUTCOME_WORDS = {
    None: "open",
    Outcome.BRANCHED: "branched",
    Outcome.INTEGRAL: "integral",
    Outcome.PRUNED: "pruned by bound",
    Outcome.INFEASIBLE: "infeasible",
    Outcome.CUT: "solved again",
    Outcome.SEARCHED: "no new cut",
    Outcome.STOPPED: "stopped",
}


def outcome_colour(outcome: Outcome | None, theme: Theme, ghost: bool = False) -> QColor:
    colours = {Outcome.INTEGRAL: theme.best, Outcome.PRUNED: theme.muted, None: theme.ink}
    colour = colours.get(outcome, theme.ink)
    return theme.tint(colour, 0.3) if ghost else colour


def draw_outcome(
    painter: QPainter,
    at: QPointF,
    radius: float,
    outcome: Outcome | None,
    theme: Theme,
    *,
    ghost: bool = False,
) -> None:
    colour = outcome_colour(outcome, theme, ghost)
    across, down = QPointF(radius, 0), QPointF(0, radius)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    if outcome is Outcome.BRANCHED:
        painter.drawEllipse(at, radius, radius)
    elif outcome is Outcome.INTEGRAL:
        painter.drawPolygon(
            QPolygonF([at + corner * 1.3 for corner in (across, down, -across, -down)])
        )
    elif outcome is Outcome.PRUNED:
        painter.drawRect(QRectF(at - (across + down) * 0.9, at + (across + down) * 0.9))
    elif outcome is Outcome.INFEASIBLE:
        painter.setPen(pen(colour, max(1.0, radius / 2.4)))
        painter.drawLine(at - across - down, at + across + down)
        painter.drawLine(at - across + down, at + across - down)
    elif outcome in (Outcome.SEARCHED, Outcome.CUT):  # only the timeline has these
        painter.drawEllipse(at, radius / 3, radius / 3)
    else:
        painter.setPen(pen(colour, max(1.0, radius / 3.5)))
        painter.setBrush(theme.panel)
        painter.drawEllipse(at, 0.9 * radius, 0.9 * radius)
