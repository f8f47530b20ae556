"""Cells of text or of a workbook are a table or a list, whichever has the better evidence."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from lopviz.formats.combining.reading import Combiner
from lopviz.formats.content import ARC_SUFFIXES, Content, is_workbook
from lopviz.formats.delimited import SPACES, aligned_words, find_delimiter, iter_rows
from lopviz.formats.ends import has_both_ends
from lopviz.formats.figures import TEXT, kind_of
from lopviz.formats.labels import label_of
from lopviz.formats.lists import choice
from lopviz.formats.lists.choice import KINDS, ListReading
from lopviz.formats.lists.header import Row
from lopviz.formats.lists.listing import Listing, list_rows
from lopviz.formats.lists.phrases import are_phrases, list_phrases
from lopviz.formats.lists.proposal import Evidence, Proposal
from lopviz.formats.lists.ranks import fit
from lopviz.formats.lists.unfolding import unfold_cross_table, unfold_pairings
from lopviz.formats.tables.document import Document
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.formats.weight_names import weights_among
from lopviz.notes import InputError, Note, NoteKind, Remedy, doubt
from lopviz.problem import MAX_SECTORS, Floats
from lopviz.source import ReadOptions, SourceKind
from lopviz.source.area import Area
from lopviz.source.meanings import Meaning

_DICTIONARY = re.compile(r"^\S+ \S+ \{.*\}$", re.MULTILINE)  # as networkx writes an arc's data
_HEAD = 2_500  # rows that show whether a sheet is a list: more than a table has
_HEAD_CELLS = 250_000
_LONG = 20_000  # lines
_FEW = 60  # labels that are compared
_SHEETS = 12  # that are tried as lists


@dataclass(frozen=True, eq=False)
class ListedReading(Reading):
    """The reading of a list, which also knows what each column was taken to mean."""

    listed: ListReading | None = None


class Cells:
    """Reads the cells once, under the options that it is made with, for any sheet and range."""

    def __init__(self, content: Content, options: ReadOptions, limit: int) -> None:
        self._content, self._options, self._limit = content, options, limit
        self._is_list = options.format in KINDS or bool(options.meanings)

    @cached_property
    def document(self) -> Document:
        options = self._options
        if self._is_list:  # then no table is searched for
            options = replace(options, format="edges", columns=None)
        return Document(self._content, options, self._limit)

    @cached_property
    def _combiner(self) -> Combiner:
        return Combiner(self.document, self._options)

    def series(self, options: ReadOptions) -> list[tuple[Candidate, ReadOptions]]:
        """Every table, with the options that select it."""
        if options.combines:
            return list(self._combiner.series(options))
        tables = self.document.candidates()
        return [(table, ReadOptions.of(options.given | table.options)) for table in tables]

    @cached_property
    def is_streamed(self) -> bool:
        """Whether it is text that can only be a list, and is too long to lay out as a grid."""
        content = self._content
        if is_workbook(content.data) or content.text.count("\n", 0, 100 * _LONG) < _LONG:
            return False
        if self._is_list or content.suffix in ARC_SUFFIXES:
            return True
        rows = list(islice(iter_rows(content.text, self._delimiter), _LONG // 20, _LONG))
        widths = {len(row) for row in rows if row}
        if widths == {3}:
            return max(len({row[end] for row in rows if row}) for end in (0, 1)) > 3 * MAX_SECTORS
        return widths == {2}

    @cached_property
    def _delimiter(self) -> str:
        text = self._content.text
        return SPACES if _DICTIONARY.search(text, 0, 10_000) else find_delimiter(text)

    def read(self, options: ReadOptions) -> Reading:
        """`options` may differ from those that the cells were read with in sheet and range."""
        if options.combines:
            return self._combiner.read(options)
        if options.format in ("matrix", "long") or (options.range and not self._is_list):
            return self._table(options)
        arcs_expected = self._content.suffix in ARC_SUFFIXES and not options.format
        if listing := self._listed_text(options):
            return _as_reading(choice.read_list(listing, options, arcs_expected))
        must_be_list = self._is_list or arcs_expected
        table, fault = None, None
        if not must_be_list and self.document.has_table(options.sheet):
            try:
                table = self._table(options)
            except InputError as error:
                fault = error
        if table and (options.columns or self._axes_agree(table)):
            return self._unless_ranks(table, options)
        found = self._proposals(options)
        outranked = any(
            _outranks(proposal, table) and not _is_long_table(proposal, table, grid, options)
            for grid, own in found.items()
            for proposal in own
        )
        if table and not outranked:
            may_be_arcs = any(g.name == table.sheet and _may_be_arcs(found[g]) for g in found)
            return self._unless_ranks(_with_word_on_arcs(table) if may_be_arcs else table, options)
        if fault and (options.columns or not outranked):
            raise fault
        grid = max(found, key=lambda g: (found[g][0].evidence, g.height > 3), default=None)
        grid = grid or self.document.fullest_grid(options.sheet)
        listing = _listing(grid, grid.rows, options)
        if not (must_be_list or options.columns) and _is_block(listing, found.get(grid, [])):
            return self._table(options)  # which says why there is no table
        reading = _as_reading(choice.read_list(listing, options, arcs_expected), grid.name)
        others = [g.name for g in found if g is not grid and found[g][0].evidence >= Evidence.FAIR]
        if not others:
            return reading
        said = f"Only the sheet “{grid.name}” was read; for another, use ", Remedy(sheet=others[0])
        return _noting(reading, Note(*said, ".", kind=NoteKind.OTHER_TABLES, warning=True))

    def _listed_text(self, options: ReadOptions) -> Listing | None:
        """Text that is a list before any grid is made of it: phrases, or very many lines."""
        if is_workbook(self._content.data) or options.range:
            return None
        text, listing = self._content.text, None
        if not options.columns and are_phrases(text[:20_000].split("\n")):
            listing = list_phrases(text.split("\n"))
        elif self.is_streamed or _DICTIONARY.search(text, 0, 10_000):
            listing = list_rows(iter_rows(text, self._delimiter), self._delimiter, _wanted(options))
        elif rows := aligned_words(text) if self._delimiter == SPACES else None:
            listing = replace(list_rows(rows, "\t", _wanted(options)), in_place=False)
        if listing and options.sheet:
            raise InputError(f"There is no sheet “{options.sheet}”: a text file has no sheets.")
        return listing

    def _proposals(self, options: ReadOptions) -> dict[Grid, list[Proposal]]:
        """How the first rows of each sheet might be read as a list, the best way first."""
        found = {}
        for grid in self.document.grids(options.sheet)[:_SHEETS]:
            with suppress(InputError):  # it is raised again if the sheet is read as a list
                listing = head_listing(grid, options)
                if own := choice.proposals(listing, KINDS.get(options.format or "")):
                    found[grid] = own
        return found

    def _axes_agree(self, table: Reading) -> bool:
        """Whether a block's rows and columns have the same words for labels, as no list's have.

        Running numbers, and a few labels, agree in a long list by chance.
        """
        if len(table.columns) < 3:
            return False
        if table.problem.n >= 10 and table.problem.output is not None:
            return True  # its codes may differ, but no list has total output
        grid = self.document.grids(table.sheet)[0]
        rows, columns = table.rows[:_FEW], table.columns[:_FEW]
        down = {grid.label(row, stub) for row in rows for stub in table.label_columns}
        across = {grid.label(header, column) for column in columns for header in table.label_rows}
        if down and down == across and len(table.rows) >= grid.figures.any(axis=1).sum() - 2:
            return True  # it is all of the figures
        return sum(kind_of(label) == TEXT for label in down & across) > max(2, len(rows) / 2)

    def _unless_ranks(self, table: Reading, options: ReadOptions) -> Reading:
        """A matrix whose rows are each 1, 2, 3 in some order may be how peers rank one another.

        Read as weights, it would put the last first.
        """
        if table.problem.n < 4 or len(table.columns) < 2:
            return table
        matrix = table.problem.matrix
        if not (_are_ranks(matrix) or _are_ranks(matrix.T)):
            return table
        grid = self.document.grids(table.sheet)[0]
        try:
            ranked = replace(options, format="rankings")
            choice.read_list(_listing(grid, grid.rows, ranked), ranked)
        except InputError:
            return _noting(table, doubt("The figures look like ranks, but were read as weights."))
        raise InputError(
            "The figures are 1, 2, 3 and so on in each line, as when peers rank one another; if "
            "they are ranks, use ",
            Remedy(format="rankings"),
            ", and if they are weights, use ",
            Remedy(format="matrix"),
            ".",
        )

    def _table(self, options: ReadOptions) -> Reading:
        reading = self.document.read(options.sheet, options.range)
        if options.weight:
            said = "This is a table, whose figures are its weights; leave out "
            raise InputError(said, Remedy(weight=None), ".")
        return reading


def head_listing(grid: Grid, options: ReadOptions) -> Listing:
    """The first records of a sheet: enough to tell what its columns are."""
    return _listing(grid, grid.rows[: min(_HEAD, _HEAD_CELLS // max(grid.width, 1))], options)


def _wanted(options: ReadOptions) -> list[str]:
    named = [reference for _, reference in options.meanings] or list(options.columns or ())
    return [*named, *filter(None, [options.weight])]


def _listing(grid: Grid, rows: Sequence[Row], options: ReadOptions) -> Listing:
    if options.range:
        area = Area.parse(options.range)
        blank: list[Row] = [[]] * area.top
        inside = rows[area.top : area.bottom + 1]
        rows = [*blank, *([*[""] * area.left, *row[area.left : area.right + 1]] for row in inside)]
    if not options.columns and all(sum(cell != "" for cell in row) < 2 for row in rows[:100]):
        lines = ["".join(map(label_of, row)) for row in rows]
        if are_phrases(lines):
            return list_phrases(lines)
    may_be_games = not options.columns and options.format in (None, "matches")
    if may_be_games and (games := unfold_cross_table(rows)):
        return games
    listing = list_rows(rows, grid.delimiter, _wanted(options))
    return unfold_pairings(listing) if may_be_games else listing


def _outranks(proposal: Proposal, table: Reading | None) -> bool:
    """Whether a list accounts for cells better than a square that labels do not mark."""
    if proposal.kind is SourceKind.DIGRAPH:
        return proposal.evidence is Evidence.CLEAR
    ranks = proposal.meanings.get(Meaning.RANK)
    if table and ranks and table.problem.n > 2 and table.problem.matrix.max() <= 1:
        return False  # wins and losses, not first places
    if table and not table.label_rows and ranks and len(ranks) > table.problem.n:
        return proposal.evidence >= Evidence.WEAK  # the square is only a part of the ranks
    taken = sum(map(len, proposal.meanings.values()))
    if table and len(table.columns) > 2 * taken and proposal.evidence is not Evidence.CLEAR:
        return False  # it would leave most of the figures unexplained
    in_doubt = table is None or bool(table.problem.warnings)
    named = proposal.evidence is Evidence.LACKING and bool(proposal.flaw)
    fair = proposal.evidence is Evidence.FAIR
    return proposal.evidence is Evidence.CLEAR or (in_doubt and (named or fair))


def _is_long_table(arcs: Proposal, table: Reading | None, grid: Grid, options: ReadOptions) -> bool:
    """Whether these are arcs that the search for tables has found to be a matrix's cells.

    Where it has met a fault instead, it is the records of a diagonal that tell.
    """
    if arcs.kind is not SourceKind.DIGRAPH:
        return False
    if table is not None:
        return len(table.columns) == 1 and bool(table.label_rows)
    listing = head_listing(grid, options)
    ends = (listing.sample(arcs.meanings[end][0]) for end in (Meaning.FROM, Meaning.TO))
    return any(tail and tail == head for tail, head in zip(*ends, strict=True))


def _may_be_arcs(found: Sequence[Proposal]) -> bool:
    return any(p.kind is SourceKind.DIGRAPH and p.evidence >= Evidence.WEAK for p in found)


def _with_word_on_arcs(table: Reading) -> Reading:
    """A small square of bare figures may also be an edge list."""
    n = table.problem.n
    if n > 3 or table.label_columns or len(table.columns) < 2:
        return table
    taken = f"Read as a {n} × {n} matrix; if its lines are the arcs of an edge list, use "
    return _noting(table, doubt(taken, Remedy(format="edges"), "."))


def _are_ranks(matrix: Floats) -> bool:
    """Whether nearly every row has the figures 1 to k, each once, for some k of at least 3."""
    rows = [row[row != 0].tolist() for row in matrix[:_FEW]]
    return sum(len(row) >= 3 and fit(row) == 2 for row in rows) >= 0.8 * len(rows)


def _is_block(listing: Listing, found: Sequence[Proposal]) -> bool:
    """Whether the cells are rather a matrix with a fault, such as a row too few, than a list."""
    varied = len(set(map(tuple, listing.rows[:100]))) > 1
    for proposal in found:
        named = proposal.flaw and (proposal.seems or proposal.kind is not SourceKind.DIGRAPH)
        if _outranks(proposal, None) or (named and varied):
            return False
    if has_both_ends(listing.names) and listing.rows:
        return False
    if not listing.rows or (len(listing.rows) <= 2 and not listing.rows[0][0]):
        return True
    worded = [k for k in listing.used if listing.values(k) and not listing.is_numeric(k)]
    figures = len(listing.used) - len(worded)
    if len(listing.rows) == 1 and not figures:
        return len(worded) > 2  # a header, and nothing under it
    if len(listing.used) < 2:
        return bool(figures)
    height = len(listing.rows)
    if worded:
        meeting = any(listing.differ(*pair) for pair in listing.meeting(worded))
        headed = listing.has_header and bool(set(listing.names) & set(listing.values(worded[0])))
        return headed or (figures > 1 and not meeting and (len(worded) < 2 or figures > 2))
    if weights_among(listing.names):
        return False
    if height > figures + 2:
        return figures > 4 and height < 3 * figures
    return height < figures or figures > 3 or not _arcs_meet(listing)


def _arcs_meet(listing: Listing) -> bool:
    arcs = list(map(set, zip(*map(listing.sample, listing.used[:2]), strict=True)))
    degree = Counter(node for arc in arcs for node in arc)
    whole = all(node.isdecimal() for node in degree)
    return whole and all(any(degree[node] > 1 for node in arc) for arc in arcs)


def _as_reading(listed: ListReading, sheet: str = "") -> Reading:
    listing, meanings = listed.listing, listed.meanings
    if not listing.in_place:
        return ListedReading(listed.problem, sheet=sheet, listed=listed)
    return ListedReading(
        listed.problem,
        sheet=sheet,
        rows=tuple(line - 1 for line in listing.lines),
        columns=tuple(k for m, columns in meanings.items() if not m.holds_labels for k in columns),
        label_rows=() if listing.header_line is None else (listing.header_line - 1,),
        label_columns=tuple(
            k for m, columns in meanings.items() if m.holds_labels for k in columns
        ),
        listed=listed,
    )


def _noting(reading: Reading, note: Note) -> Reading:
    return replace(reading, problem=replace(reading.problem, notes=(*reading.problem.notes, note)))
