"""A study into a picture, without a window."""

from __future__ import annotations

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QFrame

from lopviz.files import StrPath
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.debug.parts import TextBand
from lopviz.gui.debug.study_views import ProfileView, StandingsTable
from lopviz.gui.export.poster import settle
from lopviz.gui.runtime.interpreter import application
from lopviz.gui.widgets.forms import carded, column, inset
from lopviz.gui.widgets.style import apply_style
from lopviz.gui.widgets.theme import SMALL
from lopviz.studies.comparison import Comparison
from lopviz.studies.tables import remarks

_WIDTH, _PROFILE = 900, 420


def render_study(comparison: Comparison, measure: str, path: StrPath) -> None:
    """The standings, every row of them, above the performance profile."""
    app = application(offscreen=True)
    apply_style("light")
    comparison.ratios(measure)  # an unknown measure is refused here, and not while painting
    table, profile, said = StandingsTable(), ProfileView(), remarks(comparison)
    table.show_standings(comparison)
    table.setFrameShape(QFrame.Shape.NoFrame)
    table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    rows = table.verticalHeader().length() + table.horizontalHeader().sizeHint().height()
    table.setFixedHeight(rows + 4)
    (legend := TextBand(len(said), SMALL - 1)).say("\n".join(said))
    profile.show_profile(comparison, measure)
    profile.set_scale(1.2)
    sheet = carded(inset(column(table, legend, profile, stretch=2, spacing=8), 10))
    sheet.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    sheet.setFixedSize(_WIDTH, table.height() + legend.height() + _PROFILE)
    sheet.show()
    try:
        settle()
        save_picture(sheet, path)
    finally:
        sheet.deleteLater()
        app.sendPostedEvents(sheet, QEvent.Type.DeferredDelete)
