"""A table that a file holds, be it a block or records: how good it is, and the Problem in it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np

from lopviz.formats.tables import kinds
from lopviz.formats.tables.accounts import Accounts, Margin
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.naming import Names
from lopviz.formats.tables.reading import Reading
from lopviz.formats.tables.titles import Caption
from lopviz.notes import Note, NoteKind, doubt
from lopviz.problem import Floats, InputError, Problem
from lopviz.source import Origin, Source, TableKind
from lopviz.text import count, some

Glossary = Callable[[Sequence[str]], tuple[list[str], str] | None]  # names for codes, and a note

_PREFERRED = (
    TableKind.FLOWS,
    TableKind.USE,
    None,
    TableKind.COEFFICIENTS,
    TableKind.INVERSE,
    TableKind.SUPPLY,
)


class Table(ABC):
    """What is known of a table from a sample of its figures, before it is read in full."""

    grid: Grid

    @property
    @abstractmethod
    def n(self) -> int: ...

    @property
    @abstractmethod
    def accounts(self) -> Accounts: ...

    @property
    @abstractmethod
    def caption(self) -> Caption: ...

    @property
    @abstractmethod
    def fault(self) -> InputError | None:
        """Why it cannot be read."""

    @property
    @abstractmethod
    def has_product_rows(self) -> bool:
        """Whether the rows are coded as products and the columns are not."""

    @abstractmethod
    def read(self, glossary: Glossary) -> Reading: ...

    @cached_property
    def kind(self) -> TableKind | None:
        return kinds.kind_of_table(self.accounts, self.caption.headings, self.has_product_rows)

    @property
    def is_empty(self) -> bool:
        return not (self.accounts.bought.any() or self.accounts.sold.any())

    @property
    def rank(self) -> tuple[int, ...]:
        """The least is read unless the user chooses; among equals, the first in the file."""
        place = _PREFERRED.index(self.kind)
        derived = place > _PREFERRED.index(None)
        assumed = self.kind is TableKind.FLOWS and not (
            self.accounts.is_balanced or kinds.is_called_symmetric(self.caption.headings)
        )
        return self.is_empty, derived, self.caption.origin is Origin.IMPORTED, place, assumed

    @cached_property
    def output(self) -> Margin | None:
        """Shares have no total output, and that under a table of imports is not its own."""
        if self.kind in (TableKind.COEFFICIENTS, TableKind.INVERSE):
            return None
        if self.caption.origin is Origin.IMPORTED:
            return None
        if self.kind is TableKind.SUPPLY:
            return next(iter(self.accounts.called_output), None)
        return self.accounts.output

    def problem(
        self,
        matrix: Floats,
        names: Names,
        values_of: Callable[[Margin], Floats],
        place: Callable[[int, int], str],
        notes: Sequence[str],
    ) -> Problem:
        """`notes` start with the summary. Those on the kind and the margins are added here."""
        caption = self.caption
        cautions = [doubt(kinds.CAUTIONS[self.kind])] if self.kind in kinds.CAUTIONS else []
        cautions += [doubt(names.doubt)] if names.doubt else []
        matrix.flags.writeable = False
        return Problem(
            names.labels,
            matrix,
            codes=names.codes,
            levels=names.levels,
            output=values_of(self.output) if self.output else None,
            notes=(notes[0], *cautions, *notes[1:], *_negatives(matrix, place), *self._margins()),
            source=Source(
                table_kind=self.kind,
                title=caption.title,
                year=caption.year,
                unit=caption.unit,
                origin=caption.origin,
            ),
        )

    @property
    def is_plain(self) -> bool:
        """Whether nothing was left out."""
        margins = (*self.accounts.rows.margins, *self.accounts.columns.margins)
        return all(line is self.output for line in margins)

    def _margins(self) -> Iterator[str]:
        accounts, output = self.accounts, self.output
        if output:
            yield Note(
                f"Total output is from {output.place}, {output}.", kind=NoteKind.TOTAL_OUTPUT
            )
        for line in accounts.called_output[:1]:
            if self.kind in (TableKind.FLOWS, TableKind.USE) and not accounts.could_be_output(line):
                yield (
                    f"{line} was not taken for total output: it is only the sum of the "
                    "deliveries between sectors, or less."
                )
        for noun, side in (("row", accounts.rows), ("column", accounts.columns)):
            if rest := [str(line) for line in side.margins if line is not output]:
                yield f"Left out {count(len(rest), noun)}: {some(rest)}."


def _negatives(matrix: Floats, place: Callable[[int, int], str]) -> list[str]:
    cells = np.argwhere(matrix < 0)
    if not len(cells):
        return []
    shown = [place(i, j) for i, j in cells[:5].tolist()]
    return [f"{count(len(cells), 'negative cell')}, kept: {some(shown + [''] * (len(cells) - 5))}."]
