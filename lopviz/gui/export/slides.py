"""Lessons, the gallery, the polytope and the experiment into files, as the presenter shows them."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtWidgets import QWidget

from lopviz.analysis.monitor import Monitor
from lopviz.gui.canvas.figures import Pdf, save_picture
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.export.drawing import Drawing, pieces, write_bytes
from lopviz.gui.export.easel import Easel, Size
from lopviz.gui.export.poster import release_motions
from lopviz.gui.export.web.lesson import lesson_page
from lopviz.gui.export.web.page import write_page
from lopviz.gui.teach.cube_view import CubeView
from lopviz.gui.teach.sheets import ExhibitSheet, SlideSheet
from lopviz.gui.teach.trials_view import TrialsView
from lopviz.gui.widgets.theme import look
from lopviz.studies.experiment import Trial
from lopviz.teaching.course import Course
from lopviz.teaching.cube import CUTS
from lopviz.teaching.examination import Examination
from lopviz.teaching.lesson import Lesson
from lopviz.teaching.slides import Slide

SLIDE = (1280, 720)


def deck(course: Course, size: Size = SLIDE, owner: QWidget | None = None) -> Drawing[bytes]:
    """Draw one PDF with a page for each slide, on plain paper."""
    area = QSizeF(*size)
    with Easel(SlideSheet(), size, owner) as easel, closing(Pdf(area, course.title)) as pdf:
        for done, lesson, slide in course:
            easel.sheet.set_slide(lesson, slide)
            easel.settle()
            release_motions(easel.sheet)
            painter = pdf.new_page()
            painter.fillRect(QRectF(-1, -1, size[0] + 2, size[1] + 2), look().theme.panel)
            painter.save()
            painter.translate(easel.sheet.pos())
            easel.sheet.draw(painter)
            painter.restore()
            yield done
        yield pdf.finish()


def render_course(course: Course, path: Path, size: Size, monitor: Monitor) -> None:
    """Write a page that plays, or one PDF, by the ending of `path`."""
    if path.suffix.lower() == ".html":
        with closing(lesson_page(course)) as page:
            write_page(pieces(page, monitor, "Drawing"), path)
    else:
        with closing(deck(course, size)) as pdf:
            write_bytes(pieces(pdf, monitor, "Drawing"), path)


def render_slides(slides: Mapping[Path, tuple[Lesson, Slide]], size: Size) -> None:
    with Easel(SlideSheet(), size) as easel:
        for path, (lesson, slide) in slides.items():
            easel.sheet.set_slide(lesson, slide)
            easel.settle()
            save_picture(easel.section, path)


def render_exhibit(found: Examination, path: Path, size: Size) -> None:
    sheet = ExhibitSheet()
    sheet.set_exhibit(found.exhibit)
    sheet.set_examination(found)
    _render(sheet, path, size)


def render_polytope(path: Path, size: Size) -> None:
    _render(CubeView(tuple(CUTS)), path, size)


def render_trials(trials: list[Trial], path: Path, size: Size) -> None:
    (view := TrialsView()).set_trials(trials, "")
    _render(Panel(view), path, size)


def _render(sheet: QWidget, path: Path, size: Size) -> None:
    with Easel(sheet, size) as easel:
        easel.settle()
        save_picture(easel.section, path)
