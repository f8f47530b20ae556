"""How far a position can be trusted: the optimal orderings of a table under random noise."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Real

import numpy as np

from lopviz.problem import Flags, Floats, InputError, Ints, Problem
from lopviz.question import figures_of
from lopviz.text import count, percent

FIRM = 0.95  # the share of the samples in which a firm precedence holds
MAX_NOISE, MAX_SAMPLES = 2.0, 100_000


@dataclass(frozen=True)
class Noise:
    """Each of `samples` tables has each entry times exp(size · Z), with Z standard normal."""

    size: float = 0.05
    samples: int = 200
    seed: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.size, Real) or not 0 <= self.size <= MAX_NOISE:
            raise InputError(
                f"The noise must be from 0 to {MAX_NOISE:g}, where 0.05 means about 5 %, "
                f"not {self.size!r}."
            )
        if not isinstance(self.samples, Integral) or not 1 <= self.samples <= MAX_SAMPLES:
            raise InputError(
                f"The samples must be a whole number from 1 to {MAX_SAMPLES:,}, "
                f"not {self.samples!r}."
            )
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"The seed must be a whole number from 0, not {self.seed!r}.")
        for name, kind in (("size", float), ("samples", int), ("seed", int)):
            object.__setattr__(self, name, kind(getattr(self, name)))

    def __str__(self) -> str:
        """
        >>> str(Noise())
        '5 % noise, 200 samples'
        """
        return f"{percent(self.size)} noise, {count(self.samples, 'sample')}"

    @property
    def assumptions(self) -> str:
        """What the model takes for granted, for whoever quotes a band."""
        return (
            f"The noise multiplies each entry by exp({self.size:g}·Z), with Z standard normal and "
            "drawn anew for each. So errors are independent and equal in proportion, zeros and "
            "signs are certain, and rows and columns are not balanced again. A band shows "
            "sensitivity to such errors; it is no confidence interval."
        )


@dataclass(frozen=True, eq=False)
class Bands:
    """The best ordering of each sample. Places count from 0, and arrays go by node."""

    noise: Noise
    places: Ints  # [sample, node]
    linearities: Floats  # of each sample's own weights; NaN where it has no meaning
    proved: int  # how many of the orderings are proved optimal
    about: str  # the `fingerprint` of what was solved

    def is_for(self, problem: Problem, before: Sequence[tuple[int, int]] = ()) -> bool:
        return self.places.shape[1] == problem.n and self.about == fingerprint(problem, before)

    @cached_property
    def percentiles(self) -> Ints:
        """The rows `low`, `median` and `high`."""
        return _percentiles(self.places)

    @property
    def low(self) -> Ints:
        """The 5th percentile. With `high`, the 95th, it holds 90 % of the samples or more."""
        return self.percentiles[0]

    @property
    def median(self) -> Ints:
        return self.percentiles[1]

    @property
    def high(self) -> Ints:
        return self.percentiles[2]

    def among(self, nodes: Ints) -> Ints:
        """The `percentiles` of these nodes' ranks among themselves."""
        return _percentiles(self.places[:, nodes].argsort(axis=1).argsort(axis=1))

    @cached_property
    def precedes(self) -> Floats:
        """[i, j] is the share of the samples in which i stands before j."""
        times = np.zeros((self.places.shape[1],) * 2, np.int32)
        for place in self.places:
            times += place[:, None] < place
        return times / len(self.places)

    @property
    def firm(self) -> Flags:
        """[i, j] says that i stands before j in nearly all samples."""
        return self.precedes >= FIRM

    @property
    def firm_share(self) -> float:
        """Of all pairs of nodes, the share that is firm one way or the other."""
        n = self.places.shape[1]
        return float(self.firm.sum()) / (n * (n - 1) // 2) if n > 1 else 1.0

    @property
    def linearity(self) -> tuple[float, float] | None:
        """The 5th and 95th percentile of the degree of linearity, if every sample has one."""
        if np.isnan(self.linearities).any():
            return None
        low, _, high = _percentiles(self.linearities).tolist()
        return low, high

    @property
    def caveats(self) -> list[str]:
        """Why these bands deserve less trust than usual."""
        said = []
        if unproved := self.noise.samples - self.proved:
            said.append(
                f"{unproved:,} of {count(self.noise.samples, 'sample')} met the time limit, so "
                "the bands rest in part on orderings that are not proved optimal."
            )
        if self.noise.samples <= 20:
            said.append("With 20 samples or fewer, a band is just the first and last place seen.")
        return said


def _percentiles(samples: np.ndarray) -> np.ndarray:
    """Values that occurred, and not ones between them. Both ends are rounded outwards."""
    last = len(samples) - 1
    tail = last // 20
    return np.sort(samples, axis=0)[[tail, last // 2, last - tail]]


def fingerprint(problem: Problem, before: Sequence[tuple[int, int]]) -> str:
    """Tells the bands kept in a saved run from those of a table that has changed since."""
    digest = hashlib.sha256(repr((problem.labels, sorted(before))).encode(errors="replace"))
    for arcs in (problem.arcs, (figures_of(problem) or problem).arcs):
        for part in (arcs.tails, arcs.heads, arcs.weights):
            digest.update(part.astype("<f8").tobytes())
    return digest.hexdigest()
