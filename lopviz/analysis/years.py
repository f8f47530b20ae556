"""One question put to a table of each year, and how the hierarchy moves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from lopviz.analysis import precedence
from lopviz.analysis.closest import nearest
from lopviz.analysis.comparison import Comparison, compare
from lopviz.analysis.empty import left_in
from lopviz.analysis.hierarchy import Hierarchy, Linearity
from lopviz.analysis.matching import match, some_labels
from lopviz.analysis.monitor import UNWATCHED, Monitor, Step
from lopviz.analysis.moves import Moves, find_moves
from lopviz.analysis.noise import find_bands
from lopviz.analysis.optima import Optima
from lopviz.analysis.posing import Posed, ask_of
from lopviz.analysis.workbook import read_workbook, same_figures
from lopviz.bands import Bands, Noise
from lopviz.formats.examples import PREFIX
from lopviz.problem import InputError, Ints, Problem
from lopviz.question import table_of
from lopviz.text import listing

TIES = "Where optima tie, each year keeps close to its neighbour."


@dataclass(frozen=True, eq=False)
class Years:
    """The tuples have an entry for each year, and the arrays a row."""

    problem: Problem  # the one on screen, whose nodes are the columns of the arrays
    names: tuple[str, ...]
    hierarchies: tuple[Hierarchy, ...]
    bands: tuple[Bands | None, ...]
    notes: tuple[str, ...]  # on sheets passed over, and sectors that did not match

    @property
    def linearities(self) -> tuple[Linearity, ...]:
        """Of the weights that were solved."""
        return tuple(hierarchy.linearity for hierarchy in self.hierarchies)

    @cached_property
    def places(self) -> Ints:
        """Each node's place in each year's own table, from 0; −1 where that lacks it."""
        return self._by_node([hierarchy.position for hierarchy in self.hierarchies])

    @property
    def last_order(self) -> list[int]:
        """The nodes as they stand in the last year, and then those that it lacks."""
        last = np.where(self.places[-1] < 0, np.inf, self.places[-1])
        return last.argsort(kind="stable").tolist()

    @cached_property
    def band_places(self) -> tuple[Ints, Ints]:
        """The two ends of the bands, as `places` is; −1 also for a year without bands."""
        lows = [bands.low if bands else None for bands in self.bands]
        highs = [bands.high if bands else None for bands in self.bands]
        return self._by_node(lows), self._by_node(highs)

    @cached_property
    def taus(self) -> tuple[float | None, ...]:
        """Kendall's τ against the year before, where they have two sectors in common."""
        taus: list[float | None] = [None]
        for earlier, later in pairwise(self.hierarchies):
            comparable = len(match(earlier.problem, later.problem).pairs) > 1
            taus.append(compare(earlier, later).kendall_tau if comparable else None)
        return tuple(taus)

    def comparison(self, first: int = 0, last: int = -1) -> Comparison:
        return compare(self.hierarchies[first], self.hierarchies[last])

    def moves(self, first: int = 0, last: int = -1) -> Moves:
        """Between two years. Its `pairs` are nodes of those years' own problems."""
        ours, theirs = self.bands[first], self.bands[last]
        return find_moves(self.comparison(first, last), (ours, theirs) if ours and theirs else None)

    def nodes_of(self, moves: Moves, first: int = 0) -> Ints:
        """For each column of `moves` from the year `first`, the node of `problem`, or −1."""
        ours, theirs = self._matched[first].T
        node = np.full(self.hierarchies[first].problem.n, -1)
        node[theirs] = ours
        return node[moves.pairs[:, 0]]

    @property
    def end_bands(self) -> tuple[Bands, Bands] | None:
        """Those of the first and the last year, if both are known and the two can be compared."""
        first, last = self.bands[0], self.bands[-1]
        common = match(self.hierarchies[0].problem, self.hierarchies[-1].problem).pairs
        return (first, last) if first and last and len(common) > 1 else None

    def moved_nodes(self) -> list[int]:
        """Those whose bands in the first and the last year are disjoint, farthest first."""
        if self.end_bands is None:
            return []
        moves = self.moves()
        return [node for node in self.nodes_of(moves)[moves.largest_first].tolist() if node >= 0]

    def with_bands(
        self,
        noise: Noise,
        monitor: Monitor = UNWATCHED,
        time_limit: float | None = None,
        only: Sequence[int] | None = None,
        known: Iterable[Bands] = (),
    ) -> Years:
        """With bands for every year, or for `only` those, and `known` ones for any other."""
        known = [bands for bands in (*self.bands, *known) if bands and bands.noise == noise]
        found = [
            next((bands for bands in known if bands.is_for(each.problem, each.before)), None)
            for each in self.hierarchies
        ]
        wanted = [k for k in (range(len(found)) if only is None else only) if found[k] is None]
        for done, year in enumerate(wanted):
            step = Step(monitor, done, len(wanted), f"Solving {self.names[year]} under {noise}")
            found[year] = find_bands(self.hierarchies[year], noise, step, time_limit)
        return replace(self, bands=tuple(found))

    @cached_property
    def _matched(self) -> list[Ints]:
        return [match(self.problem, hierarchy.problem).pairs for hierarchy in self.hierarchies]

    def _by_node(self, rows: Sequence[Ints | None]) -> Ints:
        table = np.full((len(rows), self.problem.n), -1)
        for year, (row, pairs) in enumerate(zip(rows, self._matched, strict=True)):
            if row is not None:
                table[year, pairs[:, 0]] = row[pairs[:, 1]]
        return table


def follow_workbook(
    shown: Hierarchy, monitor: Monitor = UNWATCHED, time_limit: float | None = None
) -> Years:
    """`follow_years`, on the file that the table of `shown` was read from."""
    table = table_of(shown.problem)
    book = read_workbook(table)
    if len(book.years) < 2:
        file = table.source.file
        if file and not file.startswith(PREFIX) and not Path(file).exists():
            raise InputError(f"The table came from {file}, and that file is not here.")
        raise InputError("To follow the years, a file must have a table for each, and two or more.")
    years = follow_years(shown, book.years, monitor, time_limit, book.current_year)
    return replace(years, notes=(*filter(None, [book.caveat]), *years.notes))


def follow_years(
    shown: Hierarchy,
    tables: Mapping[str, Problem],
    monitor: Monitor = UNWATCHED,
    time_limit: float | None = None,
    current: str = "",
) -> Years:
    """Put the question of `shown` to each table. The year that `shown` is of keeps its ordering.

    From there outwards, each year gets one of its optimal orderings that stays near its
    neighbour's. Otherwise a chart would show ties broken at random as changes in the economy.
    `current` tells which year is shown, where several have the same figures.
    """
    posed = Posed(shown.problem, shown.before)
    own = [name for name, table in tables.items() if same_figures(posed.table, table)]
    anchor = current if current in own else next(iter(own), None)
    solved: dict[str, Hierarchy] = {}
    said: defaultdict[str, list[str]] = defaultdict(list)  # each note, and its sheets
    for done, (name, table) in enumerate(tables.items()):
        step = Step(monitor, done, 2 * len(tables), f"Solving sheet {name}")
        try:
            asked = posed if name == anchor else ask_of(table, posed)
        except InputError as error:
            said[f"Passed over. {error}"].append(name)
            continue
        matching = match(posed.problem, asked.problem)
        if len(matching.pairs) < 2:
            said["Passed over, for having other sectors."].append(name)
            continue
        for note in matching.notes(anchor or "the table that was opened", "the sheet"):
            said[note].append(name)
        if empty := left_in(asked.problem):
            said[f"Empty, and shifting places until set aside: {some_labels(empty)}."].append(name)
        solved[name] = shown if name == anchor else Hierarchy.solved(asked, step, time_limit)
        if not solved[name].proved:
            said["The ordering is not proved optimal."].append(name)
    notes = [f"{_sheets(names, list(tables))}: {note}" for note, names in said.items()]
    if len(solved) < 2:
        reason = " ".join(notes[:1])
        raise InputError(f"Fewer than two sheets have a table of these sectors. {reason}".strip())
    names = list(solved)
    start = names.index(anchor) if anchor in solved else 0
    outwards = [*pairwise(names[start:]), *pairwise(names[start::-1])]
    for done, (settled, name) in enumerate(outwards, len(outwards)):
        step = Step(monitor, done, 2 * len(outwards), f"Breaking the ties of sheet {name}")
        if not solved[name].why_no_optima:
            solved[name] = _near(solved[name], solved[settled], step)
    no_bands = (None,) * len(names)
    return Years(shown.problem, tuple(names), tuple(solved.values()), no_bands, tuple(notes))


def _sheets(names: list[str], among: list[str]) -> str:
    """
    >>> _sheets([*"abc"], [*"abcd"]), _sheets([*"acd"], [*"abcd"])
    ('Sheets a to c', 'Sheets a, c and d')
    """
    unbroken = len(names) > 2 and among.index(names[-1]) - among.index(names[0]) < len(names)
    which = f"{names[0]} to {names[-1]}" if unbroken else listing(names)
    return f"Sheets {which}" if len(names) > 1 else f"Sheet {which}"


def _near(hierarchy: Hierarchy, neighbour: Hierarchy, monitor: Monitor) -> Hierarchy:
    ours, theirs = match(hierarchy.problem, neighbour.problem).pairs.T
    wanted = precedence.of_order(neighbour.order)[np.ix_(theirs, theirs)]
    return replace(hierarchy, order=nearest(Optima(hierarchy.ties()), ours, wanted, monitor))
