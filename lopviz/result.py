"""The answer of a finished run, in the user's labels."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from lopviz.analysis.export import Export
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import sector_named
from lopviz.analysis.monitor import CallerMonitor, Progress
from lopviz.analysis.noise import find_bands
from lopviz.analysis.notebook import summary_html
from lopviz.analysis.optima import Optima, find_optima
from lopviz.analysis.reports import bands_report, firm_precedences, ranges_report
from lopviz.analysis.run_report import feedback_arcs, run_report
from lopviz.analysis.sector_table import sector_columns
from lopviz.analysis.table_files import Columns
from lopviz.bands import Bands, Noise
from lopviz.files import StrPath
from lopviz.gui.export.names import VIEWS
from lopviz.gui.inspect.printing import headless
from lopviz.notes import warn_caller
from lopviz.problem import InputError, Problem
from lopviz.question import table_of
from lopviz.separation.routine import Interrupted
from lopviz.text import listing
from lopviz.trace.figure_options import FigureOptions
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

_OTHER_FORMATS = {
    *(".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt", ".json", ".npy", ".tex"),
    *(".graphml", ".gml", ".gexf", ".dot", ".gv", ".pdf", ".svg", ".png", ".gif", ".html"),
}


def check_run_name(path: StrPath) -> None:
    """Refuse to save a run under a name that promises a table, a graph or a picture."""
    from lopviz.trace.file import SUFFIX

    if (suffix := Path(path).suffix.lower()) in _OTHER_FORMATS:
        way = f"end its name in {SUFFIX}, or use export for a table"
        raise InputError(f"{path}: A saved run is no {suffix} file; {way}.")


@dataclass(frozen=True, repr=False)
class Result:
    """No ordering is worth more than `bound`; `status` is "optimal" only when `value` meets it."""

    trace: Trace
    _optima: list[Optima] = field(default_factory=list, init=False, compare=False)

    @property
    def problem(self) -> Problem:
        return self.trace.problem

    @cached_property
    def hierarchy(self) -> Hierarchy:
        """The best ordering, as the analysis takes it."""
        return Hierarchy.of(self.trace)

    @property
    def order(self) -> list[str]:
        """The labels, first to last."""
        return [self.problem.labels[node] for node in self.hierarchy.order]

    @property
    def ordered_keys(self) -> list[Hashable]:
        """The caller's own nodes, first to last: a graph's, or the entries of a frame's index.

        For anything else they are the labels.
        """
        return self.problem.originals.keys_of(self.order)

    @property
    def indices(self) -> list[int]:
        """The nodes' places in the input, from 0, first to last. Nodes left out keep theirs."""
        place = {label: k for k, label in enumerate(table_of(self.problem).labels)}
        return [place[label] for label in self.order]

    @property
    def value(self) -> float:
        """The weight that goes with the order."""
        return self.trace.rounds[-1].best

    @property
    def bound(self) -> float:
        return self.trace.rounds[-1].bound

    @property
    def status(self) -> str:
        """One of "optimal", "time_limit", "node_limit" and "interrupted"."""
        return "interrupted" if self.trace.end is None else self.trace.end.status.value

    @property
    def solved_linearity(self) -> float | None:
        """`value` over all weight off the diagonal; None where that has no meaning."""
        return self.problem.linearity(self.value)

    linearity = solved_linearity

    @property
    def flows_linearity(self) -> float | None:
        """The share of the table's own figures that goes with the order: the JSON's `linearity`."""
        return (self.hierarchy.flows_linearity or self.hierarchy.linearity).low

    @property
    def feedback_arcs(self) -> list[tuple[str, str]]:
        """The arcs that go against the order; without them the digraph is acyclic."""
        return feedback_arcs(self.hierarchy)

    @property
    def feedback_edges(self) -> list[tuple[Hashable, ...]]:
        """What `graph.remove_edges_from` takes to leave the caller's graph acyclic.

        These are the feedback arcs between the caller's own nodes, and the self-loops. Of a
        multigraph, each parallel edge is listed with its key.
        """
        return self.problem.originals.edges_of(self.feedback_arcs, self.problem.labels)

    def ranges(self, time_limit: float | None = None) -> dict[str, list[int]] | None:
        """Each label's first and last place, from 1, over all optimal orderings.

        It is None unless it is proved. A range tells of exact ties; `bands` tell of trust.

        Args:
            time_limit: Seconds after which the search gives up.
        """
        if not self._optima and not self.hierarchy.why_no_optima:
            monitor = CallerMonitor(time_limit=Options(time_limit=time_limit).time_limit)
            with suppress(Interrupted):
                self._optima.append(find_optima(self.hierarchy.ties(), monitor))
        return ranges_report(self.hierarchy, self.found_optima)["ranges"]

    def bands(
        self,
        noise: float = 0.05,
        samples: int = 200,
        *,
        seed: int | None = None,
        progress: Progress | None = None,
    ) -> dict[str, list[int]]:
        """Each label's 5th, 50th and 95th percentile place, from 1, in solves under noise.

        It uses all cores, and needs no `__main__` guard. The run's time limit is for each sample;
        if any sample meets it, there is a warning. `sectors`, `precedes`, `export` and `save` use
        the bands that were asked for last.

        Args:
            noise: Each entry is multiplied by exp(noise · Z), with Z standard normal.
            samples: How many noisy tables are solved.
            seed: The seed of the noise; by default that of the run.
            progress: Is called with the samples done and their number. It may raise, to cancel.
        """
        options, work = self.trace.solver_options, self.trace.work
        model = Noise(noise, samples, options.seed if seed is None else seed)
        monitor = CallerMonitor(progress)
        found = find_bands(self.hierarchy, model, monitor, options.time_limit, work.bands)
        self.trace.work = work.with_bands(found)
        if found.proved < samples:
            warn_caller(found.caveats[0])
        return bands_report(self.hierarchy, found)["bands"]

    @property
    def found_optima(self) -> Optima | None:
        """What `ranges` has proved, once it was called."""
        return next(iter(self._optima), None)

    @property
    def found_bands(self) -> Bands | None:
        """The samples behind the last call of `bands`, or those that were saved with the run."""
        return self.trace.work.bands_for(self.problem, self.hierarchy.before)

    def _default_bands(self) -> Bands:
        if self.found_bands is None:
            self.bands()
        assert self.found_bands is not None
        return self.found_bands

    def precedes(self, first: object, second: object) -> float:
        """The share of the samples of `bands` in which one sector stands before another.

        Args:
            first: A label or a code.
            second: Another.
        """
        nodes = tuple(sector_named(self.problem, str(name)) for name in (first, second))
        return float(self._default_bands().precedes[nodes])

    def firm_precedences(self) -> dict[str, list[str]]:
        """For each label, those that it precedes in at least 95 % of the samples of `bands`."""
        return firm_precedences(self.hierarchy, self._default_bands())

    def sectors(self) -> Columns:
        """The sector table as a dict of columns, from the first sector to the last.

        It has `position`, `label`, `supplied`, `used` and `against`; where they are known, `code`
        and `upstreamness`; after `ranges`, `first` and `last`; and after `bands`, `band_low`,
        `band_median` and `band_high`.
        """
        return sector_columns(self.hierarchy, self.found_optima, self.found_bands)

    def export(self, path: StrPath, lower: bool = False) -> None:
        """Write the triangulated table; a workbook also gets `sectors` and the question.

        Args:
            path: A name that ends in .csv or .xlsx.
            lower: List the sectors from last to first, so that the weight is below the diagonal.
        """
        Export(self.hierarchy, self.found_optima, lower, self.found_bands).write_table(path)

    def render(
        self,
        path: StrPath,
        view: str = "hierarchy",
        *,
        title: str | None = None,
        unit: str | None = None,
        source: str | None = None,
        width_mm: float = 170,
        grey: bool = False,
        lower: bool = False,
    ) -> None:
        """Draw the figure for a paper, with the bands if `bands` was called. No display is needed.

        There is a warning if no font has a label's script, or if the figure is higher than a page.

        Args:
            path: A name that ends in .pdf, .svg or .png.
            view: Or another view of `lopviz render`, which shows the last round and takes none of
                the following.
            title: By default the file's own. An empty text is left out.
            unit: That of the entries; by default the one that the file states.
            source: By default the name of the file.
            width_mm: The width on paper, from which the height follows.
            grey: Without colour.
            lower: List the sectors from last to first, so that the weight is below the diagonal.
        """
        options = FigureOptions(title, unit, source, width_mm, grey, lower)
        if view == "hierarchy":
            remarks = headless.print_hierarchy(path, self.hierarchy, self.found_bands, options)
        elif view not in VIEWS:
            raise InputError(f"There is no view “{view}”; there are {listing(VIEWS)}.")
        elif options != FigureOptions():
            raise InputError("A title, unit, source, width or form is for view='hierarchy' alone.")
        else:
            headless.start_qt()
            from lopviz.gui.export.run import render

            remarks = render(self.trace, path, view)
        for remark in remarks:
            warn_caller(remark)

    def save(self, path: StrPath) -> None:
        """Write the run as a `.lopviz` file, with its table, its question and its bands.

        Args:
            path: Where to write. An earlier file is replaced only once the new one is whole.

        Raises:
            InputError: The name ends as that of a table, a graph or a picture does.
        """
        from lopviz.trace.file import save

        check_run_name(path)
        save(self.trace, path)

    def save_proof(self, path: StrPath) -> None:
        """Write the proof of the bound, which `lopviz.verify` checks.

        Args:
            path: Where to write. An earlier file is replaced only once the new one is whole.
        """
        from lopviz.proof.prover import prove

        prove(self.trace).save(path)

    def to_json(self) -> dict[str, Any]:
        """What `lopviz solve --json` prints, but for `file`."""
        return run_report(self.trace, self.hierarchy)

    def _repr_html_(self) -> str:
        """What a notebook shows: the summary, and the triangulated matrix."""
        matrix: bytes | str
        try:
            matrix = headless.hierarchy_png(self.hierarchy, self.found_bands, dpi=200)
        except InputError as error:
            matrix = f"The matrix is not drawn. {error}"
        return summary_html(self.hierarchy, self.found_optima, self.found_bands, matrix)

    def __repr__(self) -> str:
        return f"<Result {self.status}: n={self.problem.n}, value={self.value}, bound={self.bound}>"
