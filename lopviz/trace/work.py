"""What a user has done with a run, which is saved with it. Groups belong to its question."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lopviz.bands import Bands
from lopviz.problem import Ints, Problem
from lopviz.trace.figure_options import FigureOptions

_Groups = tuple[tuple[str, str], ...]
CommonGroups = tuple[_Groups, _Groups]  # of two tables, sectors each with its group


@dataclass(frozen=True, eq=False)
class Work:
    """The default is a run on which nothing has been done."""

    workspace: str = ""
    page: str = ""  # within the workspace
    cursor: int = 0  # the index of the round on screen
    node: int | None = None  # the one that is chosen
    order: Ints | None = None  # as it was rearranged, or another optimum that was stepped to
    bands: tuple[Bands, ...] = ()  # of this table and of others; `Bands.is_for` tells them apart
    compared: tuple[str, Problem] | None = None  # the other table as read, under its name
    common: CommonGroups | None = None  # as they were corrected; None for those proposed
    closest: bool = False  # whether the comparison shows the closest pair of optima
    figures: tuple[tuple[str, FigureOptions], ...] = ()  # by page, the one chosen last at the end

    def with_bands(self, bands: Bands) -> Work:
        """With `bands` last, in place of any others of the same problem."""
        others = (each for each in self.bands if each.about != bands.about)
        return replace(self, bands=(*others, bands))

    def bands_for(self, problem: Problem, before: Sequence[tuple[int, int]] = ()) -> Bands | None:
        return next((each for each in self.bands if each.is_for(problem, before)), None)
