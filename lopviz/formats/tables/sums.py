"""Which lines are sums of others. Only cells that are not zero are evidence of that."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from lopviz.problem import Flags, Floats

_SAMPLE = 48  # crossing lines that the sums are checked on
_TOLERANCE = 0.002  # relative

Values = Callable[[Sequence[int], Sequence[int]], Floats]  # of some sectors' rows and columns


def sample_of(lines: Sequence[int]) -> list[int]:
    """Evenly spread, and few enough that evidence costs little in a large table."""
    return list(lines[:: -(-len(lines) // _SAMPLE) or 1])


def rounding_of(values: Floats) -> float:
    """How far a figure may be off, to judge by the decimals that they are given with."""
    some = values.ravel()[:: values.size // 500 + 1]
    for unit in (1, 0.1, 0.01, 0.001, 0.0001):
        if (np.abs(some / unit - np.round(some / unit)) < 1e-6).all():
            return unit / 2
    return 0.0


def agree(target: Floats, other: Floats, slack: float = 0.0, least: int = 2) -> bool:
    """Whether two lines are the same, in nine of ten cells that are not zero in both.

    Published figures are rounded one by one, so their sum may be off by `slack`.

    >>> agree(np.array([0, 0, 0, 0, 7, 50]), np.array([0, 0, 0, 0, 0, 50]))
    False
    """
    size = np.abs(target)
    telling = int(np.count_nonzero(size + np.abs(other)))
    allowed = np.minimum(slack, 0.02 * size) + _TOLERANCE * size
    misses = int(np.count_nonzero(np.abs(other - target) > allowed))
    return telling >= least and 10 * misses <= telling


def find_output(values: Values, lines: list[int], has_margins: bool) -> set[int]:
    """The line of total output among `lines`, wherever it stands and whatever it is called.

    Its row is the same as its column, and covers all that each sector buys.
    """
    if len(lines) < (4 if has_margins else 5):
        return set()
    sample = sample_of(lines)
    rows, columns = values(lines, sample), values(sample, lines).T
    k = int(rows.sum(axis=1).argmax())
    others = np.array(sample) != lines[k]
    own, bought = rows[k, others], rows.sum(axis=0)[others] - rows[k, others]
    mirrored = agree(own, columns[k, others]) and len(set(own.tolist())) > 1
    covers = mirrored and own.any() and (own > bought)[own != 0].mean() >= 0.9
    return {lines[k]} if covers and not np.array_equal(rows, columns) else set()


def find_totals(values: Values, named: Sequence[bool], has_margins: bool) -> set[int]:
    """`named` marks the sectors whose label says total; the figures must bear that out.

    Without the word, a sector must be the sum of its neighbours on both axes. In a table without
    margins the first or last must then be a total too, so that a chance sum costs no sector.
    """
    n = len(named)
    everyone = range(n)
    plain = [k for k in everyone if not named[k]] or list(everyone)
    sample = sample_of(plain)
    profiles = np.hstack([values(everyone, sample), values(sample, everyone).T])
    rounding = rounding_of(profiles)
    crossing = np.array([*sample, *sample])

    places = everyone if has_margins else (0, n - 1)
    worded = {
        k for k in places if named[k] and _outweighs(profiles, k, plain, 1 if has_margins else 2)
    }
    active = np.array([k not in worded for k in everyone])
    summed = set()
    weights = profiles.sum(axis=1)
    by_weight = np.argsort(-weights, kind="stable")
    # Totals stand after their parts or ahead of them. Where lines are sorted by their labels,
    # C10-12 follows its first part, and the total of all stands anywhere.
    lines = np.arange(n)
    # A total is hardly ever less than the part next to it, which spares most lines the test.
    sizes = np.abs(profiles)
    over_last, over_next = (
        ((sizes < 0.98 * np.roll(sizes, step, axis=0)) & (sizes != 0)).mean(axis=1) <= 0.2
        for step in (1, -1)
    )
    tries = [(k, lines[:k][::-1]) for k in lines[over_last].tolist()]
    tries += [(k, lines[k + 1 :]) for k in lines[over_next][::-1].tolist()]
    if has_margins:
        between = lines[over_last & over_next & (lines > 0)].tolist()
        tries += [(k, np.append(k - 1, lines[k + 1 : k + 12])) for k in between]
        tries += [(int(k), by_weight[at + 1 :]) for at, k in enumerate(by_weight[:2])]
    for k, parts in tries:
        parts = parts[active[parts]]
        if not active[k] or len(parts) < 2 or weights[k] < 0.5 * weights[parts[:2]].sum():
            continue
        # Where a total crosses itself or a margin, the cell is often left blank.
        checked = (crossing < k) | ((crossing > k) & (profiles[k] != 0))
        if _is_sum(profiles, k, parts, checked, rounding):
            active[k] = False
            summed.add(k)
    at_an_end = n - 1 in summed | worded or (0 in summed and n > 4)
    if not (has_margins or at_an_end or any(named[k] for k in summed)):
        summed.clear()
    return worded | summed


def _outweighs(profiles: Floats, k: int, plain: list[int], parts: int) -> bool:
    """On each axis a total is blank, or no smaller than the sum of its nearest `parts`."""
    neighbours = [j for j in plain if j < k][-parts:] or [j for j in plain if j > k][:parts]
    return len(neighbours) == parts and all(
        not half[k].any() or (np.abs(half[k]) >= 0.98 * half[neighbours].sum(axis=0)).mean() >= 0.8
        for half in np.hsplit(profiles, 2)
    )


def _is_sum(profiles: Floats, k: int, parts: np.ndarray, checked: Flags, rounding: float) -> bool:
    """Whether line k is the sum of the first few of `parts`."""
    target = profiles[k, checked]
    if len(parts) < 2 or len(set(target.tolist()) - {0.0}) < 3:
        return False
    running = np.cumsum((profiles @ checked.astype(float))[parts])
    misses = np.abs(running - target.sum())
    count = int(misses.argmin()) + 1
    if count < 2 or misses[count - 1] > 0.02 * np.abs(target).sum():
        return False
    addends = profiles[parts[:count]][:, checked]
    if addends.any(axis=1).sum() < 2:
        return False
    return agree(target, addends.sum(axis=0), rounding * (count + 1), least=3)
