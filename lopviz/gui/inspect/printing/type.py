"""Type for paper. Lengths are in tenths of a point, so that a font's size is a whole number."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from lopviz.gui.widgets.text import LEFT
from lopviz.text import count, elide, listing

MM = 720 / 25.4
LEADING = 1.15
BLACK, WHITE = QColor("black"), QColor("white")
_FAMILIES = ["Arial", "Helvetica", "Liberation Sans", "Nimbus Sans"]  # what journals ask for


@lru_cache(maxsize=64)
def _font(size: int, bold: bool) -> QFont:
    font = QFont(_FAMILIES)
    font.setStyleHint(QFont.StyleHint.SansSerif)
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(maxsize=4_000)
def width_of(text: str, size: int, bold: bool = False) -> float:
    return QFontMetricsF(_font(size, bold)).horizontalAdvance(text)


def write(
    painter: QPainter,
    x: float,
    y: float,
    text: str,
    size: int,
    align: float = LEFT,
    *,
    bold: bool = False,
) -> None:
    """One line whose middle is at the height `y`."""
    painter.setFont(_font(size, bold))
    painter.setPen(BLACK)
    painter.drawText(QPointF(x - align * width_of(text, size, bold), y + 0.35 * size), text)


def lines_of(text: str, room: float, size: int, bold: bool = False) -> list[str]:
    """All of `text`, broken between words, and within a word only where that is too long."""
    text = " ".join(text.split())
    layout, option = QTextLayout(text, _font(size, bold)), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    units, lines = text.encode("utf-16-le", "replace"), []  # Qt counts in these
    layout.beginLayout()
    while text and (line := layout.createLine()).isValid():
        line.setLineWidth(room)
        start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
        lines.append(units[start:end].decode("utf-16-le", "replace").strip())
    layout.endLayout()
    return lines


def missing_fonts(texts: Iterable[str]) -> str:
    """A sentence if some of these texts would be printed as empty boxes, and else ""."""
    unusual = [text for text in texts if not text.isascii()]
    lacking = {sign for sign in set("".join(unusual)) if sign.isprintable() and _lacks(sign)}
    if not lacking:
        return ""
    spoilt = [text for text in unusual if lacking & set(text)]
    names = {unicodedata.name(sign, "unnamed").split()[0] for sign in lacking if sign.isalpha()}
    scripts = sorted("Chinese or Japanese" if name == "CJK" else name.title() for name in names)
    signs = f"the script ({listing(scripts[:4])})" if scripts else "all the signs"
    return (
        f"No installed font has {signs} of {count(len(spoilt), 'label')}, such as "
        f"“{elide(spoilt[0])}”, so the figure has empty boxes there; install one that has, "
        "for example from the Noto family."
    )


def _lacks(sign: str) -> bool:
    """Qt tries every installed font, and then settles for glyph 0."""
    layout = QTextLayout(sign, _font(60, False))
    layout.beginLayout()
    layout.createLine()
    layout.endLayout()
    return any(0 in run.glyphIndexes() for run in layout.glyphRuns())
