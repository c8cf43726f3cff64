"""GraphML. Nested graphs are read as one."""

from dataclasses import dataclass, field

import numpy as np

from ...core._errors import InputError
from ...core._types import Mask
from .._listing import Listing, Request
from .._vocabulary import NO_GUESSING
from ..sources._text import Text
from ._attributed import EDGE_FILTER, LABELS, VERTEX_FILTER, Attributed, Values, filtered
from ._xml import parse_xml


@dataclass
class _Item:
    """A graph, node or edge whose end tag has not come yet."""

    attributes: dict[str, str]
    line: int
    data: dict[str, str] = field(default_factory=dict)


class _Reader:
    def __init__(self, request: Request) -> None:
        self.graph = Attributed(request)
        self.names: dict[str, str] = {}  # of the keys
        self.key: dict[str, str] = {}  # the attributes of the latest <key>
        self.data = ""  # the name of the latest <data>
        self.open: list[_Item] = []
        self.top: _Item | None = None
        self.vertex_filter: dict[str, str] = {}
        self.edge_filter: list[str] = []

    def start(self, name: str, attributes: dict[str, str], line: int) -> None:
        if name == "data":
            self.data = self.names.get(attributes.get("key", ""), attributes.get("key", ""))
        elif name in ("node", "edge", "graph"):
            self.open.append(_Item(attributes, line))
            if name == "graph" and len(self.open) == 1:
                if self.top is not None:
                    raise InputError(f"line {line}: a second graph starts here; save the one that you want by itself")
                self.top = self.open[0]
        elif name == "key":
            self.key = attributes
            unnamed = "_graphics" if "yfiles.type" in attributes else attributes.get("id", "")
            title = self.names[attributes.get("id", "")] = attributes.get("attr.name", unnamed)
            for values in self._owners():
                values.types[title] = attributes.get("attr.type", "string")
        elif name == "hyperedge":
            raise InputError(f"line {line}: hyperedges cannot be read")

    def end(self, name: str, text: str) -> None:
        if name == "data" and self.open:
            if text or self.data not in self.open[-1].data:
                self.open[-1].data[self.data] = text
        elif name == "edge":
            item = self.open.pop()
            if EDGE_FILTER in item.data:
                self.edge_filter.append(item.data[EDGE_FILTER])
            # Some tools write the weight as an attribute of the element.
            data = {"weight": item.attributes["weight"]} | item.data if "weight" in item.attributes else item.data
            self.graph.add_edge(item.attributes.get("source"), item.attributes.get("target"), data, item.line)
        elif name == "node":
            item = self.open.pop()
            self.graph.add_vertex(item.attributes.get("id"), item.data, item.line)
            if VERTEX_FILTER in item.data:
                self.vertex_filter[item.attributes["id"]] = item.data[VERTEX_FILTER]
        elif name == "graph":
            self.open.pop()
        elif name == "NodeLabel" and self.open and text.strip():  # yEd
            self.open[-1].data.setdefault("label", text.strip())
        elif name == "default":
            for values in self._owners():
                values.defaults[self.names.get(self.key.get("id", ""), "")] = text

    def _owners(self) -> list[Values]:
        """What the latest key is for."""
        owners = {"node": self.graph.vertices, "edge": self.graph.edges}
        return [values for owner, values in owners.items() if self.key.get("for", "all") in (owner, "all")]

    def shown(self, filter: str, values: list[str], count: int) -> Mask | None:
        if self.top is None or not values or len(values) != count:
            return None
        inverted = _is_true(self.top.data.get(filter, ""))
        return np.array([_is_true(value) != inverted for value in values], np.bool_)


def _is_true(text: str) -> bool:
    return text.strip().lower() in ("1", "true")


def read_graphml(text: Text, request: Request) -> Listing:
    reader = _Reader(request)
    parse_xml(text, "graphml", reader.start, reader.end)
    if reader.top is None:
        raise InputError("the GraphML holds no <graph>")
    own = NO_GUESSING in reader.top.data
    listing = reader.graph.listing("GraphML", labels_in=("name",) if own else LABELS, guess=not own)
    vertices = [reader.vertex_filter[id] for id in reader.graph.index if id in reader.vertex_filter]
    return filtered(
        listing,
        reader.shown(VERTEX_FILTER, vertices, len(listing.labels)),
        reader.shown(EDGE_FILTER, reader.edge_filter, len(listing.source)),
    )
