"""A study's results, for a program."""

from __future__ import annotations

from contextlib import closing, suppress
from pathlib import Path
from threading import Event
from typing import Any

from lopviz.analysis.monitor import Monitor
from lopviz.analysis.table_files import KINDS
from lopviz.files import StrPath
from lopviz.notes import InputWarning, as_keywords, warn_caller
from lopviz.studies.comparison import Comparison
from lopviz.studies.study import Design, Study
from lopviz.studies.tables import profile_corners, write_study
from lopviz.studies.text_tables import summary


class Studied:
    """Each variant on each instance. `lopviz.study` makes one; printing it gives the tables."""

    def __init__(self, study: Study) -> None:
        self._study = study

    @property
    def _comparison(self) -> Comparison:
        return Comparison(self._study.lines, self._study.design.variants)

    @property
    def complete(self) -> bool:
        """It is false if Ctrl-C ended the study early."""
        return self._study.complete

    def to_json(self) -> list[dict[str, Any]]:
        """The lines that `lopviz study --json` prints; `pandas.DataFrame` takes them."""
        return [line.to_json() for line in self._study.lines]

    def summary(self) -> list[dict[str, Any]]:
        """A line for each set of instances and variant, with counts, means and medians."""
        return [standing.to_json() for standing in self._comparison.standings()]

    def profile(self, measure: str = "seconds") -> dict[str, list[tuple[float, float]]]:
        """For each variant, pairs of a factor and the share of runs that finished within it.

        Args:
            measure: "seconds", "rounds" or "nodes". The factor is over the least of any variant.
        """
        return profile_corners(self._comparison, measure)

    def export(self, path: StrPath, measure: str = "seconds") -> None:
        """Write the study as a table or a picture.

        Args:
            path: As .csv it gets the lines, and as .xlsx also the summary and the profiles. As
                .png, .svg or .pdf it gets the summary above one profile.
            measure: That of the picture's profile.
        """
        if Path(path).suffix.lower() in KINDS:
            write_study(path, self._study.lines, self._comparison)
        else:
            from lopviz.gui.export.study import render_study

            render_study(self._comparison, measure, path)

    def __str__(self) -> str:
        return summary(self._comparison, "seconds")

    def __repr__(self) -> str:
        study = self._study
        return f"<Studied: {len(study.lines)} of {study.design.size} runs>"


def conduct(design: Design, monitor: Monitor) -> Studied:
    """Run a study for a program. Ctrl-C costs only the runs that are under way."""
    study = Study(design)
    with suppress(KeyboardInterrupt), closing(study.run(study.watched(Event(), monitor))) as steps:
        for finished in filter(None, steps):
            doubts = [note.worded(as_keywords) for note in finished.notes if note.warning]
            said = [f"{finished.instance.name}: {note}" for note in doubts]
            if finished.refusal is not None:
                if len(study.refusals) == len(design.instances):
                    raise finished.refusal
                said.append(str(finished.refusal.worded(as_keywords)))
            for text in said:
                warn_caller(text, InputWarning)
        monitor.progress(design.size, design.size)
    return Studied(study)
