"""An ordering, with the tables that are shown of it."""

from __future__ import annotations

from dataclasses import dataclass

from lopviz.analysis.blocks import Blocks, blocks
from lopviz.analysis.hierarchy import Hierarchy, Linearity
from lopviz.analysis.sectors import Sectors, backward_flows, sectors
from lopviz.problem import Arcs


@dataclass(frozen=True, eq=False)
class Breakdown:
    """All that is said of one ordering, worked out at once so that a thread can do it."""

    hierarchy: Hierarchy
    linearity: Linearity
    sectors: Sectors
    backward: Arcs
    blocks: Blocks

    @classmethod
    def of(cls, hierarchy: Hierarchy) -> Breakdown:
        problem, order = hierarchy.problem, hierarchy.order
        tables = sectors(problem, order), backward_flows(problem, order), blocks(problem, order)
        return cls(hierarchy, hierarchy.linearity, *tables)
