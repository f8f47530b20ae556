"""The scale on which the closing of a run's gap can be seen."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lopviz.layout.axis import Axis, Stretch
from lopviz.problem import Floats


def gap_axis(lp_value: Floats, bound: Floats, best: Floats, even: bool = False) -> Axis:
    """An axis for these curves that is stretched near the last best value, if that helps.

    The first bound is often a thousand times as far from the optimum as the last ones are.
    """
    pivot = float(best[-1])
    gaps = bound[np.isfinite(bound)] - pivot
    highest = float(np.fmax.reduce(lp_value, initial=pivot))  # a child's LP can exceed the bound
    above = max(float(gaps.max(initial=0)), highest - pivot)
    # An LP value far below the best ordering says nothing more than one a little below it.
    lowest = float(np.fmin.reduce(lp_value, initial=pivot))
    below = max(pivot - float(best.min()), min(pivot - lowest, above / 4))
    if max(above, below) <= 1e-13 * abs(pivot):
        above = below = abs(pivot) * 0.01 or 1.0
    reach = max(above, below)
    axis = Axis(pivot - below, pivot + above, marked=(pivot,), grid=True)
    gaps = gaps[gaps > 1e-9 * reach]
    unit = float(np.quantile(gaps, 0.1, method="lower")) / 2 if len(gaps) else reach
    if not even and unit <= reach / (6 if len(gaps) > 8 else 40):
        unit = max(unit, reach * 1e-5)
        down, up = np.arcsinh([below / unit, above / unit]).tolist()
        squeeze = min(1.0, 0.45 * up / down) if up > 1 and down else 1.0
        axis = replace(axis, stretch=Stretch(pivot, unit, squeeze))
    return replace(axis, low=axis.value(-0.07), high=axis.value(1.04))
