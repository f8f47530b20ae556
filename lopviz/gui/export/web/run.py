"""A run as a page: the Watch panels through the beats of its rounds."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import closing

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.view import View
from lopviz.gui.export.drawing import Drawing
from lopviz.gui.export.poster import discard, poster
from lopviz.gui.export.web.album import Album, painted
from lopviz.gui.export.web.page import FRAMES_A_SECOND, Page, Pane, Reel, Step
from lopviz.gui.state.model import Model
from lopviz.gui.state.playback import timing
from lopviz.gui.views.explain.effect import EffectView
from lopviz.gui.watch.deck import OFFERS
from lopviz.text import count
from lopviz.trace.beats import Beat
from lopviz.trace.sample import sample_rounds
from lopviz.trace.sentence import beat_sentence
from lopviz.trace.standing import standing
from lopviz.trace.trace import Trace

MOST_ROUNDS = 60
_LEAST_ROUNDS = 4
_PANEL = QSize(410, 340)  # as wide as a phone, so that one set of pictures serves every screen
_STRIPS = ("bounds", "tree")  # they lie across a wide screen, below the others
_STRIP, _PHONE_STRIP = QSize(800, 240), QSize(410, 260)
_PANELS = ("graph", "cut", "matrix", "effect", "bounds", "tree")
_WEIGHT = 7_000_000  # of the album, which packs to between a quarter and a half
_MOVING = 1_000  # frames in all; the time to draw them is what limits them
_SHARES = {Beat.POINT: 0.15, Beat.CUT: 0.45, Beat.SOLVE: 0.4}  # of a round's frames
_LEAST_SMOOTH = 6  # frames a second; a motion with fewer is played faster


def run_page(
    trace: Trace,
    view: str = "window",
    last: int = -1,
    size: QSize | None = None,
    owner: QWidget | None = None,
) -> Drawing[Page]:
    """Draw the rounds up to `last`, or a sample of them. `size` is that of each panel."""
    if trace.end is None:  # the run may go on meanwhile
        trace = trace.before(len(trace))
    with closing(_Studio(trace, view, size or _PANEL, owner)) as studio:
        total = last % len(trace) + 1
        weight = 0
        for panel in studio.weigh(total // 2):
            weight += panel
            yield 0.0
        most = min(MOST_ROUNDS, _WEIGHT // (2 * weight))
        rounds = sample_rounds(trace, total, max(most, _LEAST_ROUNDS))
        page = Page(trace.problem.name or count(trace.problem.n, "node"), "run")
        if len(rounds) < len(trace):
            page.remark = _left_out(len(rounds), total, len(trace))
        if trace.end is None:
            page.remark = f"{page.remark} The run was not over.".strip()
        studio.model.set_cursor(0)
        studio.model.forget_later_rounds()
        for place, index in enumerate(rounds):
            done = place / len(rounds)
            # Motion is what a heavy page does without, so that it keeps to its size.
            has_room = page.album.weight < _WEIGHT * (0.1 + 0.9 * done)
            for _ in studio.play(page, index, _MOVING / len(rounds) if has_room else 0):
                yield done
        yield page


def _left_out(shown: int, wanted: int, total: int) -> str:
    if shown == wanted:
        return f"This page shows the first {shown:,} of the run's {total:,} rounds."
    among = "the run's" if wanted == total else "the run's first"
    return f"This page shows a sample: {shown:,} of {among} {wanted:,} rounds."


class _ThreadedEffect(EffectView):
    """A large LP's shadow takes seconds, in which a window that exports must not stand still."""

    @property
    def for_a_file(self) -> bool:
        return False  # or the work would be done on the spot

    def next_round(self) -> None:
        """The next round may not be in the sample, so none is worked out beforehand."""

    def wait(self) -> Iterator[None]:
        try:
            while self._task.running:
                time.sleep(0.002)
                yield
        finally:
            self._task.drop()


class _Studio:
    """A model of the run, and its views. Only those that the round calls for follow it."""

    def __init__(self, trace: Trace, view: str, size: QSize, owner: QWidget | None) -> None:
        self.model = Model(trace)
        self._trace, self._wanted, self._size, self._owner = trace, view, size, owner
        self._views: dict[str, View] = {}

    def close(self) -> None:
        while self._views:
            discard(self._views.popitem()[1])

    def weigh(self, index: int) -> Iterator[int]:
        """Tell, panel by panel and with pauses, how much this round weighs in an album."""
        self.model.set_cursor(index)
        for name in self._names():
            for _ in self._made_ready(name):
                yield 0
            (album := Album()).add(painted(self._view(name), self._size))
            yield album.weight
        self.close()  # views remember what they have shown

    def play(self, page: Page, index: int, frames: float) -> Iterator[None]:
        """Add the beats of a round to `page`, with about so many frames in all."""
        model, trace = self.model, self._trace
        model.set_cursor(index, Beat.POINT, 0)
        for beat in model.beats:
            model.set_beat(beat, 0)
            for name in self._names():
                yield from self._made_ready(name)
            motion, rest = timing(model)
            most = max(1, round(min(frames * _SHARES[beat], FRAMES_A_SECOND * motion + 1)))
            panes = {view: self._pane(name) for name, view in self._shown().items()}
            yield from page.shoot(panes, self._stand_at, most)
            moved = [k / (most - 1) for k in range(most - 1)] if beat is Beat.SOLVE else []
            step = Step(
                chapter=f"Round {index + 1:,}",
                panes=list(panes.values()),
                aside=beat.title_in(bool(trace.rounds[index].children)),
                figures=[self._figures(share) for share in (*moved, 1)],
                say=beat_sentence(trace, index, beat, model.selection.cut),
                motion=min(motion, (most - 1) / _LEAST_SMOOTH),
            )
            step.rest = rest + motion - step.motion
            page.steps.append(step)

    def _pane(self, name: str) -> Pane:
        if self._wanted == "window" and name in _STRIPS:
            return Pane([Reel.of(_STRIP), Reel.of(_PHONE_STRIP)], strip=True)
        return Pane([Reel.of(self._size)])

    def _stand_at(self, share: float) -> float:
        self.model.set_beat(self.model.beat, share)
        return float(self.model.passed(Beat.POINT))  # nodes glide as the point comes

    def _figures(self, share: float) -> dict[str, str]:
        model = self.model
        self._stand_at(share)
        figures = standing(self._trace, model.cursor, "", model.known, model.moved)
        del figures["Instance"]  # it is the page's title
        return figures

    def _names(self) -> list[str]:
        if self._wanted != "window":
            return [self._wanted]
        names = [OFFERS[name](self.model).first if name in OFFERS else name for name in _PANELS]
        return [name for name in names if name != "tree" or self.model.known_nodes > 1]

    def _view(self, name: str) -> View:
        if name not in self._views:
            kind = _ThreadedEffect if name == "effect" and self._owner is not None else None
            view = poster(name, self.model, self._size, self._owner, kind)
            assert isinstance(view, View)
            self._views[name] = view
        return self._views[name]

    def _made_ready(self, name: str) -> Iterator[None]:
        """Show a view, and pause while it works out its picture."""
        yield
        (view := self._view(name)).show()
        if isinstance(view, _ThreadedEffect):
            yield from view.wait()

    def _shown(self) -> dict[str, View]:
        shown = {name: self._view(name) for name in self._names()}
        for name, view in self._views.items():
            view.setVisible(name in shown)
        return shown
