"""Two results side by side, in the user's labels."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any

from lopviz.analysis.captions import short_names
from lopviz.analysis.change_tables import move_columns, write_comparison
from lopviz.analysis.comparison import Comparison, closest, compare
from lopviz.analysis.monitor import CallerMonitor, Progress
from lopviz.analysis.moves import find_moves
from lopviz.analysis.pairing import Paired
from lopviz.analysis.reports import comparison_report, moves_report
from lopviz.analysis.table_files import Columns
from lopviz.bands import Bands
from lopviz.files import StrPath
from lopviz.gui.inspect.printing.headless import print_comparison
from lopviz.notes import as_keywords, warn_caller
from lopviz.result import Result
from lopviz.separation.routine import Interrupted
from lopviz.trace.figure_options import FigureOptions


class Compared:
    """How far two hierarchies agree on the sectors that they share. `lopviz.compare` makes one."""

    def __init__(
        self, first: Result, second: Result, time_limit: float | None, paired: Paired
    ) -> None:
        self.results = first, second  # on the common aggregation, if there is one
        self._paired = paired
        self.as_solved = compare(first.hierarchy, second.hierarchy)
        self.found_bands: tuple[Bands, Bands] | None = None  # by the last call of `moves`
        self._time_limit = time_limit

    @cached_property
    def nearest(self) -> Comparison | None:
        """The closest pair of optimal orderings; None without proof or past the time limit."""
        if not self.as_solved.why_no_closest:
            with suppress(Interrupted):
                return closest(self.as_solved, CallerMonitor(time_limit=self._time_limit))
        return None

    @property
    def n(self) -> int:
        """How many sectors the tables have in common."""
        return self.as_solved.n

    @property
    def unmatched(self) -> list[list[str]]:
        """The labels that only the first table has, and those that only the second has."""
        return [list(self.as_solved.matching.only_left), list(self.as_solved.matching.only_right)]

    @property
    def groups(self) -> dict[str, list[list[str]]]:
        """The common aggregation: each group's sectors in the first table, and in the second."""
        return {name: list(map(list, sides)) for name, sides in self._paired.common.groups.items()}

    @property
    def notes(self) -> list[str]:
        """On the common aggregation, or on why none could be proposed."""
        return [note.worded(as_keywords) for note in self._paired.notes]

    def save_groups(self, path: StrPath) -> None:
        """Write the common aggregation, to be corrected and given to `compare` as `aggregate`.

        Args:
            path: A name that ends in .csv or .xlsx.
        """
        self._paired.save_groups(path)

    @property
    def kendall_tau(self) -> float:
        """Of the two orderings as they were solved, so that ties sway it."""
        return self.as_solved.kendall_tau

    @property
    def spearman_rho(self) -> float:
        return self.as_solved.spearman_rho

    @property
    def kendall_tau_closest(self) -> float | None:
        """The largest τ over all pairs of optimal orderings, or None if that is not known."""
        return None if self.nearest is None else self.nearest.kendall_tau

    def moves(
        self,
        noise: float = 0.05,
        samples: int = 200,
        *,
        seed: int | None = None,
        progress: Progress | None = None,
    ) -> dict[str, list[int]]:
        """The sectors whose bands in the two tables are disjoint, each with its two ranks from 1.

        Args:
            noise: As for `Result.bands`.
            samples: As for `Result.bands`; so many are solved of each table.
            seed: The seed of the noise; by default that of the first run.
            progress: As for `Result.bands`, for one table and then the other.
        """
        first, second = self.results
        seed = first.trace.solver_options.seed if seed is None else seed
        for result in self.results:
            result.bands(noise, samples, seed=seed, progress=progress)
        assert first.found_bands is not None and second.found_bands is not None
        self.found_bands = first.found_bands, second.found_bands
        return moves_report(find_moves(self.nearest or self.as_solved, self.found_bands))

    def sectors(self) -> Columns:
        """A dict of columns, with each common sector's two ranks; after `moves`, its bands too."""
        shown = self.nearest or self.as_solved
        return move_columns(shown, find_moves(shown, self.found_bands))

    def export(self, path: StrPath) -> None:
        """Write `sectors` as a table; a workbook also holds τ, the questions and the linearities.

        Args:
            path: A name that ends in .csv or .xlsx.
        """
        names = [result.problem.name or "A table" for result in self.results]
        write_comparison(path, names, self.as_solved, self.nearest, self.found_bands)

    def render(
        self,
        path: StrPath,
        *,
        title: str | None = None,
        source: str | None = None,
        width_mm: float = 170,
        grey: bool = False,
    ) -> None:
        """Draw each sector's two positions for a paper; after `moves`, with their bands.

        Args:
            path: A name that ends in .pdf, .svg or .png.
            title: By default the file's own. An empty text is left out.
            source: By default the name of the file.
            width_mm: The width on paper, from which the height follows.
            grey: Without colour.
        """
        options = FigureOptions(title, source=source, width_mm=width_mm, grey=grey)
        names = short_names([result.problem for result in self.results])
        shown = names, self.as_solved, self.nearest, self.found_bands
        for remark in print_comparison(path, *shown, options):
            warn_caller(remark)

    def to_json(self) -> dict[str, Any]:
        """What `lopviz compare --json` prints, but for `files`."""
        report = comparison_report(self.as_solved, self.nearest, self.found_bands)
        return report | {"groups": self.groups}

    def __repr__(self) -> str:
        return f"<Compared: n={self.n}, kendall_tau={self.kendall_tau:.4f}>"
