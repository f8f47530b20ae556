"""The one cut of a round that pictures and lessons show unasked."""

from __future__ import annotations

import numpy as np

from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.point import AnyPoint
from lopviz.trace.events import Round

_MOST_TIES = 30  # of a batch; the first rounds have thousands, and a Cut is dear to make


def featured_cut(event: Round, point: AnyPoint) -> Cut | None:
    """The most violated of the cuts that a round added at `point`; of equals, the longest."""
    violations = [batch.violations(point).round(6) for batch in event.added]
    most = max((each.max() for each in violations), default=0)
    equals = (
        batch[index]
        for batch, each in zip(event.added, violations, strict=True)
        for index in np.flatnonzero(each == most)[:_MOST_TIES].tolist()
    )
    return max(equals, key=lambda cut: len(cut.arcs), default=None)
