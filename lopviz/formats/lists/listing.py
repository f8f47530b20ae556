"""Cells as a header and records, without titles, comments and blank lines."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from lopviz.formats.columns import find_columns, reference_to
from lopviz.formats.delimited import COMMENTS, SPACES
from lopviz.formats.figures import NUMBER, Cell, kinds_of
from lopviz.formats.graphs.builder import MAX_NODES, too_many_arcs
from lopviz.formats.labels import label_of
from lopviz.formats.lists.header import Row, continued, find_header, is_header
from lopviz.formats.lists.names import MISSING
from lopviz.notes import InputError
from lopviz.problem import MAX_ARCS
from lopviz.text import count, elide, listing, some

_SAMPLE = 2_000  # records that evidence is drawn from
_SEARCHED = 40  # columns among which a pair is looked for
_NUMBERED = re.compile(r"#\d+")  # no comment where most records begin so
_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")  # of a spreadsheet
_RULE = re.compile(r"[-=:+ ]{6,}")  # under a header, as in Markdown
_TUPLE = re.compile(r"[(\[]+([^()\[\]]+)[)\]]+[, ]*")  # as Python prints an arc
_DICTIONARY_ITEM = re.compile(r"""['"]([^'"]+)['"]: (?:np\.\w+\()?([^,})]*)""")
_MOMENT = re.compile(  # a year, seconds since 1970, a date or a time of day
    r"(?:18|19|20)\d\d(?:[-/]\d\d(?:\d\d)?|[01]\d[0-3]\d)?|(?:[6-9]|[12]\d)\d{8}(?:\d{3}|\.\d+)?"
    r"|\d{1,4}([-/.])\w{1,3}\1\d{1,4}\b.*|\d\d?:[0-5]\d(?::\d\d)?(?: ?[ap]m?)?",
    re.IGNORECASE,
)


@dataclass(eq=False)
class Listing:
    """Records with the number of each one's line. Columns count from 0."""

    names: list[str]  # of the columns; empty strings where there is no header
    lines: list[int]
    rows: list[Row]  # without empty cells at the end
    delimiter: str = ""  # of text; a sheet has none
    header_line: int | None = None
    comments: list[tuple[int, str]] = field(default_factory=list)  # and titles, by line
    notes: list[str] = field(default_factory=list)
    in_place: bool = True  # whether its columns are those of the file, and not made from them
    nodes: Sequence[str] = ()  # that a first line declares
    _samples: dict[int, list[str]] = field(default_factory=dict, init=False)

    @property
    def has_header(self) -> bool:
        return any(self.names)

    def column(self, k: int) -> list[str]:
        """Every record's label in column k."""
        cells = self.cells(k)
        labels = {cell: label_of(cell) for cell in set(cells)}
        return list(map(labels.__getitem__, cells))

    def cells(self, k: int) -> list[Cell]:
        return [row[k] if k < len(row) else "" for row in self.rows]

    def sample(self, k: int) -> list[str]:
        """The labels in column k of the first records, less those that are a lone label."""
        if k not in self._samples:
            self._samples[k] = [label_of(row[k]) if k < len(row) else "" for row in self._sampled]
        return self._samples[k]

    @cached_property
    def _sampled(self) -> list[Row]:
        """Whole runs of records, from the start, the middle and the end: lists are often sorted."""
        rows, middle = self.rows, len(self.rows) // 2
        if len(rows) > 3 * _SAMPLE:
            rows = [*rows[:_SAMPLE], *rows[middle : middle + _SAMPLE], *rows[-_SAMPLE:]]
        return [row for row in rows if len(row) > 1] or rows

    def values(self, k: int) -> list[str]:
        """The sample, without the cells that are empty or say so."""
        return [label for label in self.sample(k) if label.casefold() not in MISSING]

    @cached_property
    def used(self) -> list[int]:
        """The columns that hold anything."""
        rows = self._sampled
        width = range(len(self.names))
        return [k for k in width if any(k < len(row) and label_of(row[k]) for row in rows)]

    @cached_property
    def worded(self) -> list[int]:
        """The columns that hold neither figures nor times."""
        return [k for k in self.used if not self.is_numeric(k) and not self.is_time(k)]

    def share(self, k: int, test: Callable[[str], object]) -> float:
        """Of the values in column k, how many pass `test`."""
        times = Counter(self.values(k))
        return sum(n for label, n in times.items() if test(label)) / max(times.total(), 1)

    def is_numeric(self, k: int) -> bool:
        """Nearly all of it: a stray word among figures is a fault to report."""
        kinds = kinds_of(self.values(k))
        return kinds.count(NUMBER) > 0.6 * len(kinds)

    def is_time(self, k: int) -> bool:
        return self.share(k, _MOMENT.fullmatch) == 1

    def is_serial(self, k: int) -> bool:
        """Whether it numbers the records, from 0 or 1."""
        labels = self.sample(k)[:_SAMPLE]
        start = 0 if labels[:1] == ["0"] else 1
        return len(labels) > 2 and labels == [str(start + at) for at in range(len(labels))]

    def shared(self, a: int, b: int) -> int:
        """How many labels stand in both columns."""
        return len(set(self.values(a)) & set(self.values(b)))

    def differ(self, a: int, b: int) -> bool:
        """Whether the two columns have different labels in nearly every record."""
        pairs = [pair for pair in zip(self.sample(a), self.sample(b), strict=True) if all(pair)]
        return 10 * sum(x == y for x, y in pairs) < len(pairs)

    def meeting(self, columns: Iterable[int]) -> list[tuple[int, int]]:
        """The pairs of these columns that have labels in common, those with the most first."""
        labels = {k: set(self.values(k)) for k in list(columns)[:_SEARCHED]}
        common = {(a, b): len(labels[a] & labels[b]) for a, b in combinations(labels, 2)}
        return sorted(filter(common.get, common), key=lambda pair: -common[pair])

    def title(self, k: int) -> str:
        """What a sentence calls column k."""
        return f"“{elide(self.names[k])}”" if self.names[k] else str(k + 1)

    def titles(self, columns: Sequence[int], most: int = 6) -> str:
        return some(list(map(self.title, columns)), most)

    def reference(self, k: int) -> str:
        return reference_to(self.names, k)

    def find(self, reference: str) -> list[int]:
        return find_columns(self.names, reference)

    def check_widths(self) -> None:
        """A label with the delimiter in it would shift the cells after it."""
        widths = Counter(map(len, self.rows))
        del widths[0], widths[1]
        if not self.delimiter or not widths:
            return
        usual = widths.most_common(1)[0][0]
        if self.has_header:
            usual = max(usual, max(k for k, name in enumerate(self.names) if name) + 1)
        if max(widths) <= usual:
            return
        for line, row in zip(self.lines, self.rows, strict=True):
            if len(row) > usual:
                inside = "a space" if self.delimiter == SPACES else "the delimiter"
                raise InputError(
                    f"Line {line:,} has {len(row)} cells where {usual} are usual; a label or "
                    f"figure that has {inside} in it needs quotes."
                )


def list_rows(rows: Iterable[Row], delimiter: str, wanted: Sequence[str] = ()) -> Listing:
    """Row k is line k + 1. A row that has one of the `wanted` names is the header."""
    lines, body, comments = _content(rows, delimiter)
    said = [(line, " ".join(map(label_of, row))) for line, row in comments]
    if rules := {k for k, row in enumerate(body[:5]) if _RULE.fullmatch("".join(map(str, row)))}:
        kept = [k for k in range(len(body)) if k not in rules]
        lines, body = [lines[k] for k in kept], [body[k] for k in kept]
    if not body:
        raise InputError("There is nothing to read: every line is blank or a comment.")
    if len(body[0]) > 2 and str(body[0][2]).startswith("{"):
        return _with_dictionaries(lines, body, delimiter, said)
    at = find_header(body, wanted)
    header, header_line, titles = None, None, at or 0
    if at is not None:
        header, header_line = body[at], lines[at]
        said += [(lines[k], " ".join(map(label_of, body[k]))) for k in range(at)]
        first = header
        while merged := continued(header, body[at + 1 : at + 50]):
            header, at = merged, at + 1
        kept = [k for k in range(at + 1, len(body)) if body[k] != first]  # repeated on each page
        lines, body = [lines[k] for k in kept], [body[k] for k in kept]
    width = max(map(len, body), default=0)
    if header is None and comments and comments[-1][0] < lines[0]:
        header = _commented_header(comments[-1][1], width, wanted)
    names = list(map(label_of, header or ()))
    if names and names[0] and _has_row_names(body, len(names)):
        names.insert(0, "")
    names += [""] * (width - len(names))
    left_out = [count(n, noun) for n, noun in ((titles, "title"), (len(comments), "comment")) if n]
    notes = [f"Left out {listing(left_out)}."] if left_out else []
    return Listing(names, lines, body, delimiter, header_line, said, notes)


def _content(
    rows: Iterable[Row], delimiter: str
) -> tuple[list[int], list[Row], list[tuple[int, Row]]]:
    """The numbers and cells of the lines that say something, and the comments."""
    lines: list[int] = []
    body: list[Row] = []
    comments = []
    for line, row in enumerate(rows, 1):
        if row and isinstance(row[0], str) and row[0].lstrip().startswith(COMMENTS):
            comments.append((line, row))
            continue
        last = str(row[-1]) if 2 <= len(row) <= 3 else ""  # most lines of a long list need nothing
        if not last[:1].isalnum() or "#" in last or str(row[0]).startswith(("(", "[")):
            row = _tidy(row, delimiter)
        if len(row) > 1 or (row and not str(row[0]).startswith("```")):
            lines.append(line)
            body.append(row)
            if len(body) > MAX_ARCS + MAX_NODES:
                raise too_many_arcs()
    if comments:  # "#news" is no comment where it is also the head of an arc
        heads = set(map(label_of, {row[1] for row in body if len(row) > 1}))
        heads |= {label_of(row[1]) for _, row in comments if len(row) > 1}
        heads -= set(COMMENTS)
        records = {line: row for line, row in comments if label_of(row[0]) in heads}
        numbered = {line: row for line, row in comments if _NUMBERED.fullmatch(str(row[0]))}
        records |= numbered if len(numbered) > len(body) else {}
        records |= {line: row for line, row in comments if _ERROR.fullmatch(str(row[0]))}
        line, row = comments[0]
        if delimiter != SPACES and label_of(row[0]) == "#" and len(row) > 2:
            records[line] = row  # the header of a column of running numbers
        if records:
            comments = [entry for entry in comments if entry[0] not in records]
            merged = sorted([*zip(lines, body, strict=True), *records.items()])
            lines, body = [line for line, _ in merged], [_tidy(row, delimiter) for _, row in merged]
    return lines, body, comments


def _tidy(row: Row, delimiter: str) -> Row:
    """Without brackets, a comment, or empty cells at the end."""
    opened = delimiter == "," and row and str(row[0]).startswith(("(", "["))
    if opened and (listed := _TUPLE.fullmatch(",".join(map(str, row)))):
        return [cell.strip(" '\"") for cell in listed[1].split(",")]
    if delimiter == SPACES:
        for k in range(2, len(row)):
            if str(row[k]).startswith(COMMENTS):
                return row[:k]
        return row
    if row and isinstance(row[-1], str) and delimiter and " # " in row[-1]:
        row = [*row[:-1], row[-1].partition(" # ")[0]]
    end = len(row)
    while end and isinstance(row[end - 1], str) and not str(row[end - 1]).strip():
        end -= 1
    return row if end == len(row) else row[:end]


def _commented_header(comment: Row, width: int, wanted: Sequence[str]) -> Row | None:
    """As in "# FromNodeId ToNodeId". Only names that are known make a comment a header."""
    names = [str(comment[0]).lstrip("#%/ "), *comment[1:]]
    names = names if names[0] else names[1:]
    return names if len(names) == width and is_header(names, [], wanted) else None


def _has_row_names(body: list[Row], named: int) -> bool:
    """R writes a name ahead of each record, and no cell above these."""
    rows = body[:_SAMPLE]
    if not rows or 2 * sum(len(row) == named + 1 for row in rows) <= len(rows):
        return False
    firsts = [label_of(row[0]) for row in rows]
    if len(set(firsts)) < len(rows):
        return False
    counting = firsts == [str(k + 1) for k in range(len(rows))]
    return counting or set(firsts).isdisjoint(label_of(row[1]) for row in rows if row[1:])


def _with_dictionaries(
    lines: list[int], body: list[Row], delimiter: str, comments: list[tuple[int, str]]
) -> Listing:
    """networkx writes an arc's data as a dictionary after its ends. Each key becomes a column."""
    keys: dict[str, None] = {}
    records = []
    for line, row in zip(lines, body, strict=True):
        data = (delimiter or " ").join(map(str, row[2:])).strip()
        if len(row) < 2 or data[:1] + data[-1:] not in ("{}", ""):
            raise InputError(f"Line {line:,} is not two labels and a dictionary, as the first is.")
        records.append(dict(_DICTIONARY_ITEM.findall(data)))
        keys |= dict.fromkeys(records[-1])
    rows: list[Row] = [
        _tidy([*row[:2], *(record.get(key, "") for key in keys)], "")
        for row, record in zip(body, records, strict=True)
    ]
    return Listing(["source", "target", *keys], lines, rows, SPACES, None, comments, in_place=False)
