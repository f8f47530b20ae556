"""Lessons as a page: each slide's pictures for a wide screen and for a phone, with its words."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from lopviz.gui.export.drawing import Drawing
from lopviz.gui.export.easel import Easel
from lopviz.gui.export.poster import glides
from lopviz.gui.export.web.page import FRAMES_A_SECOND, Page, Pane, Reel, Step
from lopviz.gui.teach.games.score import Score
from lopviz.gui.teach.sheets import SlideSheet
from lopviz.teaching.course import Course
from lopviz.teaching.lesson import Lesson
from lopviz.teaching.slides import Slide
from lopviz.text import number

_STAGE = QSize(980, 400)  # which a slide's pictures share, on a wide screen
_PHONE = QSize(390, 370)  # of each
_GLIDE = 0.65  # seconds in which nodes, or a matrix's rows, go to new places
_LOOK, _WORD = 2.0, 0.3  # seconds for which playing stays at a slide, and more for each word


def lesson_page(course: Course, owner: QWidget | None = None) -> Drawing[Page]:
    page = Page(course.title, "lesson")
    with Easel(SlideSheet(), (1280, 720), owner) as easel:
        for done, lesson, slide in course:
            easel.sheet.set_slide(lesson, slide)
            easel.settle()
            for _ in _add_slide(page, easel.sheet, lesson, slide):
                yield done
    yield page


def _add_slide(page: Page, sheet: SlideSheet, lesson: Lesson, slide: Slide) -> Iterator[None]:
    views = [view for view in sheet.pictures if not isinstance(view, Score)]
    wide = QSize(_STAGE.width() // len(views), _STAGE.height())
    panes = {view: Pane([Reel.of(wide), Reel.of(_PHONE)]) for view in views}
    motion = sheet.seconds or (_GLIDE if glides(sheet) else 0)
    yield from page.shoot(panes, partial(_stand_at, sheet), round(FRAMES_A_SECOND * motion) + 1)
    title = slide.title or lesson.title
    step = Step(
        chapter=f"{slide.stop}. {title}",
        panes=list(panes.values()),
        part=lesson.title,
        title=title,
        aside=f"{slide.stop} of {len(lesson.stops)}",
        say=slide.say,
        ask=slide.ask,
        answer=slide.answer,
        motion=motion,
        rest=_LOOK + _WORD * len(f"{slide.say} {slide.answer}".split()),
    )
    if isinstance(score := sheet.pictures[-1], Score) and score.standing is not None:
        step.figures = [{name: number(value) for name, value in score.standing.figures}]
        step.score = score.words
    page.steps.append(step)


def _stand_at(sheet: SlideSheet, share: float) -> float:
    sheet.hold(share)
    return share
