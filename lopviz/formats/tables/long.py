"""A matrix written as records of from, to and value."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lopviz.formats.ends import ONLY_BLOCKS
from lopviz.formats.figures import NUMBER, Figures, parse_numbers, rough_numbers
from lopviz.formats.tables import checks, words
from lopviz.formats.tables.accounts import Accounts, Margin, Where
from lopviz.formats.tables.naming import name_sectors, quoted
from lopviz.formats.tables.oversize import too_many_sectors
from lopviz.formats.tables.reading import Reading
from lopviz.formats.tables.records import Records
from lopviz.formats.tables.sums import find_output, find_totals, sample_of
from lopviz.formats.tables.table import Glossary, Table
from lopviz.formats.tables.titles import Caption, described
from lopviz.notes import Remedy, doubt, summary
from lopviz.problem import Floats, InputError, Ints
from lopviz.source.area import Area
from lopviz.sums import decimal_sums
from lopviz.text import count, elide, some

Pairs = list[tuple[int, int]]
_NONE = -1  # the last line of a table's figures, which is zeros, for a sector without records


@dataclass(eq=False)
class End:
    """The from of the records, or their to: one column, or a region and a sector."""

    columns: tuple[int, ...]
    records: Records
    taken: Sequence[int]  # the columns that are no other names of it
    codes: Ints  # for each record, which of `labels` it has

    @cached_property
    def size(self) -> int:
        return int(self.codes.max()) + 1

    @cached_property
    def labels(self) -> list[list[str]]:
        """All that each is called: its code, its name and so on."""
        return self.records.aliases(self.columns[0], self.taken)

    def joined(self, other: End) -> tuple[End, Pairs]:
        """The end that is made of both, and which labels of the two each of its own has."""
        keys = self.codes * other.size + other.codes
        different, first, codes = np.unique(keys, return_index=True, return_inverse=True)
        order = np.argsort(first)
        parts = [divmod(key, other.size) for key in different[order].tolist()]
        end = End((*self.columns, *other.columns), self.records, (), np.argsort(order)[codes])
        end.labels = [self.labels[a] + other.labels[b] for a, b in parts]
        return end, parts


@dataclass(eq=False)
class Layout:
    """What all the tables in some records share."""

    records: Records
    tail: End
    head: End
    pairs: Pairs  # labels of from and of to that are one sector
    limit: int
    forced: bool  # whether the user insists on a long table
    doubts: list[str] = field(default_factory=list)
    fault: InputError | None = None


@dataclass(frozen=True, eq=False)
class _Cells:
    """The records of one table, as a matrix with its margins."""

    whole: Floats
    listed: Ints  # how many records each cell has
    sectors: Pairs  # the row and the column of each
    totals: Pairs  # labels that agree, but stand for sums of sectors
    lone: Pairs  # labels on one side only that may be sectors all the same

    @property
    def lines(self) -> tuple[list[int], list[int]]:
        return [i for i, _ in self.sectors], [j for _, j in self.sectors]


class LongTable(Table):
    """`members` are its records, and `part` what tells it from the others, such as "2015, DOM"."""

    def __init__(self, layout: Layout, value: int, members: Ints, part: str) -> None:
        self.layout, self.value, self.members, self.part = layout, value, members, part
        self.grid = layout.records.grid
        self._kept: _Cells | None = None

    @property
    def n(self) -> int:
        return self.accounts.n

    @property
    def has_product_rows(self) -> bool:
        layout = self.layout
        return any(
            words.are_products(layout.tail.labels[i], layout.head.labels[j])
            for i, j in layout.pairs[:1]
        )

    @cached_property
    def caption(self) -> Caption:
        """Columns that say the same of all its records give its year, its unit and so on."""
        records, grid = self.layout.records, self.grid
        some_rows = sample_of(self._rows)
        taken = {*self.layout.tail.columns, *self.layout.head.columns, self.value, *records.years}
        columns = [k for k in range(len(records.names)) if k not in taken]
        said = ({grid.cell(row, k) for row in some_rows} for k in columns)
        tags = [
            grid.label(some_rows[0], k)
            for k, cells in zip(columns, said, strict=True)
            if len(cells) == 1
        ]
        above = [grid.label(row, 0) for row in range(min(records.header or 0, 9))]
        title = next(filter(None, above), "")
        return described(elide(title, 90), [*tags, records.names[self.value]], [*above, grid.name])

    @cached_property
    def accounts(self) -> Accounts:
        """They do not keep the whole table, of which a file may have thousands."""
        return self._accounts(self._cells())

    def _accounts(self, cells: _Cells) -> Accounts:
        layout, whole, (i, j) = self.layout, cells.whole, cells.lines
        sample = sample_of(range(len(i)))
        down, across = [i[k] for k in sample], [j[k] for k in sample]

        def margins(side: int, lines: Floats, times: Ints, crossing: list[int]) -> list[Margin]:
            labels = (layout.tail, layout.head)[side].labels
            place = f"the records {('from', 'to')[side]} it"
            totals = {pair[side] for pair in cells.totals}
            others = {*np.flatnonzero(times.any(axis=1)).tolist()} - {*cells.lines[side]}
            return [
                Margin(k, labels[k], place, Where.ANYWHERE, lines[k, crossing], k in totals)
                for k in sorted(others)
            ]

        below, beside = (
            margins(0, whole, cells.listed, across),
            margins(1, whole.T, cells.listed.T, down),
        )
        rows, columns = ({m.line: k for k, m in enumerate(side)} for side in (below, beside))
        corner = whole[np.ix_(list(rows), list(columns))]
        return Accounts(
            whole[np.ix_(i, across)],
            whole[np.ix_(down, j)],
            whole[down, across],
            below,
            beside,
            lambda a, b: corner[np.ix_([rows[k] for k in a], [columns[k] for k in b])],
        )

    @cached_property
    def fault(self) -> InputError | None:
        grid, rows, layout = self.grid, self._rows, self.layout
        if grid.delimiter and (short := np.flatnonzero(grid.lengths[rows] <= self.value)).size:
            return InputError(f"Line {rows[short[0]] + 1} ends before its value.")
        if not (grid.kinds[rows, self.value] == NUMBER).any():
            return InputError(f"There are no figures{self._where()}.")
        if self.n > layout.limit:
            return too_many_sectors(self.n, layout.limit)
        if not self.n:
            return InputError("No label stands in both the from and the to column.")
        if grid.faults(rows, [self.value]).any():
            try:
                self._figures(self._cells())
            except InputError as error:
                return error
        if not layout.forced and (finding := self._why_not_square()):
            rest = f"to take only the {self.n} sectors that have both, use "
            return InputError(f"{finding}; {rest}", Remedy(format="long"), ".")
        return layout.fault

    def read(self, glossary: Glossary) -> Reading:
        if self.fault:
            raise self.fault
        layout, records, cells = self.layout, self.layout.records, self._cells()
        n, (i, j) = self.n, cells.lines
        figures, inner, places = self._figures(cells)
        matrix = decimal_sums(places, figures.values, n * n).reshape(n, n)
        down, across = layout.tail.labels, layout.head.labels
        known = [down[a] if a != _NONE else across[b] for a, b in cells.sectors]
        partners = [across[b] if b != _NONE else down[a] for a, b in cells.sectors]
        names = name_sectors(n, _by_line(known), _by_line(partners))

        doubts = [*layout.doubts, *checks.check_strays(self.accounts)]
        if lone := [quoted(known[k]) for k, pair in enumerate(cells.sectors) if _NONE in pair]:
            doubts.append(f"Kept as sectors, though they only supply or only use: {some(lone)}.")
        times = cells.listed[np.ix_(i, j)]
        if repeats := int((times > 1).sum()):
            a, b = np.argwhere(times > 1)[0]
            doubts.append(
                f"The values of {count(repeats, 'repeated pair')} were added up, the first being "
                f"“{elide(names.labels[a])}” to “{elide(names.labels[b])}”."
            )
        doubts += filter(None, [figures.doubt])
        unlike = [quoted(a) for a, b in zip(known, partners, strict=True) if a[0] != b[0]]
        if 0 < len(unlike) <= n / 5:
            doubts.append(
                f"Taken as sectors, though from and to spell them differently: {some(unlike)}."
            )
        tail, head, value = (
            " and ".join(f"“{records.names[column]}”" for column in columns)
            for columns in (layout.tail.columns, layout.head.columns, [self.value])
        )
        taken = summary(
            f"Read {count(n, 'sector')} from a long table{self._where()}: "
            f"from {tail} to {head}, with the values of {value}; ",
            Remedy(columns=None),
            " chooses others, and ",
            Remedy(format="edges"),
            " reads a digraph.",
        )
        notes = [taken, *map(doubt, doubts), *figures.notes]
        if missing := int((times == 0).sum()):
            notes.append(f"Pairs without a record, taken as zero: {missing:,}.")

        def values_of(margin: Margin) -> Floats:
            is_row = margin in self.accounts.rows.margins
            return cells.whole[margin.line, j] if is_row else cells.whole[i, margin.line]

        problem = self.problem(
            matrix,
            names,
            values_of,
            lambda a, b: f"{elide(names.labels[a])} → {elide(names.labels[b])}",
            notes,
        )
        return Reading(
            problem,
            self.is_plain,
            self.grid.name,
            Area(self._rows[0], self.value, self._rows[-1], self.value),
            tuple(inner),
            (self.value,),
            () if records.header is None else (records.header,),
            (*layout.tail.columns, *layout.head.columns),
        )

    def _why_not_square(self) -> str:
        """Margins of an unknown name are few beside the sectors, and products need not be."""
        products, industries = self.accounts.strays
        many = len(products) > max(2, self.n / 2) and not self.accounts.is_balanced
        if many and industries and self.layout.records.is_supply_or_use:
            return (
                f"The product {products[0]} and others have no industry of their own, as in a "
                f"rectangular supply or use table, and {ONLY_BLOCKS}"
            )
        return checks.lacking_partners(self.accounts)

    def _where(self) -> str:
        sheet = f" on the sheet “{self.grid.name}”" if self.grid.name else ""
        return sheet + (f" ({self.part})" if self.part else "")

    @property
    def _rows(self) -> list[int]:
        rows = self.layout.records.rows
        return rows if len(self.members) == len(rows) else [rows[k] for k in self.members.tolist()]

    def _figures(self, cells: _Cells) -> tuple[Figures, list[int], Ints]:
        """The figures between sectors, read strictly, with their rows and places in the matrix."""
        grid, n = self.grid, len(cells.sectors)
        slots = []
        for end, lines in zip((self.layout.tail, self.layout.head), cells.lines, strict=True):
            slot = np.full(end.size + 1, -1)
            slot[lines] = np.arange(n)
            slots.append(slot[end.codes[self.members]])
        inside = (slots[0] >= 0) & (slots[1] >= 0)
        tails, heads = slots[0][inside], slots[1][inside]
        rows = np.array(self._rows)[inside].tolist()
        figures = parse_numbers(
            grid.cells(rows, [self.value]),
            lambda k: grid.place(rows[k], self.value),
            grid.decimal,
            grid.delimiter,
            published=len(self.layout.records.names) > 3,
            diagonal=np.flatnonzero(tails == heads).tolist(),
        )
        return figures, rows, tails * n + heads

    def _cells(self) -> _Cells:
        """Kept for a table that is alone in its records, and made anew for one of many."""
        if self._kept is None and not self.part:
            self._kept = self._gather()
        return self._kept or self._gather()

    def _gather(self) -> _Cells:
        grid, tail, head = self.grid, self.layout.tail, self.layout.head
        values = rough_numbers(grid.cells(self._rows, [self.value]), grid.decimal, grid.delimiter)
        shape = tail.size + 1, head.size + 1
        places = tail.codes[self.members] * shape[1] + head.codes[self.members]
        whole = np.bincount(places, values, shape[0] * shape[1]).astype(float).reshape(shape)
        listed = np.bincount(places, minlength=whole.size).reshape(shape)
        cells = _Cells(whole, listed, *_sectors(self.layout, whole, listed))
        # If inputs equal sales, the lone labels are value added and final uses.
        if cells.lone and len(cells.sectors) < 3:
            return replace(cells, sectors=cells.sectors + cells.lone)
        if cells.lone:
            accounts = self._accounts(cells)
            sums = {(row.line, _NONE) for row in accounts.rows.sums}
            sums |= {(_NONE, column.line) for column in accounts.columns.sums}
            if not accounts.is_balanced:
                lone = [pair for pair in cells.lone if pair not in sums]
                return replace(cells, sectors=cells.sectors + lone)
        return cells


def _by_line(sectors: list[list[str]]) -> list[list[str]]:
    return [list(line) for line in zip(*sectors, strict=False)]


def _sectors(layout: Layout, whole: Floats, listed: Ints) -> tuple[Pairs, Pairs, Pairs]:
    """The sectors, the totals and the lone labels, as pairs of a row and a column of `whole`."""
    down, across = layout.tail.labels, layout.head.labels
    sells, buys = listed.sum(axis=1), listed.sum(axis=0)
    pairs = [(a, b) for a, b in layout.pairs if sells[a] or buys[b]]
    i, j = [a for a, _ in pairs], [b for _, b in pairs]
    rows = sorted({*np.flatnonzero(sells).tolist()} - {*i})
    columns = sorted({*np.flatnonzero(buys).tolist()} - {*j})
    named = (
        any(words.is_expected(down[a]) for a in rows),
        any(words.is_expected(across[b]) for b in columns),
    )
    complete = len(pairs) >= 3 and bool(listed[np.ix_(i, j)].all())
    totals: set[int] = set()
    margins: set[int] = set()
    if pairs:

        def values(some_rows: Sequence[int], some_columns: Sequence[int]) -> Floats:
            return whole[np.ix_([i[k] for k in some_rows], [j[k] for k in some_columns])]

        labels = [down[a] + across[b] for a, b in pairs]
        totals = find_totals(values, list(map(words.is_total, labels)), bool(rows or columns))
        margins = {k for k, own in enumerate(labels) if any(named) and words.is_margin(own)}
        rest = [k for k in range(len(pairs)) if k not in totals and k not in margins]
        totals |= find_output(values, rest, bool(rows or columns))
    # Where zeros have no record, a sector that buys nothing is no column, unless it adds value.
    lone = [] if complete or named[0] else [(a, _NONE) for a in rows]
    lone += [] if complete or named[1] else [(_NONE, b) for b in columns]
    sectors = [pair for k, pair in enumerate(pairs) if k not in totals and k not in margins]
    return sectors, [pairs[k] for k in totals], lone
