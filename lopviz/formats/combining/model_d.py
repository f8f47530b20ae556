"""Industry by industry from supply and use, with fixed product sales structures.

This is model D of the Eurostat Manual of Supply, Use and Input-Output Tables: whoever buys a
product gets it from the industries in proportion to their shares in making it.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lopviz.formats.combining.lines import Pairing, called, pair_lines, quoted, unexplained
from lopviz.formats.tables import words
from lopviz.formats.tables.naming import Names
from lopviz.formats.tables.rectangle import Rectangle
from lopviz.notes import Note, NoteKind, Remedy, doubt
from lopviz.problem import MAX_READ_SECTORS, Floats, InputError, Problem
from lopviz.source import Source, TableKind
from lopviz.text import count, number, percent


def model_d(use: Floats, supply: Floats) -> Floats:
    """Both have a row for each product and a column for each industry.

    The result is V q̂⁻¹ U, where V is `supply` transposed and q the output of each product. What
    no industry makes is in no flow.

    >>> model_d(np.array([[0.0, 10], [8, 0]]), np.array([[90.0, 10], [0, 50]])).tolist()
    [[0.0, 9.0], [8.0, 1.0]]
    """
    made = supply.sum(axis=1)
    shares = supply / np.where(made == 0, np.inf, made)[:, None]
    return np.asarray(shares.T @ use)


def industry_by_industry(use: Rectangle, supply: Rectangle) -> Problem:
    """Both have their products down. The industries keep the order and labels of `use`."""
    products = pair_lines(use.rows, supply.rows)
    industries = pair_lines(use.columns, supply.columns)
    notes = _check_lines(use, supply, products, industries)
    used = use.values[np.ix_(products.ours, industries.ours)]
    made = supply.values[np.ix_(products.theirs, industries.theirs)]
    unused = unexplained(supply.rows, products.only_theirs, supply.values)
    output = supply.values[np.ix_([*products.theirs, *unused], industries.theirs)].sum(axis=0)
    of_products = made.sum(axis=1)
    are_shares = np.allclose(of_products[of_products != 0], 1, atol=0.002)
    kind = TableKind.COEFFICIENTS if use.kind is TableKind.COEFFICIENTS else TableKind.FLOWS
    if are_shares:
        notes.append(Note("The supply table holds market shares, so it gives no total output."))
    else:
        taken = "Total output is each industry's sum in the supply table."
        notes.append(Note(taken, kind=NoteKind.TOTAL_OUTPUT))
        if kind is TableKind.FLOWS:
            notes += _overspent(used.sum(axis=0), output)
    if unmade := np.flatnonzero((of_products == 0) & used.any(axis=1)).tolist():
        lost = used[unmade].sum()
        share = f", or {percent(lost / used.sum())}" if 0 < lost <= used.sum() else ""
        notes.append(
            doubt(
                f"No industry makes {quoted(use.rows, [products.ours[k] for k in unmade])}, so "
                f"that part of the use is in no flow: {number(lost)}{share}."
            )
        )
    built = (
        f"Built {len(industries.ours):,} × {len(industries.ours):,} industries from "
        f"{count(len(products.ours), 'product')}, with fixed product sales structures (model D)."
    )
    names = _naming(use.columns, supply.columns, industries)
    return Problem.from_matrix(
        model_d(used, made),
        names.labels,
        limit=MAX_READ_SECTORS,
        codes=names.codes,
        levels=names.levels,
        output=None if are_shares else output,
        notes=(built, *notes),
        source=Source(table_kind=kind),
    )


def _check_lines(
    use: Rectangle, supply: Rectangle, products: Pairing, industries: Pairing
) -> list[Note]:
    """A line that one table lacks must be a margin, or it is a slip in a label or a range."""
    for noun, lines, ours, theirs in (
        ("product", products, use.rows, supply.rows),
        ("industry", industries, use.columns, supply.columns),
    ):
        if len(lines.ours) < 2:
            raise InputError(
                f"The use table and the supply table have {'only one' if lines.ours else 'no'} "
                f"{noun} in common: one begins with {quoted(ours, [0])}, and the other with "
                f"{quoted(theirs, [0])}."
            )
    unmade = [k for k in products.only_ours if words.is_unmade(called(use.rows, k))]
    rows = [k for k in products.only_ours if k not in unmade]
    for noun, names, lone, values, own, other, option in (
        ("product", use.rows, rows, use.values, "use", "supply", "range"),
        ("industry", use.columns, industries.only_ours, use.values.T, "use", "supply", "range"),
        (
            "industry",
            *(supply.columns, industries.only_theirs, supply.values.T),
            *("supply", "use", "supply_range"),
        ),
    ):
        if strays := unexplained(names, lone, values):
            raise InputError(
                f"The {own} table has {quoted(names, strays)}, but the {other} table has no such "
                f"{noun}; spell the labels alike, or leave margins out with ",
                Remedy(**{option: None}),
                ".",
            )
    notes = []
    if products.by_position or industries.by_position:
        notes.append(doubt("One table has no labels, so the lines were paired in their order."))
    if unused := unexplained(supply.rows, products.only_theirs, supply.values):
        said = f"The use table has no row for {quoted(supply.rows, unused)}"
        notes.append(doubt(f"{said}, which counts in total output but in no flow."))
    for names, lone in (use.rows, products.only_ours), (use.columns, industries.only_ours):
        if lone:
            notes.append(Note(f"Left out, as the supply table lacks it: {quoted(names, lone)}."))
    return notes


def _overspent(inputs: Floats, output: Floats) -> Iterator[Note]:
    over = int((inputs > 1.01 * output).sum())
    if 4 * over > len(output):
        yield doubt(
            f"{over:,} of {len(output):,} industries use more than they make. The two tables may "
            "be in different units, or swapped, or the use table may need ",
            Remedy(transpose=True),
            ".",
        )


def _naming(ours: Names, theirs: Names, industries: Pairing) -> Names:
    """A use table may have only codes at the top, where a make table has names at the side."""
    names, lines = ours, industries.ours
    if (theirs.codes and not ours.codes and ours.labels != theirs.labels) or (
        industries.by_position and ours.labels[0].isdecimal()
    ):
        names, lines = theirs, industries.theirs
    return Names(
        tuple(names.labels[k] for k in lines),
        names.codes and tuple(names.codes[k] for k in lines),
        levels=names.levels and tuple(names.levels[k] for k in lines),
    )
