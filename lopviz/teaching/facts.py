"""The numbers of a run that a caption can ask for as {name}. Nothing in a caption is evaluated."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from lopviz.explaining.featured import featured_cut
from lopviz.polyhedra.cut import Cut
from lopviz.problem import InputError
from lopviz.text import elide, number, percent
from lopviz.trace.events import Reason, Round
from lopviz.trace.sentence import sentence
from lopviz.trace.trace import Trace

_BRACES = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")


@dataclass(frozen=True)
class _At:
    trace: Trace
    index: int

    @property
    def round(self) -> Round:
        return self.trace.rounds[self.index]

    @property
    def optimum(self) -> float | None:
        return self.trace.rounds[-1].best if self.trace.proved else None

    @property
    def cut(self) -> Cut | None:
        return featured_cut(self.trace, self.index)

    def label(self, node: int) -> str:
        return elide(self.trace.problem.labels[node], 48)

    def share(self, value: float) -> str | None:
        linearity = self.trace.problem.linearity(value)
        return None if linearity is None else percent(linearity)

    def input_value(self) -> float:
        return self.trace.problem.value(np.arange(self.trace.problem.n))

    def backward_arcs(self) -> int:
        return int((~self.trace.problem.forward(self.trace.order(self.index))).sum())

    def branch(self, end: int) -> str | None:
        return self.label(self.round.children[0].arc[end]) if self.round.children else None

    def fixed(self, reason: Reason) -> int:
        return sum(len(fixing.arcs) for fixing in self.round.fixings if fixing.reason is reason)


def _magnitude(amount: int) -> str:
    """
    >>> _magnitude(720), _magnitude(math.factorial(71))
    ('720', '8.5 × 10¹⁰¹')
    """
    if amount < 10**15:
        return f"{amount:,}"
    exponent = int(math.log10(amount))
    raised = str(exponent).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{amount // 10 ** (exponent - 1) / 10:g} × 10{raised}"


# A fact is None where the run or the round does not have it.
FACTS: dict[str, Callable[[_At], float | str | None]] = {
    "n": lambda at: at.trace.problem.n,
    "arcs": lambda at: len(at.trace.problem.arcs),
    "pairs": lambda at: math.comb(at.trace.problem.n, 2),
    "triangles": lambda at: 2 * math.comb(at.trace.problem.n, 3),
    "orderings": lambda at: _magnitude(math.factorial(at.trace.problem.n)),
    "total": lambda at: at.trace.problem.total,
    "input_value": _At.input_value,
    "input_share": lambda at: at.share(at.input_value()),
    "optimum": lambda at: at.optimum,
    "rounds": lambda at: len(at.trace),
    "tree_nodes": lambda at: len(at.trace.tree),
    "dicycles": lambda at: at.trace.cuts["dicycle"],
    "ladders": lambda at: at.trace.cuts["ladder"],
    "fences": lambda at: at.trace.cuts["fence"],
    "round": lambda at: at.index + 1,
    "sentence": lambda at: sentence(at.trace, at.index),
    "lp": lambda at: at.round.lp_value,
    "bound": lambda at: at.round.bound,
    "best": lambda at: at.round.best,
    "gap": lambda at: number(at.round.bound - at.round.best, 2),
    "share": lambda at: at.share(at.round.best),
    "lost": lambda at: at.trace.problem.total - at.round.best,
    "backward_arcs": _At.backward_arcs,
    "first": lambda at: at.label(at.trace.order(at.index)[0]),
    "last": lambda at: at.label(at.trace.order(at.index)[-1]),
    "rows": lambda at: at.round.rows,
    "fractional": lambda at: at.round.fractional,
    "violated": lambda at: sum(found.violated for found in at.round.findings),
    "added": lambda at: at.trace.summaries[at.index].added,
    "cut_sum": lambda at: cut.lhs(at.trace.point(at.index)) if (cut := at.cut) else None,
    "cut_rhs": lambda at: cut.rhs if (cut := at.cut) else None,
    "branch_first": lambda at: at.branch(0),
    "branch_second": lambda at: at.branch(1),
    "fixed_by_cost": lambda at: at.fixed(Reason.REDUCED_COST),
    "fixed_by_transitivity": lambda at: at.fixed(Reason.TRANSITIVITY),
}


def check_caption(text: str) -> None:
    """Refuse a caption that no run could fill."""
    for match in _BRACES.finditer(text):
        if len(match[0]) == 1:
            raise InputError(f"A “{match[0]}” stands alone; write it twice to show it as it is.")
        if match[1] is not None and match[1] not in FACTS:
            near = get_close_matches(match[1], FACTS, 1)
            hint = f"did you mean {{{near[0]}}}?" if near else f"there are {', '.join(FACTS)}."
            raise InputError(f"There is no placeholder {match[0]}; {hint}")


def fill(text: str, trace: Trace, index: int) -> str:
    """A checked caption, with the facts of round `index`."""

    def fact(match: re.Match[str]) -> str:
        if match[1] is None:
            return match[0][0]
        value = FACTS[match[1]](_At(trace, index))
        if value is None:
            raise InputError(f"{match[0]} has no value in round {index + 1} of this run.")
        return value if isinstance(value, str) else number(value)

    return _BRACES.sub(fact, text)
