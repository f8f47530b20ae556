"""The proof of a run's bound, made from its trace."""

from __future__ import annotations

import io
import json
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.files import StrPath, write_atomically
from lopviz.problem import InputError
from lopviz.proof.by_arcs import prove_by_arcs
from lopviz.proof.by_pairs import prove_by_pairs
from lopviz.proof.cases import words
from lopviz.proof.checker import FIRST_LINE, written
from lopviz.proof.lemmas import Lemmas
from lopviz.proof.theorem import claimed_gap
from lopviz.proof.verification import Verdict, verify_stream
from lopviz.proof.weights import ExactWeights, tolerance
from lopviz.trace.trace import Trace


@dataclass(frozen=True, eq=False, repr=False)
class Proof:
    """A run's ordering is worth `value`, and no ordering that the run allows is worth over `bound`.

    `confirms_run` is whether that is all that the run claims, within its documented tolerance. It
    is False for a run that claims too much, and may be where the last LP is too large to solve.
    """

    trace: Trace
    value: Fraction
    bound: Fraction
    confirms_run: bool
    pieces: list[str]  # of the file's text

    def save(self, path: StrPath) -> None:
        with write_atomically(path) as stream:
            stream.writelines(piece.encode() for piece in self.pieces)

    def verify(self, monitor: Monitor = UNWATCHED) -> Verdict:
        """Put the text to the checker, and compare its instance with the run's."""
        text = "".join(self.pieces).encode()
        verdict = verify_stream(io.BytesIO(text), len(text), monitor)
        return verdict.about(self.trace.problem, self.trace.solver_options.before, monitor.poll)

    @property
    def remark(self) -> str:
        """A sentence on how the proof differs from what the run claims; empty if it does not."""
        if self.bound == self.value or (self.confirms_run and not self.trace.proved):
            return ""
        gap = written(self.bound - self.value)
        if self.confirms_run:
            return f"The weights have no common unit, and the proof leaves a gap of {gap}."
        return f"The proof does not reach the run's bound: it shows only {written(self.bound)}."


def prove(trace: Trace, monitor: Monitor = UNWATCHED) -> Proof:
    """Prove the bound of a run as far as it has come. The trace must not grow meanwhile.

    >>> from lopviz import solve
    >>> proof = prove(solve([[0, 0.3, 0], [0, 0, 0.2], [0.1, 0, 0]]).trace)
    >>> proof.bound, proof.verify().optimal
    (Fraction(1, 2), True)
    """
    if not len(trace):
        raise InputError("The run has no rounds, so there is no bound to prove.")

    def progress(index: int) -> None:
        monitor.progress(index, len(trace), "Making the proof")

    progress(0)
    weights, lemmas = ExactWeights(trace.problem), Lemmas(monitor.poll)
    by_formulation = prove_by_arcs if trace.components else prove_by_pairs
    theorem = by_formulation(trace, weights, lemmas, monitor.poll, progress)
    loss = sum(weights.backward(trace.order(len(trace) - 1)).values())
    value = (weights.most - loss) * weights.step
    bound = (weights.most - theorem.least) * weights.step
    pieces = [
        *_statement(trace, weights, value, bound),
        *lemmas.lines,
        f"theorem {written(theorem.unit * weights.step)}\n",
        *theorem.lines,
        "end\n",
    ]
    allowed = claimed_gap(trace, len(trace) - 1, weights) + tolerance(list(weights.net.values()))
    return Proof(trace, value, bound, loss - theorem.least <= allowed, pieces)


def _statement(
    trace: Trace, weights: ExactWeights, value: Fraction, bound: Fraction
) -> Iterator[str]:
    problem = trace.problem
    yield f"{FIRST_LINE}\n"
    for remark in filter(None, [problem.name, problem.question]):
        yield f"# {json.dumps(remark)}\n"
    yield "".join(f"node {json.dumps(label)}\n" for label in problem.labels)
    yield "".join(f"weight {i} {j} {text}\n" for (i, j), text in weights.texts.items())
    yield f"total {written(weights.total * weights.step)}\n"
    yield "".join(f"require {i} {j}\n" for i, j in trace.solver_options.before)
    yield f"order {words(trace.order(len(trace) - 1).tolist())}\n"
    yield f"value {written(value)}\nbound {written(bound)}\n"
