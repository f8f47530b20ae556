"""What the audience sees of a lesson and of the gallery, without the controls."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QPoint, QRect, QRectF, QVariantAnimation
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.panel import shown_view
from lopviz.gui.canvas.view import View
from lopviz.gui.state.model import Model
from lopviz.gui.state.playback import timing
from lopviz.gui.teach.captions import Caption, SlideHeading
from lopviz.gui.teach.exhibit_view import ExhibitView
from lopviz.gui.teach.games.boards import Boards
from lopviz.gui.teach.order_view import OrderView
from lopviz.gui.teach.section import halves
from lopviz.gui.teach.sketch import Sketch, SketchView
from lopviz.gui.teach.slide_views import make_view, show_frame, show_slide
from lopviz.gui.teach.verdicts import Verdicts
from lopviz.gui.teach.view_pair import ViewPair
from lopviz.gui.widgets.forms import carded, column
from lopviz.gui.widgets.theme import look
from lopviz.teaching.examination import Examination
from lopviz.teaching.exhibit import Exhibit
from lopviz.teaching.games.game import Game
from lopviz.teaching.lesson import Lesson
from lopviz.teaching.slides import Slide
from lopviz.trace.trace import Trace

_CAPTION, _GAME_CAPTION = 100, 66  # heights
_SLICING = 4.0  # seconds
_ON_PAPER = "This game takes moves only in lopviz itself. Here, play it in your head or on paper."


class SlideSheet(QWidget):
    """It has a model of its own, so the run in the other workspaces stays as it is.

    A slide is shown at the end of its motion, until `play` or `hold` says otherwise.
    """

    def __init__(self) -> None:
        super().__init__()
        self.model = model = Model(parent=self)
        self.heading, self.caption = SlideHeading(), Caption(_CAPTION)
        self.stage, self.boards = ViewPair(lambda name: make_view(name, model)), Boards()
        self.stage.row.addWidget(self.boards, 1)
        self.boards.hide()
        self._slide: Slide | None = None
        self._games: dict[tuple[Trace, int], Game[Any]] = {}  # by the run and the stop
        self._motion = QVariantAnimation(self, startValue=0.0, endValue=1.0)
        self._motion.valueChanged.connect(self._show_frame)
        parts = carded(self.heading), self.stage, carded(self.caption)
        self.setLayout(column(*parts, stretch=1, spacing=6))

    def set_slide(self, lesson: Lesson, slide: Slide) -> None:
        self._motion.stop()
        self._slide = slide
        self.boards.hide()
        show_slide(slide, self.model, self.stage)
        if slide.game:
            self.boards.set_game(self._game(slide))
            board, for_a_file = self.boards.board, self.heading.for_a_file
            board.buttons.setVisible(not for_a_file)
            if for_a_file and not slide.answer:  # the score's own words would invite a move
                board.score.set_standing(replace(board.game.standing(), words=_ON_PAPER))
            self.boards.show()
        progress = f"{slide.stop} of {len(lesson.stops)}"
        aside = f"{lesson.title}, {progress}" if slide.title else progress
        self.heading.set_words(slide.title or lesson.title, aside)
        self.caption.set_height(_GAME_CAPTION if slide.game else _CAPTION)
        # A board needs the room, and its question was there for as long as it was played.
        ask = "" if slide.game and slide.answer else slide.ask
        self.caption.set_words(slide.say, ask, slide.answer)

    def forget_games(self) -> None:
        self._games.clear()

    def _game(self, slide: Slide) -> Game[Any]:
        """The class's game stays as they leave it. The answer plays a copy of it to the end."""
        if (key := (slide.trace, slide.stop)) not in self._games:
            self._games[key] = slide.open_game()
        return self._games[key].solution() if slide.answer else self._games[key]

    @property
    def seconds(self) -> float:
        """For how long the slide moves; 0 for one that stands still."""
        if self._slide is None or not self._slide.moves:
            return 0.0
        return _SLICING if "polytope" in self._slide.views else timing(self.model).motion

    def play(self) -> None:
        if self.seconds and look().animated:
            self._motion.setDuration(round(1000 * self.seconds))
            self._motion.start()
            self._show_frame(0)

    def hold(self, share: float) -> None:
        """Stand still at `share` of the slide's motion, from 0 to 1."""
        self._motion.stop()
        self._show_frame(share)

    def _show_frame(self, share: float) -> None:
        if self._slide is not None and self._slide.moves:
            show_frame(self._slide, self.model, self.stage, share)

    @property
    def pictures(self) -> list[View]:
        """The views on the stage from left to right. A game's score is last."""
        if self.boards.isVisibleTo(self):
            return [*self.boards.board.pictures, self.boards.board.score]
        views = (shown_view(self.stage.panels[name].content) for name in self.stage.names)
        return [view for view in views if view is not None]

    def draw(self, painter: QPainter, words: bool = True) -> None:
        """Draw the slide on plain paper, without cards and buttons, on any device.

        Without `words`, the heading and the caption are left out.
        """
        painter.fillRect(self.rect(), look().theme.panel)
        for view in (self if words else self.stage).findChildren(View):
            if view.isVisibleTo(self):
                view.draw(painter, QRectF(QRect(view.mapTo(self, QPoint()), view.size())))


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
