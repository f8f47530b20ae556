"""What a cut does: the LP's shadow, sliced by the cut, and the point falling to the next LP's."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.explaining.effect import Effect, effect_of, following_spot
from lopviz.explaining.effort import Basis
from lopviz.explaining.shadow import Spot
from lopviz.explaining.wording import what_is_shown, what_it_costs, why_no_effect
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain.base import ExplainingView
from lopviz.gui.views.explain.shadow_picture import ShadowPicture
from lopviz.gui.widgets.text import draw_notice, wrapped
from lopviz.gui.widgets.theme import SMALL
from lopviz.polyhedra.cut import Cut
from lopviz.separation.routine import Poll
from lopviz.text import count, number
from lopviz.trace.beats import Beat
from lopviz.trace.events import Round
from lopviz.trace.trace import Trace

_ROOM_FOR_ALL = 330  # the height from which the caption also says what a shadow is


@dataclass(frozen=True)
class _Found:
    event: Round
    effect: Effect | None
    following: Spot | None = None
    following_estimated: bool = False


def _work_out(trace: Trace, index: int, cut: Cut | None, poll: Poll) -> _Found:
    event, effect = trace.rounds[index], effect_of(trace, index, cut, poll)
    if effect is None or (following := following_spot(trace, index, effect.cut)) is None:
        return _Found(event, effect)
    return _Found(event, effect, following, trace.rounds[index + 1].estimated)


class EffectView(ExplainingView[_Found]):
    title = "What the cut does"
    meanwhile = "Working out the LP's shadow…"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._picture: ShadowPicture | None = None

    def follow(self) -> None:
        trace, index, cut = self.model.trace, self.model.cursor, self.model.selection.cut
        if trace is not None and (event := self.model.round) is not None:
            quick = cut is None and not event.children
            self.want(
                (index, cut, self.has_next_round), partial(_work_out, trace, index, cut), quick
            )

    def stage(self) -> tuple[float, float]:
        """How far the cut has come in, early in its beat, and how far the point has fallen."""
        model = self.model
        return min(1.0, 3 * model.passed(Beat.CUT)), 1.0 if model.beat is None else model.moved

    def took(self, result: _Found | None) -> None:
        self._picture = None
        effect = result and result.effect
        title = "What branching does" if effect and effect.branching else EffectView.title
        note = count(effect.variables, "variable") if effect and effect.corners else ""
        self.set_heading(title, note)

    def show_result(self, painter: QPainter, rect: QRectF, result: _Found) -> None:
        if (effect := result.effect) is None or self.model.problem is None:
            return draw_notice(painter, rect, why_no_effect(result.event), self.theme)
        traced, solved = self.drawn_stage
        whole = self._caption(result, rect, result.following)
        text = whole if solved > 0 else self._caption(result, rect, None)
        if traced == 0 and effect.corners:
            text = "Every solution of the LP lies in this shadow, and the LP takes the highest."
        # The chart keeps its size from beat to beat.
        field = self.draw_caption(
            painter, rect, text, len(wrapped(whole, rect.width() - 18, SMALL))
        )
        if self._picture is None or not self._picture.suits(field, self.theme):
            estimated = result.event.estimated, result.following_estimated
            labels = self.model.problem.labels
            self._picture = ShadowPicture(field, effect, result.following, estimated, labels)
        return self._picture.paint(painter, traced, solved)

    def _caption(self, found: _Found, rect: QRectF, following: Spot | None) -> str:
        effect = found.effect
        assert effect is not None
        estimates = found.event.estimated or found.following_estimated
        costs = what_it_costs(effect, found.event, following, estimates)
        usual = effect.basis is Basis.EXACT and len(effect.corners) > 2
        if usual and costs and rect.height() < _ROOM_FOR_ALL:
            return costs
        return f"{what_is_shown(effect)}\n{costs}".strip()

    def tooltip(self, at: QPointF) -> str:
        if self._picture is None or self.result is None or self.result.effect is None:
            return ""
        if (spot := self._picture.spot_at(at)) is not None:
            return f"sum {number(round(spot.sum, 6))}, value {number(spot.value)}"
        return what_is_shown(self.result.effect)
