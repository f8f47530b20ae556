"""Colours and type. A colour means one thing in every view, and never stands alone."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPen

SMALL, BODY, LARGE = 12, 14, 17  # type sizes in pixels, at scale 1


@dataclass(frozen=True, eq=False)
class Theme:
    """The colours of the light or the dark look, by what they stand for."""

    dark: bool
    window: QColor  # behind the panels
    panel: QColor  # behind a picture
    border: QColor
    ink: QColor  # text, the upper bound, the cursor and whatever is selected
    muted: QColor  # secondary text, fractional pairs, LP values
    faint: QColor  # the diagonal, grid lines, a selected row
    forward: QColor  # weight that goes with the order
    backward: QColor  # weight that goes against it
    best: QColor  # an ordering: the best one, an integral LP solution
    highlight: QColor  # what a step of the debugger looks at
    warning: QColor  # behind an error
    dicycle: QColor
    ladder: QColor
    fence: QColor
    other_cut: QColor

    def family(self, family: str) -> QColor:
        """The colour of a family of cuts."""
        known = {"dicycle": self.dicycle, "ladder": self.ladder, "fence": self.fence}
        return known.get(family, self.other_cut)

    def tint(self, colour: QColor, strength: float) -> QColor:
        """`colour` thinned with the panel's, but opaque."""
        return mix(self.panel, colour, strength)


def _theme(dark: bool, **colours: str) -> Theme:
    return Theme(dark, **{role: QColor(colour) for role, colour in colours.items()})


LIGHT = _theme(
    False,
    window="#eceff3",
    panel="#ffffff",
    border="#d3d9e0",
    ink="#1b2530",
    muted="#5f6c7b",
    faint="#e2e6eb",
    forward="#1262ab",
    backward="#c2202b",
    best="#00875f",
    highlight="#0093a7",
    warning="#fdf0d0",
    dicycle="#5f48c2",
    ladder="#d96a00",
    fence="#c4458f",
    other_cut="#77701c",
)
DARK = _theme(
    True,
    window="#12161b",
    panel="#1d232b",
    border="#343d49",
    ink="#e9edf2",
    muted="#9ba8b7",
    faint="#333c48",
    forward="#5fb0f7",
    backward="#ff6f66",
    best="#35cc9a",
    highlight="#3fd5e8",
    warning="#4a3d1a",
    dicycle="#a595ff",
    ladder="#ffa033",
    fence="#f286c0",
    other_cut="#cbc35e",
)


class Look(QObject):
    """How every view looks and moves at present."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.theme = LIGHT
        self.scale = 1.0
        self.haste = 1.0  # motions are this much quicker, to keep up with playback
        self.animated = False  # the window turns it on; pictures made without one stand still

    def set(
        self, theme: Theme | None = None, scale: float | None = None, animated: bool | None = None
    ) -> None:
        self.theme = theme or self.theme
        self.scale = scale or self.scale
        self.animated = self.animated if animated is None else animated
        self.changed.emit()


@cache
def look() -> Look:
    return Look()


def family_glyph(family: str) -> str:
    """The sign that goes with a family's colour. Every family of a user's own has the star."""
    return {"dicycle": "△", "ladder": "M", "fence": "F", "odd-cycle": "O"}.get(family, "★")


@lru_cache(maxsize=128)
def font(size: float = BODY, bold: bool = False) -> QFont:
    """The system's face, unhinted so that text keeps its proportions at any scale and on paper."""
    face = QFont(QGuiApplication.font())
    face.setPixelSize(max(1, round(size)))
    face.setBold(bold)
    face.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return face


def pen(colour: QColor, width: float = 1.0, dashed: bool = False) -> QPen:
    return QPen(_pen(colour.rgba(), width, dashed))


@lru_cache(maxsize=512)
def _pen(rgba: int, width: float, dashed: bool) -> QPen:
    stroke = QPen(QColor.fromRgba(rgba), width)
    stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
    stroke.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if dashed:
        stroke.setDashPattern([3.2, 1.8])
    return stroke


def mix(first: QColor, second: QColor, share: float) -> QColor:
    """The colour `share` of the way from `first` to `second`."""
    return QColor.fromRgb(_mix(first.rgb(), second.rgb(), share))


@lru_cache(maxsize=1024)
def _mix(first: int, second: int, share: float) -> int:
    channels = zip(first.to_bytes(4), second.to_bytes(4), strict=True)
    return int.from_bytes(bytes(min(255, max(0, round(a + share * (b - a)))) for a, b in channels))


def faded(colour: QColor, opacity: float) -> QColor:
    thin = QColor(colour)
    thin.setAlphaF(min(max(opacity, 0.0), 1.0))
    return thin
