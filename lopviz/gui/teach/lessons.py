"""The list of lessons, and the player."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from lopviz.files import write_atomically
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, explain, report
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.gui.teach.lesson_button import LessonButton
from lopviz.gui.teach.section import Section, bar
from lopviz.gui.teach.sheets import SlideSheet
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import button, carded, column, inset
from lopviz.gui.widgets.text import menu_text
from lopviz.problem import InputError
from lopviz.teaching.lesson import Lesson, read_lesson, shipped_lessons
from lopviz.teaching.slides import Slide, prepare


class Lessons(Section):
    """Lists the lessons, and plays the one that is chosen."""

    def __init__(self, session: Session, messages: MessageBar, watch: Callable[[], object]) -> None:
        super().__init__()
        self._session, self._open_watch = session, watch
        self._messages = messages
        self.shipped = shipped_lessons()
        self.lesson: Lesson | None = None
        self.slides: list[Slide] = []
        self.index = 0
        self._preparing = LatestTask(self, self._failed)
        self._preparing.started.connect(messages.progress.follow)
        self.sheet = SlideSheet()
        self.contents, self.player = self._build_contents(), self._build_player()
        self.column.addWidget(self.contents)
        self.column.addWidget(self.player)
        self.show_contents()

    def _build_contents(self) -> QWidget:
        copies = QMenu(self)
        self.links = []
        for number, lesson in enumerate(self.shipped, 1):
            title = menu_text(f"{number}   {lesson.title}")
            link = LessonButton(number, lesson)
            link.clicked.connect(lambda _, path=lesson.path: self.start(path))
            self.links.append(link)
            copies.addAction(title, partial(self.save_copy, lesson))
        copy = button("Save a copy to edit", lambda: None, "A lesson is a plain text file")
        copy.setMenu(copies)
        self.backstage.append(foot := bar(button("Open a lesson…", self.choose_file), copy, None))
        return _stacked(carded(inset(column(*self.links, spacing=2), 12)), foot)

    def _build_player(self) -> QWidget:
        self.back = button("Back", lambda: self.step(-1), "Page Up")
        self.next = button("Next", lambda: self.step(1), "Page Down")
        self.next.setMinimumWidth(self.next.fontMetrics().horizontalAdvance("Show the answer") + 30)
        self._reload = button("Reload", self.reload, "Read the file again, and stay at this stop")
        watch = button("Open this run in Watch", self.watch)
        home = button("All lessons", self.show_contents)
        self.backstage.append(foot := bar(home, watch, self._reload, None, self.back, self.next))
        return _stacked(self.sheet, foot)

    def show_contents(self) -> None:
        self.lesson = None
        self.player.hide()
        self.contents.show()
        self.setFocus()

    def choose_file(self) -> None:
        title, kinds = "Open a lesson", "Lessons (*.toml);;All files (*)"
        if path := QFileDialog.getOpenFileName(self.window(), title, "", kinds)[0]:
            self.start(Path(path))

    def save_copy(self, lesson: Lesson) -> None:
        if path := ask_where(self, "Save a copy of the lesson", lesson.title, {".toml": "Lesson"}):
            try:
                with write_atomically(path) as stream:
                    stream.write(lesson.path.read_bytes())
            except InputError as error:
                return report(error)
            self._messages.note(f"Edit {path} as text, and press Reload to see the change.")
            self.start(path)
        return None

    def start(self, path: Path, index: int = 0) -> None:
        """Solve the lesson's instances, then show slide `index`; −1 is the last."""

        def work(job: TaskControl) -> tuple[Lesson, list[Slide]]:
            lesson = read_lesson(path)
            return lesson, prepare(lesson, job.stop)

        def done(ready: tuple[Lesson, list[Slide]]) -> None:
            self.lesson, self.slides = ready
            self.sheet.forget_games()
            self.contents.hide()
            self.player.show()
            self._reload.setVisible(self._number is None)
            self.go_to(index if index >= 0 else len(self.slides) - 1)
            self.setFocus()

        self._preparing.start(work, done, f"Preparing {path.name}")

    def _failed(self, error: BaseException) -> None:
        report(error)
        if self.presenting:  # where the window's message cannot be seen
            self.sheet.caption.set_words(explain(error)[0])

    def reload(self) -> None:
        if self.lesson is not None:
            self.start(self.lesson.path, self.index)

    @property
    def _number(self) -> int | None:
        """The lesson's place among the shipped ones, from 0."""
        return self.shipped.index(self.lesson) if self.lesson in self.shipped else None

    def _neighbour(self, by: int) -> Lesson | None:
        inside = self._number is not None and 0 <= self._number + by < len(self.shipped)
        return self.shipped[(self._number or 0) + by] if inside else None

    def step(self, by: int) -> None:
        """A clicker leads on from one shipped lesson to the next."""
        if self._preparing.running:
            return
        if self.lesson is None:
            if by == 1:
                self.start(self.shipped[0].path)
        elif not 0 <= self.index + by < len(self.slides) and (other := self._neighbour(by)):
            self.start(other.path, min(by, 0))
        else:
            self.go_to(self.index + by)

    def go_to(self, index: int) -> None:
        assert self.lesson is not None
        before, self.index = self.index, min(max(index, 0), len(self.slides) - 1)
        slide, last = self.slides[self.index], self.index == len(self.slides) - 1
        self.sheet.set_slide(self.lesson, slide)
        self.rescale()
        if self.index == before + 1:
            self.sheet.play()
        onward = "Next lesson" if last and self._neighbour(1) else "Next"
        self.next.setText("Show the answer" if slide.ask and not slide.answer else onward)
        self.next.setEnabled(not last or self._neighbour(1) is not None)
        self.back.setEnabled(self.index > 0 or self._neighbour(-1) is not None)

    def watch(self) -> None:
        slide = self.slides[self.index]
        if self._session.adopt(slide.trace, cursor=slide.cursor):
            self._open_watch()


def _stacked(main: QWidget, foot: QWidget) -> QWidget:
    (holder := QWidget()).setLayout(column(main, foot, stretch=0, spacing=6))
    return holder
