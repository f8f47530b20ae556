"""What the explaining views share: work in the background, a size of type, and a caption."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QRectF, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.widgets.text import LEFT, draw_notice, draw_paragraph, wrapped
from lopviz.gui.widgets.theme import SMALL
from lopviz.separation.routine import Poll, never_stop

Result = TypeVar("Result")
Work = Callable[[Poll], Result]

_KEPT = 12  # results; one of a large LP takes megabytes
_GRACE = 250  # milliseconds for which the last picture stays while the next is worked out
IDLE = 30  # milliseconds from a picture to the work on the next round's
_LEAST, _ROOMY = (310, 250), (440, 355)  # sizes in the units of `paint`


def above_caption(rect: QRectF, text: str, lines: int = 0) -> QRectF:
    """What is left of `rect` above a caption of at least so many lines."""
    needed = len(wrapped(text, rect.width() - 18, SMALL))
    lines = min(max(lines, needed), max(2, int(rect.height() / 55)))
    return rect.adjusted(0, 0, 0, -1.25 * SMALL * lines - 6)


class ExplainingView(ModelView, Generic[Result]):
    """In `follow`, call `want`; `show_result` is then given what the work found.

    A picture for a file never shows that it is waiting: the work is then done on the spot.
    """

    meanwhile = "Working it out…"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.result: Result | None = None
        self._results: OrderedDict[Hashable, Result] = OrderedDict()
        self._awaited: tuple[Hashable, Work[Result]] | None = None
        self._task = LatestTask(self)
        self._task.changed.connect(self._tell_trouble)
        self._grace = QTimer(self, singleShot=True, interval=_GRACE)
        self._grace.timeout.connect(self._give_up_last_picture)
        self._ahead = LatestTask(self, lambda error: None)  # it is told if the result is wanted
        self._idle = QTimer(self, singleShot=True, interval=IDLE)
        self._idle.timeout.connect(self._use_idle_time)
        self._had_next = False
        self.drawn_stage: Any = self.stage()
        model.trace_changed.connect(self._forget)
        model.grew.connect(self._look_for_next_round)

    def show_result(self, painter: QPainter, rect: QRectF, result: Result) -> None:
        raise NotImplementedError

    def took(self, result: Result | None) -> None:
        """Called when `result` has become the one on show."""

    def next_round(self) -> tuple[Hashable, Work[Result]] | None:
        """What `follow` will want in the next round, if that is worth working out beforehand."""
        return None

    def prepare(self, result: Result) -> None:
        """Called with the next round's result, while this round is still on show."""

    @property
    def ready(self) -> bool:
        """Whether the picture is that of the model as it stands."""
        return self._awaited is None

    @property
    def has_next_round(self) -> bool:
        return self.model.cursor + 1 < len(self.model)

    @property
    def scale(self) -> float:
        """The type grows with a large view, and never so far that the picture has no room."""
        least, roomy = (min(self.width() / w, self.height() / h) for w, h in (_LEAST, _ROOMY))
        return max(1.0, min(max(super().scale, roomy), least))

    def invalidate(self) -> None:
        """While a result is awaited there is nothing new to paint."""
        self._behind = True
        if self.isVisible():
            self._catch_up()
            if self.ready or self.result is None:
                self.update()

    def stage(self) -> Hashable:
        """All that the picture takes from the beat. It is drawn again only when this changes."""
        return None

    def follow_beat(self) -> None:
        if self.ready and self.stage() != self.drawn_stage:
            self.update()

    def want(self, key: Hashable, work: Work[Result], quick: bool = False) -> None:
        """Show the result that `key` names. `work` finds it, in a thread unless it is `quick`."""
        self._had_next = self.has_next_round
        if self._awaited is not None and self._awaited[0] == key:
            return
        self._task.drop()
        self._ahead.drop()
        self._idle.stop()
        if key in self._results:
            self._take(key, self._results[key])
        elif quick or self.for_a_file:
            self._take(key, work(never_stop))
        else:
            if self._awaited is None:
                self._grace.start()
            self._awaited = key, work
            self._task.start(lambda job: work(job.poll), lambda found: self._take(key, found))

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if self.model.round is None:
            return draw_notice(painter, rect, self.no_round, self.theme)
        if self._awaited is not None and not isinstance(painter.device(), QWidget):
            self._task.drop()
            self._take(self._awaited[0], self._awaited[1](never_stop))
        if self.result is None:
            return draw_notice(painter, rect, self._task.trouble or self.meanwhile, self.theme)
        if self.ready:  # the picture of the round before, while it stays, stands still
            self.drawn_stage = self.stage()
        return self.show_result(painter, rect, self.result)

    def set_heading(self, title: str, note: str) -> None:
        if (title, note) != (self.title, self.note):
            self.title, self.note = title, note
            self.note_changed.emit()

    def draw_caption(self, painter: QPainter, rect: QRectF, text: str, lines: int = 0) -> QRectF:
        """Write `text` at the foot of `rect`, on at least so many lines. Returns what is left."""
        field = above_caption(rect, text, lines)
        box = QRectF(rect.left() + 9, field.bottom() + 2, rect.width() - 18, 0)
        box.setBottom(rect.bottom() - 3)
        draw_paragraph(painter, box, text, self.theme.ink, SMALL, LEFT)
        return field

    def _use_idle_time(self) -> None:
        if self.isVisible():
            self.work_ahead()

    def work_ahead(self) -> None:
        """Work out the next round's picture, unless the solver still needs the processor."""
        over = self.model.trace is not None and self.model.trace.end is not None
        if not (over and self.has_next_round):
            return
        if (coming := self.next_round()) is None:
            return
        key, work = coming

        def arrived(result: Result) -> None:
            self._keep(key, result)
            self.prepare(result)

        if key in self._results:
            arrived(self._results[key])
        else:
            self._ahead.start(lambda job: work(job.poll), arrived)

    def _keep(self, key: Hashable, result: Result) -> None:
        self._results[key] = result
        self._results.move_to_end(key)
        if len(self._results) > _KEPT:
            self._results.popitem(last=False)

    def _take(self, key: Hashable, result: Result) -> None:
        self._keep(key, result)
        self._grace.stop()
        self._awaited = None
        self._show(result)
        if not self.for_a_file:
            self._idle.start()

    def _show(self, result: Result | None) -> None:
        if result is not self.result:
            self.result = result
            self.took(result)
            self.update()

    def _tell_trouble(self) -> None:
        if self._task.trouble:
            self.refresh()

    def _give_up_last_picture(self) -> None:
        self._show(None)

    def _forget(self) -> None:
        self._task.drop()
        self._ahead.drop()
        self._grace.stop()
        self._results.clear()
        self._awaited = None
        self._show(None)

    def _look_for_next_round(self) -> None:
        if self.has_next_round != self._had_next:
            self.invalidate()
