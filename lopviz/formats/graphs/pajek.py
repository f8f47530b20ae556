"""Pajek's networks (.net), and its projects (.paj), which hold several among other things."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from lopviz.formats.content import Content
from lopviz.formats.figures import NUMBER, kind_of
from lopviz.formats.graphs.builder import DigraphBuilder, check_count, whole
from lopviz.notes import Note, NoteKind, Remedy
from lopviz.problem import InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import count, elide, listing

_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_VERTEX = re.compile(r'\s*(\S+)\s*(?:"((?:\\"(?=.*")|[^"])*)"|(\S*))')
_DRAWING = re.compile(r'[a-zA-Z]\d?$|a[ps]$|l[a-z]{1,3}$|fo[a-z]{1,2}$|[\["]')  # c Red, [1-5]
_RELATION = re.compile(r"(\d+):")
_ZERO = re.compile(r"[-+]?0*\.?0*")


@dataclass
class _Section:
    kind: str
    line: int
    words: list[str]  # after the keyword
    body: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class _Network:
    name: str
    sections: list[_Section] = field(default_factory=list)

    @property
    def is_directed(self) -> bool:
        return any(s.body and s.kind in ("arcs", "arcslist", "matrix") for s in self.sections)


def read(source: Content, options: ReadOptions) -> Problem:
    networks = [part for network in _networks(source.text) for part in _by_relation(network)]
    network = _chosen(networks, options.sheet)
    builder = DigraphBuilder("Pajek")
    builder.omits_ones = True
    builder.title = network.name if len(networks) > 1 else ""
    cells: dict[int, str] = {}
    _vertices(network.sections[0], builder)
    for section in network.sections[1:]:
        if section.kind == "matrix":
            _matrix(section, builder, cells)
        else:
            _links(section, builder, cells)
    if len(networks) > 1:
        held = f"The file holds {count(len(networks), 'network')}, {_names(networks)}"
        taken = f"{held}; this is number {networks.index(network) + 1}, and "
        choice = Remedy(sheet=None), " with a name or number chooses another."
        builder.notes.append(
            Note(taken, *choice, kind=NoteKind.OTHER_TABLES, warning=not options.sheet)
        )
    weighing = "the weights are the lines' values" if cells else "no line has a value, so each is 1"
    return builder.weighted(cells or None, weighing, options, "it has *Edges and no *Arcs")


def _networks(text: str) -> list[_Network]:
    networks: list[_Network] = []
    name, body, inside = "", [], True
    for line, content in enumerate(map(str.strip, text.split("\n")), 1):
        if not content or content[0] in "%#":
            continue
        if content[0] != "*":
            body.append((line, content))
            continue
        keyword, *words = content[1:].replace(":", " :", 1).split() or [""]
        section = _Section(keyword.lower(), line, words)
        body = section.body
        if section.kind == "network":
            name, inside = content[len("*network") :].strip(' \t"'), True
        elif section.kind in _OTHER_OBJECTS:
            inside = False
        elif inside and section.kind == "vertices":
            networks.append(_Network(name, [section]))
        elif inside and section.kind in _LINKS and networks:
            networks[-1].sections.append(section)
        elif section.kind in _LINKS:
            raise InputError(f"Line {line:,} has “{elide(content)}” before any *Vertices.")
        elif inside and section.kind not in ("description", "end"):
            raise InputError(
                f"Line {line:,} begins a section, “{elide(content)}”, of no known kind."
            )
    if not networks:
        raise InputError("There is no line “*Vertices N”, with which a Pajek network begins.")
    return networks


def _by_relation(network: _Network) -> list[_Network]:
    """“Likes” and “dislikes” among the same nodes are two networks, and do not add up."""
    vertices, relations = network.sections[0], dict[str, _Network]()
    for section in network.sections[1:]:
        heading = re.match(r' ?: ?(\d+) *"?([^"]*)', " ".join(section.words))
        parts = {heading[1] if heading else "": replace(section, body=[])}
        for line, text in section.body:
            own = _RELATION.match(text)  # a line may name its relation itself
            number = own[1] if own else next(iter(parts))
            parts.setdefault(number, replace(section, body=[])).body.append((line, text))
        for number, part in parts.items():
            name = heading[2].strip() if heading and heading[1] == number else ""
            relation = relations.setdefault(number, _Network(name or number, [vertices]))
            relation.sections.append(part)
    used = [part for part in relations.values() if any(s.body for s in part.sections[1:])]
    return used if len(used) > 1 else [network]


def _chosen(networks: list[_Network], wanted: str | None) -> _Network:
    if not wanted:
        return next((network for network in networks if network.is_directed), networks[0])
    for number, network in enumerate(networks, 1):
        if wanted.casefold() in (network.name.casefold(), str(number)):
            return network
    raise InputError(f"There is no network “{wanted}”; there are {_names(networks)}.")


def _names(networks: list[_Network]) -> str:
    return listing([f"“{elide(net.name) or k}”" for k, net in enumerate(networks[:20], 1)])


def _vertices(section: _Section, builder: DigraphBuilder) -> None:
    builder.declare(
        whole([*section.words, ""][0], section.line, "the number of nodes"), section.line
    )
    for line, text in section.body:
        match = _VERTEX.match(text)
        assert match
        label = match[3] if match[2] is None else match[2].replace('\\"', '"')
        builder.names[builder.numbered(match[1], line) - 1] = label.strip()


def _links(section: _Section, builder: DigraphBuilder, cells: dict[int, str]) -> None:
    directed, lists = section.kind.startswith("arcs"), section.kind.endswith("list")
    for line, text in section.body:
        words = text.split()
        if words[0].endswith(":"):  # the number of a relation
            del words[0]
        if len(words) < 2 - lists:
            raise InputError(f"Line {line:,} has “{elide(text)}” where two nodes should be.")
        tail = builder.numbered(words[0], line)
        for word in words[1 : None if lists else 2]:
            arc = builder.arc(tail, builder.numbered(word, line), line, directed)
            if not lists and len(words) > 2 and not _DRAWING.match(words[2]):
                cells[arc] = words[2]


def _matrix(section: _Section, builder: DigraphBuilder, cells: dict[int, str]) -> None:
    n, found = len(builder.index), 0
    for line, text in section.body:
        for word in text.split():
            if found < n * n and not (_ZERO.fullmatch(word) and kind_of(word) == NUMBER):
                cells[builder.arc(found // n + 1, found % n + 1, line)] = word
            found += 1
    check_count(found, n * n, "entries for its *Matrix")
