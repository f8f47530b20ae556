"""A run into a file, without a window."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QSize

from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.files import StrPath
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.export.drawing import pieces
from lopviz.gui.export.poster import discard, poster
from lopviz.gui.runtime.interpreter import application
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.style import apply_style
from lopviz.trace.trace import Trace


def render(
    trace: Trace,
    path: StrPath,
    view: str = "window",
    index: int = -1,
    size: tuple[int, int] | None = None,
    dark: bool = False,
    monitor: Monitor = UNWATCHED,
) -> list[str]:
    """Draw round `index`, or for a GIF or a page all rounds up to it. Returns notes for users."""
    application(offscreen=True)
    apply_style("dark" if dark else "light")
    area = QSize(*size) if size else None
    match Path(path).suffix.lower():
        case ".gif":
            from lopviz.gui.export.film import film_remark, run_film, write_gif

            with closing(run_film(trace, view, index, area)) as film:
                write_gif(pieces(film, monitor, "Drawing"), path)
            note = film_remark(index % len(trace) + 1)
        case ".html":
            from lopviz.gui.export.web.page import write_page
            from lopviz.gui.export.web.run import run_page

            with closing(run_page(trace, view, index, area)) as page:
                note = write_page(pieces(page, monitor, "Drawing"), path)
        case _:
            note = _save_round(trace, path, view, index, area)
    return [note] if note else []


def _save_round(trace: Trace, path: StrPath, view: str, index: int, size: QSize | None) -> str:
    model = Model()
    model.set_trace(trace, index)
    widget = poster(view, model, size)
    try:
        save_picture(widget, path)
    finally:
        discard(widget)
    branches = view == "effect" and model.round is not None and model.round.children
    if view in ("cut", "effect", "why") and model.selection.cut is None and not branches:
        return f"Round {model.cursor + 1:,} adds no cut; choose one with --round."
    return ""
