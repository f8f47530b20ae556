"""Antràs and Chor's upstreamness: how many stages of production lie before final use.

With Z the flows, diagonal included, and x total output, U = 1 + ΔU where Δ[i, j] = Z[i, j] / x[i]
(Antràs, Chor, Fally and Hillberry, American Economic Review 102:3, 2012). This is the measure for
a closed economy: their correction for trade and inventories needs figures that are not read.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lopviz.analysis.matching import some_labels
from lopviz.analysis.posing import offered_sectors
from lopviz.analysis.wording import is_coefficients
from lopviz.problem import MAX_SECTORS, Floats, Ints, Problem, positions
from lopviz.question import PartialTable, question_of, table_of
from lopviz.source import TableKind
from lopviz.text import count


@dataclass(frozen=True, eq=False)
class Upstreamness:
    """`values` go by node, with NaN for a sector that has none. If None, `remark` says why."""

    values: Floats | None
    remark: str
    doubtful: bool = False  # some values are missing or overstated, as `remark` tells

    def agreement(self, order: Ints) -> float | None:
        """Spearman's ρ of the two rankings: 1 if the earlier is always the further upstream."""
        if self.values is None:
            return None
        known = np.isfinite(self.values)
        distinct, group, sizes = np.unique(
            self.values[known].round(12), return_inverse=True, return_counts=True
        )
        if len(distinct) < 2:
            return None
        ranks = (sizes.cumsum() - (sizes - 1) / 2)[group]  # equals share their mean rank
        return -float(np.corrcoef(ranks, positions(order)[known].argsort().argsort())[0, 1])


def upstreamness(problem: Problem) -> Upstreamness:
    """It is of the whole table's flows: no threshold applies, and sectors left out still buy.

    >>> table = Problem.from_matrix([[0, 10], [0, 0]], output=np.array([10, 30]))
    >>> upstreamness(table).values.tolist()
    [2.0, 1.0]
    """
    table = table_of(problem)
    if why := _why_not(table):
        return Upstreamness(None, why)
    sectors = offered_sectors(table, question_of(problem))
    if sectors.output is None or sectors.n > MAX_SECTORS:
        return Upstreamness(None, f"It needs the total output of up to {MAX_SECTORS:,} sectors.")
    producing = np.isfinite(sectors.output) & (sectors.output > 0)
    shares = sectors.matrix / np.where(producing, sectors.output, np.inf)[:, None]
    values = _stages(shares)
    if values is None:
        values = _stages_where_finite(shares)
    endless = np.isnan(values)
    if endless[producing].all():
        return Upstreamness(None, "The sectors' output never reaches final use in this table.")
    remark = "Upstreamness is that of a closed economy, from all the table's flows."
    if endless.any():
        names = some_labels([sectors.labels[node] for node in np.flatnonzero(endless)])
        remark += f" There is none for {names}, for some of that output never reaches final use."
    if over := int((shares[~endless].sum(axis=1) > 1 + 1e-9).sum()):
        remark += (
            f" It is overstated where a sector supplies more than its output ({over:,} of "
            f"{count(sectors.n, 'sector')}), as when the flows include imports."
        )
    node = {label: k for k, label in enumerate(sectors.labels)}
    values = np.where(producing, values, np.nan)
    return Upstreamness(
        values[[node[label] for label in problem.labels]], remark, over > 0 or bool(endless.any())
    )


def _stages(shares: Floats) -> Floats | None:
    """The sum 1 + Δ1 + Δ²1 + …, or None if it diverges anywhere."""
    try:
        values = np.linalg.solve(np.eye(len(shares)) - shares, np.ones(len(shares)))
    except np.linalg.LinAlgError:
        return None
    return values if ((values > 0) & (values < 1e9)).all() else None


def _stages_where_finite(shares: Floats) -> Floats:
    """With NaN for each circle of sectors that uses up its own output, and for their suppliers."""
    from scipy.sparse.csgraph import connected_components

    circles, circle = connected_components(shares != 0, connection="strong")
    endless = np.zeros(len(shares), bool)
    for members in (circle == k for k in range(circles)):
        endless[members] = _stages(shares[np.ix_(members, members)]) is None
    while (suppliers := shares[:, endless].any(axis=1) & ~endless).any():
        endless |= suppliers
    values = np.full(len(shares), np.nan)
    if (rest := _stages(shares[np.ix_(~endless, ~endless)])) is not None:
        values[~endless] = rest
    return values


def _why_not(table: Problem) -> str:
    if table.output is None or table.kind != "matrix":
        return "It needs each sector's total output."
    if isinstance(table, PartialTable):
        return "It needs the whole table, of which this saved run has only a part."
    other_kind = table.source.table_kind in (TableKind.SUPPLY, TableKind.INVERSE)
    if other_kind or is_coefficients(table) or table.source.options.unweighted:
        return "It needs a table of flows."
    return ""
