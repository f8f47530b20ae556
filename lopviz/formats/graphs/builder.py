"""A digraph as a file lists it, before its weights and labels are settled."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from lopviz.formats.ends import words_of
from lopviz.formats.figures import NUMBER, Cell, kinds_of, parse_numbers
from lopviz.formats.labels import quote
from lopviz.formats.weight_names import is_no_weight, weights_among
from lopviz.notes import Note, NoteKind, Remedy, summary
from lopviz.problem import MAX_ARCS, Floats, InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import count, elide

MAX_NODES = 2 * MAX_ARCS


class DigraphBuilder:
    """Readers add nodes by the file's own keys, and arcs with their attributes."""

    def __init__(self, format: str) -> None:
        self.format = format  # fit to follow "Read as"
        self.title = ""
        self.index: dict[Hashable, int] = {}
        self.names: dict[int, str] = {}  # where a node is not called by its key
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.lines: list[int] = []  # of each arc, where the format has lines
        self.undirected: list[int] = []  # which of the arcs are edges
        self.attributes: defaultdict[str, dict[int, Any]] = defaultdict(dict)  # by arc
        self.defaults: dict[str, Any] = {}
        self.notes: list[str] = []
        self.omits_ones = False  # whether the format defines a missing weight as 1
        self._listed: set[str] = set()

    def node(self, key: Hashable) -> int:
        return self.index.setdefault(key, len(self.index))

    def listed_node(self, key: str, line: int) -> int:
        """Add a node that the file lists by itself, which it may do only once."""
        if key in self._listed:
            raise InputError(f"Line {line:,} has a second node with the id “{elide(key)}”.")
        self._listed.add(key)
        return self.node(key)

    def note_unlisted_nodes(self) -> None:
        if unlisted := len(self.index) - len(self._listed):
            self.notes.append(f"Nodes that only arcs name: {unlisted:,}.")

    def arc(self, tail: Hashable, head: Hashable, line: int = 0, directed: bool = True) -> int:
        """Add an arc, and its ends if they are new; gives its number."""
        number, index = len(self.tails), self.index
        if number == MAX_ARCS:
            raise too_many_arcs()
        self.tails.append(index.setdefault(tail, len(index)))
        self.heads.append(index.setdefault(head, len(index)))
        self.lines.append(line)
        if not directed:
            self.undirected.append(number)
        return number

    def arcs(self, tails: Sequence[str], heads: Sequence[str], lines: Sequence[int]) -> None:
        """Add many arcs at once, between nodes that have been added."""
        if len(self.tails) + len(tails) > MAX_ARCS:
            raise too_many_arcs()
        self.tails += map(self.index.__getitem__, tails)
        self.heads += map(self.index.__getitem__, heads)
        self.lines += lines

    def declare(self, nodes: int, line: int) -> None:
        """The nodes are the numbers from 1 to `nodes`."""
        if nodes > MAX_NODES:
            raise InputError(f"Line {line:,} declares {nodes:,} nodes; the limit is {MAX_NODES:,}.")
        self.index = dict(zip(range(1, nodes + 1), range(nodes), strict=True))

    def numbered(self, word: str, line: int) -> int:
        """The declared node that `word` names."""
        number = whole(word, line, "a node's number")
        if not 1 <= number <= len(self.index):
            raise InputError(
                f"Line {line:,} names node {number}, but the nodes are 1 to {len(self.index)}."
            )
        return number

    def place(self, arc: int) -> str:
        if self.lines[arc]:
            return f"The weight on line {self.lines[arc]:,}"
        keys = list(self.index)
        ends = (elide(str(keys[end[arc]])) for end in (self.tails, self.heads))
        return f"The weight of the arc {' → '.join(ends)}"

    def weighted_by_attribute(self, options: ReadOptions, undirected_hint: str = "") -> Problem:
        """The weight is the attribute that the options name, or else one with a weight's name."""
        given = {name: cells for name, cells in self.attributes.items() if cells}
        given = {name: {} for name in self.defaults} | given
        chosen = options.weight or next(iter((options.columns or ())[2:]), None)
        if options.meanings:
            raise InputError(
                "The arcs have attributes and no columns; use ", Remedy(weight=None), "."
            )
        if chosen is not None and chosen not in given and self.tails:
            have = quote(list(given), 12) or "none"
            raise InputError(f"The arcs have no attribute “{chosen}”; they have {have}.")
        if not (chosen or options.columns or options.unweighted):
            chosen = self._likeliest_weight(given)
        weighing = "no attribute gives a weight, so each arc counts 1"
        if chosen is not None:
            weighing = f"the weights are the attribute “{elide(chosen)}”"
        cells = None if chosen is None else given.get(chosen)
        return self.weighted(
            cells, weighing, options, undirected_hint, self.defaults.get(chosen or "")
        )

    def _likeliest_weight(self, given: dict[str, dict[int, Any]]) -> str | None:
        """A name other than “weight” counts only if most arcs have a number under it."""
        numeric = [
            name
            for name, cells in given.items()
            if _are_numbers(list(cells.values()) or [self.defaults.get(name)])
        ]
        common = [n for n in numeric if n in self.defaults or 2 * len(given[n]) >= len(self.tails)]
        exact = [name for name in given if words_of(name) == "weight"]  # a word in it is a fault
        named = weights_among(common)
        chosen = next(iter(exact or named), None)
        others = [name for name in numeric if name != chosen and not is_no_weight(name)]
        if others:
            said = f"Numeric attributes that were not taken as weights: {quote(others)}; "
            doubtful = chosen is None or (not exact and len(named) > 1)
            remedy = "to weigh by one, use ", Remedy(weight=others[0]), "."
            self.notes.append(Note(said, *remedy, kind=NoteKind.WEIGHT, warning=doubtful))
        return chosen

    def weighted(
        self,
        cells: dict[int, Any] | None,
        weighing: str,
        options: ReadOptions,
        undirected_hint: str = "",
        default: Any = None,
        delimiter: str = "",
    ) -> Problem:
        """`cells` are the weights as written, by arc; `weighing` says where they come from."""
        arcs = len(self.tails)
        if arcs and len(self.undirected) == arcs:
            raise undirected(undirected_hint)
        weights = np.ones(arcs)
        if options.unweighted:
            weighing = "each arc counts 1, as asked"
        elif cells is not None:
            if default is not None:
                weights *= self._numbers([default], lambda _: "The default weight", options, "")
            elif missing := arcs - len(cells):
                said = f"Arcs that have no weight, and count 1: {missing:,}."
                self.notes.append(Note(said, warning=not self.omits_ones))
            which, values = list(cells), list(cells.values())
            for k, arc in enumerate(which):  # a self-loop counts in no total
                if self.tails[arc] == self.heads[arc]:
                    values[k] = 0.0
            weights[which] = self._numbers(
                values, lambda k: self.place(which[k]), options, delimiter
            )
        return self._problem(weights, weighing)

    def _numbers(
        self, values: list[Any], place: Callable[[int], str], options: ReadOptions, delimiter: str
    ) -> Floats:
        """Only an edge list, which has a `delimiter`, can come from a spreadsheet in any locale."""
        cells = list(map(_cell, values))
        commas = any(isinstance(cell, str) and "," in cell for cell in cells)
        decimal = options.decimal or (None if commas or delimiter.strip(" ") else "point")
        figures = parse_numbers(cells, place, decimal, delimiter, placeholders=False)
        self.notes += filter(None, [*figures.notes, figures.doubt])
        return figures.values

    def _problem(self, weights: Floats, weighing: str) -> Problem:
        if len(self.index) > MAX_NODES:
            raise InputError(f"There are {len(self.index):,} nodes; the limit is {MAX_NODES:,}.")
        size = f"{count(len(self.index), 'node')} and {count(len(self.tails), 'arc')}"
        notes = [summary(f"Read as {self.format}, with {size}; {weighing}."), *self.notes]
        tails, heads = np.array(self.tails, np.intp), np.array(self.heads, np.intp)
        if edges := self.undirected:
            notes.append(f"Undirected edges, each taken as an arc both ways: {len(edges):,}.")
            tails, heads = np.append(tails, heads[edges]), np.append(heads, tails[edges])
            weights = np.append(weights, weights[edges])
        if negative := int((weights < 0).sum()):
            notes.append(
                f"Arcs of negative weight, which are best put against the order: {negative:,}."
            )
        keys = list(map(str, self.index))
        names = [self.names.get(node) or key for node, key in enumerate(keys)]
        labels = told_apart(names, keys, notes)
        return Problem.from_arcs(labels, tails, heads, weights, name=self.title, notes=notes)

    def drop_names_unless_keys_are_serial(self) -> None:
        """A key such as n12 or 0x7f3a says nothing, but "Steel" is what its user calls it."""
        serial = re.compile(r"(?:[a-z_]{0,6}(?:\d+|0x[\da-f]+)(?:::)?)+", re.IGNORECASE)
        if self.names and not all(serial.fullmatch(str(key)[:24]) for key in self.index):
            self.names = {}


def told_apart(names: list[str], keys: Sequence[str], notes: list[str]) -> list[str]:
    """`names`, with its key after each that stands twice; a note says so."""
    if len(set(names)) == len(names):
        return names
    times = Counter(names)
    twice = [k for k, name in enumerate(names) if times[name] > 1]
    notes.append(f"Labels that stand more than once got their node's key: {len(twice):,}.")
    taken = set(names)
    for k in twice:
        label = f"{names[k]} ({keys[k]})"
        names[k] = label if label not in taken else f"{label} #{k + 1}"
        taken.add(names[k])
    return names


def whole(word: str, line: int, what: str) -> int:
    if not (word.isdecimal() and len(word) < 19):
        raise InputError(f"Line {line:,} has “{elide(word)}” where {what} should be.")
    return int(word)


def check_count(found: int, declared: int, things: str) -> None:
    if found != declared:
        cause = "; it may be cut short" if found < declared else ""
        raise InputError(f"The file declares {declared:,} {things} but has {found:,}{cause}.")


def too_many_arcs() -> InputError:
    return InputError(f"The digraph has more than {MAX_ARCS:,} arcs, which is the limit.")


def undirected(hint: str = "") -> InputError:
    return InputError(
        "The graph is undirected, so there is nothing to order: an edge without a direction is "
        f"worth the same in every ordering{hint and f' ({hint})'}."
    )


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return f"{type(value).__name__} object"


def _are_numbers(values: list[Any]) -> bool:
    """Nearly all of them: a stray word among the weights is a fault to report."""
    sample = values[:: len(values) // 1000 + 1]
    if not sample or any(isinstance(value, bool | np.bool_) for value in sample):
        return False
    return kinds_of(list(map(_cell, sample))).count(NUMBER) > 0.7 * len(sample)
