"""The Export menu's entries for a class: lessons to take home, and exercise sheets."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject

from lopviz.gui.export.drawing import WindowExport, write_bytes
from lopviz.gui.export.names import key_beside
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.file_dialogs import ask_where, may_overwrite

if TYPE_CHECKING:
    from lopviz.gui.export.exercise_dialog import ExerciseDialog
    from lopviz.teaching.lesson import Lesson

_FORMS = {".html": ("web page", "Web page that plays"), ".pdf": ("PDF", "PDF, a page a slide")}


class ClassMenu(QObject):
    """`playing` gives the lesson that is open in Teach, if one is."""

    def __init__(
        self, menus: Menus, messages: MessageBar, playing: Callable[[], Lesson | None]
    ) -> None:
        super().__init__(messages)
        self._messages, self._playing = messages, playing
        add = partial(menus.add, "Export", section="class")
        self._of_a_lesson = [
            add(f"This lesson as a {form}…", partial(self._export_lessons, ending, False))
            for ending, (form, _) in _FORMS.items()
        ]
        for ending, (form, _) in _FORMS.items():
            add(f"All lessons as a {form}…", partial(self._export_lessons, ending, True))
        add("&Exercise sheets and key…", self._choose_exercises)
        menus.menu("Export").aboutToShow.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        for action in self._of_a_lesson:
            action.setEnabled(self._playing() is not None)

    def _export_lessons(self, ending: str, every: bool) -> None:
        from lopviz.gui.export.slides import deck
        from lopviz.gui.export.web.lesson import lesson_page
        from lopviz.gui.export.web.page import write_page
        from lopviz.teaching.course import Course
        from lopviz.teaching.lesson import shipped_lessons

        playing, messages = self._playing(), self._messages
        lessons = shipped_lessons() if every or playing is None else [playing]
        name = lessons[0].title if len(lessons) == 1 else "lessons"
        if path := ask_where(messages, "Export lessons", name, {ending: _FORMS[ending][1]}):
            course, owner = partial(Course.of, lessons), messages.window()
            export = partial(WindowExport[Any], messages, path)
            if ending == ".html":
                export(lambda job: lesson_page(course(job), owner), write_page)
            else:
                export(lambda job: deck(course(job), owner=owner), write_bytes)

    def _choose_exercises(self) -> None:
        from lopviz.gui.export.exercise_dialog import ExerciseDialog

        dialog = ExerciseDialog(self._messages.window())
        dialog.accepted.connect(partial(self._export_exercises, dialog))
        dialog.open()

    def _export_exercises(self, dialog: ExerciseDialog) -> None:
        from lopviz.gui.export.exercise_sheets import sheets_and_key, write_both
        from lopviz.teaching.exercise import exercises

        students, seed = dialog.students.value(), dialog.seed.value()
        paper, messages = dialog.paper.currentData(), self._messages
        path = ask_where(messages, "Export exercise sheets", "exercises", {".pdf": "PDF"})
        if path is None or not may_overwrite(messages, key := key_beside(path)):
            return

        def write(drawn: Iterator[bytes], path: Path) -> str:
            write_both(drawn, path, key)
            return f"The key is {key.name}."

        WindowExport(
            messages,
            path,
            lambda job: sheets_and_key(exercises(students, seed, job), seed, paper),
            write,
        )
