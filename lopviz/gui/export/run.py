"""A run into a file, without a window."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QEvent, QSize

from lopviz.files import StrPath
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.export.poster import poster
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
) -> list[str]:
    """Draw round `index`, or for a GIF all rounds up to it. Returns notes for the user."""
    app = application(offscreen=True)
    apply_style("dark" if dark else "light")
    model, notes = Model(), []
    model.set_trace(trace, index)
    widget = poster(view, model, size and QSize(*size))
    try:
        if Path(path).suffix.lower() == ".gif":
            from lopviz.gui.export.film import film_rounds, frames, write_gif

            rounds = film_rounds(model.cursor + 1)
            if len(rounds) <= model.cursor:
                notes.append(f"The film shows {len(rounds)} of {model.cursor + 1:,} rounds.")
            write_gif(frames(widget, model, rounds), path)
        else:
            save_picture(widget, path)
            branches = view == "effect" and model.round is not None and model.round.children
            if view in ("cut", "effect", "why") and model.selection.cut is None and not branches:
                notes.append(f"Round {model.cursor + 1:,} adds no cut; choose one with --round.")
    finally:
        widget.deleteLater()
        app.sendPostedEvents(widget, QEvent.Type.DeferredDelete)
    return notes
