"""The runs that the window has shown, kept so that they can be compared."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from lopviz.problem import positions
from lopviz.solver.flags import as_words
from lopviz.trace.trace import Trace

MOST_RUNS = 24
MOST_BYTES = 400_000_000  # for all that are not on screen
_BYTES_A_ROUND = 400  # of its summary and its place in the tree


@dataclass(eq=False)
class KeptRun:
    number: int  # from 1, in the order in which the runs came
    trace: Trace
    name: str = ""  # of the file or the study's variant that it comes from
    separator: str = ""  # the title of the user's own, if it is known to have taken part
    file: Path | None = None  # in which a study saved it

    @property
    def title(self) -> str:
        return f"Run {self.number}"

    @property
    def settings(self) -> str:
        options = self.trace.solver_options
        flags = " ".join([options.preset, *as_words(options)])
        return ", ".join(filter(None, [self.name, self.separator, flags]))

    @property
    def nbytes(self) -> int:
        trace = self.trace
        size = trace.problem.n**2 if trace.problem.kind == "matrix" else len(trace.problem.arcs)
        return trace.rounds.nbytes + _BYTES_A_ROUND * len(trace) + 24 * size

    @cached_property
    def instance(self) -> bytes:
        """A digest of the weights and requirements by label, which no permutation changes."""
        problem = self.trace.problem
        by_label = sorted(range(problem.n), key=problem.labels.__getitem__)
        rank, arcs = positions(by_label).astype(np.int64), problem.arcs
        keys = (rank[arcs.tails] * problem.n + rank[arcs.heads])[arcs.weights != 0]
        order, labels = keys.argsort(), problem.labels
        before = sorted((labels[i], labels[j]) for i, j in self.trace.solver_options.before)
        digest = hashlib.sha256(repr((sorted(labels), before)).encode())
        digest.update(keys[order].tobytes() + arcs.weights[arcs.weights != 0][order].tobytes())
        return digest.digest()

    def settled(self, rounds: int) -> Trace:
        """The run as a trace that cannot grow, for another thread; if unfinished, these rounds."""
        return self.trace if self.trace.end is not None else self.trace.before(rounds)

    def solves_the_same(self, other: KeptRun) -> bool:
        mine, theirs = self.trace, other.trace
        if mine.problem is theirs.problem:
            return set(mine.solver_options.before) == set(theirs.solver_options.before)
        return mine.problem.n == theirs.problem.n and self.instance == other.instance


class History:
    """Past the limits, the runs that were shown longest ago are let go."""

    def __init__(self) -> None:
        self.current: KeptRun | None = None
        self.let_go = 0  # so many runs have had to make room
        self._runs: list[KeptRun] = []  # the one shown last comes last
        self._numbered = 0

    def show(self, trace: Trace | None) -> None:
        """Take note that `trace` is now on screen."""
        earlier, self.current = self.current, None
        if earlier is not None and earlier.trace is not trace:
            known = any(run.trace is trace for run in self._runs)
            if not earlier.trace or (trace and not known and _goes_on_from(trace, earlier.trace)):
                self._runs.remove(earlier)
                if earlier.number == self._numbered:
                    self._numbered -= 1
        if trace is not None:
            self.current = self._newest(trace, "")
            self._make_room()

    def keep(self, trace: Trace, name: str = "") -> KeptRun:
        """Keep a run that is not on screen."""
        run = self._newest(trace, name)
        self._make_room()
        return run

    def _newest(self, trace: Trace, name: str) -> KeptRun:
        run = next((run for run in self._runs if run.trace is trace), None)
        if run is None:
            self._numbered += 1
            run = KeptRun(self._numbered, trace, name)
        else:
            self._runs.remove(run)
        self._runs.append(run)
        return run

    def from_file(self, path: Path) -> KeptRun | None:
        return next((run for run in self._runs if run.file == path), None)

    def forget(self, run: KeptRun) -> None:
        if run is not self.current and run in self._runs:
            self._runs.remove(run)

    def comparable(self) -> list[KeptRun]:
        """The runs of the instance on screen, by their numbers."""
        if (current := self.current) is None:
            return []
        return sorted(filter(current.solves_the_same, self._runs), key=lambda run: run.number)

    def _make_room(self) -> None:
        """The newest stays whatever its size, since it is about to be looked at."""
        others = [run for run in self._runs if run is not self.current]
        while others and others[0] is not self._runs[-1]:
            if len(self._runs) <= MOST_RUNS and sum(run.nbytes for run in others) <= MOST_BYTES:
                break
            self._runs.remove(others.pop(0))
            self.let_go += 1


def _goes_on_from(trace: Trace, earlier: Trace) -> bool:
    """Whether a move by hand has made `trace` of all there is of the unfinished run `earlier`."""
    last = len(earlier) - 1
    if earlier.end is not None or len(trace) <= last:
        return False
    return trace.rounds[last].values is earlier.rounds[last].values
