"""The screenshots of teaching.md."""

from __future__ import annotations

from pathlib import Path

from lopviz.gui.export.slides import render_exhibit, render_slides
from lopviz.gui.widgets.style import apply_style
from lopviz.teaching.examination import examine
from lopviz.teaching.gallery import fence
from lopviz.teaching.lesson import lesson_named
from lopviz.teaching.slides import prepare

_SIZE = (1180, 700)


def make(folder: Path) -> None:
    apply_style("light")
    lesson = lesson_named("lesson:3")
    derived = [slide for slide in prepare(lesson) if "sum" in slide.views][-1]
    render_slides({folder / "teaching-lesson.png": (lesson, derived)}, _SIZE)
    lesson = lesson_named("lesson:4")
    found = next(slide for slide in prepare(lesson) if slide.game == "cut" and slide.answer)
    render_slides({folder / "teaching-game.png": (lesson, found)}, _SIZE)
    subdivided = examine(fence(3).subdivided((0, 3)))
    render_exhibit(subdivided, folder / "teaching-gallery.png", _SIZE)
