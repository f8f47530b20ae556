"""Points in and out, and a round's LP out."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.runtime.tasks import Task
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.playback import Playback
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.polyhedra.point import AnyPoint
from lopviz.problem import Problem
from lopviz.separation.point_file import read_point, write_point
from lopviz.solver.lp_file import write_lp
from lopviz.trace.events import Outcome


class PointFiles:
    def __init__(self, subject: StudiedPoint, playback: Playback, messages: MessageBar) -> None:
        self._subject, self._playback, self._messages = subject, playback, messages

    def load_point(self) -> None:
        kinds = "Tables (*.csv *.tsv *.txt *.xlsx *.npy);;All files (*)"
        path, _ = QFileDialog.getOpenFileName(self._messages.window(), "Load a point", "", kinds)
        if path:
            self._playback.pause()
            task = Task(self._subject, lambda job: read_point(path), self._show)
            self._messages.progress.follow(task, f"Reading {path}")

    def _show(self, read: tuple[Problem, AnyPoint]) -> None:
        self._subject.load(*read)
        self._messages.note(" ".join(read[0].notes))  # rows that were left out, above all

    def save_point(self) -> None:
        point, problem = self._subject.point, self._subject.model.problem
        if point is None or problem is None:
            self._messages.error("There is no point to export yet.")
            return
        self._save("point", ".csv", "CSV table", lambda to: write_point(point, problem.labels, to))

    def save_lp(self) -> None:
        trace, index = self._subject.run.trace, self._subject.run.cursor
        event = self._subject.model.round
        without = event is None or (event.lp_value is None and event.outcome is Outcome.SEARCHED)
        if self._subject.is_loaded or trace is None or without:
            self._messages.error("Only a round that solved an LP has one to export.")
            return
        self._save("LP", ".lp", "LP file", lambda to: write_lp(trace, index, to))

    def _save(self, what: str, ending: str, kind: str, write: Callable[[Path], None]) -> None:
        model = self._subject.model
        self._playback.pause()
        name = f"{model.problem.name if model.problem else ''} round {model.cursor + 1}"
        if path := ask_where(self._messages, f"Export the {what}", name, {ending: kind}):
            self._messages.save(path, lambda job: write(path))
