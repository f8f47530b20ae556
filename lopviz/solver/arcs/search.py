"""Orderings of a sparse digraph: rounding an LP's point, and local search by shifts."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

import numpy as np

from lopviz.polyhedra.digraph import strong_components
from lopviz.problem import Arcs, Flags, Floats, Ints, positions
from lopviz.separation.routine import Interrupted, Poll

_THRESHOLDS = (0.0, 0.4, 0.6, 0.8, 0.999)
_COLOURS = 24  # nodes that get none of so many colours take turns by lot
_WIDTH = 4_000  # arcs that an annealing sweep treats at once, in copies of a small digraph
_SWEEPS = 12  # of annealing, for each unit of effort
_WORK = 100_000  # arcs swept, at most, for each unit of effort


class RankSearch:
    """Works on ranks: rank[v] is the place of node v. Parallel arcs and loops are allowed."""

    def __init__(self, n: int, arcs: Arcs, seed: int) -> None:
        proper = arcs.tails != arcs.heads
        self._n, self._proper = n, proper
        self._arcs = Arcs(arcs.tails[proper], arcs.heads[proper], arcs.weights[proper])
        self._random = np.random.default_rng(seed)

    def loss(self, rank: Ints) -> float:
        """The weight that goes against the ordering."""
        arcs = self._arcs
        return float(arcs.weights[rank[arcs.tails] > rank[arcs.heads]].sum())

    def by_degree(self) -> Ints:
        """The nodes that send the largest share of their weight come first."""
        arcs, n = self._arcs, self._n
        sent, taken = (np.bincount(ends, arcs.weights, n) for ends in (arcs.tails, arcs.heads))
        share = np.divide(taken, sent + taken, out=np.zeros(n), where=sent + taken > 0)
        return positions(np.argsort(share, kind="stable"))

    def rounded(self, x: Floats, best: Ints) -> Ints:
        """Give up ever larger values of `x`, but only where dicycles are left.

        What is still cyclic in the end is ordered as in `best`. So every arc of value 1 goes with
        the ordering if those arcs are acyclic.
        """
        x, tails, heads = x[self._proper], self._arcs.tails, self._arcs.heads
        levels: list[Ints] = [best]
        for threshold in _THRESHOLDS:
            kept = x > threshold
            if kept.all() and len(levels) > 1:
                continue
            x, tails, heads = x[kept], tails[kept], heads[kept]
            levels.insert(1, component := strong_components(self._n, tails, heads))
            kept = component[tails] == component[heads]
            x, tails, heads = x[kept], tails[kept], heads[kept]
            if not len(x):
                break
        return positions(np.lexsort(levels))

    @cached_property
    def _shifter(self) -> _Shifter:
        return _Shifter(self._n, self._arcs, self._random)

    def descend(self, rank: Ints, patience: int, sweeps: int, poll: Poll) -> Ints:
        """Shift nodes to their best places, until `patience` sweeps running have gained nothing."""
        least, idle = self.loss(rank), 0
        with suppress(Interrupted):
            trial = rank
            for _ in range(sweeps if least else 0):
                trial = self._shifter.sweep(trial, 0.0, poll)
                idle += 1
                if (loss := self.loss(trial)) < least:
                    rank, least, idle = trial, loss, 0
                if idle >= patience:
                    break
        return rank

    def anneal(self, starts: list[Ints], effort: int, poll: Poll) -> Ints:
        """Warm these orderings and let them cool; gives the best that was seen."""
        arcs, n, m = self._arcs, self._n, len(self._arcs)
        rank = min(starts, key=self.loss)
        least = self.loss(rank)
        if not least:
            return rank
        copies = min(max(_WIDTH // m, 1), 8)
        shift = np.repeat(np.arange(copies) * n, m)
        tails, heads = np.tile(arcs.tails, copies) + shift, np.tile(arcs.heads, copies) + shift
        weights = np.tile(arcs.weights, copies)
        shifter = _Shifter(copies * n, Arcs(tails, heads, weights), self._random)
        trial = np.concatenate([starts[k % len(starts)] + k * n for k in range(copies)])
        sweeps = max(min(_SWEEPS, n // 4, _WORK // m), 1) * effort
        typical = float(np.median(arcs.weights[rank[arcs.tails] > rank[arcs.heads]]))
        with suppress(Interrupted):
            for heat in typical * np.linspace(0.35, 0.1, sweeps):
                trial = shifter.sweep(trial, heat, poll)
                losses = (weights * (trial[tails] > trial[heads])).reshape(copies, m).sum(axis=1)
                if losses.min() < least:
                    least = float(losses.min())
                    rank = positions(np.argsort(trial.reshape(copies, n)[losses.argmin()]))
        return self.descend(rank, 3, effort, poll)


class _Shifter:
    """Nodes of one colour share no arc, so they can all be shifted at once."""

    def __init__(self, n: int, arcs: Arcs, random: np.random.Generator) -> None:
        self._n, self._random = n, random
        # An entry for each end of an arc: what its node gains by standing behind the other end.
        own = np.concatenate([arcs.tails, arcs.heads]).astype(np.intp)
        other = np.concatenate([arcs.heads, arcs.tails]).astype(np.intp)
        gain = np.concatenate([-arcs.weights, arcs.weights])
        self._classes: list[_Class] = []
        self._rest = own, other, gain
        self._coloured = False

    def _independent(self, passes: int) -> tuple[_Class, Flags]:
        """Uncoloured nodes of which no two share an arc, and which entries are theirs."""
        own, other, gain = self._rest
        lot = self._random.permutation(self._n)
        chosen, free = np.zeros(self._n, bool), np.zeros(self._n, bool)
        free[own] = True
        first, second = own, other
        for _ in range(passes):
            both = free[first] & free[second]
            first, second = first[both], second[both]
            wins = free.copy()
            wins[first[lot[first] < lot[second]]] = False
            chosen |= wins
            free &= ~wins
            free[second[wins[first]]] = False
        theirs = chosen[own]
        return _Class(own[theirs], other[theirs], gain[theirs], self._n), theirs

    def sweep(self, rank: Ints, heat: float, poll: Poll) -> Ints:
        """Shift each node to a best place, by lot; with `heat`, at times to a worse one."""
        while len(self._rest[0]) and len(self._classes) < _COLOURS:
            poll()
            members, theirs = self._independent(3)
            self._classes.append(members)
            own, other, gain = self._rest
            self._rest = own[~theirs], other[~theirs], gain[~theirs]
        place = np.append((rank + 1.0) / (self._n + 1), 0.0)
        for members in self._classes + [self._independent(1)[0] for _ in self._rest[0][:3]]:
            poll()
            members.shift(place, heat, self._random)
        return positions(np.argsort(place[:-1]))


class _Class:
    """Each node has a run of entries: one for the front, at place 0, and one for each arc."""

    def __init__(self, own: Ints, other: Ints, gain: Floats, front: int) -> None:
        self._nodes, owner, degree = np.unique(own, return_inverse=True, return_counts=True)
        runs = np.arange(len(self._nodes))
        by_owner = np.argsort(np.concatenate([runs, owner]), kind="stable")
        self._owner = np.repeat(runs, degree + 1)
        self._other = np.concatenate([np.full(len(runs), front), other])[by_owner]
        # In shares of the node's own weight, so that a light node is not lost beside heavy ones.
        scale = np.bincount(owner, np.abs(gain))
        total = np.bincount(owner, gain / scale[owner])
        self._gain = np.concatenate([-np.roll(total, 1), gain / scale[owner]])[by_owner]
        self._scale = scale[self._owner].clip(1e-12 * scale.max())
        self._starts = np.cumsum(degree + 1) - degree - 1

    def shift(self, place: Floats, heat: float, random: np.random.Generator) -> None:
        keys = place[self._other] + self._owner
        turn = keys.argsort()
        keys = keys[turn]
        room = -keys
        room[:-1] += keys[1:]
        room[-1] += len(self._nodes)
        score = self._gain[turn].cumsum()
        if heat:  # the greatest under Gumbel's noise is a draw from Boltzmann's distribution
            score -= np.log(random.standard_exponential(len(keys)) + 1e-300) * (heat / self._scale)
        else:
            score += random.random(len(keys)) * 1e-9
        score[room <= 0] = -np.inf  # between two arcs to the same node
        chosen = np.zeros(len(self._nodes), np.intp)
        best = np.flatnonzero(score == np.maximum.reduceat(score, self._starts)[self._owner])
        chosen[self._owner[best]] = best
        inside = random.uniform(0.05, 0.95, len(chosen))
        place[self._nodes] = keys[chosen] - self._owner[chosen] + room[chosen] * inside
