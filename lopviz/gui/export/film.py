"""A run as an animated GIF."""

from __future__ import annotations

import queue
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from pathlib import Path

import numpy as np
from PIL import Image
from PIL.GifImagePlugin import getdata, getheader
from PySide6.QtCore import QObject, QSize, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from lopviz.files import StrPath, write_atomically
from lopviz.gui.canvas.figures import picture
from lopviz.gui.canvas.view import Motion
from lopviz.gui.export.poster import poster, settle
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.model import Model
from lopviz.gui.state.playback import timing
from lopviz.gui.widgets.theme import look
from lopviz.trace.beats import Beat
from lopviz.trace.trace import Trace

MOST_ROUNDS = 150
_MOST_MOVING = 400  # frames; beats that would get too few of them are shown as stills
_SAME = 255  # the index of a pixel that stays as it was; the palette ends before it
_STEP, _HOLD, _LAST = 60, 900, 3000  # milliseconds

Frame = tuple[QImage, int]


def film_rounds(rounds: int) -> list[int]:
    """All of the first `rounds`, or an even sample of too many."""
    return np.unique(
        np.linspace(0, rounds - 1, min(rounds, MOST_ROUNDS)).round().astype(int)
    ).tolist()


def frames(widget: QWidget, model: Model, rounds: Sequence[int]) -> Iterator[Frame]:
    """Pictures of `widget` through the beats of `rounds`; of a long run, one for each round."""
    model.set_cursor(rounds[0])
    model.forget_later_rounds()
    most = _MOST_MOVING // (len(Beat) * len(rounds))
    for index in rounds:
        last = index == rounds[-1]
        if most >= 2:
            model.set_cursor(index, Beat.POINT)
            for beat in model.beats:
                ending = _LAST if last and beat is model.beats[-1] else 0
                yield from beat_frames(widget, model, beat, most, ending)
        else:
            model.set_cursor(index)
            yield _frame(widget, 1), _LAST if last else _HOLD // 3


def beat_frames(
    widget: QWidget, model: Model, beat: Beat, most: int, linger: int = 0
) -> Iterator[Frame]:
    """Up to `most` pictures of a beat, at playback's pace. The last stays `linger` ms longer."""
    model.set_beat(beat, 0)
    motion, rest = timing(model)
    if most < 10:  # few frames look smooth only in a short time
        motion = min(motion, 0.2 * most)
    steps = max(1, min(most, round(1000 * motion / _STEP)))
    for step in range(1, steps + 1):
        model.set_beat(beat, step / steps)
        milliseconds = 1000 * motion / steps if step < steps else max(1000 * rest, _HOLD) + linger
        yield _frame(widget, model.passed(Beat.POINT)), 10 * round(milliseconds / 10)


def _frame(widget: QWidget, share: float) -> QImage:
    """Nodes glide to new places in their own time on screen, and here with the point's `share`."""
    settle()
    motions = [motion for motion in widget.findChildren(Motion) if motion.due]
    for motion in motions:
        motion.hold(share * share * (3 - 2 * share))
    image = picture(widget)
    for motion in motions if share == 1 else ():
        motion.stop()
        motion.hold(None)
        motion.due = False
    return image


def write_gif(film: Iterable[Frame], path: StrPath) -> None:
    """Each frame is stored as the pixels in which it differs from the one before."""
    palette = _palette()
    shown: np.ndarray | None = None
    with write_atomically(path) as stream:
        for image, milliseconds in _without_repeats(film):
            size, stride = (image.width(), image.height()), image.bytesPerLine()
            pixels = Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "BGRX", stride)
            indices = _indexed(pixels, palette)
            part, corner = _difference(shown, indices)
            frame = Image.fromarray(part)
            frame.putpalette(palette.getpalette() or [])
            if shown is None:
                stream.writelines(getheader(frame, info={"loop": 0, "optimize": False})[0])
            stream.writelines(
                getdata(frame, corner, duration=milliseconds, transparency=_SAME, disposal=1)
            )
            shown = indices
        stream.write(b";")


def _without_repeats(film: Iterable[Frame]) -> Iterator[Frame]:
    for image, same in groupby(film, key=lambda frame: frame[0]):
        yield image, min(sum(milliseconds for _, milliseconds in same), 60_000)


def _difference(
    shown: np.ndarray | None, indices: np.ndarray
) -> tuple[np.ndarray, tuple[int, int]]:
    """Cut out what has changed, with its left and top."""
    if shown is None:
        return indices, (0, 0)
    changed = indices != shown
    rows, columns = (np.flatnonzero(changed.any(axis=axis)).tolist() or [0] for axis in (1, 0))
    box = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    return np.where(changed[box], indices[box], np.uint8(_SAME)), (columns[0], rows[0])


def _palette() -> Image.Image:
    """Every colour in a picture lies between the panel's and one of the theme's.

    One palette for all frames keeps still parts from flickering, and lets them be stored once.
    """
    theme = look().theme
    colours = [theme.panel, theme.window, theme.border, theme.faint]
    shades = {"ink": 24, "muted": 20, "forward": 47, "backward": 47}
    for role in (
        "ink",
        "muted",
        "forward",
        "backward",
        "best",
        "dicycle",
        "ladder",
        "fence",
        "other_cut",
    ):
        many = shades.get(role, 16)
        colours += [theme.tint(getattr(theme, role), (k + 1) / many) for k in range(many)]
    palette = Image.new("P", (1, 1))
    palette.putpalette([part for c in colours for part in (c.red(), c.green(), c.blue())])
    return palette


def _indexed(pixels: Image.Image, palette: Image.Image) -> np.ndarray:
    # Pillow looks colours up at six bits, which would turn the panel's own into a near one.
    indices = np.array(pixels.quantize(palette=palette, dither=Image.Dither.NONE))
    panel = look().theme.panel
    indices[(np.asarray(pixels) == (panel.red(), panel.green(), panel.blue())).all(axis=2)] = 0
    return indices


class FilmMaker(QObject):
    """Widgets paint only in the GUI thread, so it draws a frame at a time, and `task` encodes."""

    def __init__(
        self,
        window: QWidget,
        trace: Trace,
        view: str,
        path: Path,
        messages: MessageBar,
    ) -> None:
        super().__init__(window)
        self._model, self._rounds = Model(trace, self), film_rounds(len(trace))
        size = QSize(1280, 768) if view == "window" else QSize(800, 640)
        self._sheet = poster(view, self._model, size, window)
        self._frames = frames(self._sheet, self._model, self._rounds)
        self._handed = queue.Queue[Frame | None]()
        self.task = messages.save(path, lambda job: write_gif(self._received(job), path))
        self.task.ended.connect(self._clear_away)
        self._timer = QTimer(self, interval=20)
        self._timer.timeout.connect(self._draw)
        self._timer.start()

    def _received(self, job: TaskControl) -> Iterator[Frame]:
        while True:
            job.progress(self._model.cursor, self._rounds[-1])
            with suppress(queue.Empty):
                if (frame := self._handed.get(timeout=0.05)) is None:
                    return
                yield frame

    def _draw(self) -> None:
        if self._handed.empty():
            try:
                self._handed.put(frame := next(self._frames, None))
            except Exception:
                self._timer.stop()
                self.task.cancel()
                raise
            if frame is None:
                self._timer.stop()

    def _clear_away(self) -> None:
        self._timer.stop()
        self._sheet.deleteLater()
        self.deleteLater()
