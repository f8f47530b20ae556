"""All that can be shown of a file under some options: its cells, its tables and its reading."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace

from lopviz.formats.cells import Cells, ListedReading, head_listing
from lopviz.formats.content import Content, is_workbook
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Meanings
from lopviz.formats.reader import CELLS, format_of, open_cells, read_source
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.problem import InputError
from lopviz.source.meanings import Meaning
from lopviz.source.options import ReadOptions

_CHOICES = {"range", "format", "columns"}  # it takes a look at the cells to find their values
_LINES = 500  # that are shown of a file without cells


@dataclass(eq=False)
class Preview:
    """A file with its reading, or with the error that stands in the way of one."""

    source: Content
    options: ReadOptions
    cells: Cells | None = None  # of a file that has cells to show
    grids: list[Grid] = field(default_factory=list)
    candidates: list[Candidate] = field(default_factory=list)
    reading: Reading | None = None
    error: InputError | None = None
    listing: Listing | None = None  # the cells as records, where their columns can be chosen
    meanings: Meanings = field(default_factory=dict)  # that its columns were taken to have

    @property
    def grid(self) -> Grid | None:
        """The sheet that was read, or asked for."""
        name = self.reading.sheet if self.reading else (self.options.sheet or "").split(": ")[0]
        name = name or "".join(c.sheet or "" for c in self.candidates[:1])
        named = (grid for grid in self.grids if grid.name == name)
        return next(named, max(self.grids, key=lambda grid: grid.figures.sum(), default=None))

    @property
    def leaves_a_choice(self) -> bool:
        if self.cells is None or not self.grids:
            return False
        if self.reading is None:
            remedies = self.error.remedies if self.error else ()
            return len(self.candidates) > 1 or any(_CHOICES & r.options.keys() for r in remedies)
        return bool(self.reading.problem.warnings) or not self.reading.plain


def look_at(source: Content, options: ReadOptions, earlier: Preview | None = None) -> Preview:
    """`earlier` lends its cells, where the options that have changed do not affect them."""
    reusable = (
        earlier and earlier.cells and _cell_options(earlier.options) == _cell_options(options)
    )
    if not reusable:
        source = Content(source.name, source.data, options.encoding, source.path, source.notes)
    preview = Preview(source, options, earlier.cells if earlier and reusable else None)
    try:
        if preview.cells is None and format_of(source, options) == CELLS:
            preview.cells = open_cells(source, options)
        if preview.cells is not None and not preview.cells.is_streamed:
            grids = preview.cells.document.grids()
            preview.candidates = preview.cells.document.candidates()
            preview.grids = [grid for grid in grids if grid.kinds.size]
        preview.reading = read_source(source, options, preview.cells)
    except InputError as error:
        preview.error = error.with_traceback(None)
    with suppress(InputError):  # what cannot be shown has been said to be unreadable
        if preview.grids:
            _add_columns(preview)
        elif not is_workbook(source.data):
            lines = source.text[: 200 * _LINES].split("\n")[:_LINES]
            preview.grids = [Grid([[line] for line in lines])]
    return preview


def _add_columns(preview: Preview) -> None:
    """Of a list, a long table, or cells that could not be read."""
    reading, grid = preview.reading, preview.grid
    if isinstance(reading, ListedReading) and reading.listed:
        preview.listing, preview.meanings = reading.listed.listing, reading.listed.meanings
        preview.candidates = []  # whatever squares its figures form
    elif grid and (reading is None or len(reading.columns) == 1):
        preview.listing = head_listing(grid, preview.options)
        if reading and len(reading.label_columns) == 2:
            tail, head = reading.label_columns
            ends = {Meaning.FROM: [tail], Meaning.TO: [head]}
            preview.meanings = {**ends, Meaning.WEIGHT: reading.columns}
    if preview.listing and not preview.listing.in_place:
        preview.listing = None


def _cell_options(options: ReadOptions) -> ReadOptions:
    return replace(
        options, sheet=None, range=None, transpose=False, unweighted=False, unranked_last=False
    )
