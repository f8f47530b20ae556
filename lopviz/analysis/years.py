"""One question put to a table of each year, and how the hierarchy moves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from lopviz.analysis import precedence
from lopviz.analysis.closest import nearest
from lopviz.analysis.hierarchy import Hierarchy, Linearity
from lopviz.analysis.matching import match
from lopviz.analysis.monitor import UNWATCHED, Monitor, Step
from lopviz.analysis.optima import Optima
from lopviz.analysis.posing import Posed, ask_of
from lopviz.problem import InputError, Ints, Problem
from lopviz.text import listing


@dataclass(frozen=True, eq=False)
class Series:
    names: tuple[str, ...]  # of the sheets
    linearities: tuple[Linearity, ...]
    places: Ints  # [sheet, node of the table on screen], from 0; −1 where the sheet lacks it
    notes: tuple[str, ...]  # on sheets passed over, and sectors that did not match


def series(
    posed: Posed,
    tables: Mapping[str, Problem],
    monitor: Monitor = UNWATCHED,
    time_limit: float | None = None,
) -> Series:
    """Of its optimal orderings, each sheet gets one that stays near that of the sheet before.

    Otherwise a chart would show ties broken at random as changes in the economy.
    """
    solved: dict[str, Hierarchy] = {}
    rows = []
    said: defaultdict[str, list[str]] = defaultdict(list)  # each note, and its sheets
    for done, (name, table) in enumerate(tables.items()):
        step = Step(monitor, done, len(tables), f"Solving sheet {name}")
        try:
            asked = ask_of(table, posed)
        except InputError as error:
            said[f"Passed over. {error}"].append(name)
            continue
        matching = match(posed.problem, asked.problem)
        if len(matching.pairs) < 2:
            said["Passed over, for having other sectors."].append(name)
            continue
        for note in matching.notes("the table on screen", "the sheet"):
            said[note].append(name)
        hierarchy = Hierarchy.solved(asked, step, time_limit)
        if not hierarchy.proved:
            said["The ordering is not proved optimal."].append(name)
        if solved and not hierarchy.why_no_optima:
            hierarchy = _near(hierarchy, list(solved.values())[-1], step)
        solved[name] = hierarchy
        rows.append(np.full(posed.problem.n, -1))
        rows[-1][matching.pairs[:, 0]] = hierarchy.position[matching.pairs[:, 1]]
    notes = [f"{_sheets(names, list(tables))}: {note}" for note, names in said.items()]
    if len(solved) < 2:
        reason = " ".join(notes[:1])
        raise InputError(f"Fewer than two sheets have a table of these sectors. {reason}".strip())
    linearities = tuple(hierarchy.linearity for hierarchy in solved.values())
    return Series(tuple(solved), linearities, np.array(rows), tuple(notes))


def _sheets(names: list[str], among: list[str]) -> str:
    """
    >>> _sheets([*"abc"], [*"abcd"]), _sheets([*"acd"], [*"abcd"])
    ('Sheets a to c', 'Sheets a, c and d')
    """
    unbroken = len(names) > 2 and among.index(names[-1]) - among.index(names[0]) < len(names)
    which = f"{names[0]} to {names[-1]}" if unbroken else listing(names)
    return f"Sheet{'s' * (len(names) > 1)} {which}"


def _near(hierarchy: Hierarchy, earlier: Hierarchy, monitor: Monitor) -> Hierarchy:
    ours, theirs = match(hierarchy.problem, earlier.problem).pairs.T
    wanted = precedence.of_order(earlier.order)[np.ix_(theirs, theirs)]
    return replace(hierarchy, order=nearest(Optima(hierarchy.ties()), ours, wanted, monitor))
