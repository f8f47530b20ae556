"""Why the chosen cut holds: its argument, step by step."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.explaining.argument import (
    Argument,
    DicycleArgument,
    FenceArgument,
    OrderingArgument,
    RingArgument,
    argument_for,
    counting_argument,
)
from lopviz.explaining.wording import step_words, why_no_effect
from lopviz.gui.canvas.diagram import Diagram
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain.argument_pictures import Easel, draw_dicycle, draw_fence, draw_row
from lopviz.gui.views.explain.base import ExplainingView
from lopviz.gui.views.explain.ring_picture import RingPicture
from lopviz.gui.widgets.text import CENTRE, draw_notice, draw_text, wrapped
from lopviz.gui.widgets.theme import LARGE, SMALL
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
from lopviz.separation.routine import Poll
from lopviz.text import number
from lopviz.trace.beats import Beat

_BUTTON = 20


@dataclass(frozen=True)
class _Found:
    cut: Cut | None = None
    argument: Argument | None = None


def _work_out(cut: Cut | None, poll: Poll) -> _Found:
    return _Found() if cut is None else _Found(cut, argument_for(cut, poll))


class WhyView(ExplainingView[_Found]):
    """It steps along with the beat of the cut, until the user steps by hand."""

    title = "Why the cut holds"
    meanwhile = "Trying all orderings of the cut's nodes…"
    _by_hand: int | None = None  # the step that the user has gone to
    _kept: int | None = None  # the step that a lesson shows, whatever the beat

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._buttons: dict[int, QRectF] = {}  # by the way that each steps
        self._ring: RingPicture | None = None
        self._diagrams: list[Diagram] = []
        self.offer("Next step of the argument", partial(self.step_by, 1))
        self.offer("Previous step of the argument", partial(self.step_by, -1))
        gestures = Gestures(self)
        gestures.clicked.connect(self._click)
        gestures.clicked_twice.connect(self._click)

    def stage(self) -> int:
        """Which of the argument's steps is shown."""
        if self._by_hand is not None:
            return self._by_hand
        if self._kept is not None:
            return min(self._kept, self._steps - 1)
        return min(int(self.model.passed(Beat.CUT) * self._steps), self._steps - 1)

    @property
    def _steps(self) -> int:
        return len(self.result.argument.steps) if self.result and self.result.argument else 1

    def keep_to(self, step: int | None) -> None:
        """Show this step, from 0, in place of the beat's. None follows the beat again."""
        self._kept, self._by_hand = step, None
        self.update()

    def step_by(self, way: int) -> None:
        """After the last step comes the first."""
        self._by_hand = (self.stage() + way) % self._steps
        self.update()

    def follow_beat(self) -> None:
        self._by_hand = None
        super().follow_beat()

    def follow(self) -> None:
        cut = self.model.selection.cut
        self.want(cut, partial(_work_out, cut), cut is None or counting_argument(cut) is not None)

    def took(self, result: _Found | None) -> None:
        self._by_hand = None
        if result is None or result.cut is None:
            self.set_heading(WhyView.title, "")
        else:
            cut = result.cut
            self.set_heading(f"Why the limit is {number(cut.rhs)}", family_name(cut.family))

    def show_result(self, painter: QPainter, rect: QRectF, result: _Found) -> None:
        cut, argument, model = result.cut, result.argument, self.model
        self._ring, self._diagrams, self._buttons = None, [], {}
        assert model.round is not None and model.problem is not None and model.point is not None
        if cut is None or argument is None:
            branching = "This round adds no cut. It branches: in every ordering, x is 0 or 1."
            text = branching if model.round.children else why_no_effect(model.round)
            return draw_notice(painter, rect, text, self.theme)
        lhs, labels = cut.lhs(model.point), model.problem.labels
        texts = [step_words(argument, step, cut, lhs, labels) for step in argument.steps]
        lines = max(len(wrapped(text, rect.width() - 18, SMALL)) for text in texts)
        field = self.draw_caption(painter, rect, texts[self.drawn_stage], lines).adjusted(
            6, 2, -6, 0
        )
        colour, step = self.theme.family(cut.family), argument.steps[self.drawn_stage]
        easel = Easel(painter, self.theme, colour, node_tags(model.problem), labels)
        match argument:
            case RingArgument():
                if len(argument.dicycles) > 5:  # the ring would reach the buttons
                    field.adjust(0, 12, 0, 0)
                self._ring = RingPicture(easel, field, argument)
                self._diagrams = self._ring.draw(step, model.selection.dicycle)
            case FenceArgument():
                self._diagrams = draw_fence(easel, field.adjusted(0, 19, 0, 0), argument, step)
            case DicycleArgument():
                self._diagrams = draw_dicycle(easel, field.adjusted(0, 14, 0, 0), argument, step)
            case OrderingArgument():
                self._diagrams = [draw_row(easel, field, argument.order, cut)]
        if self._steps > 1 and not self.for_a_file:
            self._draw_buttons(painter, rect)
        return None

    def _draw_buttons(self, painter: QPainter, rect: QRectF) -> None:
        theme, middle = self.theme, QPointF(rect.right() - 42, rect.top() + 10)
        draw_text(
            painter, middle, f"{self.drawn_stage + 1}/{self._steps}", theme.muted, SMALL - 1, CENTRE
        )
        for way, sign in ((-1, "‹"), (1, "›")):
            self._buttons[way] = box = QRectF(0, 0, _BUTTON, _BUTTON - 2)
            box.moveCenter(middle + QPointF(way * 24, 0))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.faint)
            painter.drawRoundedRect(box, 4, 4)
            draw_text(painter, box.center() - QPointF(0, 1.5), sign, theme.ink, LARGE, CENTRE)

    def _button_at(self, at: QPointF) -> int | None:
        return next((way for way, box in self._buttons.items() if box.contains(at)), None)

    def _click(self, at: QPointF) -> None:
        if (way := self._button_at(at)) is not None:
            self.step_by(way)
        elif self._ring is not None and (k := self._ring.dicycle_at(at)) is not None:
            self.model.select(dicycle=None if k == self.model.selection.dicycle else k)

    def tooltip(self, at: QPointF) -> str:
        if (way := self._button_at(at)) is not None:
            return "Next step" if way > 0 else "Previous step"
        nodes = (node for each in self._diagrams if (node := each.node_at(at)) is not None)
        if (node := next(nodes, None)) is not None and self.model.problem is not None:
            return self.model.problem.labels[node]
        in_ring = self._ring is not None and self._ring.dicycle_at(at) is not None
        return "Click to light this dicycle in the other pictures." if in_ring else ""
