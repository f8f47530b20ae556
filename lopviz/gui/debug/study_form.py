"""The form in which a study is designed, in the words of the command."""

from __future__ import annotations

import re
import shlex
import sys
from collections.abc import Iterable
from pathlib import Path

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QFileDialog, QLineEdit, QPlainTextEdit, QSpinBox, QWidget

from lopviz.analysis.posing import Posed
from lopviz.files import matching
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.forms import button, column, named, plain_label, row
from lopviz.machine import usable_cores
from lopviz.problem import InputError
from lopviz.studies.instances import Instance, find_instances
from lopviz.studies.study import Design
from lopviz.studies.variants import keywords_of, parse_variants, split_words

_VARIANTS = """dicycles=--separators dicycle
M6=--separators ladder
long ladders=--separators odd-cycle"""
_COMMON = "--preset paper --time-limit 60"


class StudyForm(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.instances = _lines("Instances, one a line")
        self.instances.setPlaceholderText(
            "The open instance, unless you list files, folders or random:uniform:20:1-10 here."
        )
        self.variants = _lines("Variants, one a line", _VARIANTS)
        self.variants.setToolTip("NAME=OPTIONS, with the options of lopviz solve")
        self.common = named(QLineEdit(_COMMON), "Options for all variants")
        self.root_only = QCheckBox("Root only")
        self.repeats = named(QSpinBox(minimum=1, maximum=1000), "Repeats")
        self.repeats.setToolTip("The instance as it was read, and then permutations of its nodes")
        self.jobs = named(QSpinBox(minimum=1, maximum=usable_cores()), "Runs at a time")
        self.mine = button("Add my separator", self._add_mine)
        adding = button("Files…", self._add_files), button("Folder…", self._add_folder)
        counts = plain_label("Repeats"), self.repeats, plain_label("Jobs"), self.jobs
        box = column(
            row(plain_label("Instances"), None, *adding),
            self.instances,
            row(plain_label("Variants"), None, self.mine),
            self.variants,
            row(plain_label("For all"), self.common, stretch=1),
            row(self.root_only, None, *counts),
        )
        box.setStretch(1, 2)
        box.setStretch(3, 3)
        self.setLayout(box)

    def design(self, runs: Path) -> Design:
        """Raises `InputError` for whatever cannot be used."""
        for box in (self.repeats, self.jobs):
            box.interpretText()
        common = keywords_of(self._common())
        variants = parse_variants(_entries(self.variants), common)
        sources = [name for line in self._sources() for name in matching(line)]
        instances = find_instances(sources) if sources else [self._open_instance()]
        seed = common.get("seed", 0)
        return Design(instances, variants, self.repeats.value(), seed, self.jobs.value(), runs=runs)

    def command(self) -> str:
        """The same study for a shell."""
        sources = self._sources() or [self._session.source or "FILE"]
        words = ["lopviz", "study", *sources, *split_words(self._common())]
        for flag, box in (("--repeats", self.repeats), ("--jobs", self.jobs)):
            words += [flag, str(box.value())] if box.value() > 1 else []
        for variant in _entries(self.variants):
            words += ["--variant", variant]
        return " ".join(map(_quoted, words))

    def _sources(self) -> list[str]:
        """Windows copies a file's path in quotation marks."""
        return [line.strip('"') for line in _entries(self.instances)]

    def _common(self) -> str:
        return self.common.text() + (" --root-only" if self.root_only.isChecked() else "")

    def _open_instance(self) -> Instance:
        if (trace := self._session.model.trace) is None:
            raise InputError("No instance is open, and none is listed.")
        posed = Posed.of(trace)
        return Instance(trace.problem.name.replace("/", " ") or "open instance", "", lambda: posed)

    def offer_separator(self) -> None:
        self.mine.setEnabled(getattr(self._session.separator, "path", None) is not None)

    def _add_mine(self) -> None:
        if (path := getattr(self._session.separator, "path", None)) is not None:
            options = f"--separators dicycle --separator {shlex.quote(str(path))}"
            _append(self.variants, [f"{path.stem.replace('=', ' ')}={options}"])

    def _add_files(self) -> None:
        _append(self.instances, QFileDialog.getOpenFileNames(self.window(), "Add instances")[0])

    def _add_folder(self) -> None:
        _append(self.instances, [QFileDialog.getExistingDirectory(self.window(), "Add a folder")])


def _quoted(word: str) -> str:
    """Single quotation marks mean nothing to the command prompt of Windows."""
    if sys.platform != "win32":
        return shlex.quote(word)
    if re.fullmatch(r"[\w.:/\\-]+", word):
        return word
    # A backslash escapes only where a quotation mark follows.
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2", word).replace('"', '\\"') + '"'


def _lines(name: str, text: str = "") -> QPlainTextEdit:
    box = named(QPlainTextEdit(text, tabChangesFocus=True), name)
    box.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
    box.setMinimumHeight(50)
    return box


def _entries(box: QPlainTextEdit) -> list[str]:
    return [line.strip() for line in box.toPlainText().splitlines() if line.strip()]


def _append(box: QPlainTextEdit, lines: Iterable[str]) -> None:
    box.setPlainText("\n".join(dict.fromkeys(filter(None, [*_entries(box), *lines]))))
