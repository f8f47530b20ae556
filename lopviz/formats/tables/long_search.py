"""Finding the tables in records of from, to and value, perhaps for several years or countries."""

from __future__ import annotations

import numpy as np

from lopviz.formats.columns import reference_to
from lopviz.formats.tables import words
from lopviz.formats.tables.keys import match_labels
from lopviz.formats.tables.long import End, Layout, LongTable, Pairs
from lopviz.formats.tables.naming import quoted
from lopviz.formats.tables.oversize import too_many_sectors
from lopviz.formats.tables.records import Records, distinct
from lopviz.notes import Remedy, doubt
from lopviz.problem import InputError, Ints
from lopviz.source.options import ReadOptions
from lopviz.text import some

_MAX_PARTS = 2000


def find_long_tables(records: Records, options: ReadOptions, limit: int) -> list[LongTable]:
    """Empty if the records are arcs rather than the cells of a matrix."""
    forced = options.format == "long"
    given = [records.column(name) for name in options.columns or ()]
    ends = (given[0], given[1]) if given else records.ends()
    if forced and not ends and len(records.names) >= 3:
        ends = (0, 1)
    if not ends:
        return []
    years = [] if given[2:] else [k for k in records.years if k not in ends]
    values = given[2:] or years or records.values(ends)
    if not values:
        return []
    value, rivals = (years, []) if years else (values[:1], values[1:])
    respelt = records.respell(ends)
    most = max(len(records.coded(end)[0]) for end in ends)
    if most > 3 * limit:
        if forced:
            raise too_many_sectors(most, limit)
        return []
    tail, head, pairs = _ends(records, ends, value)
    if not forced and not _is_matrix(tail, head, pairs):
        return []
    tail, head, pairs = _with_regions(records, tail, head, pairs, value)
    layout = Layout(records, tail, head, pairs, limit, forced)
    if not given:
        _direct(layout)
    if respelt:
        odd = some([quoted([label]) for label in respelt])
        layout.doubts.append(f"Taken for the label that differs only in case or spacing: {odd}.")
    taken = [*tail.columns, *head.columns, *value]
    parts, telling = _parts(records, _cells(tail, head), taken)
    for rival in [column for column in rivals if column not in telling][:1]:
        names = [records.names[column] for column in (*value, rival)]
        layout.doubts.append(
            doubt(
                f"The values are those of “{names[0]}”; for those of “{names[1]}”, use ",
                _choosing(records, layout.tail.columns[0], layout.head.columns[0], rival),
                ".",
            )
        )
    return [
        LongTable(layout, column, members, ", ".join(filter(None, [part, year])))
        for part, members in parts
        for column in value
        for year in [records.names[column] if len(value) > 1 else ""]
    ]


def _ends(records: Records, ends: tuple[int, int], value: list[int]) -> tuple[End, End, Pairs]:
    tail, head = (End((end,), records, (*ends, *value), records.coded(end)[1]) for end in ends)
    return tail, head, match_labels(*(records.coded(end)[0] for end in ends))


def _cells(tail: End, head: End) -> Ints:
    return tail.codes * head.size + head.codes


def _is_matrix(tail: End, head: End, pairs: Pairs) -> bool:
    """Sectors supply themselves, and a table lists most pairs. The nodes of a digraph do not."""
    if len(pairs) < 2:
        return False
    cells, width = distinct(_cells(tail, head)), head.size
    rows, columns = np.array(pairs).T
    diagonal = np.isin(rows * width + columns, cells).mean()
    n, listed = len(pairs), (np.isin(cells // width, rows) & np.isin(cells % width, columns)).sum()
    if listed < 1.5 * n:
        return False  # two columns that mostly agree, such as a position and the first possible
    return bool((diagonal >= 0.5 and listed >= n * n / 2) or (diagonal >= 0.7 and n >= 5))


def _with_regions(
    records: Records, tail: End, head: End, pairs: Pairs, value: list[int]
) -> tuple[End, End, Pairs]:
    """Where pairs repeat and two more columns agree, each end is a region and a sector."""
    first = tail.columns[0], head.columns[0]
    if len(records.names) < 5 or len(distinct(_cells(tail, head))) == len(tail.codes):
        return tail, head, pairs
    aliases = [k for k in range(len(records.names)) if any(records.follows(k, e) for e in first)]
    second = records.ends([*aliases, *value])
    if second is None:
        return tail, head, pairs
    if not records.direction(second) and first[0] > first[1]:
        second = second[::-1]
    elif not records.direction(first) and second[0] > second[1]:
        tail, head, pairs = head, tail, [(j, i) for i, j in pairs]
    other_tail, other_head, other_pairs = _ends(records, second, value)
    if not _is_matrix(other_tail, other_head, other_pairs):
        return tail, head, pairs
    (tail, down), (head, across) = tail.joined(other_tail), head.joined(other_head)
    partners = dict(pairs), dict(other_pairs)
    slots = {key: j for j, key in enumerate(across)}
    wanted = ((partners[0].get(a, -1), partners[1].get(b, -1)) for a, b in down)
    return tail, head, [(i, slots[key]) for i, key in enumerate(wanted) if key in slots]


def _direct(layout: Layout) -> None:
    """The header tells which end supplies, or else the margins do: final uses only ever buy."""
    records, tail, head = layout.records, layout.tail, layout.head
    ends = tail.columns[0], head.columns[0]
    rows, columns = ({pair[side] for pair in layout.pairs} for side in (0, 1))
    margins = words.direction(
        (labels for i, labels in enumerate(tail.labels) if i not in rows),
        (labels for j, labels in enumerate(head.labels) if j not in columns),
    )
    names = [records.names[end] for end in ends]
    other_way = _choosing(records, *ends[::-1])
    if any(map(records.direction, zip(tail.columns, head.columns, strict=True))):
        if margins == -2:
            finding = f"Final uses stand under “{names[0]}”, which was taken to supply; if it buys"
            layout.doubts.append(doubt(f"{finding}, use ", other_way, "."))
    elif margins < 0:
        layout.tail, layout.head, layout.pairs = head, tail, sorted(p[::-1] for p in layout.pairs)
    elif not margins and not records.are_in_order(ends):
        finding = f"Nothing says whether “{names[0]}” supplies “{names[1]}” or buys from it"
        if layout.forced:
            layout.doubts.append(doubt(f"{finding}; if it buys, use ", other_way, "."))
        else:
            layout.fault = InputError(
                f"{finding}; use ",
                _choosing(records, *ends),
                " if it supplies, or ",
                other_way,
                ".",
            )


def _choosing(records: Records, *columns: int) -> Remedy:
    return Remedy(columns=",".join(reference_to(records.names, k) for k in columns))


def _parts(
    records: Records, cells: Ints, taken: list[int]
) -> tuple[list[tuple[str, Ints]], list[int]]:
    """Split by the columns, such as year and country, that tell repeated pairs apart."""
    part = np.zeros(len(cells), np.intp)
    span = int(cells.max()) + 1
    different = len(distinct(cells))
    telling: list[int] = []
    # A column that tells only a few apart, as a year with few records does, must tell all the rest.
    for is_last in (False, True):
        for column in range(len(records.names)):
            if different == len(cells) or column in taken or column in telling:
                continue
            labels, codes = records.coded(column)
            finer = np.unique(part * len(labels) + codes, return_inverse=True)[1]
            now = len(distinct(finer * span + cells))
            enough = now == len(cells) and all(labels) if is_last else now >= 1.2 * different
            if enough and finer.max() < min(_MAX_PARTS, len(cells) / 4):
                part, different = finer, now
                telling.append(column)
    order = np.argsort(part, kind="stable")
    groups = sorted(np.split(order, np.flatnonzero(np.diff(part[order])) + 1), key=lambda g: g[0])
    columns = [records.coded(column) for column in telling]
    named: list[tuple[str, Ints]] = [
        (", ".join(names[codes[g[0]]] for names, codes in columns), g) for g in groups
    ]
    return named, telling
