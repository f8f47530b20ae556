"""A run as an animated GIF."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np
from PIL import Image
from PIL.GifImagePlugin import getdata, getheader
from PySide6.QtCore import QSize
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from lopviz.files import StrPath, write_atomically
from lopviz.gui.canvas.figures import picture
from lopviz.gui.export.drawing import Drawing
from lopviz.gui.export.poster import discard, hold_motions, poster, release_motions, settle
from lopviz.gui.state.model import Model
from lopviz.gui.state.playback import timing
from lopviz.gui.widgets.theme import look
from lopviz.trace.beats import Beat
from lopviz.trace.sample import sample_rounds
from lopviz.trace.trace import Trace

MOST_ROUNDS = 150
_MOST_MOVING = 400  # frames; beats that would get too few of them are shown as stills
_SAME = 255  # the index of a pixel that stays as it was; the palette ends before it
_STEP, _HOLD, _LAST = 60, 900, 3000  # milliseconds

Frame = tuple[QImage, int]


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
    """Nodes glide to their new places with the point's `share`."""
    settle()
    hold_motions(widget, share)
    image = picture(widget)
    if share == 1:
        release_motions(widget)
    return image


def run_film(
    trace: Trace,
    view: str = "window",
    last: int = -1,
    size: QSize | None = None,
    owner: QWidget | None = None,
) -> Drawing[Frame]:
    """Draw the rounds up to `last`, or a sample of them."""
    model, rounds = Model(trace), sample_rounds(trace, last % len(trace) + 1, MOST_ROUNDS)
    widget = poster(view, model, size, owner)
    try:
        for frame in frames(widget, model, rounds):
            yield model.cursor / (rounds[-1] + 1)
            yield frame
    finally:
        discard(widget)


def film_remark(rounds: int) -> str:
    """What a film of so many rounds leaves out."""
    return f"The film shows {MOST_ROUNDS} of {rounds:,} rounds." if rounds > MOST_ROUNDS else ""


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
