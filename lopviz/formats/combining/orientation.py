"""Whether a supply or make table has its products down the side, or its industries."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from lopviz.formats.combining.edges import lines_beyond
from lopviz.formats.combining.lines import pair_lines
from lopviz.formats.ends import INDUSTRY, PRODUCT
from lopviz.formats.tables import words
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.rectangle import Rectangle
from lopviz.notes import Remedy
from lopviz.problem import Floats, InputError

_JOINT = r" (?:(?:by|x|por|par|per) )?"
_REACH = 80  # lines beyond a use table's figures in which its totals are looked for
_TOLERANCE = 0.005


@dataclass(frozen=True)
class Orientation:
    products_down: bool
    evidence: str  # it ends a sentence
    sure: bool = True


def orient(use: Rectangle, supply: Rectangle, grid: Grid, transposed: bool) -> Orientation:
    """`use` has its products down, once it is `transposed`; `grid` is the sheet that it is on.

    A supply table and a make table hold the same figures, mirrored, and the one taken for the
    other gives flows that look right. So where nothing tells, or the signs disagree, it is refused.
    """
    same = pair_lines(use.rows, supply.rows), pair_lines(use.columns, supply.columns)
    crossed = pair_lines(use.rows, supply.columns), pair_lines(use.columns, supply.rows)
    paired = [sum(len(axis.ours) for axis in way) for way in (same, crossed)]
    if paired[0] != paired[1]:
        return Orientation(paired[0] > paired[1], "the use table's labels show")
    balances = [_balances(use, each, grid, transposed) for each in (supply, mirrored(supply))]
    if balances[0] != balances[1]:
        return Orientation(balances[0], "the use table's totals show")
    verbatim = [sum(axis.verbatim for axis in way) for way in (same, crossed)]
    heading = names_rows(supply)
    signs = {
        "its labels show": None if verbatim[0] == verbatim[1] else verbatim[0] > verbatim[1],
        "its headings say": heading,
        "is usual for a table of its title": _titled(supply) if heading is None else None,
    }
    given = {evidence: down for evidence, down in signs.items() if down is not None}
    if len(set(given.values())) == 1:
        evidence, down = next(iter(given.items()))
        return Orientation(down, evidence, sure=evidence != list(signs)[-1])
    if paired[0] == 0 or _is_symmetric(supply):
        return Orientation(True, "is usual")  # either nothing will match, or it does not matter
    cause = "The signs disagree on" if given else "Nothing shows"
    raise InputError(
        f"{cause} whether the supply table's rows are products or industries; say so with ",
        *(Remedy(supply_rows="products"), " or ", Remedy(supply_rows="industries"), "."),
    )


def mirrored(table: Rectangle) -> Rectangle:
    return replace(table, values=table.values.T, rows=table.columns, columns=table.rows)


def names_rows(table: Rectangle) -> bool | None:
    """Whether the headings call the rows products, as the corner “Product \\ Industry” does."""
    texts = list(map(words.plain, table.caption.headings))
    both = rf"\b{PRODUCT}{_JOINT}{INDUSTRY}$", rf"\b{INDUSTRY}{_JOINT}{PRODUCT}$"
    for patterns in both, (f"^{PRODUCT}$", f"^{INDUSTRY}$"):
        found = [any(re.search(pattern, text) for text in texts) for pattern in patterns]
        if any(found):
            return None if all(found) else found[0]
    return None


def _titled(supply: Rectangle) -> bool | None:
    """By convention a supply table has products down, and a make table industries."""
    for text in map(words.plain, supply.caption.headings):
        if len(said := set(re.findall(r"\b(?:supply|make)\b", text))) == 1:
            return "supply" in said
    return None


def _is_symmetric(supply: Rectangle) -> bool:
    return supply.rows[:2] == supply.columns[:2] and np.array_equal(supply.values, supply.values.T)


def _balances(use: Rectangle, supply: Rectangle, grid: Grid, transposed: bool) -> bool:
    """Whether a total under `use` is the industries' output, or one beside it the products'."""
    for down in (True, False):
        ours, theirs = (use.columns, supply.columns) if down else (use.rows, supply.rows)
        lines = pair_lines(ours, theirs)
        margins = _margins(use, grid, below=down != transposed)
        if not lines.ours or margins.shape[1] != len(ours.labels):
            continue
        axis = 0 if down else 1
        running = use.values.sum(axis=axis) + margins.cumsum(axis=0)  # the total may be missing
        totals = np.vstack([margins, running])[:, lines.ours]
        made = supply.values.sum(axis=axis)[lines.theirs]
        if (np.abs(totals - made).sum(axis=1) <= _TOLERANCE * np.abs(made).sum()).any():
            return True
    return False


def _margins(use: Rectangle, grid: Grid, below: bool) -> Floats:
    """The lines of figures that follow the table, up to the labels of another, each as a row."""
    lines = lines_beyond(use, grid, below)[:_REACH]
    if not lines:
        return np.zeros((0, 0))
    return grid.rough(lines, use.area.columns) if below else grid.rough(use.area.rows, lines).T
