"""GEXF, Gephi's format. Time is left out: every node and arc counts as always there."""

from __future__ import annotations

from lopviz.formats.content import Content
from lopviz.formats.graphs.xml import XmlReader
from lopviz.problem import Problem
from lopviz.source.options import ReadOptions


def read(source: Content, options: ReadOptions) -> Problem:
    reader = _Gexf()
    reader.parse(source)
    if reader.changing:
        note = f"Values that change over time, of which the last was taken: {reader.changing:,}."
        reader.builder.notes.append(note)
    return reader.builder.weighted_by_attribute(options, 'its defaultedgetype is not "directed"')


class _Gexf(XmlReader):
    def __init__(self) -> None:
        super().__init__("GEXF")
        self.changing = 0
        self._default_type = "undirected"
        self._titles: dict[str, str] = {}  # of the arcs' attributes
        self._declaring_for_arcs, self._title = False, ""
        self._arc: int | None = None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        builder = self.builder
        if name == "edge":
            directed = attributes.get("type", self._default_type).lower() == "directed"
            self._arc = builder.arc(attributes["source"], attributes["target"], self.line, directed)
            if "weight" in attributes:
                builder.attributes["weight"][self._arc] = attributes["weight"]
                builder.defaults.setdefault("weight", "1")  # so Gephi leaves a weight of 1 out
        elif name == "node":
            builder.names[self.node(attributes["id"])] = attributes.get("label", "").strip()
        elif name == "attvalue" and self._arc is not None:
            key = attributes.get("for") or attributes["id"]
            if (title := self._titles.get(key, key)) != "networkx_key":
                self.changing += self._arc in builder.attributes[title]
                builder.attributes[title][self._arc] = attributes["value"]
        elif name == "graph":
            self._default_type = attributes.get("defaultedgetype", "undirected")
        elif name == "attributes":
            self._declaring_for_arcs = attributes.get("class") == "edge"
        elif name == "attribute" and self._declaring_for_arcs:
            key = attributes["id"]
            self._title = self._titles[key] = attributes.get("title", key)

    def end(self, name: str) -> None:
        if name == "edge":
            self._arc = None
        elif name == "default" and self._declaring_for_arcs and "".join(self.text).strip():
            self.builder.defaults[self._title] = "".join(self.text).strip()
