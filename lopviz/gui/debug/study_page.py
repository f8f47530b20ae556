"""Runs a study, shows its results as they come, and opens its runs."""

from __future__ import annotations

from contextlib import closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from lopviz.analysis.table_files import KINDS
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.debug.kept_runs import KeptRuns
from lopviz.gui.debug.parts import TextBand
from lopviz.gui.debug.study_form import StudyForm
from lopviz.gui.debug.study_views import LinesTable, ProfileView, StandingsTable
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import Tabs, button, carded, column, combo, inset, row, splitter
from lopviz.gui.widgets.theme import SMALL
from lopviz.problem import InputError
from lopviz.studies.comparison import MEASURES, Comparison
from lopviz.studies.lines import Line
from lopviz.studies.study import Study
from lopviz.studies.tables import remarks, write_study
from lopviz.text import count
from lopviz.trace.file import load
from lopviz.trace.trace import Trace


class StudyPage(QWidget):
    """The runs are saved in a temporary folder, which goes with the next study or the window."""

    comparison_wanted = Signal()  # the runs of one instance are ready to be seen side by side

    def __init__(self, kept: KeptRuns, session: Session, messages: MessageBar) -> None:
        super().__init__()
        self._kept, self._session, self._messages = kept, session, messages
        self.study: Study | None = None
        self._folder: TemporaryDirectory[str] | None = None
        self._shown = -1  # how many runs were done when the tables were last filled
        self._running = LatestTask(self, messages.error)
        self._opening = LatestTask(self, messages.error)
        self.form, self.state = StudyForm(session), TextBand(2, SMALL)
        self.standings, self.lines, self.profile = StandingsTable(), LinesTable(), ProfileView()
        self.remarks, self.tabs = TextBand(3, SMALL - 1), Tabs("Each run", "Profile")
        self.measure = combo("Measure of the profile", 9)
        self.measure.addItems(list(MEASURES.values()))
        self.run_button = button("Run the study", self.start)
        self.stop_button = button("Stop", self.stop, "What has been run is kept")
        self.copy_button = button("Copy command", self._copy, "The same study, for a shell")
        self.save_button = button("Save table…", self._save)
        self.compare_button = button("Compare its variants", self._compare, "Or double-click a run")
        self._lower = QStackedWidget()
        self._lay_out()
        self.standings.clear("Each variant runs on each instance, in another process.")
        self.lines.clear("A click on a run will put it on screen.")
        self._opening.started.connect(messages.progress.follow)
        self._running.progressed.connect(self._show)
        self._running.changed.connect(self._show)
        self.tabs.changed.connect(self._turn)
        self.measure.activated.connect(self._show_results)
        self.lines.chosen.connect(self._open_run)
        self.lines.doubleClicked.connect(self._compare)
        session.closing.connect(self._clean_up)
        self._show()
        self._turn(0)

    def _lay_out(self) -> None:
        buttons = row(self.run_button, self.stop_button, None, self.copy_button)
        left = carded(
            inset(column(self.form, buttons, self.state, stretch=0, spacing=6), 8, 6, 8, 2)
        )
        self._lower.addWidget(self.lines)
        self._lower.addWidget(Panel(self.profile))
        above = carded(inset(column(self.standings, self.remarks, stretch=0), 8, 4, 8, 0))
        controls = row(self.tabs, None, self.measure, self.compare_button, self.save_button)
        below = carded(inset(column(controls, self._lower, stretch=1), 8, 4, 8, 4))
        right = splitter({above: 190, below: 340}, downwards=True)
        self.setLayout(column(splitter({left: 330, right: 700})))

    @property
    def running(self) -> bool:
        return self._running.running

    def showEvent(self, event: QShowEvent) -> None:
        self.form.offer_separator()

    def start(self) -> None:
        folder = TemporaryDirectory(prefix="lopviz-", ignore_cleanup_errors=True)
        try:
            study = Study(self.form.design(Path(folder.name)))
        except InputError as error:
            folder.cleanup()
            self._messages.error(error)
            return
        self._clean_up()
        self._messages.clear()
        self.study, self._folder, self._shown = study, folder, -1
        self.lines.current = None
        self._running.start(partial(_conduct, study), self._tell_troubles)

    def stop(self) -> None:
        self._running.drop()
        self._show()

    def _clean_up(self) -> None:
        self._running.drop()
        self._opening.drop()
        if self._folder is not None:
            self._folder.cleanup()

    def _tell_troubles(self, doubts: list[str]) -> None:
        assert self.study is not None
        lines = [line for line in self.study.lines if line.ending.error]
        said = [*map(str, self.study.refusals), *map(_trouble, lines), *doubts]
        if said:
            more = f" ({len(said) - 1:,} more under Details)" if said[1:] else ""
            self._messages.error(said[0] + more, "\n".join(said[:200]) if said[1:] else "")

    def _turn(self, index: int) -> None:
        self._lower.setCurrentIndex(index)
        self.measure.setVisible(index == 1)
        self.compare_button.setVisible(index == 0)

    def _show(self) -> None:
        study = self.study
        self.run_button.setEnabled(not self.running)
        self.stop_button.setEnabled(self.running)
        if study is not None:
            self.state.say(_state(study, self.running))
            if study.done != self._shown or not self.running:
                self._shown = study.done
                self._show_results()
        self.save_button.setEnabled(bool(self.lines.lines))
        self.compare_button.setEnabled(self._chosen is not None)

    def _show_results(self) -> None:
        if self.study is None:
            return
        chosen, lines = self._chosen, self.study.lines
        comparison = Comparison(lines, self.study.design.variants)
        places = (k for k, line in enumerate(lines) if chosen and line.ending is chosen.ending)
        self.lines.current = next(places, None)  # runs do not end in their order
        self.lines.show_lines(lines)
        self.standings.show_standings(comparison)
        self.remarks.say(" ".join(remarks(comparison)) if comparison.cases else "")
        self.profile.show_profile(comparison, list(MEASURES)[self.measure.currentIndex()])

    @property
    def _chosen(self) -> Line | None:
        return None if self.lines.current is None else self.lines.lines[self.lines.current]

    def _open_run(self) -> None:
        self.compare_button.setEnabled(True)
        if (line := self._chosen) is not None:
            self._load([line], compare=False)
            if line.ending.error:
                self._messages.error(_trouble(line), line.ending.traceback)

    def _compare(self) -> None:
        if (chosen := self._chosen) is not None:
            case = chosen.file, chosen.repeat
            self._load(
                [line for line in self.lines.lines if (line.file, line.repeat) == case], True
            )

    def _load(self, lines: list[Line], compare: bool) -> None:
        """A run that is among the kept ones already is not read a second time."""
        chosen, history = self._chosen, self._kept.history
        files = {path: line for line in lines if (path := line.ending.saved) is not None}
        known = {path: history.from_file(path) for path in files}

        def work(job: TaskControl) -> dict[Path, Trace]:
            return {path: run.trace if run else load(path, job.poll) for path, run in known.items()}

        def done(traces: dict[Path, Trace]) -> None:
            for path, trace in traces.items():
                (run,) = self._kept.keep([(trace, files[path].variant)])
                run.file = path
            wanted = [trace for path, trace in traces.items() if files[path] is chosen]
            shown = wanted or list(traces.values())
            if shown and self._session.adopt(shown[0], cursor=-1) and compare:
                self.comparison_wanted.emit()

        self._opening.start(work, done, "Opening the run")

    def _copy(self) -> None:
        try:
            QGuiApplication.clipboard().setText(self.form.command())
        except InputError as error:
            self._messages.error(error)
        else:
            self._messages.note("The command is on the clipboard.")

    def _save(self) -> None:
        if self.study is not None and (path := ask_where(self, "Save the study", "study", KINDS)):
            lines = [line.unsaved() for line in self.study.lines]  # their folder is temporary
            comparison = Comparison(lines, self.study.design.variants)
            self._messages.save(path, lambda _: write_study(path, lines, comparison))


def _conduct(study: Study, job: TaskControl) -> list[str]:
    """Run the study, and give the doubts about its instances."""
    with closing(study.run(study.watched(job.stop, job))) as steps:
        return [
            f"{finished.instance.name}: {note}"
            for finished in filter(None, steps)
            for note in finished.notes
            if note.warning
        ]


def _state(study: Study, running: bool) -> str:
    design, unread = study.design, len(study.refusals)
    skipped = unread * len(design.variants) * design.repeats
    done = f"{study.done - skipped:,} of {count(design.size - skipped, 'run')}"
    if running:
        return f"{done} done. Now: {study.doing}"
    text = f"{'Finished' if study.complete else 'Stopped after'} {done}."
    return f"{text} {count(unread, 'instance')} could not be read." if unread else text


def _trouble(line: Line) -> str:
    return f"{Path(line.file).name}, {line.variant}: {line.ending.error}"
