"""Lessons, the gallery, the polytope and the experiment into files, as the presenter shows them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QToolButton, QWidget

from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.export.poster import settle
from lopviz.gui.runtime.interpreter import application
from lopviz.gui.teach.cube_view import CubeView
from lopviz.gui.teach.section import Section
from lopviz.gui.teach.sheets import ExhibitSheet, SlideSheet
from lopviz.gui.teach.trials_view import TrialsView
from lopviz.gui.widgets.style import apply_style
from lopviz.studies.experiment import Trial
from lopviz.teaching.cube import CUTS
from lopviz.teaching.examination import Examination
from lopviz.teaching.lesson import Lesson
from lopviz.teaching.slides import Slide

Sheet = TypeVar("Sheet", bound=QWidget)
Size = tuple[int, int]


def render_slides(lesson: Lesson, slides: Mapping[Path, Slide], size: Size, dark: bool) -> None:
    with _easel(SlideSheet, size, dark) as (sheet, save):
        for path, slide in slides.items():
            sheet.set_slide(lesson, slide)
            save(path)


def render_exhibit(found: Examination, path: Path, size: Size, dark: bool) -> None:
    with _easel(ExhibitSheet, size, dark) as (sheet, save):
        sheet.set_exhibit(found.exhibit)
        sheet.set_examination(found)
        save(path)


def render_polytope(path: Path, size: Size, dark: bool) -> None:
    with _easel(lambda: CubeView(tuple(CUTS)), size, dark) as (_, save):
        save(path)


def render_trials(trials: list[Trial], path: Path, size: Size, dark: bool) -> None:
    def panel() -> Panel:
        (view := TrialsView()).set_trials(trials, "")
        return Panel(view)

    with _easel(panel, size, dark) as (_, save):
        save(path)


@contextmanager
def _easel(
    make: Callable[[], Sheet], size: Size, dark: bool
) -> Iterator[tuple[Sheet, Callable[[Path], None]]]:
    app = application(offscreen=True)
    apply_style("dark" if dark else "light")
    section = Section()
    section.on_screen = 1.3
    section.column.setContentsMargins(6, 6, 6, 6)
    section.column.addWidget(sheet := make())
    section.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    section.setFixedSize(*size)
    section.show()

    def save(path: Path) -> None:
        for button in section.findChildren(QToolButton):
            button.hide()
        section.set_presenting(True)  # which also enlarges the views that are new
        settle()
        save_picture(section, path)

    try:
        yield sheet, save
    finally:
        section.deleteLater()
        app.sendPostedEvents(section, QEvent.Type.DeferredDelete)
