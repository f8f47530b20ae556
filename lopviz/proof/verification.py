"""The checker's verdict on a proof, and whether the proof is about a given instance."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, BinaryIO

from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.files import StrPath, describe
from lopviz.polyhedra.cut import Arc
from lopviz.problem import InputError, Problem
from lopviz.proof import checker
from lopviz.proof.checker import written
from lopviz.text import count, elide, listing


@dataclass(frozen=True)
class Verdict:
    """If the proof `holds`, `order` is worth `value`, and no ordering is worth more than `bound`.

    Only orderings count that obey `before`. If it does not hold, `reason` is a sentence on why.
    """

    holds: bool
    value: Fraction | None = None
    bound: Fraction | None = None
    order: tuple[str, ...] = ()
    before: tuple[tuple[str, str], ...] = ()
    reason: str = ""

    def __bool__(self) -> bool:
        return self.holds

    @property
    def gap(self) -> Fraction | None:
        return None if self.value is None or self.bound is None else self.bound - self.value

    @property
    def optimal(self) -> bool:
        return self.gap == 0

    def to_json(self) -> dict[str, Any]:
        """What `lopviz verify --json` prints, but for `proof` and `file`."""
        figures = {"value": self.value, "bound": self.bound, "gap": self.gap}
        return {
            "holds": self.holds,
            "optimal": self.optimal,
            **{key: None if exact is None else written(exact) for key, exact in figures.items()},
            "order": list(self.order),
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


def verify_file(
    path: StrPath,
    problem: Problem | None = None,
    before: Iterable[Arc] = (),
    monitor: Monitor = UNWATCHED,
) -> Verdict:
    """Check the proof at `path`, and that it is about `problem` with the requirements `before`.

    Raises `InputError` if the file is no proof.
    """
    try:
        with Path(path).open("rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            return verify_stream(stream, size, problem, before, monitor)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {describe(error)}.") from error
    except checker.NotAProof as fault:
        raise InputError(f"{path} is no proof. {fault}") from None
    except MemoryError:
        raise InputError(f"{path} is too large to be checked in the memory that is free.") from None


def verify_stream(
    stream: BinaryIO, size: int, problem: Problem | None, before: Iterable[Arc], monitor: Monitor
) -> Verdict:
    try:
        proved = checker.check(
            stream, lambda done: monitor.progress(done, size, "Checking the proof")
        )
    except checker.DoesNotHold as fault:
        return Verdict(False, reason=str(fault))
    if problem is not None and (difference := _difference(proved, problem, before)):
        return Verdict(False, reason=f"It is about another instance: {difference}.")
    labels = proved.labels
    order = tuple(labels[node] for node in proved.order)
    required = tuple((labels[i], labels[j]) for i, j in proved.required)
    return Verdict(True, proved.value, proved.bound, order, required)


def _difference(proved: checker.Statement, problem: Problem, before: Iterable[Arc]) -> str:
    """The first that is found, or "". Nodes are matched by their labels."""
    labels = proved.labels
    node_of = {label: node for node, label in enumerate(labels)}
    if lacking := [label for label in problem.labels if label not in node_of]:
        return f"the proof has no node {_quoted(lacking[0])}"
    if extra := node_of.keys() - problem.labels:
        return f"only the proof has the node {_quoted(min(extra))}"

    nodes, arcs = [node_of[label] for label in problem.labels], problem.arcs
    listed = zip(arcs.tails.tolist(), arcs.heads.tolist(), arcs.weights.tolist(), strict=True)
    given = {(nodes[i], nodes[j]): Fraction(repr(weight)) for i, j, weight in listed}
    for i, j in given | proved.weights:
        ours, theirs = (each.get((i, j), Fraction(0)) for each in (proved.weights, given))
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
