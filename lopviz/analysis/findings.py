"""What the bands support, in sentences that an author can quote."""

from __future__ import annotations

import math

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.bands import FIRM, Bands
from lopviz.text import count, percent


def share_of_samples(share: float) -> str:
    """Rounded away from the bar for firmness, and from certainty, so that neither is overstated.

    >>> share_of_samples(0.949), share_of_samples(0.999), share_of_samples(0.051)
    ('94 %', '99 %', '6 %')
    """
    whole = math.floor(100 * share + 1e-9) if share > 0.5 else math.ceil(100 * share - 1e-9)
    return f"{whole} %"


def sector_finding(hierarchy: Hierarchy, bands: Bands, node: int) -> str:
    """A sector's position, its band, and how many sectors are firmly on either side of it."""
    problem, firm = hierarchy.problem, bands.firm
    low, high = int(bands.low[node]) + 1, int(bands.high[node]) + 1
    band = f"place {low}" if low == high else f"places {low} to {high}"
    unproved = "" if hierarchy.proved else " in an ordering that is not proved optimal"
    finding = (
        f"{problem.labels[node]} stands at {hierarchy.position[node] + 1} of {problem.n:,}"
        f"{unproved}, with a band of {band} ({bands.noise}). It comes after "
        f"{count(int(firm[:, node].sum()), 'sector')} and before {int(firm[node].sum()):,}, "
        f"each in at least {percent(FIRM)} of the samples."
    )
    return finding if bands.proved == bands.noise.samples else f"{finding} {bands.caveats[0]}"


def pair_finding(hierarchy: Hierarchy, bands: Bands, node: int, other: int) -> str:
    """Which of two sectors comes first, and whether that is firm."""
    first, second = (node, other) if bands.precedes[node, other] >= 0.5 else (other, node)
    labels, share = hierarchy.problem.labels, float(bands.precedes[first, second])
    verdict = "so that order is firm" if bands.firm[first, second] else "so their order is open"
    return (
        f"{labels[first]} comes before {labels[second]} in {share_of_samples(share)} of the "
        f"samples ({bands.noise}), {verdict}."
    )
