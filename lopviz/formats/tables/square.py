"""Blocks that labels do not point to: a square of figures, or the range that the user gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from lopviz.formats.figures import EMPTY
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.checks import wrong_length
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import LETTERS, SAME, match_labels, pair_names
from lopviz.formats.tables.naming import best_name, quoted
from lopviz.formats.tables.sectors import drop_sums, settle
from lopviz.formats.tables.sums import agree, rounding_of, sample_of
from lopviz.formats.tables.surroundings import accounts_of
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import Flags, Floats, InputError, Ints
from lopviz.source.area import Area
from lopviz.text import count

_MARGINS = 12  # lines of value added and the like that have no name that is known


def find_square(grid: Grid) -> Block | None:
    """The figures, if they are square as they stand or once their margins are left out."""
    if grid.figures.any(axis=1).sum() > 5 * grid.width + 30:
        return None  # a list of records, whatever its first few look like
    for block in _rectangles(grid):
        if named := _by_likeness(block):
            return named
        for rows, columns, doubted in _without_margins(block):
            lone = len(rows) == 1 and (grid.kinds != EMPTY).sum() > 1 + 3 * (rows[0] > 0)
            if len(rows) == len(columns) > 0 and not lone:
                whole = block.area
                block.rows.lines, block.columns.lines = rows, columns
                if doubted:
                    square = len(whole.rows) == len(whole.columns)
                    hint = ("; if not, use ", Remedy(range=str(whole))) if square else ()
                    block.doubts.append(doubt(doubted, *hint, "."))
                _take_numbers_as_labels(block)
                _compare_labels(block)
                drop_sums(block)
                return block
    return None


def _by_likeness(figures: Block) -> Block | None:
    """The block whose columns abbreviate its rows, or the other way round."""
    axes = figures.rows, figures.columns
    rows, columns = (len(axis.lines) for axis in axes)
    if not all(axis.label_lines for axis in axes) or abs(rows - columns) > _MARGINS:
        return None
    names = [[best_name(axis.labels(line)) for line in axis.lines] for axis in axes]
    pairs = sorted(pair_names(*names))
    if len(pairs) < max(2, min(len(_before_margins(axis)) for axis in axes) / 2):
        return None
    down, across = (
        axis.with_lines([axis.lines[p[k]] for p in pairs]) for k, axis in enumerate(axes)
    )
    guessed = frozenset(axes[0].lines[i] for i, _, score in pairs if score != SAME)
    block = Block(down, across, matched=True, guessed=guessed)
    return block if settle(block, [names[0][i] for i, _, _ in pairs], False) else None


def labelled_figures(grid: Grid) -> Block | None:
    """All the figures of a grid, square or not, if both their axes have labels."""
    blocks = _rectangles(grid)
    return next((b for b in blocks if b.rows.label_lines and b.columns.label_lines), None)


def _without_margins(block: Block) -> Iterator[tuple[list[int], list[int], str]]:
    """Rows and columns that may be the sectors, the likeliest first, each with its doubt."""
    rows, columns = block.rows.lines, block.columns.lines
    named = _before_margins(block.rows), _before_margins(block.columns)
    summed = before_sums(block)
    if min(len(rows), len(columns)) > len(summed[0]) + max(len(summed[0]), 5):
        summed = rows, columns  # more follows than a table has margins, so it is a subtotal
    down, across = (min(cuts, key=len) for cuts in zip(named, summed, strict=True))
    labelled = bool(block.rows.label_lines), bool(block.columns.label_lines)
    if all(labelled):
        if n := _before_final_uses(block):
            yield rows[:n], columns[:n], ""
        likely = _before_margins(block.rows, True), _before_margins(block.columns, True)
        cuts = min(likely[0], summed[0], key=len), min(likely[1], summed[1], key=len)
        for kept in (cuts, (down, across)):
            if not _ends_in_margins(block.grid, *kept):
                yield *kept, ""
        return
    if any(labelled):  # the axis with labels says where the sectors end
        own, n = (rows, len(down)) if labelled[0] else (columns, len(across))
        if n < len(own) and n in map(len, summed):
            yield rows[:n], columns[:n], ""
        yield *named, ""
        one_more = len(own) + 1 == max(len(rows), len(columns))
        if one_more and _ends_in_output(block, labelled[1]):
            line = f"Row {rows[-1] + 1}" if labelled[1] else "The last column"
            yield rows[:n], columns[:n], f"{line} has no label, and was taken for a total"
    elif len(down) == len(across) > 2 and down != rows and across != columns:
        yield down, across, "The sums of the rows and columns were taken for totals"
    yield rows, columns, ""


def before_sums(block: Block) -> tuple[list[int], list[int]]:
    """The rows, and the columns, ahead of the first that adds up all those before it."""
    grid, rows, columns = block.grid, block.rows.lines, block.columns.lines
    down = grid.rough(rows, sample_of(columns[: len(rows)]))
    across = grid.rough(sample_of(rows[: len(columns)]), columns).T
    return rows[: _first_sum(down)], columns[: _first_sum(across)]


def _first_sum(lines: Floats) -> int | None:
    running, rounding = np.cumsum(lines, axis=0), rounding_of(lines)
    likely = np.isclose(lines[2:].sum(axis=1), running[1:-1].sum(axis=1), 0.5, 0)
    for k in (np.flatnonzero(likely) + 2).tolist():
        given = lines[k] != 0  # under margins a total is often left blank
        telling = len(set(lines[k, given].tolist())) > 2 and lines[:k].any(axis=1).sum() > 1
        checked = given | (np.arange(len(given)) < k)
        if telling and agree(lines[k, checked], running[k - 1, checked], rounding * (k + 1), 3):
            return k
    return None


def _before_final_uses(block: Block) -> int | None:
    """How many sectors there are, if the columns after them add no value and the rest balance."""
    rows, columns = block.rows.lines, block.columns.lines
    most = max(len(rows), len(columns))
    for n in range(min(len(rows), len(columns)) - 1, max(most - _MARGINS, 1), -1):
        corner = block.grid.rough(rows[n:], columns[n - 1 :])
        if not ((corner[:, 0] != 0) & ((corner[:, 1:] != 0).sum(axis=1) <= 1)).any():
            continue
        cut = Block(block.rows.with_lines(rows[:n]), block.columns.with_lines(columns[:n]))
        accounts = accounts_of(cut)
        ends = accounts.value_added and accounts.value_added.values[-1] and not accounts.producers
        if ends and accounts.is_balanced and n - 1 not in map(len, before_sums(block)):
            return n
    return None


def _ends_in_margins(grid: Grid, rows: list[int], columns: list[int]) -> bool:
    """Whether the last two rows and columns are full, and yet cross in nothing."""
    if min(len(rows), len(columns)) < 5 or grid.rough(rows[-2:], columns[-2:]).any():
        return False
    return bool(np.mean(grid.rough(rows[-2:], sample_of(columns[:-2])) != 0) > 0.8)


def _ends_in_output(block: Block, below: bool) -> bool:
    """Whether the one line too many covers all that each sector buys."""
    grid, rows, columns = block.grid, block.rows.lines, block.columns.lines
    sample = sample_of(range(min(len(rows), len(columns))))
    if below:
        lines = grid.rough(rows, [columns[k] for k in sample])
    else:
        lines = grid.rough([rows[k] for k in sample], columns).T
    return len(sample) > 2 and lines[-1].all() and bool((lines[-1] >= lines[:-1].sum(axis=0)).all())


def _take_numbers_as_labels(block: Block) -> None:
    """With a number in the corner, only their agreement tells labels from figures."""
    grid, area, rows, columns = block.grid, block.area, block.rows.lines, block.columns.lines
    if block.n < 3 or block.rows.label_lines or block.columns.label_lines:
        return
    down = [grid.label(row, area.left) for row in rows[1:]]
    across = [grid.label(area.top, column) for column in columns[1:]]
    if not all(map(str.isdecimal, down)) or len(set(down)) < len(down) or set(down) != set(across):
        return
    padded = any(len(label) > 1 and label[0] == "0" for label in down)
    rest = Area(rows[1], columns[1], area.bottom, area.right)
    values = grid.rough(rows[1:40], columns[1:40])
    mirrored = down == across and np.array_equal(values, values.T)
    counting = down == [str(k) for k in range(1, block.n)]
    if padded or (block.n > 4 + (down != across) and not mirrored):
        block.rows.label_lines, block.columns.label_lines = [area.left], [area.top]
        block.keep(range(1, block.n))
        for axis in (block.rows, block.columns):
            axis.extent = range(axis.lines[0], axis.extent.stop)
        taken = (
            "The first row and column agree and were taken for labels; if they are figures, use "
        )
        block.doubts += [] if padded else [doubt(taken, Remedy(range=str(area)), ".")]
    elif block.n > 3 and down == across and (counting or not mirrored):
        taken = "The first row and column are the same; if they are labels, use "
        block.doubts.append(doubt(taken, Remedy(range=str(rest)), "."))


def why_no_square(grid: Grid) -> InputError:
    block = next(_rectangles(grid), None)
    sheet = f" on the sheet “{grid.name}”" if grid.name else ""
    if block is None:
        return InputError(f"There are no figures{sheet or ' in the file'}.")
    rows, columns = block.rows.lines, block.columns.lines
    if grid.delimiter:
        lengths = grid.lengths[rows]
        usual = int(np.bincount([*lengths, lengths[0]]).argmax())
        if len(odd := np.flatnonzero(lengths != usual)) == 1:
            return InputError(f"{wrong_length(grid, rows[odd[0]], usual)}.")
    shape = f"{count(len(rows), 'row')} and {count(len(columns), 'column')}"
    finding = f"The figures{sheet}, in {block.area}, are not square ({shape})"
    if len(rows) == len(columns):
        finding = (
            f"The figures{sheet}, in {block.area}, are not square once their margins are left out"
        )
    if block.rows.label_lines and block.columns.label_lines:
        finding += " and their labels do not agree, as in a rectangular supply or use table"
    listed = ("; for an edge list use ", Remedy(format="edges")) if 2 <= grid.width <= 3 else ()
    return InputError(f"{finding}; ", Remedy(range=None), " takes a square part", *listed, ".")


def block_at(grid: Grid, area: Area, found: Sequence[Block]) -> Block:
    """The user's range, which may take in the labels as well. `found` lends its labels."""
    for block in found:
        inner = block.area
        corner = max(block.columns.label_lines, default=-1), max(block.rows.label_lines, default=-1)
        with_labels = area.top <= corner[0] and area.left <= corner[1] and area[2:] == inner[2:]
        if Remedy(range=str(area)) in (r for said in block.doubts for r in Note.of(said).remedies):
            continue  # the other reading, which a warning offers
        if (inner == area or with_labels) and block.rows.label_lines and block.columns.label_lines:
            return replace(block, chosen=True)
    block = figures_in(grid, area, found)
    rows, columns = block.rows.lines, block.columns.lines
    if len(rows) != len(columns):
        raise InputError(
            f"The range {area} has {count(len(rows), 'row')} and {count(len(columns), 'column')} "
            "of figures, but must be square."
        )
    _compare_labels(block)
    return block


def figures_in(grid: Grid, area: Area, found: Sequence[Block] = ()) -> Block:
    """The figures of a range, square or not, with the labels that stand in it or ahead of it."""
    if area.bottom >= grid.height or area.right >= grid.width:
        used = Area(0, 0, max(grid.height - 1, 0), max(grid.width - 1, 0))
        raise InputError(f"The range {area} reaches past the cells in use, {used}.")
    rows, columns = list(area.rows), list(area.columns)
    while len(rows) > 1 and _mostly_text(grid, rows[:1], columns[1:]):
        del rows[0]
    while len(columns) > 1 and _mostly_text(grid, rows, columns[:1]):
        del columns[0]
    used_cells = grid.kinds != EMPTY
    solid = (
        [row for row in rows if used_cells[row].any()],
        [column for column in columns if used_cells[: area.bottom + 1, column].any()],
    )
    if all(solid) and (len(solid[0]) == len(solid[1]) or len(rows) != len(columns)):
        rows, columns = solid  # without blank spacers
    if not grid.figures[np.ix_(rows, columns)].any():
        raise InputError(f"There are no figures in the range {area}.")
    block = _block(grid, rows, columns)
    for home in (*found, *_rectangles(grid)):
        if rows[0] in home.rows.extent and columns[0] in home.columns.extent:
            for axis, own in ((block.rows, home.rows), (block.columns, home.columns)):
                axis.label_lines, axis.extent = own.label_lines or axis.label_lines, own.extent
            break
    block.chosen = True
    return block


def _mostly_text(grid: Grid, rows: list[int], columns: list[int]) -> bool:
    cells = np.ix_(rows, columns)
    return bool(columns) and grid.texts[cells].sum() > grid.figures[cells].sum()


def _block(grid: Grid, rows: list[int], columns: list[int]) -> Block:
    block = Block(
        Axis(grid, True, rows, extent=range(rows[0], grid.height)),
        Axis(grid, False, columns, extent=range(columns[0], grid.width)),
    )
    block.rows.find_label_lines(columns[0])
    block.columns.find_label_lines(rows[0])
    for axis in (block.rows, block.columns):  # the words of a title are no labels
        full = [sum(map(bool, labels)) >= 0.8 * len(labels) for labels in axis.label_lists(False)]
        axis.label_lines = [at for at, ok in zip(axis.label_lines, full, strict=True) if ok]
    if block.columns.label_lines and grid.delimiter == " ":
        width = grid.lengths[rows[0]]
        lines = block.columns.label_lines
        block.columns.label_lines = [at for at in lines if grid.lengths[at] == width]
    return block


def _rectangles(grid: Grid) -> Iterator[Block]:
    """Ways to see the grid as labels around one rectangle of figures, the likeliest first."""
    comment = np.array([bool(row) and _is_comment(str(row[0])) for row in grid.rows], bool)
    figures = grid.figures & ~comment[:, None]
    counts = figures.sum(axis=1)
    if not counts.any():
        return
    if (
        counts[:3].tolist() == [1, 2]
        and grid.rows[0][0] == ""
        and grid.cell(0, 1) == grid.cell(1, 0)
    ):
        yield _block(grid, [1], [1])  # one sector, with a number for its label
    numeric = np.flatnonzero(counts)
    texts = grid.texts.sum(axis=1)
    full = (2 * counts >= counts.max()) & (texts <= np.median(texts[numeric]) + 2 + counts // 20)
    dense = int(full.argmax())
    used = (grid.kinds != EMPTY) & ~comment[:, None]
    for top in dict.fromkeys([dense, int(numeric[0])]):
        top = _after_names(np.flatnonzero(counts[top:]) + top, texts > np.maximum(counts, 2))
        body = slice(top, int(numeric[-1]) + 1)
        filled = figures[body].sum(axis=0)
        worded = grid.texts[body][counts[body] > 0].sum(axis=0)
        across = np.flatnonzero(filled > worded)
        if not len(across):
            continue
        left = _after_names(across, 2 * worded > np.count_nonzero(counts[body]))
        right = int(np.flatnonzero(filled)[-1])
        rows = (np.flatnonzero(used[body, : right + 1].any(axis=1)) + top).tolist()
        columns = [c for c in range(left, right + 1) if used[: body.stop, c].any()]
        if top != numeric[0] and not grid.texts[numeric[0] : top].any():
            continue  # a sparse first row, not a title
        for skip_row, skip_column in product((0, 1), repeat=2):
            down, over = rows[skip_row:], columns[skip_column:]
            header = [grid.label(top, column) for column in over]
            stub = [grid.label(row, left) for row in down]
            named = left > 0 or (top > 0 and grid.texts[top - 1].any())
            corner = grid.label(top, left - 1) if left else ""
            # In “a, 1, 2” the word may be a sector, and the numbers its figures.
            headed = left > 0 and (not corner or len(over) > 3 or words.is_heading(corner))
            if (skip_row and not _count_up(header, headed or bool(skip_column))) or (
                skip_column and not _count_up(stub, named and len(over) > 2)
            ):
                continue
            if down and over:
                yield _block(grid, down, over)
    if not grid.texts.any():  # blank cells for zeros may make whole lines blank
        rows = np.flatnonzero(grid.lengths > 1).tolist()
        if rows:
            yield _block(grid, rows, list(range(grid.width)))


def _after_names(numeric: Ints, named: Flags) -> int:
    """The first line of figures. A line or two of numbers ahead of a line of names are codes."""
    for k in (2, 1):
        if len(numeric) > 2 * k + 1 and named[numeric[k - 1] + 1 : numeric[k]].any():
            return int(numeric[k])
    return int(numeric[0])


def _is_comment(cell: str) -> bool:
    return cell.startswith("# ") or cell == "%"


def _count_up(labels: list[str], expected: bool) -> bool:
    """Whether numbers are plainly labels. Where none are expected, 1, 2, 3 may be figures."""
    if len(labels) < 2 or not all(map(str.isdecimal, labels)) or len(set(labels)) < len(labels):
        return False
    padded = len(set(map(len, labels))) == 1 and labels[0][0] == "0" and len(labels[0]) > 1
    from_zero = labels == [str(k) for k in range(len(labels))] and (expected or len(labels) > 3)
    return padded or from_zero or (expected and labels == [str(k + 1) for k in range(len(labels))])


def _before_margins(axis: Axis, perhaps: bool = False) -> list[int]:
    """With `perhaps`, codes and words that could also name a sector count as margins."""
    for k, line in enumerate(axis.lines if axis.label_lines else ()):
        labels = axis.labels(line)
        other_side = words.is_final_use if axis.down else words.is_value_added
        likely = perhaps and words.is_expected(labels) and not other_side(labels)
        if k >= 2 and (
            likely or words.is_total(labels) or words.is_margin(labels) or words.is_tally(labels)
        ):
            return axis.lines[:k]
    return axis.lines


def _compare_labels(block: Block) -> None:
    """Put the columns in the order of the rows if labels allow it; else say that they differ."""
    down, below = block.rows.label_lists(), max(block.rows.lines) + 1
    if not block.columns.label_lines and below < block.grid.height:
        footer = sorted(block.columns.label(column, below) for column in block.columns.lines)
        if footer in map(sorted, down):  # as under the axis of a chart
            block.columns.label_lines = [below]
    across = block.columns.label_lists()
    if not down or not across:
        return
    pairs = max((match_labels(a, b) for a in down for b in across), key=len)
    if len(pairs) == block.n:
        block.columns.lines = [block.columns.lines[j] for _, j in pairs]
    elif not any(a == b for a in down for b in across):
        _pair_unlike(block, dict(pairs))


def _pair_unlike(block: Block, partners: dict[int, int]) -> None:
    """Abbreviations may show the order of the columns. Failing any sign of it, it is the rows'."""
    names = [
        [best_name(axis.labels(line)) for line in axis.lines]
        for axis in (block.rows, block.columns)
    ]
    rows = [i for i in range(block.n) if i not in partners]
    columns = sorted({*range(block.n)} - {*partners.values()})
    alike = pair_names([names[0][i] for i in rows], [names[1][j] for j in columns])
    partners = partners | {rows[i]: columns[j] for i, j, _ in alike}
    moved = [i for i, j in partners.items() if i != j]
    spare = sorted({*range(block.n)} - {*partners.values()})
    vague = any(score == LETTERS for _, _, score in alike)
    if moved and len(spare) <= (0 if vague else 1):
        order = [partners[i] if i in partners else spare[0] for i in range(block.n)]
        block.columns.lines = [block.columns.lines[j] for j in order]
        block.guessed = frozenset(block.rows.lines[i] for i in rows)
        return
    if moved:
        row, column = quoted([names[0][moved[0]]]), quoted([names[1][partners[moved[0]]]])
        block.fault = InputError(
            f"The row {row} seems to be the column {column}, so the columns stand in another order "
            "than the rows, but their labels do not all agree; give them the same labels. A ",
            Remedy(range=None),
            " is paired by position.",
        )
    block.doubts.append(
        "Rows and columns were paired by position, though their labels differ: "
        f"{quoted([names[0][rows[0]]])} with {quoted([names[1][rows[0]]])}."
    )
