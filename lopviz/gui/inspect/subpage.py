"""What Hierarchy, Compare and Years each give the workspace around them."""

from __future__ import annotations

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lopviz.analysis.headline import Fact
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.gui.inspect.printing.figure import Figure
from lopviz.trace.figure_options import FigureOptions


class Subpage(QWidget):
    changed = Signal()  # what any of these functions returns

    def facts(self) -> list[Fact]:
        """The headline's three."""
        raise NotImplementedError

    def sampled(self) -> Mapping[str, Hierarchy]:
        """The tables whose bands it shows, by name; none while it has nothing to show."""
        raise NotImplementedError

    def figure(self, options: FigureOptions) -> Figure:
        """What it shows, for print. It raises InputError while there is nothing."""
        raise NotImplementedError
