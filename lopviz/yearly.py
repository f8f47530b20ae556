"""A workbook's years, in the user's labels."""

from __future__ import annotations

from typing import Any

from lopviz.analysis.change_tables import write_years, year_columns
from lopviz.analysis.monitor import CallerMonitor, Progress
from lopviz.analysis.reports import moves_report, year_reports
from lopviz.analysis.table_files import Columns
from lopviz.analysis.years import Years
from lopviz.bands import Noise
from lopviz.files import StrPath
from lopviz.gui.inspect.printing.headless import print_years
from lopviz.notes import warn_caller
from lopviz.problem import InputError
from lopviz.text import listing
from lopviz.trace.figure_options import FigureOptions
from lopviz.trace.options import Options


class Yearly:
    """One question put to the table of each year. `lopviz.years` makes one."""

    def __init__(self, found: Years, options: Options) -> None:
        self.found, self._options = found, options

    @property
    def years(self) -> list[str]:
        return list(self.found.names)

    @property
    def notes(self) -> list[str]:
        """On sheets that were passed over, and sectors that did not match."""
        return list(self.found.notes)

    def bands(
        self,
        noise: float = 0.05,
        samples: int = 200,
        *,
        seed: int | None = None,
        progress: Progress | None = None,
    ) -> dict[str, dict[str, list[int]]]:
        """For every year, what `Result.bands` gives. `sectors` and `export` then include them.

        Args:
            noise: As for `Result.bands`.
            samples: As for `Result.bands`; so many are solved of each year.
            seed: As for `Result.bands`.
            progress: Is called with the years done, in fractions, and their number.
        """
        self._sample(noise, samples, seed, progress)
        return {line["year"]: line["bands"] for line in self.to_json()}

    def moves(
        self,
        first: str | int | None = None,
        last: str | int | None = None,
        *,
        noise: float = 0.05,
        samples: int = 200,
        seed: int | None = None,
        progress: Progress | None = None,
    ) -> dict[str, list[int]]:
        """The sectors whose bands in two years are disjoint, each with its two ranks from 1.

        Args:
            first: One of `years`; by default the first.
            last: Another; by default the last.
            noise: As for `Result.bands`.
            samples: As for `Result.bands`; so many are solved of each of the two years.
            seed: As for `Result.bands`.
            progress: Is called with the years done, in fractions, and their number.
        """
        ends = self._index(first, 0), self._index(last, len(self.years) - 1)
        self._sample(noise, samples, seed, progress, only=ends)
        return moves_report(self.found.moves(*ends))

    def _sample(
        self,
        size: float,
        samples: int,
        seed: int | None,
        progress: Progress | None,
        only: tuple[int, int] | None = None,
    ) -> None:
        noise = Noise(size, samples, self._options.seed if seed is None else seed)
        limit = self._options.time_limit
        self.found = self.found.with_bands(noise, CallerMonitor(progress), limit, only)
        for name, bands in zip(self.found.names, self.found.bands, strict=True):
            if bands is not None and bands.proved < samples:
                warn_caller(f"{name}: {bands.caveats[0]}")

    def _index(self, year: str | int | None, default: int) -> int:
        if year is None:
            return default
        if str(year) not in self.years:
            raise InputError(f"There is no year “{year}”; there are {listing(self.years)}.")
        return self.years.index(str(year))

    def sectors(self) -> Columns:
        """A dict of columns, with a line for each year and sector."""
        return year_columns(self.found)

    def export(self, path: StrPath) -> None:
        """Write what `lopviz years --out` does.

        Args:
            path: A name that ends in .csv or .xlsx.
        """
        write_years(path, self.found)

    def render(
        self,
        path: StrPath,
        *,
        title: str | None = None,
        source: str | None = None,
        width_mm: float = 170,
        grey: bool = False,
    ) -> None:
        """Draw the positions by year for a paper; after `moves` or `bands`, with the moves.

        Args:
            path: A name that ends in .pdf, .svg or .png.
            title: By default the file's own. An empty text is left out.
            source: By default the name of the file.
            width_mm: The width on paper, from which the height follows.
            grey: Without colour.
        """
        options = FigureOptions(title, source=source, width_mm=width_mm, grey=grey)
        for remark in print_years(path, self.found, options):
            warn_caller(remark)

    def to_json(self) -> list[dict[str, Any]]:
        """The lines that `lopviz years --json` prints."""
        return list(year_reports(self.found))

    def __repr__(self) -> str:
        return f"<Yearly: {len(self.years)} years, {self.years[0]} to {self.years[-1]}>"
