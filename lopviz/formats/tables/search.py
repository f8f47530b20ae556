"""Finding blocks by the evidence that a row of labels and a column of labels agree."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lopviz.formats.figures import EMPTY, NUMBER, PLACEHOLDER
from lopviz.formats.tables.block import Axis, Block, fill_down
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import VIEW_PAIRS, Key, keys_in, loose, split_code, with_one_affix
from lopviz.formats.tables.sectors import settle
from lopviz.problem import Flags

_MAX_HEADERS, _MAX_LABEL_COLUMNS, _MAX_BLOCKS = 600, 12, 1000
_PROBE = 60  # rows that must show some agreement before all are compared
_LEVELS = 3  # how far from a line of labels the other levels of a header are looked for
_NO_CHANCE = 6  # so many numbers do not agree in their order by chance

Pairs = list[tuple[int, int]]


@dataclass(eq=False)
class _Match:
    header: int
    stub: int  # the column of row labels
    pairs: Pairs  # (row, column) of each sector
    extent: range  # the rows under the header, down to the next
    side: range  # the columns beside the stub
    keys: list[str]
    strictness: int

    @property
    def rank(self) -> tuple[int, ...]:
        return len(set(self.keys)), len(self.pairs), self.strictness, self.header, self.stub

    @property
    def counting(self) -> bool:
        """Running numbers agree whatever they number."""
        keys = self.keys
        return all(key.isdecimal() and len(key) < 9 for key in keys) and all(
            int(b) == int(a) + 1 for a, b in pairwise(keys)
        )


def find_blocks(grid: Grid) -> list[Block]:
    """From the top down."""
    if min(grid.height, grid.width) < 3 or not grid.figures.any():
        return []
    heads = _before_figures(grid.texts, grid.figures).sum(axis=1)
    figures = grid.figures.sum(axis=1)
    is_header = (heads >= 2) & (heads >= figures)
    stubs = _label_columns(grid)
    matches: list[_Match] = []
    for sides in (
        [(stub, range(stub + 1, grid.width)) for stub in stubs],
        _labels_on_the_right(grid),
    ):
        matches = matches or [
            match
            for header in _header_rows(heads, figures)
            for extent in [_rows_under(grid, header, is_header)]
            for stub, side in sides
            for match in _matches(grid, header, stub, extent, side)
        ]
    blocks: list[Block] = []
    taken = np.zeros(grid.kinds.shape, bool)
    for match in _best_first(matches):
        rows, columns = map(list, zip(*match.pairs, strict=True))
        if taken[np.ix_(rows, columns)].any() or len(blocks) == _MAX_BLOCKS:
            continue
        block = Block(
            Axis(grid, True, rows, extent=match.extent),
            Axis(grid, False, columns, extent=match.side),
            matched=True,
        )
        top = min(other.pairs[0][0] for other in matches if other.header == match.header)
        block.rows.find_label_lines(min(columns), match.stub)
        block.columns.find_label_lines(top, match.header)
        if not settle(block, match.keys, match.counting) or _lies_in_margins(block, blocks):
            continue
        if not taken[np.ix_(block.rows.lines, block.columns.lines)].any():
            area = block.area
            taken[area.top : area.bottom + 1, area.left : area.right + 1] = True
            block.rows.find_label_lines(area.left, match.stub)
            blocks.append(block)
    blocks.sort(key=lambda block: block.area)
    for block in blocks:
        _share(block.rows, [b.rows for b in blocks if b.area.left == block.area.left])
        _share(block.columns, [b.columns for b in blocks if b.area.top == block.area.top])
    return blocks


def _lies_in_margins(block: Block, found: list[Block]) -> bool:
    """A small block on the rows or the columns of a large one is a chance among its margins."""
    return any(
        1.5 * block.n <= other.n
        and (
            set(block.rows.lines) <= set(other.rows.lines)
            or (
                set(block.columns.lines) <= set(other.columns.lines)
                and block.rows.lines[0] in other.rows.extent
            )
        )
        for other in found
    )


def _share(axis: Axis, neighbours: list[Axis]) -> None:
    """Blocks may follow each other under one header, and have their margins after the last."""
    others = [
        other.lines for other in neighbours if other is not axis and other.lines[0] in axis.extent
    ]
    start, stop, end = axis.extent.start, axis.extent.stop, max(axis.lines)
    if any(min(lines) < min(axis.lines) for lines in others):
        start = min(axis.lines)
    figures = axis.grid.figures if axis.down else axis.grid.figures.T
    for lines in sorted((lines for lines in others if min(lines) > end), key=min):
        if figures[end + 1 : min(lines)].any():
            stop = min(lines)
            break
        end = max(lines)
    axis.extent = range(start, stop)
    axis.shared = frozenset(line for lines in others if lines[0] in axis.extent for line in lines)


def _before_figures(texts: Flags, figures: Flags) -> Flags:
    """The texts that have a figure somewhere below them."""
    last = np.where(figures.any(axis=0), len(figures) - figures[::-1].argmax(axis=0), 0)
    return np.asarray(texts & (np.arange(len(texts))[:, None] < last))


def _header_rows(heads: np.ndarray, figures: np.ndarray) -> list[int]:
    """Rows of texts above figures; and, as codes may be numbers, the first rows of figures."""
    numeric = figures >= 2
    deep = np.convolve(numeric, [0, 1, 1, 1])[: len(numeric)] == 3
    return np.flatnonzero((heads >= 2) | (numeric & ~deep))[:_MAX_HEADERS].tolist()


def _label_columns(grid: Grid) -> list[int]:
    """Columns of texts ahead of figures, their neighbours, and the first columns of a table."""
    texts = _before_figures(grid.texts.T, grid.figures.T).sum(axis=1)
    worded = [c for c in np.argsort(-texts, kind="stable")[:_MAX_LABEL_COLUMNS] if texts[c] >= 2]
    used = (grid.kinds != EMPTY).sum(axis=0) >= 2
    starts = np.flatnonzero(used & ~np.r_[False, used[:-1]])[:_MAX_LABEL_COLUMNS]
    near = {int(c) + step for c in (*worded, *starts) for step in (-1, 0, 1)}
    return sorted(c for c in near if 0 <= c < grid.width - 2 and used[c])


def _labels_on_the_right(grid: Grid) -> list[tuple[int, range]]:
    """The last columns of texts, each with the columns ahead of it."""
    worded = np.flatnonzero(2 * grid.texts.sum(axis=0) > grid.figures.any(axis=1).sum())[-3:]
    return [(int(stub), range(stub)) for stub in worded if stub >= 2]


def _rows_under(grid: Grid, header: int, is_header: Flags) -> range:
    """Down to the next header, unless that only repeats this one at the top of a printed page."""
    start = header + 1
    for row in range(start, min(start + 5, len(is_header))):  # the header's other rows
        if is_header[row] and is_header[start:row].size - is_header[start:row].sum() < 2:
            start = row + 1

    def words(row: int) -> list[str]:
        return [grid.label(row, column) for column in np.flatnonzero(grid.texts[row]).tolist()]

    for stop in (np.flatnonzero(is_header[start:]) + start).tolist():
        goes_on = stop + 1 < grid.height and grid.rows[stop] == grid.rows[header]
        if not goes_on or words(stop + 1) == words(start):
            return range(start, stop)
    return range(start, grid.height)


def _matches(grid: Grid, header: int, stub: int, extent: range, side: range) -> Iterator[_Match]:
    rows = (np.flatnonzero(grid.kinds[extent.start : extent.stop, stub]) + extent.start).tolist()
    columns = (np.flatnonzero(grid.kinds[header, side.start : side.stop]) + side.start).tolist()
    # Above further columns of labels stand their headings, such as “Code”, which are no sectors.
    while columns and _holds_labels(grid, rows[:_PROBE], columns[0]):
        del columns[0]
    if min(len(rows), len(columns)) < 2:
        return
    if len(rows) > _PROBE and _is_running_text(grid, rows[:_PROBE], columns):
        return  # every line of it would be tried as a header
    corner = grid.label(header, stub)
    numeric = [
        2 * int(figures.sum()) > len(figures)
        for figures in (grid.figures[header, columns], grid.figures[rows[:_PROBE], stub])
    ]
    year = corner.isdecimal() and corner[:2] in ("19", "20") and len(corner) == 4
    if any(numeric) and grid.kinds[header, stub] == NUMBER and not (year and len(columns) > 3):
        return  # figures among figures
    named = header and stub and grid.texts[header, stub - 1]
    if all(numeric) and named and grid.label(header, stub - 1) == grid.label(header - 1, stub):
        return  # one sector's row and column, which agree in a symmetric matrix
    if numeric[0] and not numeric[1] and _continues_figures(grid, header, stub, columns):
        return
    column_labels = [grid.label(header, column) for column in columns]
    times = Counter(column_labels)
    for k in np.flatnonzero(grid.kinds[header, columns] == PLACEHOLDER).tolist():
        if times[column_labels[k]] > 1 or not column_labels[k].isalpha():  # x and NA may be names
            column_labels[k] = ""
    row_labels = [grid.label(row, stub) for row in rows[:_PROBE]]
    paired = 0
    for strictness, (row_view, column_view) in enumerate(VIEW_PAIRS):
        across = keys_in(column_labels, column_view)
        known = {key.key for key in across} - {""}
        if sum(key.key in known for key in keys_in(row_labels[:_PROBE], row_view)) < 2:
            continue
        if grid.figures[header].any() and keys_in([corner], row_view)[0].key in known:
            continue  # the would-be header is one more record, or one more sector
        row_labels += [grid.label(row, stub) for row in rows[len(row_labels) :]]
        down = keys_in(row_labels, row_view)
        if sum(key.key in known for key in down) <= paired:
            continue  # a stricter view has done as well
        for k in range(len(rows) - 1):  # a heading that repeats the label under it
            if down[k].key == down[k + 1].key and not grid.figures[rows[k], columns].any():
                down[k] = Key("")
        down, across = _with_levels(grid, header, stub, rows, columns, down, across)
        complete, lines = False, set[int]()
        for found in _pair_up(down, across):
            pairs = [(rows[i], columns[j]) for i, j in found]
            keys = [down[i].key for i, _ in found]
            if len(set(keys)) < 2:
                continue  # one label, repeated, agrees with itself
            if any(numeric) and not _codes_agree(found, keys, corner, row_labels, column_labels):
                continue
            if any(numeric) and _may_be_chance(grid, header, stub, rows, columns, pairs):
                continue
            complete = len(found) == min(len(rows), len(columns))
            lines.update(row for row, _ in pairs)
            paired = max(paired, len(lines))
            yield _Match(header, stub, pairs, extent, side, keys, -strictness)
        if complete:
            return


def _continues_figures(grid: Grid, header: int, stub: int, columns: list[int]) -> bool:
    """Whether a row of numbers has a label and stands between two more such rows."""
    rows = slice(header - 1, header + 2)
    if not 0 < header < grid.height - 1 or not grid.texts[rows, stub].all():
        return False
    return bool(grid.figures[rows, columns].mean() > 0.8)


def _is_running_text(grid: Grid, rows: list[int], columns: list[int]) -> bool:
    """Whether words stand among the figures, in a third of these columns or more."""
    cells = np.ix_(rows, columns)
    worded = 2 * grid.texts[cells].sum(axis=0) > 1 + grid.figures[cells].sum(axis=0)
    return bool(3 * worded.sum() >= len(columns))


def _holds_labels(grid: Grid, rows: list[int], column: int) -> bool:
    return bool(grid.texts[rows, column].sum() > 1 + grid.figures[rows, column].sum())


def _with_levels(
    grid: Grid,
    header: int,
    stub: int,
    rows: list[int],
    columns: list[int],
    down: list[Key],
    across: list[Key],
) -> tuple[list[Key], list[Key]]:
    """Where regions repeat the sectors, a key takes in the other levels that both axes have."""

    def variety(keys: list[Key]) -> int:
        return len({key.key for key in keys})

    def joined(keys: list[Key], level: list[str]) -> list[Key]:
        return [
            Key(key and f"{key}|{more}", affix)
            for (key, affix), more in zip(keys, level, strict=True)
        ]

    def level(labels: list[str], lines: list[int]) -> list[str]:
        filled = fill_down(labels)
        return [loose(filled[line - lines[0]]) for line in lines]

    shared = {key.key for key in down} - {""}
    hits = [key for key in across if key.key in shared]
    if variety(hits) == len(hits) or 4 * len(hits) < min(len(across), len(down)):
        return down, across
    beside = [
        level([grid.label(row, at) for row in range(rows[0], rows[-1] + 1)], rows)
        for at in range(max(stub - _LEVELS, 0), min(stub + _LEVELS + 1, grid.width))
        if at < stub or (at > stub and _holds_labels(grid, rows[:_PROBE], at))
    ]
    for at in range(max(header - _LEVELS, 0), min(header + _LEVELS + 1, rows[0])):
        above = level([grid.label(at, c) for c in range(columns[0], columns[-1] + 1)], columns)
        for line in beside:
            own = {label for label, key in zip(line, down, strict=True) if key.key} - {""}
            common = len(own & set(above))
            telling = variety(joined(across, above)) > variety(across)
            if common >= 2 and 2 * common >= len(own) and telling:
                down, across = joined(down, line), joined(across, above)
                break
    return down, across


def _may_be_chance(
    grid: Grid, header: int, stub: int, rows: list[int], columns: list[int], pairs: Pairs
) -> bool:
    """Numbers without names are labels only if they differ, all agree, and lie outside."""
    down, across = map(list, zip(*pairs, strict=True))
    named_rows = grid.texts[down, : min(across)].any()
    named_columns = grid.texts[max(header - _LEVELS, 0) : down[0], across].any()
    if named_rows and named_columns:
        return False
    if len({grid.label(row, stub) for row in down}) < len(pairs):
        return True
    if len(pairs) >= _NO_CHANCE and across == sorted(across):
        return False
    inside = header and stub and grid.figures[header - 1, stub] and grid.figures[header, stub - 1]
    stubs = {grid.label(row, stub) for row in rows if grid.figures[row, stub]}
    return bool(inside or len(pairs) < max(len(stubs), grid.figures[header, columns].sum()))


def _pair_up(down: Sequence[Key], across: Sequence[Key]) -> Iterator[Pairs]:
    """Rows with columns: a set of pairs for each table stacked under, or beside, the first.

    The second row with some key goes with the second column that has it.
    """
    slots: dict[str, list[int]] = {}
    for j, key in enumerate(across):
        slots.setdefault(key.key, []).append(j)
    hits = [i for i, key in enumerate(down) if key.key and key.key in slots]
    tables: list[Pairs] = [[]]
    used: Counter[str] = Counter()
    for at, i in enumerate(hits):
        word = down[i].key
        if used[word] == len(slots[word]):
            ahead = [down[k].key for k in hits[at : at + min(len(used), 20)]]
            if len(set(ahead)) < max(2, len(ahead) / 2) or any(
                key not in used for key in ahead[: max(2, len(ahead) // 2)]
            ):
                continue  # one label repeated, not the whole table
            tables.append([])
            used.clear()
        tables[-1].append((i, slots[word][used[word]]))
        used[word] += 1
    for table in tables[:_MAX_BLOCKS]:
        times = Counter(down[i].key for i, _ in table)
        for shift in range(50 if table and max(times.values()) == 1 else 1):
            pairs = table
            if shift:
                beside = ((i, slots[down[i].key][shift : shift + 1]) for i, _ in table)
                pairs = [(i, found[0]) for i, found in beside if found]
            pairs = with_one_affix(pairs, down, across)
            if len(pairs) < max(2, len(tables[0]) / 2):
                break
            yield pairs


def _codes_agree(
    pairs: Pairs, keys: list[str], corner: str, rows: list[str], columns: list[str]
) -> bool:
    """Small figures agree with numeric codes by chance; that must be ruled out."""
    if corner:  # is the header's row, or the labels' column, one of the sectors?
        shape = corner.rstrip("0123456789")
        for label in (rows[pairs[0][0]], columns[pairs[0][1]]):
            if shape != corner and shape and shape == label.rstrip("0123456789"):
                return False
        if split_code(corner) and len(corner) < 25 and split_code(rows[pairs[0][0]]):
            return False
    spans = [max(axis) - min(axis) + 1 for axis in zip(*pairs, strict=True)]
    in_order = sum(a[1] < b[1] for a, b in pairwise(pairs)) >= 0.9 * (len(pairs) - 1)
    if len(set(keys)) < len(keys):
        return in_order and len(set(keys)) > 1 and max(spans) < 1.1 * len(pairs)
    return in_order or max(spans) == len(pairs)


def _best_first(matches: list[_Match]) -> list[_Match]:
    """Running numbers give way to labels that pair the same lines otherwise."""
    worded: dict[int, list[_Match]] = {}
    for match in matches:
        if not match.counting:
            worded.setdefault(match.extent.stop, []).append(match)

    def overruled(match: _Match) -> bool:
        own = dict(match.pairs)
        columns = set(own.values())
        return match.counting and any(
            2 * len(other.pairs) >= len(own)
            and any(own.get(row, c) != c and c in columns for row, c in other.pairs)
            for other in worded.get(match.extent.stop, ())
        )

    return sorted(matches, key=lambda match: (not overruled(match), match.rank), reverse=True)
