"""The store of a run's events, and what can be looked up in it for any round."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from lopviz.polyhedra.batch import CutBatch
from lopviz.polyhedra.point import AnyPoint, ArcPoint, Point
from lopviz.problem import Floats, Ints, Problem
from lopviz.trace.events import (
    Component,
    End,
    Event,
    Fixing,
    Outcome,
    Reason,
    Reordering,
    Round,
    Status,
)
from lopviz.trace.options import Options
from lopviz.trace.store import RoundStore
from lopviz.trace.tree import TreeNode, grow, path_to
from lopviz.trace.work import Work


class Summary(NamedTuple):
    """The part of a round that views of the whole run need. It always stays in memory."""

    node: int
    outcome: Outcome
    family: str  # of the first cuts added; "" if none were
    first_cut: int  # the number of the first cut added in this round
    added: int
    rows: int
    seconds: float


class Curves(NamedTuple):
    """One entry for each round; `lp_value` is NaN where a round has none."""

    lp_value: Floats
    bound: Floats
    best: Floats


class Trace:
    """A run, finished or still growing. Rounds are indexed from 0; users see them from 1.

    One thread appends. The options may be given in their JSON form.
    """

    def __init__(self, problem: Problem, options: Options | Mapping[str, Any]) -> None:
        self.problem = problem
        self.solver_options = (
            options if isinstance(options, Options) else Options.from_json(options)
        )
        self.work = Work()  # set it before saving
        self.rounds = RoundStore()
        self.summaries: list[Summary] = []
        self.tree: list[TreeNode] = []
        self.components: list[Component] = []
        self.end: End | None = None
        self.cuts: Counter[str] = Counter()  # added, by family
        self.rejected_cuts = 0
        self._component_starts: list[int] = []
        self._curves = array("d")
        self._dropped_in = array("i")  # by cut number; −1 while the cut is in the LP
        self._reordered_in: list[int] = []
        self._reorderings: list[Reordering] = []
        self._permanent_in: list[int] = []

    def __len__(self) -> int:
        return len(self.summaries)

    @property
    def options(self) -> dict[str, Any]:
        """A copy of `solver_options` as a dict, for programs outside lopviz."""
        return self.solver_options.to_json()

    @property
    def proved(self) -> bool:
        """Whether the run has ended with its best ordering proved optimal."""
        return self.end is not None and self.end.status is Status.OPTIMAL

    @property
    def spilled(self) -> bool:
        """Whether the run has grown so long that its older rounds are kept on disk."""
        return self.rounds.spilled > 0

    def append(self, event: Event) -> None:
        if isinstance(event, Round):
            self._append_round(event)
        elif isinstance(event, Component):
            self.components.append(event)
            self._component_starts.append(len(self))
        else:
            self.end = event

    def _append_round(self, event: Round) -> None:
        index, first_cut, added = len(self), len(self._dropped_in), event.added
        grow(self.tree, index, event)
        if event.dropped is not None:
            np.frombuffer(self._dropped_in, np.intc)[event.dropped] = index
        for batch in added:
            self.cuts[batch.family] += len(batch)
            self._dropped_in.extend(array("i", [-1]) * len(batch))
        self.rejected_cuts += sum(len(found.rejected) for found in event.findings)
        if event.reordering is not None:
            self._reorderings.append(event.reordering)
            self._reordered_in.append(index)
        if any(fixing.permanent for fixing in event.fixings):
            self._permanent_in.append(index)
        lp_value = np.nan if event.lp_value is None else event.lp_value
        self._curves.extend((lp_value, event.bound, event.best))
        self.rounds.append(event)
        family = added[0].family if added else ""
        count = len(self._dropped_in) - first_cut
        self.summaries.append(
            Summary(event.node, event.outcome, family, first_cut, count, event.rows, event.seconds)
        )

    def events(self) -> Iterator[Event]:
        """The events as they came."""
        starts = dict(zip(self._component_starts, self.components, strict=False))
        for index in range(len(self)):
            if index in starts:
                yield starts[index]
            yield self.rounds[index]
        if self.end is not None:
            yield self.end

    def before(self, index: int) -> Trace:
        """A new, unfinished trace of all that came before round `index`."""
        prefix = Trace(self.problem, self.solver_options)
        for event in self.events():
            if isinstance(event, End) or (isinstance(event, Round) and len(prefix) == index):
                break
            prefix.append(event)
        return prefix

    def curves(self, rounds: int | None = None) -> Curves:
        """Those of the first so many rounds, or of all."""
        rounds = len(self) if rounds is None else rounds
        return Curves(*np.array(self._curves[: 3 * rounds]).reshape(-1, 3).T)

    def component_index(self, index: int) -> int | None:
        """Which of `components` round `index` works on; None in the pair formulation."""
        return bisect_right(self._component_starts, index) - 1 if self.components else None

    def point(self, index: int) -> AnyPoint:
        """Exactly the point that the routines saw in round `index`."""
        values = self.rounds[index].values.unpack()
        which = self.component_index(index)
        if which is None:
            return Point.from_pairs(self.problem.n, values)
        component = self.components[which]
        return ArcPoint(self.problem.n, component.tails, component.heads, values)

    def order(self, index: int) -> Ints:
        """The best ordering known after round `index`, as node indices from first to last."""
        order = np.arange(self.problem.n)
        for change in self._reorderings[: bisect_right(self._reordered_in, index)]:
            order[change.start : change.start + len(change.nodes)] = change.nodes
        return order

    def dropped_in(self, first_cut: int, count: int) -> Ints:
        """For these cuts, the round that took each out of the LP, or −1."""
        return np.array(self._dropped_in[first_cut : first_cut + count], np.intc)

    def lp_rows(self, index: int) -> Iterator[tuple[Ints, CutBatch]]:
        """The cuts in the LP of round `index`, with their numbers; `len(self)` is the next LP."""
        which = self.component_index(index)
        start = 0 if which is None else self._component_starts[which]
        if start >= index:
            return
        last = self.summaries[index - 1]
        dropped = self.dropped_in(0, last.first_cut + last.added)
        alive = (dropped < 0) | (dropped >= index)
        for earlier in range(start, index):
            summary = self.summaries[earlier]
            number = summary.first_cut
            if alive[number : number + summary.added].any():
                for batch in self.rounds[earlier].added:
                    kept = np.flatnonzero(alive[number : number + len(batch)])
                    if len(kept):
                        yield kept + number, batch.take(kept)
                    number += len(batch)

    def node_bound(self, node: int, index: int) -> float:
        """The bound of a tree node as it is known after round `index`."""
        step = self.tree[node]
        if step.first_round is None or (step.last_round is not None and step.last_round <= index):
            return step.bound
        if step.first_round <= index:
            at = next(k for k in range(index, -1, -1) if self.summaries[k].node == node)
            return self.rounds[at].node_bound
        return next(c.bound for c in self.rounds[step.opened].children if c.node == node)

    def fixings(self, node: int, index: int) -> list[tuple[int, Fixing]]:
        """What is fixed in tree node `node` after round `index`, each with the round that did it.

        The branches that lead to the node are among them.
        """
        rounds = set(self._permanent_in)
        path = path_to(self.tree, node)
        found = []
        for step in path[1:]:
            branch = Fixing(np.array([step.arc]), Reason.BRANCHING, False, False)
            found.append((step.opened, branch))
            if step.first_round is not None and step.last_round is not None:
                rounds.update(range(step.first_round, step.last_round + 1))
        on_path = {step.id for step in path}
        for earlier in sorted(rounds):
            if earlier <= index and self.component_index(earlier) == self.component_index(index):
                event = self.rounds[earlier]
                local = event.node in on_path
                found += [(earlier, f) for f in event.fixings if f.permanent or local]
        return sorted(found, key=lambda entry: (entry[0], entry[1].reason is Reason.BRANCHING))
