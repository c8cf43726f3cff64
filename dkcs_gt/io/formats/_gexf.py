"""Gephi's GEXF. A hierarchy of nodes is read as one graph, and a dynamic graph as all its times at once."""

from ...core._errors import InputError
from ...core._text import quoted
from .._listing import Listing, Request
from .._vocabulary import GUESS, find
from ..sources._text import Text
from ._attributed import Attributed
from ._xml import parse_xml


class _Reader:
    def __init__(self, request: Request) -> None:
        self.graph = Attributed(request)
        self.graph.defaults["weight"] = "1"  # the format's own default, which Gephi leaves out
        self.titles: dict[str, str] = {}  # of the edges' attributes
        self.about_edges = self.found = False
        self.title = ""
        self.edge: dict[str, str] | None = None
        self.values: dict[str, str] = {}
        self.line = 0

    def start(self, name: str, attributes: dict[str, str], line: int) -> None:
        if name == "edge":
            self.edge, self.values, self.line = attributes, {}, line
        elif name == "node":
            self.graph.add_vertex(attributes.get("id"), attributes, line)
        elif name == "attvalue" and self.edge is not None:
            key = attributes.get("for", attributes.get("id", ""))
            title, value = self.titles.get(key, key), attributes.get("value", "")
            wanted = self.graph.request.weight
            if self.values.setdefault(title, value) != value and wanted and find([title], wanted) == 0:
                raise InputError(f"line {line}: {quoted(title)} changes over time; --unweighted ignores it")
        elif name == "attributes":
            self.about_edges = attributes.get("class") == "edge"
        elif name == "attribute" and self.about_edges:
            title = attributes.get("title", attributes.get("id", ""))
            self.title = self.titles[attributes.get("id", "")] = GUESS if title.lower() == GUESS else title
        elif name == "graph":
            self.found = True

    def end(self, name: str, text: str) -> None:
        if name == "edge" and self.edge is not None:
            own = {"weight": self.edge["weight"]} if "weight" in self.edge else {}
            self.graph.add_edge(self.edge.get("source"), self.edge.get("target"), own | self.values, self.line)
            self.edge = None
        elif name == "default" and self.about_edges:
            self.graph.defaults[self.title] = text
            self.graph.declare(self.title)


def read_gexf(text: Text, request: Request) -> Listing:
    reader = _Reader(request)
    parse_xml(text, "gexf", reader.start, reader.end)
    if not reader.found:
        raise InputError("the GEXF holds no <graph>")
    return reader.graph.listing("GEXF")
