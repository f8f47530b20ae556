"""Solving a table again and again under noise."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from lopviz.analysis import precedence
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import UNWATCHED, Monitor, solve
from lopviz.analysis.parallel import in_parallel
from lopviz.analysis.posing import Pairs, at_least, pose
from lopviz.bands import Bands, Noise, fingerprint
from lopviz.problem import MAX_SECTORS, Arcs, Flags, Floats, InputError, Ints, Problem, positions
from lopviz.question import question_of
from lopviz.trace.options import Options

_SWEEPS = 8  # over the nodes that a tie leaves free


def find_bands(
    hierarchy: Hierarchy,
    noise: Noise,
    monitor: Monitor = UNWATCHED,
    time_limit: float | None = None,
    known: Iterable[Bands] = (),
    cores: int | None = None,
) -> Bands:
    """The bands of a hierarchy's problem, under its requirements; `known` ones if they fit.

    `time_limit` is for each sample. One seed gives the same bands on any number of cores.
    """
    problem, before = hierarchy.problem, hierarchy.before
    for bands in known:
        if bands.noise == noise and bands.is_for(problem, before):
            return bands
    if problem.n > MAX_SECTORS:
        raise InputError(
            f"Bands are found for up to {MAX_SECTORS:,} nodes, and there are {problem.n:,}."
        )
    question, whole = question_of(problem), problem
    if question.threshold:  # noise takes entries across it, in both directions
        whole = pose(problem, replace(question, threshold=0.0)).problem
    sample = _Sampler(problem.labels, whole.weights, question.threshold, before, noise, time_limit)
    found = in_parallel(sample, noise.samples, monitor, f"Solving under {noise}", cores)
    places, linearities, proved = zip(*found, strict=True)
    about = fingerprint(problem, before)
    return Bands(noise, np.array(places, np.int32), np.array(linearities), sum(proved), about)


@dataclass(frozen=True, eq=False)
class _Sampler:
    labels: tuple[str, ...]
    weights: Floats | Arcs
    threshold: float
    before: Pairs
    noise: Noise
    time_limit: float | None

    def __call__(self, index: int, monitor: Monitor) -> tuple[Ints, float, bool]:
        """Each node's place in sample `index`, its linearity, and whether it is proved."""
        random = np.random.default_rng([self.noise.seed, index])
        problem = Problem(self.labels, self._noisy(random))
        trace = solve(problem, Options(before=self.before, time_limit=self.time_limit), monitor)
        matters = problem.matrix != problem.matrix.T
        matters |= precedence.of_pairs(problem.n, self.before)
        order = shuffled_ties(trace.order(len(trace) - 1), matters | matters.T, random)
        linearity = problem.linearity(trace.rounds[-1].best)
        return positions(order), np.nan if linearity is None else linearity, trace.proved

    def _noisy(self, random: np.random.Generator) -> Floats | Arcs:
        weights = self.weights
        entries = weights.weights if isinstance(weights, Arcs) else weights
        entries = entries * np.exp(self.noise.size * random.standard_normal(entries.shape))
        noisy = replace(weights, weights=entries) if isinstance(weights, Arcs) else entries
        return at_least(noisy, self.threshold) if self.threshold else noisy


def shuffled_ties(order: Ints, matters: Flags, random: np.random.Generator) -> Ints:
    """A random ordering in which each pair that `matters` keeps the sides that it has in `order`.

    No noise separates two sectors that do not trade. The solver would break such a tie the same
    way in every sample, and a sector that can stand anywhere would seem firm. So the ordering is
    drawn anew, and then each free node is moved, in turns, to any of the places open to it: a
    Gibbs sampler, under which all the tied orderings become equally likely.
    """
    binding = precedence.of_order(order) & matters
    first, last = precedence.spans(precedence.closure(binding, order))
    if not len(free := np.flatnonzero(first != last)):
        return order
    waiting, drawn = binding.sum(axis=0), []
    for share in random.random(len(order)).tolist():
        ready = np.flatnonzero(waiting == 0)
        drawn.append(node := int(ready[int(share * len(ready))]))
        waiting -= binding[node]
        waiting[node] = -1
    bound_to = {node: matters[node].tolist() for node in free.tolist()}
    turns = np.concatenate([random.permutation(free) for _ in range(_SWEEPS)])
    for node, share in zip(turns.tolist(), random.random(len(turns)).tolist(), strict=True):
        low = high = drawn.index(node)
        del drawn[low]
        while low > 0 and not bound_to[node][drawn[low - 1]]:
            low -= 1
        while high < len(drawn) and not bound_to[node][drawn[high]]:
            high += 1
        drawn.insert(low + int(share * (high - low + 1)), node)
    return np.array(drawn)
