"""What the lines of a study come to: a standing for each variant, and performance profiles.

A case is an instance in one of its permutations. A run that did not reach the study's goal counts
as having taken for ever, whatever it had cost when it was ended.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median
from typing import Any

import numpy as np

from lopviz.problem import Floats, InputError
from lopviz.studies.lines import Line
from lopviz.studies.variants import Variant
from lopviz.text import listing
from lopviz.trace.events import Status

MEASURES = {"seconds": "time", "rounds": "rounds", "nodes": "tree nodes"}
_TICK = 1e-3  # seconds; shorter times are noise


@dataclass(frozen=True)
class Standing:
    """How one variant did on one set of instances."""

    set: str
    variant: str
    runs: int
    proved: int
    finished: int  # reached the study's goal
    failed: int
    with_gap: int  # runs on instances whose dicycle LP lies above the best value known
    gap_closed: float | None  # the mean over those
    at_least: bool  # some of their roots did not end, or some best value is not proved
    gap_range: tuple[float, float] | None  # of that mean over the repeats
    medians: dict[str, float | None]  # by measure; None unless most runs finished

    def to_json(self) -> dict[str, Any]:
        low, high = self.gap_range or (None, None)
        counts = ("set", "variant", "runs", "proved", "finished", "failed", "with_gap")
        return {
            **{name: getattr(self, name) for name in counts},
            "gap_closed": self.gap_closed,
            "gap_closed_is_at_least": self.at_least,
            "gap_closed_low": low,
            "gap_closed_high": high,
            **{f"median_{measure}": value for measure, value in self.medians.items()},
        }


class Comparison:
    """It takes only the cases that every variant has run, so an interruption favours none."""

    def __init__(self, lines: Sequence[Line], variants: Sequence[Variant]) -> None:
        self.names = [variant.name for variant in variants]
        self.root_only = all(variant.options.root_only for variant in variants)
        cases: dict[tuple[str, int], list[Line]] = {}
        for line in lines:
            if line.status is not Status.INTERRUPTED:
                cases.setdefault((line.file, line.repeat), []).append(line)
        self.cases = [case for case in cases.values() if len(case) == len(variants)]
        self.left_out = len(lines) - len(self.cases) * len(variants)

    @property
    def goal(self) -> str:
        """What a run must have done to count as finished, fit to follow "that"."""
        return "ended the root" if self.root_only else "proved the optimum"

    def finished(self, line: Line) -> bool:
        at_root = self.root_only and line.status is Status.NODE_LIMIT
        return at_root or line.status is Status.OPTIMAL

    def cost(self, line: Line, measure: str) -> float:
        return float(line.figure(measure)) if self.finished(line) else math.inf

    def standings(self) -> list[Standing]:
        """For each set of instances in turn, one for each variant."""
        sets: dict[str, list[list[Line]]] = {}
        for case in self.cases:
            sets.setdefault(case[0].set, []).append(case)
        return [self._standing(own) for cases in sets.values() for own in zip(*cases, strict=True)]

    def _standing(self, lines: Sequence[Line]) -> Standing:
        gapped = [line for line in lines if line.gap.size]
        by_repeat: dict[int, list[float]] = {}
        for line in gapped:
            by_repeat.setdefault(line.repeat, []).append(line.gap_closed_so_far or 0.0)
        whole = max(map(len, by_repeat.values()), default=0)
        means = [fmean(shares) for shares in by_repeat.values() if len(shares) == whole]
        known = any(line.gap_closed_so_far is not None for line in gapped)
        medians = {name: median(self.cost(line, name) for line in lines) for name in MEASURES}
        return Standing(
            set=lines[0].set,
            variant=lines[0].variant,
            runs=len(lines),
            proved=sum(line.status is Status.OPTIMAL for line in lines),
            finished=sum(map(self.finished, lines)),
            failed=sum(line.status is Status.FAILED for line in lines),
            with_gap=len(gapped),
            gap_closed=fmean(s for shares in by_repeat.values() for s in shares) if known else None,
            at_least=any(map(_may_be_more, gapped)),
            gap_range=(min(means), max(means)) if known and len(means) > 1 else None,
            medians={name: m if math.isfinite(m) else None for name, m in medians.items()},
        )

    def ratios(self, measure: str) -> dict[str, Floats]:
        """For each variant, rising: its cost in each case over the least that any variant had.

        This is the performance profile. The ratio of a run that did not finish is infinite.
        """
        if measure not in MEASURES:
            choices = listing(list(MEASURES), "or")
            raise InputError(f"There is no measure “{measure}”; choose {choices}.")
        costs = np.array([[self.cost(line, measure) for line in case] for case in self.cases])
        costs = np.maximum(costs.reshape(-1, len(self.names)), _TICK)
        least = costs.min(axis=1, keepdims=True)
        found = np.sort(costs / np.where(np.isfinite(least), least, 1), axis=0)
        return dict(zip(self.names, found.T, strict=True))

    def profile(self, measure: str, factors: Sequence[float]) -> dict[str, list[float]]:
        """For each variant, the share of all cases that it finished within each factor."""
        cases = max(len(self.cases), 1)
        return {
            name: [int((ratios[np.isfinite(ratios)] <= f).sum()) / cases for f in factors]
            for name, ratios in self.ratios(measure).items()
        }


def _may_be_more(line: Line) -> bool:
    """A better ordering would narrow the gap, and so raise any share of it above 0."""
    return line.gap_closed is None or (line.gap_closed > 0 and not line.gap.proved)
