"""The texts and the form that an author chooses for a figure for print. A saved run keeps them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from numbers import Real

from lopviz.problem import InputError

LEAST_WIDTH, MOST_WIDTH = 80, 600  # millimetres


@dataclass(frozen=True)
class FigureOptions:
    """A text that is None is taken from the file, and an empty one is left out."""

    title: str | None = None
    unit: str | None = None
    source: str | None = None
    width_mm: float = 170
    grey: bool = False
    lower: bool = False  # list the sectors from last to first

    def __post_init__(self) -> None:
        if not isinstance(self.width_mm, Real) or not LEAST_WIDTH <= self.width_mm <= MOST_WIDTH:
            raise InputError(
                f"A figure's width must be from {LEAST_WIDTH} to {MOST_WIDTH} mm, "
                f"not {self.width_mm!r}."
            )

    def completed(self, title: str, unit: str, source: str) -> FigureOptions:
        """With these texts in place of those that were not given."""
        return replace(
            self,
            title=title if self.title is None else str(self.title),
            unit=unit if self.unit is None else str(self.unit),
            source=source if self.source is None else str(self.source),
        )
