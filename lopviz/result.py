"""The answer of a finished run, in the user's labels."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lopviz.files import StrPath
from lopviz.problem import Ints, Problem
from lopviz.solver.statistics import root_bound, separation_seconds
from lopviz.trace.trace import Trace


@dataclass(frozen=True, repr=False)
class Result:
    """No ordering is worth more than `bound`; `status` is "optimal" only when `value` meets it."""

    trace: Trace

    @property
    def problem(self) -> Problem:
        return self.trace.problem

    @cached_property
    def _order(self) -> Ints:
        return self.trace.order(len(self.trace) - 1)

    @property
    def order(self) -> list[str]:
        """The labels, first to last."""
        return [self.problem.labels[node] for node in self._order]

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
    def linearity(self) -> float | None:
        return self.problem.linearity(self.value)

    @property
    def feedback_arcs(self) -> list[tuple[str, str]]:
        """The arcs that go against the order; without them the digraph is acyclic."""
        arcs, labels = self.problem.arcs, self.problem.labels
        back = ~self.problem.forward(self._order)
        ends = zip(arcs.tails[back].tolist(), arcs.heads[back].tolist(), strict=True)
        return [(labels[tail], labels[head]) for tail, head in ends]

    def save(self, path: StrPath) -> None:
        """Write the run as a `.lopviz` file, with its table and its question.

        Args:
            path: Where to write. An earlier file is replaced only once the new one is whole.
        """
        from lopviz.trace.file import save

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
        trace, problem = self.trace, self.problem
        report = {
            "n": problem.n,
            "status": self.status,
            "order": self.order,
            "value": _plain(self.value),
            "bound": _plain(self.bound),
            "total": _plain(problem.total),
            "feedback_weight": _plain(problem.total - self.value),
            "linearity": self.linearity,
            "rounds": len(trace),
            "nodes": len(trace.tree),
            "cuts": {"dicycle": 0, "ladder": 0, "fence": 0, **trace.cuts},
            "rejected_cuts": trace.rejected_cuts,
            "seconds": round((trace.end or trace.summaries[-1]).seconds, 6),
            "formulation": "arcs" if trace.components else "pairs",
            "root_bound": None if (at_root := root_bound(trace)) is None else _plain(at_root),
            "separation_seconds": separation_seconds(trace),
        }
        if problem.kind == "digraph":
            report["feedback_arcs"] = self.feedback_arcs
        return report

    def __repr__(self) -> str:
        return f"<Result {self.status}: n={self.problem.n}, value={self.value}, bound={self.bound}>"


def _plain(value: float) -> float:
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
