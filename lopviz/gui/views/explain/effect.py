"""What a cut does: the LP's shadow, sliced by the cut, and the point falling to the next LP's."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.explaining.effect import Effect, effect_of, following_spot
from lopviz.explaining.effort import Basis
from lopviz.explaining.featured import featured_cut
from lopviz.explaining.shadow import Spot
from lopviz.explaining.wording import what_is_shown, what_it_costs, why_no_effect
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain.base import ExplainingView, Work, above_caption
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
    index: int
    event: Round
    effect: Effect | None
    following: Spot | None = None
    following_estimated: bool = False


def _work_out(trace: Trace, index: int, cut: Cut | None, poll: Poll) -> _Found:
    event, effect = trace.rounds[index], effect_of(trace, index, cut, poll)
    if effect is None or (following := following_spot(trace, index, effect.cut)) is None:
        return _Found(index, event, effect)
    return _Found(index, event, effect, following, trace.rounds[index + 1].estimated)


class EffectView(ExplainingView[_Found]):
    title = "What the cut does"
    meanwhile = "Working out the LP's shadow…"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._picture: ShadowPicture | None = None  # as last painted
        self._pictures: deque[tuple[_Found, ShadowPicture]] = deque(maxlen=3)
        model.trace_changed.connect(self._pictures.clear)

    def follow(self) -> None:
        trace, index, cut = self.model.trace, self.model.cursor, self.model.selection.cut
        if trace is not None and (event := self.model.round) is not None:
            quick = cut is None and not event.children
            self.want(
                (index, cut, self.has_next_round), partial(_work_out, trace, index, cut), quick
            )
            self.follow_beat()  # a result that was on show already may be so in another beat

    def stage(self) -> tuple[float, float]:
        """How far the cut has come in, early in its beat, and how far the point has fallen."""
        model = self.model
        return min(1.0, 3 * model.passed(Beat.CUT)), 1.0 if model.beat is None else model.moved

    def took(self, result: _Found | None) -> None:
        self._picture = None
        self._name_picture()

    def follow_beat(self) -> None:
        super().follow_beat()
        if self.ready:
            self._name_picture()

    def _name_picture(self) -> None:
        effect = self.result and self.result.effect
        title = "What branching does" if effect and effect.branching else EffectView.title
        if effect and not self.model.passed(Beat.CUT):
            title = "The LP's shadow"
        note = count(effect.variables, "variable") if effect and effect.corners else ""
        self.set_heading(title, note)

    def show_result(self, painter: QPainter, rect: QRectF, result: _Found) -> None:
        if (effect := result.effect) is None or self.model.problem is None:
            return draw_notice(painter, rect, why_no_effect(result.event), self.theme)
        traced, solved = self.drawn_stage
        whole = self._caption(result, rect, result.following)
        text = whole if solved > 0 else self._caption(result, rect, None)
        if traced == 0 and effect.corners:
            text = "Each solution of the LP is a dot in this shadow, and the LP takes the highest."
        # The chart keeps its size from beat to beat.
        lines = len(wrapped(whole, rect.width() - 18, SMALL))
        self._picture = self._picture_of(result, self.draw_caption(painter, rect, text, lines))
        return self._picture.paint(painter, traced, solved)

    def next_round(self) -> tuple[Hashable, Work[_Found]] | None:
        trace, index = self.model.trace, self.model.cursor + 1
        assert trace is not None
        cut = featured_cut(trace, index)
        if cut is None and not trace.rounds[index].children:
            return None
        return (index, cut, index + 1 < len(trace)), partial(_work_out, trace, index, cut)

    def prepare(self, result: _Found) -> None:
        if result.effect is not None:
            rect = QRectF(QPointF(), QSizeF(self.size()) / self.scale)
            field = above_caption(rect, self._caption(result, rect, result.following))
            density = self.scale * self.devicePixelRatioF()
            self._picture_of(result, field).prepare(density, float(self.model.beat is None))

    def _picture_of(self, found: _Found, field: QRectF) -> ShadowPicture:
        for known, picture in self._pictures:
            if known is found and picture.suits(field, self.theme):
                return picture
        assert found.effect is not None and self.model.problem is not None
        estimated = found.event.estimated, found.following_estimated
        labels = self.model.problem.labels
        picture = ShadowPicture(
            field, found.effect, found.following, estimated, labels, found.index
        )
        self._pictures.append((found, picture))
        return picture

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
