"""How the runs or variants of one chart are told apart. Each is also named beside its colour."""

from __future__ import annotations

from PySide6.QtGui import QColor

from lopviz.gui.widgets.theme import look


def series_colour(place: int) -> QColor:
    theme = look().theme
    plain = (theme.forward, theme.backward, theme.ink, theme.best, theme.highlight)
    return (*plain, theme.dicycle, theme.ladder, theme.fence)[place % 8]  # the families' come last


def series_width(place: int, amount: int) -> float:
    """Each later curve is thinner, so that curves which coincide all stay in sight."""
    return 1.5 + 2.4 * (amount - 1 - place) / max(amount - 1, 1)
