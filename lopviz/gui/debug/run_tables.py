"""The kept runs as a table, and one run's families of cuts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QColor

from lopviz.debugging.families import Accounts
from lopviz.debugging.history import KeptRun
from lopviz.gui.debug.series import series_colour
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.text import text_width
from lopviz.gui.widgets.theme import family_glyph, look
from lopviz.polyhedra.families import family_name
from lopviz.solver.statistics import root_bound
from lopviz.studies.tables import NOTHING, ending_words, seconds_words
from lopviz.text import number, percent
from lopviz.trace.trace import Trace


class RunsTable(Table):
    """A row's key is the run's number. The run on screen is bold."""

    def __init__(self) -> None:
        super().__init__("Runs of this instance", tickable=True)

    def show_runs(self, runs: Sequence[KeptRun], current: KeptRun | None, live: bool) -> None:
        by_number = {run.number: run for run in runs}
        figures = {run.number: _figures(run.trace, live and run is current) for run in runs}

        def column(title: str) -> Column:
            texts = {key: own[title] for key, own in figures.items()}
            widest = max(texts.values(), key=text_width)
            return Column(title, texts.__getitem__, widest, numeric=title != "Ending")

        def settings(key: int) -> str:
            return by_number[key].settings + (" (on screen)" if by_number[key] is current else "")

        columns = [
            Column("Run", str, "000", about="The ticked runs are drawn"),
            Column(
                "Settings",
                settings,
                colour=lambda key: series_colour(key - 1),
                bold=lambda key: by_number[key] is current,
            ),
            *map(column, next(iter(figures.values()), ())),
        ]
        self.fill(columns, np.array(list(by_number), int))


def _figures(trace: Trace, live: bool) -> dict[str, str]:
    ending = "running" if live else "unfinished"
    last, at_root = trace.rounds[-1] if trace else None, root_bound(trace) if trace else None
    return {
        "Ending": ending if trace.end is None else ending_words(trace.end.status),
        "Value": number(last.best) if last else NOTHING,
        "Root bound": NOTHING if at_root is None else number(at_root),
        "Rounds": f"{len(trace):,}",
        "Tree nodes": f"{len(trace.tree):,}",
        "Seconds": seconds_words((trace.end or last).seconds if last else None),
    }


class FamiliesTable(Table):
    def __init__(self) -> None:
        super().__init__("Families of cuts")

    def show_accounts(self, accounts: Accounts) -> None:
        def share(loss: float) -> str:
            part = accounts.share(loss)
            if part is None:
                return NOTHING
            rounded = "> 99.9 %" if 0.9995 <= part < 1 - 1e-12 else percent(part)
            return f"≈ {rounded}" if accounts.estimated and 1e-5 < part < 0.9995 else rounded

        families = accounts.families
        rows = [
            (
                f"{family_glyph(each.family)} {family_name(each.family)}",
                f"{each.cuts:,}",
                seconds_words(each.seconds),
                f"{each.rows:,}",
                share(each.loss),
            )
            for each in families
        ]
        if accounts.fixed:
            rows.append(("fixed pairs", "", "", "", share(accounts.fixed)))
        rows.append(("LPs and all else", "", seconds_words(accounts.other_seconds), "", ""))
        names, *cells = zip(*rows, strict=True)
        about = {
            "Cuts": "Added in the whole run",
            "Seconds": "Of the routines that seek this family, also where they found nothing",
            "Binding": "Its rows that force a loss in the root's last LP",
            "Root share": "Of the fall from the first LP to the root's last, by multipliers",
        }

        def colour(key: int) -> QColor:
            theme = look().theme
            return theme.family(families[key].family) if key < len(families) else theme.muted

        figures = [
            Column(title, texts.__getitem__, max(texts, key=text_width), None, True, about[title])
            for title, texts in zip(about, cells, strict=True)
        ]
        self.fill(
            [Column("Family", names.__getitem__, colour=colour), *figures], np.arange(len(rows))
        )
