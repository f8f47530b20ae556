"""From lines whose labels agree to sectors: slips are mended, totals and margins put aside."""

from __future__ import annotations

import numpy as np

from lopviz.formats.figures import NUMBER, TEXT
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.keys import loose, resemble
from lopviz.formats.tables.label_mismatches import between, pair_unlike
from lopviz.formats.tables.naming import best_name, fill_down, quoted
from lopviz.formats.tables.sums import find_totals


def settle(block: Block, keys: list[str], counting: bool) -> bool:
    """Adjust `block`, and say whether it is a table of sectors at all."""
    if not _is_numeric(block):
        return False
    if len(set(keys)) < len(keys):
        _match_regions(block, keys)
    matched = set(block.rows.lines)
    pair_unlike(block)
    guessed = [row not in matched for row in block.rows.lines]
    by_number = all(key.replace(" ", "").isdecimal() for key in keys)
    block.keep(_sectors(block, guessed, by_number, counting))
    if block.n < 2 or not _is_compact(block, sum(row in matched for row in block.rows.lines)):
        return False
    slips = [
        f"{quoted(block.rows.labels(row))} with {quoted(block.columns.labels(column))}"
        for row, column in zip(block.rows.lines, block.columns.lines, strict=True)
        if row not in matched
    ]
    if slips:
        more = f", and {len(slips) - 3} more" if len(slips) > 3 else ""
        block.doubts.append(
            f"Rows were paired with columns of another label: {', '.join(slips[:3])}{more}."
        )
    return True


def _is_numeric(block: Block) -> bool:
    kinds = block.grid.kinds[np.ix_(block.rows.lines, block.columns.lines)]
    texts = kinds == TEXT
    if texts.mean() > 1 / 3 or texts.all(axis=0).mean() > 0.2 or not (kinds == NUMBER).any():
        return False
    # A symmetric matrix with a blank diagonal only looks as if its first line were labels.
    header, stub = block.columns.label_lines[0], block.rows.label_lines[0]
    figures = block.grid.kinds[header, block.columns.lines] == NUMBER
    first = block.columns.label_lists()[0]
    counted = first in ([str(k + start) for k in range(block.n)] for start in (0, 1))
    blank = block.grid.kinds[header, stub] != NUMBER and not (kinds.diagonal() == NUMBER).any()
    return not (
        figures.all() and blank and not counted and (kinds == kinds.T).all() and _mirrors(block)
    )


def _mirrors(block: Block) -> bool:
    values = block.grid.rough(block.rows.lines, block.columns.lines)
    return bool((values == values.T).all())


def _match_regions(block: Block, keys: list[str]) -> None:
    """Where each region repeats the sectors, a second line of labels tells them apart."""
    by_row = sorted(range(block.n), key=block.columns.lines.__getitem__)
    for down in block.rows.label_lists()[1:]:
        wanted = list(zip(keys, map(loose, fill_down(down)), strict=True))
        for across in block.columns.label_lists()[1:]:
            regions = fill_down([across[k] for k in by_row])
            offered = {
                (keys[k], loose(region)): block.columns.lines[k]
                for k, region in zip(by_row, regions, strict=True)
            }
            if len(offered) == block.n and set(offered) == set(wanted):
                block.columns.lines = [offered[key] for key in wanted]
                return


def _sectors(block: Block, guessed: list[bool], by_number: bool, counting: bool) -> list[int]:
    rows, columns = block.rows, block.columns
    labels = [
        (rows.labels(r), columns.labels(c)) for r, c in zip(rows.lines, columns.lines, strict=True)
    ]
    spare = [block.left_out(axis) for axis in (rows, columns)]
    has_margins = any(spare)
    totals = find_totals(
        lambda down, across: block.grid.rough(
            [rows.lines[k] for k in down], [columns.lines[k] for k in across]
        ),
        [words.is_total([*down, *across]) for down, across in labels],
        has_margins or by_number or any(guessed),
    )
    if has_margins:  # here the bare word is enough, as under coefficients that are not summed
        totals |= {k for k, both in enumerate(labels) if all(map(words.is_only_total, both))}
    agree = [_names_agree(down, across) for down, across in labels]
    kept: list[int] = []
    after_total, last_column = False, -1
    for k, (down, across) in enumerate(labels):
        gaps = [
            bool(kept and between(spare[0], rows.lines[kept[-1]], rows.lines[k])),
            bool(kept and between(spare[1], last_column, columns.lines[k])),
        ]
        if k in totals:
            after_total = len(kept) >= 2
            continue
        margin = words.is_margin([*down, *across])
        near_end = block.n - k <= max(1, block.n // 4)
        names_matter = sum(agree[j] is True for j in kept[:50]) >= 0.8 * min(len(kept), 50)
        stranger = names_matter and not any(agree[k:])
        if after_total:
            unproved = (by_number or guessed[k]) and not agree[k] and max(totals) < k
            ended = margin or any(gaps) or stranger or unproved
        elif margin:
            last = has_margins and k == block.n - 1
            ended = any(gaps) or guessed[k] or last or (by_number and agree[k] is False)
        else:
            ended = (all(gaps) and near_end) or (counting and stranger and agree[k] is False)
        if ended and len(kept) >= 2:
            break
        kept.append(k)
        last_column = max(last_column, columns.lines[k])
    if counting and kept and sum(agree[k] is False for k in kept) > 0.9 * len(kept):
        block.doubts.append("Rows and columns were paired by their numbers; their names differ.")
    return kept


def _names_agree(down: list[str], across: list[str]) -> bool | None:
    """None where an axis has only codes."""
    names = [best_name(labels) for labels in (down, across)]
    if not all(sum(map(str.isalpha, name)) >= (4 if name.isascii() else 2) for name in names):
        return None
    return resemble(*names)


def _is_compact(block: Block, matched: int) -> bool:
    """Scattered agreement, as between products and the industries that make them, is no block."""

    def sizes(axis: Axis) -> tuple[int, int]:
        spare = block.left_out(axis)
        return len(between(spare, min(axis.lines), max(axis.lines))), len(spare)

    (rows_within, rows_spare), (columns_within, columns_spare) = map(
        sizes, (block.rows, block.columns)
    )
    within = max(rows_within, columns_within)
    return 2 * matched >= block.n + within and min(rows_spare, columns_spare) <= 4 * block.n
