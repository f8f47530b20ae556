"""DOT, the language of Graphviz: chains, subgraphs as ends, ports and default attributes."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from lopviz.formats.content import Content
from lopviz.formats.graphs.builder import DigraphBuilder, undirected
from lopviz.notes import doubt
from lopviz.problem import InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import elide

_TOKEN = re.compile(
    r"(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
    r"""(?:(->|--|[{}\[\];,=:+])|"((?:[^"\\]++|\\(?s:.))*+)"|"""
    r"(-?[\d.]++[eE][-+]\d++|-?[\w.\x80-\U0010ffff]++)|(\S|\Z))"
)
_ESCAPE = re.compile(r'\\(["\\\n])')
_ESCAPED = {'"': '"', "\n": "", "\\": "\\\\"}  # in an id, two backslashes stay two
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_NAME, _END = "a name", "the end of the file"
_MAX_DEPTH = 100

Attributes = dict[str, str]


def read(source: Content, options: ReadOptions) -> Problem:
    parser = _Parser(source.text)
    parser.graph()
    parser.builder.drop_names_unless_keys_are_serial()
    keys = list(map(str, parser.builder.index))
    drawn = [key.replace("\\\\", "\\") for key in keys]
    if len(set(drawn)) == len(keys):  # whoever wrote two backslashes meant one
        parser.builder.names = dict(enumerate(drawn)) | parser.builder.names
    return parser.builder.weighted_by_attribute(options)


def _as_drawn(label: str, key: str) -> str:
    meant = {"N": key, "\\": "\\"}
    text = re.sub(r"\\([nlrN\\])", lambda match: meant.get(match[1], " "), label)
    return re.sub(r"&#?\w{1,8};", lambda entity: html.unescape(entity[0]), text)


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """The kind of each token (a sign, a keyword or _NAME), its text, and where it ends."""
    at = 0
    while match := _TOKEN.match(text, at):
        sign, quoted, word, other = match.groups()
        at = match.end()
        if sign:
            yield sign, sign, at
        elif word:
            yield (word.lower() if word.lower() in _KEYWORDS else _NAME), word, at
        elif quoted is not None:
            yield _NAME, _ESCAPE.sub(lambda m: _ESCAPED[m[1]], quoted), at
        elif other == "<" and (end := _end_of_html(text, at)):
            yield _NAME, " ".join(re.sub("<[^<>]*>", " ", text[at : end - 1]).split()), end
            at = end
        else:
            yield other or _END, other, at


def _end_of_html(text: str, at: int) -> int:
    depth = 1
    for bracket in re.compile("[<>]").finditer(text, at):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    return 0


class _Parser:
    def __init__(self, text: str) -> None:
        self.builder = DigraphBuilder("DOT")
        self._source, self._tokens = text, _tokens(text)
        self._kind, self._text, self._at = next(self._tokens)
        self._line, self._counted = 1, 0
        self.builder.omits_ones = True
        self._strict = False
        self._known: dict[tuple[str, str, str], int] = {}  # arcs that may be named again, by key
        self._subgraph_defaults: dict[str, Attributes] = {}
        self._subgraphs: dict[str, dict[str, None]] = {}

    @property
    def line(self) -> int:
        self._line += self._source.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def _took(self, kind: str) -> bool:
        if self._kind != kind:
            return False
        self._kind, self._text, self._at = next(self._tokens)
        return True

    def _take(self, kind: str) -> str:
        text = self._text
        if not self._took(kind):
            found = _END if self._kind == _END else f"“{elide(text)}”"
            wanted = kind if kind in (_NAME, _END) else f"“{kind}”"
            raise InputError(f"Line {self.line:,} has {found} where {wanted} should be.")
        return text

    def _name(self) -> str:
        name = self._take(_NAME)
        while self._took("+"):
            name += self._take(_NAME)
        return name

    def graph(self) -> None:
        self._strict = self._took("strict")
        if self._kind == "graph":
            raise undirected("it begins with graph, not digraph")
        self._take("digraph")
        self._took(_NAME)
        self._block({}, {}, 0)
        self._took(";")
        self._take(_END)

    def _block(self, inherited: Attributes, own: Attributes, depth: int) -> dict[str, None]:
        """The statements between braces; gives the nodes that they name.

        `own` gathers the arcs' defaults, which a subgraph still has when it is opened again.
        """
        if depth > _MAX_DEPTH:
            raise InputError(f"Line {self.line:,} is more than {_MAX_DEPTH} subgraphs deep.")
        self._take("{")
        nodes: dict[str, None] = {}
        while not self._took("}"):
            if self._kind == _END:
                self._take("}")
            elif self._took("edge"):
                own |= self._attributes()
            elif self._took("node") or self._took("graph"):
                self._attributes()
            elif not self._took(";"):
                nodes.update(dict.fromkeys(self._statement(inherited | own, depth)))
        return nodes

    def _statement(self, defaults: Attributes, depth: int) -> list[str]:
        line, chain = self.line, [self._ends(defaults, depth)]
        while self._took("->"):
            chain.append(self._ends(defaults, depth))
        if self._kind == "--":
            self._take("->")
        own = self._attributes()
        if len(chain) == 1 and "label" in own:
            for key in chain[0]:
                label = _as_drawn(own["label"], key)
                self.builder.names[self.builder.node(key)] = label.strip()
        for k in range(len(chain) - 1):
            for tail in chain[k]:
                for head in chain[k + 1]:
                    self._arc(tail, head, defaults, own, line)
        return [key for ends in chain for key in ends]

    def _arc(self, tail: str, head: str, defaults: Attributes, own: Attributes, line: int) -> None:
        """An arc that is named again keeps what it has, whatever the defaults now are."""
        identity = tail, head, "" if self._strict else own.get("key", "")
        arc, attributes = self._known.get(identity), own
        if arc is None:
            arc, attributes = self.builder.arc(tail, head, line), defaults | own
            if self._strict or "key" in own:
                self._known[identity] = arc
        for name, value in attributes.items():
            if value:
                self.builder.attributes[name][arc] = value
        if attributes.get("dir", "forward") != "forward" and not self.builder.notes:
            note = f"“dir” (line {line:,}) only changes a drawing: each arc goes as its -> does."
            self.builder.notes.append(doubt(note))

    def _ends(self, defaults: Attributes, depth: int) -> list[str]:
        if self._kind in ("subgraph", "{"):
            self._took("subgraph")
            name = self._name() if self._kind == _NAME else ""
            nodes = self._subgraphs.setdefault(name, {}) if name else {}
            own = self._subgraph_defaults.setdefault(name, {}) if name else {}
            if self._kind == "{":
                nodes.update(self._block(defaults, own, depth + 1))
            return list(nodes)
        keys = []
        while True:
            key = self._name()
            if self._took("="):  # an attribute of the graph
                self._name()
                self._took(",")
                return []
            while self._took(":"):  # a port
                self._name()
            self.builder.node(key)
            keys.append(key)
            if not self._took(","):
                return keys

    def _attributes(self) -> Attributes:
        attributes = {}
        while self._took("["):
            while not self._took("]"):
                name = self._name()
                attributes[name] = self._name() if self._took("=") else "true"
                if not self._took(","):
                    self._took(";")
        return attributes
