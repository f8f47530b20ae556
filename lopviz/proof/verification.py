"""The checker's verdict on a proof, and whether the proof is about a given instance."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, BinaryIO

from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.posing import Posed
from lopviz.analysis.requests import Request
from lopviz.files import StrPath, describe
from lopviz.polyhedra.cut import Arc
from lopviz.problem import InputError, Problem
from lopviz.proof import checker
from lopviz.proof.checker import written
from lopviz.separation.routine import Poll, never_stop
from lopviz.text import count, elide, listing
from lopviz.trace.file import is_saved_run, load


@dataclass(frozen=True, repr=False)
class Verdict:
    """If the proof `holds`, `order` is worth `value`, and no ordering is worth more than `bound`.

    Only orderings count that obey `before`. If it does not hold, `reason` is a sentence on why.
    """

    statement: checker.Statement | None  # what is proved
    reason: str = ""

    @property
    def holds(self) -> bool:
        return self.statement is not None

    def __bool__(self) -> bool:
        return self.holds

    @property
    def value(self) -> Fraction | None:
        return None if self.statement is None else self.statement.value

    @property
    def bound(self) -> Fraction | None:
        return None if self.statement is None else self.statement.bound

    @property
    def gap(self) -> Fraction | None:
        return None if self.statement is None else self.statement.bound - self.statement.value

    @property
    def order(self) -> list[str]:
        """The labels, first to last."""
        if (proved := self.statement) is None:
            return []
        return [proved.labels[node] for node in proved.order]

    @property
    def before(self) -> list[tuple[str, str]]:
        """Pairs of labels, of which the first is required to precede the second."""
        if (proved := self.statement) is None:
            return []
        return [(proved.labels[i], proved.labels[j]) for i, j in proved.required]

    @property
    def optimal(self) -> bool:
        return self.gap == 0

    def about(
        self, problem: Problem, before: Iterable[Arc] = (), poll: Poll = never_stop
    ) -> Verdict:
        """The verdict on the proof as one for `problem`, with the requirements `before`."""
        if self.statement and (difference := _difference(self.statement, problem, before, poll)):
            return Verdict(None, f"It is about another instance: {difference}.")
        return self

    def about_file(self, file: StrPath, request: Request, posed: Posed) -> Verdict:
        """As `about`, where `posed` is `request` put to `file`.

        Solving a saved run again drops its requirements, so a proof may be with or without them.
        """
        if self.before and request.is_empty and is_saved_run(file):
            run = load(file)
            return self.about(run.problem, run.solver_options.before)
        return self.about(posed.problem, posed.before)

    def to_json(self) -> dict[str, Any]:
        """What `lopviz verify --json` prints, but for `proof` and `file`."""
        figures = {"value": self.value, "bound": self.bound, "gap": self.gap}
        return {
            "holds": self.holds,
            "optimal": self.optimal,
            **{key: None if exact is None else written(exact) for key, exact in figures.items()},
            "order": self.order,
            "before": [list(pair) for pair in self.before],
            "reason": self.reason or None,
        }

    def __str__(self) -> str:
        if self.value is None or self.bound is None:
            return f"The proof does not hold. {self.reason}"
        text = f"The proof holds. Its ordering of {count(len(self.order), 'node')} is worth "
        text += written(self.value)
        pairs = [_precedence(*pair) for pair in self.before]
        others = f"no ordering with {listing(pairs)}" if pairs else "no ordering"
        if self.optimal:
            return f"{text}, and is optimal: {others} is worth more."
        gap = written(self.bound - self.value)
        return f"{text}, and {others} is worth more than {written(self.bound)}. The gap is {gap}."

    def __repr__(self) -> str:
        return f"<Verdict: {self}>"


def verify_file(path: StrPath, monitor: Monitor = UNWATCHED) -> Verdict:
    """Check the proof at `path`. Raises `InputError` if the file is no proof."""
    try:
        with Path(path).open("rb") as stream:
            return verify_stream(stream, os.fstat(stream.fileno()).st_size, monitor)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {describe(error)}.") from error
    except checker.NotAProof as fault:
        if Path(path).is_file() and is_saved_run(path):
            raise InputError(f"{path} is a saved run, and no proof.") from None
        raise InputError(f"{path} is no proof. {fault}") from None
    except MemoryError:
        raise InputError(f"{path} is too large to be checked in the memory that is free.") from None


def verify_stream(stream: BinaryIO, size: int, monitor: Monitor) -> Verdict:
    def progress(done: int) -> None:
        monitor.progress(done, size, "Checking the proof")

    try:
        return Verdict(checker.check(stream, progress))
    except checker.DoesNotHold as fault:
        return Verdict(None, str(fault))


def _difference(
    proved: checker.Statement, problem: Problem, before: Iterable[Arc], poll: Poll
) -> str:
    """The first that is found, or "". Nodes are matched by their labels."""
    labels = proved.labels
    node_of = {label: node for node, label in enumerate(labels)}
    if lacking := [label for label in problem.labels if label not in node_of]:
        return f"the proof has no node {_quoted(lacking[0])}"
    if extra := node_of.keys() - problem.labels:
        return f"only the proof has the node {_quoted(min(extra))}"

    nodes, arcs = [node_of[label] for label in problem.labels], problem.arcs
    listed = zip(arcs.tails.tolist(), arcs.heads.tolist(), arcs.weights.tolist(), strict=True)
    given = {(nodes[i], nodes[j]): weight for i, j, weight in listed}
    for i, j in given | proved.weights:
        poll()
        ours, theirs = proved.weights.get((i, j), Fraction(0)), Fraction(repr(given.get((i, j), 0)))
        if ours != theirs:
            arc = f"from {_quoted(labels[i])} to {_quoted(labels[j])}"
            return f"the weight {arc} is {written(ours)} in the proof, not {written(theirs)}"

    required = {(nodes[i], nodes[j]) for i, j in before}
    if differing := required ^ set(proved.required):
        i, j = min(differing)
        who = "the proof does not require" if (i, j) in required else "only the proof requires"
        return f"{who} {_precedence(labels[i], labels[j])}"
    return ""


def _precedence(first: str, second: str) -> str:
    return f"{_quoted(first)} before {_quoted(second)}"


def _quoted(label: str) -> str:
    """A proof may come from anyone, so its labels get no say in what a terminal shows."""
    return f"“{''.join(c if c.isprintable() else '?' for c in elide(label, 60))}”"
