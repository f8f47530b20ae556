"""Sectors added up into groups."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lopviz.analysis.matching import SectorIndex, sector_named, some_labels
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import Arcs, Floats, InputError, Ints, Level, Problem
from lopviz.question import PartialTable
from lopviz.source import TableKind
from lopviz.source.originals import Originals
from lopviz.sums import decimal_sums
from lopviz.text import count, elide

Groups = tuple[tuple[str, str], ...]  # a sector's label or code, and the name of its group

_CODES_JOINED = 3  # a larger group has its first code, and the number of the others


def aggregated(table: Problem, groups: Groups) -> Problem:
    """Each group stands where its first sector stood. A sector in no group stays as it is.

    >>> table = Problem.from_matrix([[1, 2, 3], [4, 5, 6], [7, 8, 9]], "abc")
    >>> summed = aggregated(table, (("a", "ac"), ("c", "ac")))
    >>> summed.labels, summed.matrix.tolist()
    (('ac', 'b'), [[20.0, 10.0], [10.0, 5.0]])
    """
    listed = assigned(table, groups)
    if not listed:
        return table
    labels = [listed.get(node, label) for node, label in enumerate(table.labels)]
    names = set(listed.values())
    staying = [label for node, label in enumerate(table.labels) if node not in listed]
    notes = [Note(_what_was_done(table, labels, staying))]
    if joining := [label for label in staying if label in names]:
        notes.append(
            doubt(
                "A sector that is not listed was added to the group that has its name: "
                f"{some_labels(joining)}. To keep it apart, give the group another name."
            )
        )
    return add_up(table, labels, notes)


def assigned(table: Problem, groups: Groups) -> dict[int, str]:
    """The group of each sector that is listed, by node."""
    index = SectorIndex(table)
    listed: dict[int, str] = {}
    for name, group in groups:
        if (node := index.find(name)) is None:
            node = sector_named(table, name, Remedy(aggregate=None))
        if listed.setdefault(node, group) != group:
            raise InputError(
                f"“{elide(table.labels[node], 60)}” is put into both “{elide(listed[node])}” and "
                f"“{elide(group)}”; a sector cannot be split."
            )
    for group in dict.fromkeys(listed.values()):
        node = index.find(group)
        if node is not None and node not in listed and table.labels[node] != group:
            raise InputError(
                f"The group “{elide(group)}” is named like the sector "
                f"“{elide(table.labels[node], 60)}”, which is in no group; list that sector "
                "too, or give the group another name."
            )
    return listed


def members(table: Problem, groups: Groups) -> dict[str, tuple[str, ...]]:
    """The labels of each group's sectors, in the order of the table."""
    listed = assigned(table, groups)
    found: dict[str, list[str]] = {group: [] for _, group in sorted(listed.items())}
    for node, label in enumerate(table.labels):
        if (group := listed.get(node, label)) in found:
            found[group].append(label)
    return {group: tuple(labels) for group, labels in found.items()}


def why_not_addable(table: Problem) -> str:
    """Why the table's sectors cannot be added up, as a sentence; "" if they can."""
    if table.source.table_kind is TableKind.INVERSE:
        return "The entries of a Leontief inverse cannot be added up; take the table of flows."
    if table.source.table_kind is TableKind.COEFFICIENTS and table.output is None:
        return (
            "Input coefficients cannot be added up without each sector's total output; give "
            "that, or take the table of flows."
        )
    if isinstance(table, PartialTable) and (table.least_flow or table.least_coefficient):
        return "This saved run lacks its table's small entries, so sums would be wrong."
    return ""


def add_up(
    table: Problem,
    labels: Sequence[str],
    notes: Sequence[Note],
    codes: Sequence[str] | None = None,
    levels: Sequence[Level] | None = None,
) -> Problem:
    """Add up the sectors that get the same one of `labels`, and their total output.

    Like `labels`, `codes` and `levels` say for each sector what becomes of it. Without `codes`,
    a group's code is made of those of its sectors.
    """
    parts: dict[str, list[int]] = {}
    for node, label in enumerate(labels):
        parts.setdefault(label, []).append(node)
    if len(parts) < table.n and (why := why_not_addable(table)):
        raise InputError(why)
    place = {label: k for k, label in enumerate(parts)}
    to = np.array([place[label] for label in labels])
    output = None if table.output is None else decimal_sums(to, table.output, len(parts))
    if codes is not None:
        codes = [codes[nodes[0]] for nodes in parts.values()]
    elif table.codes:
        codes = [_joined([table.codes[node] for node in nodes]) for nodes in parts.values()]
    keys = table.originals.keys
    usable = codes and all(codes) and len(set(codes)) == len(codes)
    return replace(
        table,
        labels=tuple(parts),
        weights=table.weights if len(parts) == table.n else _summed(table, to, output),
        codes=tuple(codes) if codes and usable else None,
        output=output,
        originals=Originals(
            {label: key for label, key in keys.items() if len(parts.get(label, ())) == 1}
        ),
        levels=None if levels is None else tuple(levels[nodes[0]] for nodes in parts.values()),
        notes=(*table.notes, *notes),
    )


def _summed(table: Problem, to: Ints, output: Floats | None) -> Floats | Arcs:
    size, weights = int(to.max()) + 1, table.weights
    if isinstance(weights, Arcs):
        tails, heads = to[weights.tails], to[weights.heads]
        return Problem.from_arcs(range(size), tails, heads, weights.weights).weights
    summed = np.zeros((size, size))
    coefficients = table.source.table_kind is TableKind.COEFFICIENTS
    scale = table.output if coefficients and table.output is not None else 1.0
    for group in range(size):  # one at a time, so that a large table is not copied
        rows = weights[to == group] * scale
        summed[group] = decimal_sums(np.tile(to, len(rows)), rows.ravel(), size)
    if coefficients and output is not None:  # they were added as flows
        summed /= np.where(output == 0, 1, output)
    summed.flags.writeable = False
    return summed


def _joined(codes: list[str]) -> str:
    if len(codes) <= _CODES_JOINED:
        return "+".join(codes)
    return f"{codes[0]}+{len(codes) - 1} more"


def _what_was_done(table: Problem, labels: list[str], staying: list[str]) -> str:
    sizes = Counter(labels)
    joined = [size for size in sizes.values() if size > 1]
    if not joined:
        return "No group has more than one sector, so nothing was added up."
    done = (
        f"Added up {sum(joined):,} sectors into {count(len(joined), 'group')}, which makes "
        f"{len(sizes):,} of {table.n:,}"
    )
    if kept := [label for label in staying if sizes[label] == 1]:
        return f"{done}; not listed, and kept: {some_labels(kept, 3)}."
    return f"{done}."
