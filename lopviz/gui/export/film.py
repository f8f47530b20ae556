"""A run as an animated GIF."""

from __future__ import annotations

import queue
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
from PIL import Image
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
from lopviz.gui.widgets.theme import look
from lopviz.trace.trace import Trace

MOST_FRAMES = 150
_STEP, _HOLD, _LAST = 110, 900, 3000  # milliseconds

Frame = tuple[QImage, int]


def film_rounds(rounds: int) -> list[int]:
    """All of the first `rounds`, or an even sample of too many."""
    return np.unique(
        np.linspace(0, rounds - 1, min(rounds, MOST_FRAMES)).round().astype(int)
    ).tolist()


def frames(widget: QWidget, model: Model, rounds: Sequence[int], steps: int = 5) -> Iterator[Frame]:
    """Pictures of `widget`, with up to `steps` for the motion into each round."""
    steps = max(1, min(steps, MOST_FRAMES // len(rounds)))
    hold = _HOLD if len(rounds) < 60 else _HOLD // 3
    for index in rounds:
        model.set_cursor(index)
        settle()
        motions = [motion for motion in widget.findChildren(Motion) if motion.due]
        for step in range(1 if motions and index != rounds[0] else steps, steps + 1):
            for motion in motions:
                motion.hold(step / steps)
            yield picture(widget), _STEP if step < steps else _LAST if index == rounds[-1] else hold
        for motion in motions:
            motion.stop()
            motion.hold(None)
            motion.due = False


def write_gif(film: Iterable[Frame], path: StrPath) -> None:
    images, durations = [], []
    palette = _palette()
    for image, milliseconds in film:
        size, stride = (image.width(), image.height()), image.bytesPerLine()
        pixels = Image.frombytes("RGB", size, bytes(image.constBits()), "raw", "BGRX", stride)
        images.append(_indexed(pixels, palette))
        durations.append(milliseconds)
    with write_atomically(path) as stream:
        images[0].save(
            stream, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0
        )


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


def _indexed(pixels: Image.Image, palette: Image.Image) -> Image.Image:
    # Pillow looks colours up at six bits, which would turn the panel's own into a near one.
    indices = np.array(pixels.quantize(palette=palette, dither=Image.Dither.NONE))
    panel = look().theme.panel
    indices[(np.asarray(pixels) == (panel.red(), panel.green(), panel.blue())).all(axis=2)] = 0
    image = Image.fromarray(indices)
    image.putpalette(palette.getpalette() or [])
    return image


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
