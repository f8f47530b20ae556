"""The figures for the commands and for Python. Importing this module does not load Qt.

Each function that writes a file returns the warnings for the user.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lopviz.analysis.captions import check_figure_name
from lopviz.analysis.comparison import Comparison
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.years import Years
from lopviz.bands import Bands
from lopviz.files import StrPath
from lopviz.gui.runtime.system import check_display, check_qt
from lopviz.problem import InputError
from lopviz.trace.figure_options import FigureOptions

if TYPE_CHECKING:
    from lopviz.gui.inspect.printing.figure import Figure


def start_qt() -> None:
    """On the display if there is one, since a script may go on to open the window."""
    check_qt()
    from lopviz.gui.runtime.interpreter import application

    try:
        check_display()
    except InputError:
        application(offscreen=True)
    else:
        application()


def _hierarchy(hierarchy: Hierarchy, bands: Bands | None, options: FigureOptions) -> Figure:
    start_qt()
    from lopviz.gui.inspect.printing.hierarchy import HierarchyFigure

    return HierarchyFigure(hierarchy, bands, options)


def hierarchy_png(hierarchy: Hierarchy, bands: Bands | None, dpi: float) -> bytes:
    figure = _hierarchy(hierarchy, bands, FigureOptions())
    from lopviz.gui.inspect.printing.files import as_png

    return as_png(figure, dpi)


def print_hierarchy(
    path: StrPath, hierarchy: Hierarchy, bands: Bands | None, options: FigureOptions
) -> list[str]:
    check_figure_name(path)
    return _save(_hierarchy(hierarchy, bands, options), path)


def print_comparison(
    path: StrPath,
    names: Sequence[str],
    found: Comparison,
    nearest: Comparison | None,
    bands: tuple[Bands, Bands] | None,
    options: FigureOptions,
) -> list[str]:
    """The positions are those of the `nearest` pair of optima, where that is known."""
    start_qt()
    from lopviz.gui.inspect.printing.changes import ComparisonFigure

    closest = nearest is not None
    return _save(ComparisonFigure(names, nearest or found, bands, options, closest), path)


def print_years(path: StrPath, years: Years, options: FigureOptions) -> list[str]:
    start_qt()
    from lopviz.gui.inspect.printing.changes import YearsFigure

    return _save(YearsFigure(years, options), path)


def _save(figure: Figure, path: StrPath) -> list[str]:
    from lopviz.gui.inspect.printing.files import save_figure

    save_figure(figure, path)
    return figure.warnings
