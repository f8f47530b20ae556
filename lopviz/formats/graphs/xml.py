"""What GraphML and GEXF share: XML read as a stream, so that no tree of it is ever built."""

from __future__ import annotations

import codecs
import re
from pyexpat import ErrorString, ExpatError, ParserCreate

from lopviz.formats.content import Content
from lopviz.formats.encoding import decode
from lopviz.formats.graphs.builder import DigraphBuilder
from lopviz.problem import InputError
from lopviz.text import elide

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)["']""")


class XmlReader:
    """Subclasses get each element by its name without a namespace's prefix."""

    parts_of_text: tuple[str, ...] = ()  # endings of the elements that interrupt no text

    def __init__(self, format: str) -> None:
        self.builder = DigraphBuilder(format)
        self.text: list[str] = []  # since the last element began
        self._parser = ParserCreate()

    def start(self, name: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, name: str) -> None:
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def parse(self, source: Content) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler = self._first
        parser.EndElementHandler = lambda name: self.end(name.rpartition(":")[2])
        parser.CharacterDataHandler = self.text.append
        parser.EntityDeclHandler = self._refuse_entity
        try:
            parser.Parse(_text(source).lstrip().encode(errors="replace").decode(), True)
        except ExpatError as error:
            fault = ErrorString(error.code)
            cause = "the file ends too soon" if fault == "no element found" else fault
            raise InputError(f"Line {error.lineno:,} is not well-formed XML: {cause}.") from None
        self.builder.note_unlisted_nodes()

    def _first(self, name: str, _attributes: dict[str, str]) -> None:
        if name.rpartition(":")[2] != self.builder.format.lower():
            raise InputError(
                f"The XML begins with <{elide(name)}>, so it is no {self.builder.format}."
            )
        self._parser.StartElementHandler = self._start

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if not name.endswith(self.parts_of_text):
            self.text.clear()
        try:
            self.start(name.rpartition(":")[2], attributes)
        except KeyError as missing:
            raise InputError(f"The <{name}> on line {self.line:,} has no {missing}.") from None

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise InputError(f"Line {self.line:,} defines the entity “{elide(name)}”; none is read.")

    def node(self, key: str) -> int:
        return self.builder.listed_node(key, self.line)


def _text(source: Content) -> str:
    """In the encoding that the file declares, unless the user or its bytes know better."""
    declared = _DECLARED.match(source.data)
    if declared and not source.encoding:
        try:
            name = codecs.lookup(declared[1].decode()).name
            if not name.startswith("utf") and "<".encode(name) == b"<":
                return decode(source.data, name)[0]
        except (LookupError, ValueError):
            pass
    return source.text
