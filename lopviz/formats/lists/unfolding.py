"""Games that are written more compactly than one a line with a column for each side."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lopviz.formats.labels import label_of
from lopviz.formats.lists import results
from lopviz.formats.lists.header import Row
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.phrases import PAIRING
from lopviz.notes import doubt

_CROSSED = 300  # sides of a cross table, at most


def unfold_pairings(listing: Listing) -> Listing:
    """With a column for each side in place of one such as “Ayr - Cove”, if there are scores."""
    used = listing.used if len(listing.used) <= 12 else []
    paired = next((k for k in used if listing.share(k, PAIRING.fullmatch) > 0.9), None)
    if paired is None or not any(listing.share(k, results.by_score) > 0.7 for k in used):
        return listing
    rows: list[Row] = []
    for row, label in zip(listing.rows, listing.column(paired), strict=True):
        match = PAIRING.fullmatch(label)
        rows.append([*row[:paired], *(match.groups() if match else ("", "")), *row[paired + 1 :]])
    names = [*listing.names[:paired], "home", "away", *listing.names[paired + 1 :]]
    return replace(listing, names=names, rows=rows, in_place=False)


def unfold_cross_table(rows: Sequence[Row]) -> Listing | None:
    """The games of a square whose cells are the scores of a row's side against a column's."""
    head = [(line, row[:_CROSSED]) for line, row in enumerate(rows[:_CROSSED], 1) if any(row)]
    if not any(results.by_score(label_of(cell)) for _, row in head[:8] for cell in row):
        return None
    filled = [(line, list(map(label_of, row))) for line, row in head]
    scored = [at for at, (_, row) in enumerate(filled) if any(map(results.by_score, row))]
    if any(map(any, rows[_CROSSED:])):
        return None  # a part of the sides would pass for all
    if len(scored) < 2 or not 1 <= scored[0] <= 6:
        return None
    header, body = filled[scored[0] - 1][1], filled[scored[0] :]
    stub = next((k for k, cell in enumerate(body[0][1]) if any(map(str.isalpha, cell))), 0)
    body = [(line, row) for line, row in body if len(row) > stub + 1 and row[stub]]
    teams, n = [row[stub] for _, row in body], len(body)
    notes: list[str] = []
    if n < 3 or len(set(teams)) < n or any(map(results.by_score, teams)):
        return None
    if set(teams) <= set(header):
        columns = [header.index(team) for team in teams]
    else:  # the columns have numbers or abbreviations
        columns = list(range(stub + 1, stub + 1 + n))
        notes.append(doubt("The columns were taken to be in the order of the rows."))
    cells = [[row[k] if k < len(row) else "" for k in columns] for _, row in body]
    off = [cells[i][j] for i in range(n) for j in range(n) if i != j]
    scores = sum(results.by_score(cell) is not None for cell in off)
    blank = sum(map(results.is_unplayed, off))
    if len(header) <= max(columns) or scores < 0.8 * (len(off) - blank) or scores < n - 1:
        return None
    if any(results.by_score(cells[k][k]) for k in range(n)):
        return None
    found = Listing(["team", "opponent", "result"], [], [], notes=notes, in_place=False)
    for i, (line, _) in enumerate(body):
        for j in range(n):
            if i != j and cells[i][j]:
                found.lines.append(line)
                found.rows.append([teams[i], teams[j], cells[i][j]])
    digits = [[sorted(filter(str.isdecimal, cell)) for cell in row] for row in cells]
    if digits != [list(column) for column in zip(*digits, strict=True)]:
        found.names[:2] = ["home", "away"]  # two games a pair, even where the winners are the same
    return found
