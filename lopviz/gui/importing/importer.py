"""Takes each file that the window opens, and each paste, to the solver."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QFileDialog

from lopviz.formats.content import Content, check_size, load
from lopviz.formats.preview import Preview, look_at
from lopviz.gui.importing.choices import worded
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.notes import naming
from lopviz.problem import Problem
from lopviz.question import table_of
from lopviz.source import Source
from lopviz.source.options import ReadOptions

if TYPE_CHECKING:
    from lopviz.gui.importing.dialog import ImportDialog

PASTED = "Pasted table"


class Importer(QObject):
    """Reads what the user opens or pastes, and shows the dialog where it leaves a choice."""

    def __init__(self, menus: Menus, session: Session, messages: MessageBar) -> None:
        super().__init__(session)
        self._session, self._messages = session, messages
        self._last: tuple[Problem, Content, ReadOptions] | None = None
        self._warned: tuple[Source, tuple[str, ...]] | None = None
        self.dialog: ImportDialog | None = None
        add = partial(menus.add, "File", section="open")
        self.choose = add("&Import a table…", self._ask_for_file, "Ctrl+I")
        self.paste = add("Paste a ta&ble", self._paste, QKeySequence.StandardKey.Paste)
        self.again = add("Read this file another &way…", self._read_again)
        session.importer = self.open
        session.reading.started.connect(self._give_way)
        session.opened.connect(self._give_way)
        session.model.trace_changed.connect(self._enable)
        session.model.trace_changed.connect(self._warn)
        self._enable()

    def open(self, path: str, ask: bool = False, options: ReadOptions | None = None) -> None:
        """With `ask`, a clean table gets the dialog too."""

        def source() -> Content:
            with naming(path):
                return load(path, options.encoding if options else None)

        self._read(source, options or ReadOptions(), path, ask)

    def _ask_for_file(self) -> None:
        folder = str(Path(self._session.source).parent)
        path, _ = QFileDialog.getOpenFileName(self._messages.window(), "Import a table", folder)
        if path:
            self.open(path, ask=True)

    def _paste(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        files = [url.toLocalFile() for url in data.urls() if url.isLocalFile()] if data else []
        text = data.text() if data else ""

        def source() -> Content:
            check_size(len(text))
            return Content(PASTED, text.encode("utf-8", "replace"))

        if files:
            self._session.open(files[0])
        elif text.strip():
            self._read(source, ReadOptions(), "", False)
        else:
            self._messages.error(
                "There is no table on the clipboard: copy its cells in a spreadsheet first."
            )

    def _read_again(self) -> None:
        path = self._session.source
        if self._last and self._last[0] is self._table_on_screen:
            _, source, options = self._last
            self._read(lambda: source, options, path, True)
        else:
            problem = self._session.model.problem
            self.open(path, ask=True, options=problem.source.options if problem else None)

    @property
    def _table_on_screen(self) -> Problem | None:
        problem = self._session.model.problem
        return problem and table_of(problem)

    def _enable(self) -> None:
        if self._last and self._last[0] is not self._table_on_screen:
            self._last = None
        path = Path(self._session.source)
        self.again.setEnabled(bool(self._last) or (path.suffix != ".lopviz" and path.is_file()))

    def _give_way(self) -> None:
        """What the user opens last is what stays on screen."""
        if self.dialog is not None:
            self.dialog.reject()

    def _read(
        self, source: Callable[[], Content], options: ReadOptions, path: str, ask: bool
    ) -> None:
        def work(job: TaskControl) -> Preview:
            content = source()
            job.poll()
            return look_at(content, options)

        reading = f"Reading {path or 'the clipboard'}"
        self._session.reading.start(work, partial(self._offer, path, ask), reading)

    def _offer(self, path: str, ask: bool, preview: Preview) -> None:
        if preview.error:
            self._messages.error(f"{path or PASTED}: {worded(preview.error)}")
        if preview.leaves_a_choice or (ask and preview.grids):
            from lopviz.gui.importing.dialog import ImportDialog

            self.dialog = ImportDialog(preview, self._messages.window())
            self.dialog.chosen.connect(partial(self._solve, path))
            self.dialog.finished.connect(self._forget_dialog)
            self.dialog.open()
        elif preview.reading is not None:
            self._solve(path, preview)
            if ask:
                self._messages.note("This format leaves nothing to choose, so it was opened.")

    def _forget_dialog(self) -> None:
        if self.dialog is not None:
            self.dialog.deleteLater()
            self.dialog = None

    def _solve(self, path: str, preview: Preview) -> None:
        assert preview.reading is not None
        problem = preview.reading.problem
        self._messages.clear()
        if not self._session.solve_table(problem, path):
            return
        self._last = (problem, preview.source, preview.options) if preview.grids else None
        self._enable()

    def _warn(self) -> None:
        """Show the warnings of an instance that has come on screen, however it was opened."""
        problem = self._session.model.problem
        warned = (problem.source, problem.warnings) if problem else None
        if warned != self._warned:  # solving it again does not bring back what was dismissed
            self._warned = warned
            self._messages.warn(list(map(worded, problem.warnings if problem else ())))
