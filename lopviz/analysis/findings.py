"""What the bands support, in sentences that an author can quote."""

from __future__ import annotations

import math

from lopviz.analysis.captions import title_of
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
    band = f"place {low} alone" if low == high else f"places {low} to {high}"
    unproved = "" if hierarchy.proved else " in an ordering that is not proved optimal"
    finding = (
        f"{problem.labels[node]} stands at {hierarchy.position[node] + 1} of {problem.n:,}"
        f"{unproved}, with a band of {band} ({bands.noise}). It comes after "
        f"{count(int(firm[:, node].sum()), 'sector')} and before {int(firm[node].sum()):,}, "
        f"each in at least {percent(FIRM)} of the samples."
    )
    return _with_caveat(finding, bands)


def basis_of(hierarchy: Hierarchy, bands: Bands) -> str:
    """What a finding is true of. Flows and coefficients give a sector quite different places."""
    title = title_of(hierarchy.problem)
    asked = f"Question: {hierarchy.question}. Seed of the noise: {bands.noise.seed}."
    return f"Table: {title}. {asked}" if title else asked


def pair_finding(hierarchy: Hierarchy, bands: Bands, node: int, other: int) -> str:
    """Which of two sectors comes first, and whether that is firm."""
    first, second = (node, other) if bands.precedes[node, other] >= 0.5 else (other, node)
    labels, share = hierarchy.problem.labels, float(bands.precedes[first, second])
    verdict = "so that order is firm" if bands.firm[first, second] else "so their order is open"
    finding = (
        f"{labels[first]} comes before {labels[second]} in {share_of_samples(share)} of the "
        f"samples ({bands.noise}), {verdict}."
    )
    return _with_caveat(finding, bands)


def _with_caveat(finding: str, bands: Bands) -> str:
    """A finding that rests on samples that were not proved says so."""
    return finding if bands.proved == bands.noise.samples else f"{finding} {bands.caveats[0]}"
