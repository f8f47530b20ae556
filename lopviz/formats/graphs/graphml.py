"""GraphML, as networkx, igraph, Gephi and yEd write it. Nested graphs are flattened."""

from __future__ import annotations

from lopviz.formats.content import Content
from lopviz.formats.graphs.xml import XmlReader
from lopviz.problem import InputError, Problem
from lopviz.source.options import ReadOptions


def read(source: Content, options: ReadOptions) -> Problem:
    reader = _GraphML()
    reader.parse(source)
    reader.builder.drop_names_unless_keys_are_serial()
    return reader.builder.weighted_by_attribute(options, 'its edgedefault is not "directed"')


class _GraphML(XmlReader):
    # yEd puts these after the text of a label, within its element.
    parts_of_text = ("LabelModel", "ModelParameter", "PreferredPlacementDescriptor")

    def __init__(self) -> None:
        super().__init__("GraphML")
        self._titles: dict[str, str] = {}  # of the keys
        self._key, self._key_is_for_arcs = "", False
        self._directed: list[bool] = []  # the default of each open graph
        self._open: list[tuple[str, int]] = [("graphml", -1)]  # what data would belong to
        self._graphs = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "data":
            self._key = self._titles.get(attributes["key"], attributes["key"])
        elif name == "edge":
            given = attributes.get("directed")
            directed = given.lower() in ("true", "1") if given else all(self._directed[-1:])
            arc = self.builder.arc(attributes["source"], attributes["target"], self.line, directed)
            self._open.append((name, arc))
            if "weight" in attributes:
                self.builder.attributes["weight"][arc] = attributes["weight"]
        elif name == "node":
            self._open.append((name, self.node(attributes["id"])))
        elif name == "key":
            key = attributes["id"]
            self._key = self._titles[key] = attributes.get("attr.name", key)
            self._key_is_for_arcs = attributes.get("for", "all") in ("edge", "all")
        elif name == "graph":
            self._graphs += not self._directed
            if self._graphs > 1:
                raise InputError(f"Line {self.line:,} begins a second graph; a file may hold one.")
            self._directed.append(attributes.get("edgedefault", "").lower() != "undirected")
            self._open.append((name, -1))
        elif name == "hyperedge":
            raise InputError(f"Line {self.line:,} has a hyperedge, which is no arc.")

    def end(self, name: str) -> None:
        if name in ("edge", "node", "graph"):
            self._open.pop()
            if name == "graph":
                self._directed.pop()
        elif name in ("data", "default", "NodeLabel") and (text := "".join(self.text).strip()):
            self.text.clear()
            owner, number = self._open[-1]
            if name == "default":
                if self._key_is_for_arcs:
                    self.builder.defaults[self._key] = text
            elif owner == "edge":
                self.builder.attributes[self._key][number] = text
            elif owner == "node" and (name != "data" or self._key.lower() in ("label", "name")):
                self.builder.names.setdefault(number, text)
