"""What the audience sees of a lesson and of the gallery, without the controls."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from lopviz.gui.state.model import Model
from lopviz.gui.teach.captions import Caption, SlideHeading
from lopviz.gui.teach.exhibit_view import ExhibitView
from lopviz.gui.teach.order_view import OrderView
from lopviz.gui.teach.section import halves
from lopviz.gui.teach.sketch import Sketch, SketchView
from lopviz.gui.teach.slide_views import make_view, show_slide
from lopviz.gui.teach.verdicts import Verdicts
from lopviz.gui.teach.view_pair import ViewPair
from lopviz.gui.widgets.forms import carded, column
from lopviz.teaching.examination import Examination
from lopviz.teaching.exhibit import Exhibit
from lopviz.teaching.lesson import Lesson
from lopviz.teaching.slides import Slide


class SlideSheet(QWidget):
    """It has a model of its own, so the run in the other workspaces stays as it is."""

    def __init__(self) -> None:
        super().__init__()
        self.model = model = Model(parent=self)
        self.heading, self.caption = SlideHeading(), Caption(120)
        self.stage = ViewPair(lambda name: make_view(name, model))
        parts = carded(self.heading), self.stage, carded(self.caption)
        self.setLayout(column(*parts, stretch=1, spacing=6))

    def set_slide(self, lesson: Lesson, slide: Slide) -> None:
        show_slide(slide, self.model, self.stage)
        progress = f"{slide.stop} of {len(lesson.stops)}"
        aside = f"{lesson.title}, {progress}" if slide.title else progress
        self.heading.set_words(slide.title or lesson.title, aside)
        self.caption.set_words(slide.say, slide.ask, slide.answer)


class ExhibitSheet(QWidget):
    """An inequality of the gallery, beside its LP vertex, best ordering and verdicts."""

    def __init__(self) -> None:
        super().__init__()
        self.examination: Examination | None = None
        self.drawing, self.vertex = ExhibitView(), SketchView("A best vertex under dicycles")
        self.ordering, self.verdicts = OrderView("A best ordering"), Verdicts()
        self.remark = Caption(42, 15)
        self.setLayout(box := column(spacing=6))
        box.addLayout(halves(self.drawing, self.vertex), 13)
        box.addLayout(halves(self.ordering, self.verdicts), 7)
        box.addWidget(carded(self.remark))

    def set_exhibit(self, exhibit: Exhibit) -> None:
        """Until its examination is there, none of the old results stands beside it."""
        sketch = Sketch(exhibit.labels, exhibit.places, exhibit.terms, coefficients=True)
        self.drawing.title, self.drawing.whole = exhibit.title, exhibit.inequality()
        self.drawing.set_sketch(replace(sketch, family=exhibit.cut.family), exhibit.inequality(3))
        self.drawing.note_changed.emit()
        self.remark.set_words(exhibit.remark)
        self.examination = None
        self.vertex.set_sketch(Sketch((), (), {}), "Computing…")
        self.ordering.set_order((), {}, ())
        self.ordering.set_note("")
        self.verdicts.set_examination(None)

    def set_examination(self, found: Examination) -> None:
        self.examination, exhibit = found, found.exhibit
        values = dict(zip(exhibit.cut.arcs, found.vertex, strict=True))
        self.vertex.set_sketch(replace(self.drawing.sketch, values=values), found.about_vertex())
        self.ordering.set_order(exhibit.labels, exhibit.terms, found.order)
        self.ordering.set_note(found.about_order())
        self.verdicts.set_examination(found)

    def rearrange(self, exhibit: Exhibit) -> None:
        """Take over the places of the same exhibit, drawn differently."""
        for view in (self.drawing, self.vertex):
            if view.sketch.places:
                view.set_sketch(replace(view.sketch, places=exhibit.places), view.footing)
