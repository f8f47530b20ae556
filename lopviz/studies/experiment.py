"""Section VI as a study: one instance under each way of choosing the 3-dicycles to add."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.posing import Posed
from lopviz.problem import InputError, Problem
from lopviz.studies.instances import Instance
from lopviz.studies.lines import Line
from lopviz.studies.study import Design, Study
from lopviz.studies.variants import Variant
from lopviz.text import number
from lopviz.trace.file import load
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

USUAL_INSTANCE = "example:us-71"
USUAL_SECONDS = 20  # for each strategy
MOST_NODES = 200  # beyond it, "all violated" alone can fill the memory


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    text: str


@dataclass(frozen=True)
class Trial:
    """A line of the study, with its run."""

    line: Line
    trace: Trace

    @property
    def title(self) -> str:
        return self.line.variant

    @property
    def proved(self) -> bool:
        return self.trace.proved

    @property
    def outcome(self) -> str:
        last = self.trace.rounds[-1]
        if self.proved:
            return f"{number(last.best)} is optimal"
        return f"Time up: {number(last.best)} to {number(last.bound)}"

    @property
    def root_bound(self) -> float | None:
        """The upper bound when the root's cutting ended; None if the time was up before."""
        bound: float | None = self.line.figure("root_bound")
        return bound

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        """The costs of the run; less is better in each."""
        trace = self.trace
        counts = {
            "Rounds": self.line.figure("rounds"),
            "Cuts added": trace.cuts.total(),
            "Rows, largest LP": max(summary.rows for summary in trace.summaries),
            "Tree nodes": self.line.figure("nodes"),
        }
        seconds = self.line.figure("seconds")
        return (
            *(Figure(name, value, f"{value:,}") for name, value in counts.items()),
            Figure("Seconds", seconds, number(seconds, 2, 1)),
        )


def _usual_k(n: int) -> int:
    """The paper found k = 300 best for 44 sectors; this keeps that share of the pairs."""
    return max(2, round(300 * n * (n - 1) / (44 * 43)))


def strategies(n: int, k: int = 0, time_limit: float = USUAL_SECONDS) -> list[Variant]:
    """The paper's three for n nodes, with k most violated at two sizes. All else is section V."""
    if n > MOST_NODES:
        raise InputError(f"The experiment takes at most {MOST_NODES} nodes, and this has {n:,}.")
    k = k or _usual_k(n)

    def paper(strategy: str, most: int | None = None) -> Options:
        return Options("paper", strategy, most, formulation="pairs", time_limit=time_limit)

    sizes = dict.fromkeys((k, max(1, k // 5)))
    return [
        Variant("All violated", paper("all")),
        *(Variant(f"{size:,} most violated", paper("most-violated", size)) for size in sizes),
        Variant("Arc-disjoint", paper("arc-disjoint")),
    ]


def run_trials(
    problem: Problem, variants: Sequence[Variant], monitor: Monitor = UNWATCHED
) -> Iterator[Trial]:
    """Each trial as it ends. They run one at a time, or their times would not compare."""
    instance, told = Instance(problem.name, "", lambda: Posed(problem)), 0
    with TemporaryDirectory(prefix="lopviz-", ignore_cleanup_errors=True) as folder:
        study = Study(Design([instance], variants, runs=Path(folder), gaps=False))
        with closing(study.run(study.watched(Event(), monitor))) as steps:
            for _ in steps:
                for line in study.lines[told:]:
                    if line.ending.error or line.ending.saved is None:
                        raise InputError(f"{line.variant}: {line.ending.error}")
                    yield Trial(line, load(line.ending.saved, monitor.poll))
                    told += 1
