"""A matrix written as records of from, to and value, perhaps for several years or countries."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from lopviz.formats.figures import parse_numbers
from lopviz.formats.tables import words
from lopviz.formats.tables.keys import match_labels
from lopviz.formats.tables.margins import Margin, negative_notes, read_margins
from lopviz.formats.tables.naming import name_sectors, quoted, some
from lopviz.formats.tables.oversize import too_many_sectors
from lopviz.formats.tables.reading import Reading
from lopviz.formats.tables.records import Records, distinct
from lopviz.formats.tables.sums import find_totals
from lopviz.notes import Remedy, doubt, summary
from lopviz.problem import MAX_SECTORS, Floats, InputError, Ints, Problem
from lopviz.source.area import Area
from lopviz.source.options import ReadOptions
from lopviz.text import count, elide

_MAX_PARTS = 2000


@dataclass(frozen=True, eq=False)
class LongTable:
    records: Records
    ends: tuple[int, int]
    value: int
    members: Ints  # its records
    pairs: list[tuple[int, int]]  # labels of from and of to that are one sector
    part: str  # what tells it from the file's other tables, such as "2015, DOM"
    respelt: list[str]  # labels that were taken for their usual spelling

    @cached_property
    def reading(self) -> Reading:
        return _extract(self)

    @cached_property
    def n(self) -> int:
        try:
            return self.reading.problem.n
        except InputError:  # it is still offered; whoever takes it learns of the fault
            return len(self.pairs)


def find_long_tables(records: Records, options: ReadOptions) -> list[LongTable]:
    """Empty if the records are arcs rather than the cells of a matrix."""
    forced = options.format == "long"
    given = [records.column(name) for name in options.columns or ()]
    ends = (given[0], given[1]) if given else records.ends()
    if forced and not ends and len(records.names) >= 3:
        ends = (0, 1)
    values = given[2:] or (records.values(ends) if ends else [])
    if not ends or not values:
        return []
    respelt = records.respell(ends)
    (down, tails), (across, heads) = map(records.coded, ends)
    if max(len(down), len(across)) > 3 * MAX_SECTORS:
        if forced:
            raise too_many_sectors(max(len(down), len(across)))
        return []
    pairs = match_labels(down, across)
    cells = tails * len(across) + heads
    if not forced and not _is_matrix(pairs, distinct(cells), len(across)):
        return []
    return [
        LongTable(
            records, ends, value, members, pairs, ", ".join(filter(None, [part, year])), respelt
        )
        for part, members in _parts(records, cells, [*ends, *values])
        for value in values
        for year in [records.names[value] if len(values) > 1 else ""]
    ]


def _is_matrix(pairs: list[tuple[int, int]], cells: Ints, width: int) -> bool:
    """Sectors supply themselves, and a table lists most pairs. The nodes of a digraph do not."""
    if len(pairs) < 2:
        return False
    rows, columns = np.array(pairs).T
    diagonal = np.isin(rows * width + columns, cells).mean()
    n, listed = len(pairs), (np.isin(cells // width, rows) & np.isin(cells % width, columns)).sum()
    if listed < 1.5 * n:
        return False  # two columns that mostly agree, such as a position and the first possible
    return bool((diagonal >= 0.5 and listed >= n * n / 2) or (diagonal >= 0.7 and n >= 5))


def _parts(records: Records, cells: Ints, taken: list[int]) -> list[tuple[str, Ints]]:
    """Split by the columns, such as year and country, that tell repeated pairs apart."""
    part = np.zeros(len(cells), np.intp)
    span = int(cells.max()) + 1
    different = len(distinct(cells))
    telling = []
    for column in range(len(records.names)):
        if different == len(cells) or column in taken:
            continue
        labels, codes = records.coded(column)
        finer = np.unique(part * len(labels) + codes, return_inverse=True)[1]
        now = len(distinct(finer * span + cells))
        if now >= 1.2 * different and finer.max() < min(_MAX_PARTS, len(cells) / 4):
            part, different = finer, now
            telling.append(column)
    order = np.argsort(part, kind="stable")
    groups = sorted(np.split(order, np.flatnonzero(np.diff(part[order])) + 1), key=lambda g: g[0])
    columns = [records.coded(column) for column in telling]
    return [(", ".join(names[codes[g[0]]] for names, codes in columns), g) for g in groups]


def _extract(table: LongTable) -> Reading:
    records, grid, members = table.records, table.records.grid, table.members
    rows = [records.rows[k] for k in members.tolist()]
    if grid.delimiter and (short := np.flatnonzero(grid.lengths[rows] <= table.value)).size:
        raise InputError(f"Line {rows[short[0]] + 1} ends before its value.")
    figures = parse_numbers(
        grid.cells(rows, [table.value]),
        lambda k: grid.place(rows[k], table.value),
        grid.decimal,
        grid.delimiter,
        published=len(records.names) > 3,
    )
    down, across = (records.aliases(end, (*table.ends, table.value)) for end in table.ends)
    tails, heads = (records.coded(end)[1][members] for end in table.ends)
    shape = len(down) + 1, len(across) + 1  # the last line of each stands for none
    cells = tails * shape[1] + heads
    whole = np.bincount(cells, figures.values, shape[0] * shape[1]).astype(float).reshape(shape)
    listed = np.bincount(cells, minlength=whole.size).reshape(shape)

    pairs, doubts = _sectors(table, down, across, whole, listed)
    if len(pairs) > MAX_SECTORS:
        raise too_many_sectors(len(pairs))
    if not pairs:
        raise InputError("No label stands in both the from and the to column.")
    n, (i, j) = len(pairs), map(list, zip(*pairs, strict=True))
    matrix = whole[np.ix_(i, j)]
    known = [down[a] if a >= 0 else across[b] for a, b in pairs]
    partners = [across[b] if b >= 0 else down[a] for a, b in pairs]
    names = name_sectors(n, _by_line(known), _by_line(partners))
    below, beside = (
        [
            Margin(labels[k], f"the records {way} it", partial(np.take, lines[k], crossing))
            for k in sorted(set(np.flatnonzero(times.any(axis=1)).tolist()) - set(own))
        ]
        for way, labels, lines, times, own, crossing in (
            ("from", down, whole, listed, i, j),
            ("to", across, whole.T, listed.T, j, i),
        )
    )
    output, margin_notes, cropped = read_margins(matrix, below, beside)
    times = listed[np.ix_(i, j)]
    if repeats := int((times > 1).sum()):
        a, b = np.argwhere(times > 1)[0]
        doubts.append(
            f"The values of {count(repeats, 'repeated pair')} were added up, the first being "
            f"“{elide(names.labels[a])}” to “{elide(names.labels[b])}”."
        )
    doubts += filter(None, [figures.doubt, names.doubt])
    unlike = [quoted(a) for a, b in zip(known, partners, strict=True) if a[0] != b[0]]
    if 0 < len(unlike) <= n / 5:
        doubts.append(
            f"Taken as sectors, though from and to spell them differently: {some(unlike)}."
        )
    if table.respelt:
        odd = some([quoted([label]) for label in table.respelt])
        doubts.append(f"Taken for the label that differs only in case or spacing: {odd}.")
    used = [records.names[column] for column in (*table.ends, table.value)]
    where = f" on the sheet “{grid.name}”" if grid.name else ""
    where += f" ({table.part})" if table.part else ""
    missing = int((times == 0).sum())
    notes = (
        summary(
            f"Read {count(n, 'sector')} from a long table{where}: "
            f"from “{used[0]}” to “{used[1]}”, with the values of “{used[2]}”; ",
            Remedy(columns=None),
            " chooses others, and ",
            Remedy(format="edges"),
            " reads a digraph.",
        ),
        *map(doubt, doubts),
        *figures.notes,
        *[f"Pairs without a record, taken as zero: {missing:,}."] * bool(missing),
        *negative_notes(
            matrix, lambda a, b: f"{elide(names.labels[a])} → {elide(names.labels[b])}"
        ),
        *margin_notes,
    )
    problem = Problem.from_matrix(
        matrix, names.labels, codes=names.codes, output=output, notes=notes
    )
    header = () if records.header is None else (records.header,)
    area = Area(rows[0], table.value, rows[-1], table.value)
    taken = np.array(rows)[np.isin(tails, i) & np.isin(heads, j)].tolist()
    return Reading(
        problem,
        not cropped,
        grid.name,
        area,
        tuple(taken),
        (table.value,),
        header,
        table.ends,
    )


def _by_line(sectors: list[list[str]]) -> list[list[str]]:
    return [list(line) for line in zip(*sectors, strict=False)]


def _sectors(
    table: LongTable, down: list[list[str]], across: list[list[str]], whole: Floats, listed: Ints
) -> tuple[list[tuple[int, int]], list[str]]:
    """Pairs of a row and a column of `whole`, with −1 for one that has no records."""
    pairs = [(a, b) for a, b in table.pairs if listed[a].any() or listed[:, b].any()]
    i, j = [a for a, _ in pairs], [b for _, b in pairs]
    lone = [(a, -1) for a in sorted({*np.flatnonzero(listed.any(axis=1)).tolist()} - {*i})]
    lone += [(-1, b) for b in sorted({*np.flatnonzero(listed.any(axis=0)).tolist()} - {*j})]
    lone_labels = [down[a] if a >= 0 else across[b] for a, b in lone]
    has_margins = any(map(words.is_expected, lone_labels))
    complete = len(pairs) >= 3 and bool(listed[np.ix_(i, j)].all())
    if pairs:
        labels = [down[a] + across[b] for a, b in pairs]
        totals = find_totals(
            lambda rows, columns: whole[np.ix_([i[k] for k in rows], [j[k] for k in columns])],
            list(map(words.is_total, labels)),
            has_margins,
        )
        margins = {k for k, own in enumerate(labels) if has_margins and words.is_margin(own)}
        pairs = [pair for k, pair in enumerate(pairs) if k not in totals | margins]
    if not lone or has_margins:
        return pairs, []
    names = some([quoted(labels) for labels in lone_labels])
    if complete:
        return pairs, [f"Left out, as they only supply or only use: {names}."]
    return pairs + lone, [f"Kept as sectors, though they only supply or only use: {names}."]
