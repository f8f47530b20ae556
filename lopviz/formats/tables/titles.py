"""What a file says of a table: its title, its year, its unit, and whose products it holds."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lopviz.formats.figures import EMPTY
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Block
from lopviz.source import Origin
from lopviz.text import elide

_REACH = 9  # rows above the header in which a title is looked for
_YEAR = re.compile(r"(?<![\d.,])(?:19[2-9]|20[0-6])\d(?![\d]|[.,]\d)")
# The year of a classification, an edition or the prices, and the number of a table.
_OTHER_YEAR = re.compile(
    r"\b(?:cpa|nace|naics|scian|u?k? ?sic|isic|esa|sna|wz|rev|base|prices of|table|release|edition)"
    r"[ .(]*\d{4}|\d{4}(?: ed\b| edition| release| prices| ?= ?100| - (?=[A-Z]))|"
    r"(?:released?|published|extracted|updated|copyright|©).*",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"\b(?:[mb]illions?|thousands?|mio|mill|mn|mln|mrd|millionen|millones|milhoes|milioni|miles de"
    r"|milliers|miljoen|tausend)\b|百万|億円|万元|백만"
)
_MONEY = re.compile(
    r"[$£€] ?(?:m|bn|'?000)\b|^'?000 \w|[$£€] ?1[.,]000"
    r"|\b1[., ]000(?:[., ]000)? (?:R\$|[$£€]|E[uU][rR])"
)
_IMPORTED = re.compile(
    r"\b(?:imp|imports?|imported|importad[oa]s?|importe\w*|importations?)\b|輸入表"
)
_DOMESTIC = re.compile(
    r"\b(?:dom|domestic[oa]?s?|inlandische\w*|interieure?s?"
    r"|(?:producao|origen|insumos) naciona\w+)\b|国産"
)
_WITH_IMPORTS = re.compile(r"\b(?:allocation of|including|incl|excluding|and|und|plus|with) import")


@dataclass(frozen=True)
class Caption:
    """Each part is empty where the file does not state it."""

    title: str = ""
    year: int | None = None
    unit: str = ""
    origin: Origin | None = None
    headings: tuple[str, ...] = ()  # all that is written about the table, the most telling first


def caption_of(block: Block) -> Caption:
    """The title tells a block from its neighbours: labels that all its rows share, or a heading."""
    tags = _tags(block)
    above, beside = _headings(block)
    texts = [text for text in (*above, *beside) if text[2] and not text[2].isdecimal()]
    # Beside the header stand “Code” and the like.
    titles = [text for _, _, text in sorted(t for t in texts if t in above or len(t[2]) > 30)]
    titles = [text for text in titles if unit_in([text]) != text.strip("()")]
    worded = [text for text in titles if " " in text and len(text) > 12]
    heading = (worded or titles)[:1]
    rest = [text for _, _, text in sorted(above, key=lambda t: t[1]) if text not in heading]
    rest += [text for _, _, text in beside if text not in heading]
    return described(elide(", ".join(tags + heading), 90), tags, [*heading, block.grid.name, *rest])


def described(title: str, tags: Sequence[str], headings: Sequence[str]) -> Caption:
    """`tags` are said of this table alone, and so come before the headings."""
    texts = [text for text in (*tags, *headings) if text]
    origins = (_origin(words.plain(text)) for text in texts[: len(tags) + 3])
    return Caption(
        title, _year(texts), unit_in(texts), next(filter(None, origins), None), tuple(texts)
    )


def unit_in(texts: Sequence[str]) -> str:
    """
    >>> unit_in(["Flows, 2019", "Use table (Millions of dollars)"])
    'Millions of dollars'
    """
    for text in texts:
        clauses = [*re.findall(r"\(([^()]*)\)", text), *([text] if len(text) <= 24 else [])]
        for clause in (*clauses, *re.split(r"[,;:\n]| [-–] ", text)):
            if len(clause) <= 60 and (_UNIT.search(words.plain(clause)) or _MONEY.search(clause)):
                return " ".join(clause.split())
    return ""


def _year(texts: Sequence[str]) -> int | None:
    """A year that stands alone comes before one in a sentence."""
    found = [(text, set(_YEAR.findall(_OTHER_YEAR.sub("", text)))) for text in texts]
    single = [
        ((len(text) > 4) + (len(text) > 12), int(*years))
        for text, years in found
        if len(years) == 1
    ]
    return min(single, key=lambda entry: entry[0])[1] if single else None


def _origin(text: str) -> Origin | None:
    imported, domestic = bool(_IMPORTED.search(text)), bool(_DOMESTIC.search(text))
    if imported == domestic or _WITH_IMPORTS.search(text):
        return None
    return Origin.IMPORTED if imported else Origin.DOMESTIC


def _tags(block: Block) -> list[str]:
    tags = []
    for labels in block.rows.label_lists() if block.n > 1 else ():
        prefix = re.match(r"[A-Z]{2,}_", labels[0])
        common = prefix and all(label.startswith(prefix[0]) for label in labels)
        if len(set(labels)) == 1 and len(labels[0]) > 2:
            tags.append(labels[0])
        elif prefix and common and (block.rows.shared or _follows_another(block)):
            tags.append(prefix[0][:-1])
    return tags


def _follows_another(block: Block) -> bool:
    return block.area.top - max(block.columns.label_lines, default=block.area.top) > block.n


def _headings(block: Block) -> tuple[list[tuple[int, int, str]], list[tuple[int, int, str]]]:
    """Column, row and text of the cells above the header, and of those in the corner beside it."""
    grid, area = block.grid, block.area
    header = [row for row in block.columns.label_lines if row < area.top] or [area.top]
    above: list[tuple[int, int, str]] = []
    beside: list[tuple[int, int, str]] = []
    for row in range(min(max(header), area.top - 1), max(min(header) - _REACH, -1), -1):
        if row >= min(header):
            columns = np.flatnonzero(grid.texts[row, : area.left]).tolist()
            beside += [(column, row, grid.label(row, column)) for column in columns]
        elif grid.figures[row].sum() > 2:
            break
        elif grid.delimiter == " ":
            above.append((0, row, " ".join(map(str, grid.rows[row]))))
        else:
            columns = np.flatnonzero(grid.kinds[row] != EMPTY).tolist()
            # Further right stand the headings of groups of columns, but also a year or a unit.
            texts = [(column, row, grid.label(row, column)) for column in columns[:6]]
            above += [t for t in texts if t[0] <= area.left and grid.texts[row, t[0]]]
            beside += [t for t in texts if t not in above and (_year([t[2]]) or unit_in([t[2]]))]
    return above, beside
