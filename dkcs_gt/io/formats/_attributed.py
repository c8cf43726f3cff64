"""What GML, GraphML and GEXF share: vertices with ids and labels, and edges with named attributes."""

import math
from array import array
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._text import counted, quoted
from ...core._types import Floats, Mask
from .._listing import Listing, Request
from .._vocabulary import GUESS, choose_weight, find, listed, weight_rank
from ..tables._labels import best_labels

LABELS = ("label", "name")  # in order of preference
# graph-tool saves a view as the whole graph, with these properties to say what is shown.
VERTEX_FILTER, EDGE_FILTER = "_Graph__save__vfilter", "_Graph__save__efilter"


class Attributed:
    """Collects vertices and edges in any order, keeping only the attributes that may be needed."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.defaults: dict[str, str] = {}  # of edge attributes
        self.labels: dict[str, dict[int, Any]] = {name: {} for name in LABELS}
        self.index: dict[Any, int] = {}
        self._declared: dict[int, None] = {}
        self._ends, self._lines = array("i"), array("q")
        self._values: dict[str, dict[int, str] | None] = {}

    def add_vertex(self, id: Any, attributes: Mapping[str, Any], line: int) -> None:
        if id is None:
            raise InputError(f"line {line}: a node has no id")
        vertex = self.index.setdefault(id, len(self.index))
        if vertex in self._declared:
            raise InputError(f"line {line}: a second node has the id {quoted(id)}")
        self._declared[vertex] = None
        for name, text in attributes.items():
            if name.lower() in self.labels:
                self.labels[name.lower()][vertex] = text

    def add_edge(self, source: Any, target: Any, attributes: Mapping[str, str], line: int) -> None:
        if source is None or target is None:
            raise InputError(f"line {line}: an edge needs a source and a target")
        for name, text in attributes.items():
            if name not in self._values:
                self.declare(name)
            values = self._values[name]
            if values is not None:
                values[len(self._lines)] = text
        self._ends.append(self.index.setdefault(source, len(self.index)))
        self._ends.append(self.index.setdefault(target, len(self.index)))
        self._lines.append(line)

    def declare(self, name: str) -> None:
        """Make an edge attribute known."""
        wanted = self.request.weight
        needed = weight_rank(name) is not None if wanted == GUESS else wanted and find([name], wanted) == 0
        self._values.setdefault(name, {} if needed else None)

    def undeclared(self) -> tuple[int, Any] | None:
        """The line of the first edge to a vertex that has no node, and that vertex's id."""
        if len(self._declared) == len(self.index):
            return None
        at = next(at for at, vertex in enumerate(self._ends) if vertex not in self._declared)
        return self._lines[at // 2], list(self.index)[self._ends[at]]

    def listing(self, kind: str) -> Listing:
        notes = self.request.notes
        if self.undeclared():
            count = counted(len(self.index) - len(self._declared), "vertex", "vertices")
            notes.append(f"{count} named only by edges")
        labels = best_labels(list(self.index), self.labels.values(), notes)
        ends = np.array(self._ends, np.int32)
        return Listing(kind, labels, ends[::2], ends[1::2], self._weights())

    def _weights(self) -> Floats | None:
        names = list(self._values)
        chosen = choose_weight(names, self.request.weight)
        if chosen is None:
            note_unused(names, self.request)
            return None
        name = names[chosen]
        self.request.notes.append(f"weights from attribute {quoted(name)}")
        values, default = self._values[name] or {}, self.defaults.get(name)
        weights = np.empty(len(self._lines))
        for at, line in enumerate(self._lines):
            weights[at] = parse_weight(values.get(at, default), f"line {line}")
        return weights


def note_unused(names: list[str], request: Request) -> None:
    """Say which attributes might have been meant as the weight."""
    others = [name for name in names if name.lower() not in ("id", "label") and not name.startswith("_")]
    if others and request.weight is not None:
        request.notes.append(f"no attribute is named like a weight (--weight picks among {listed(others, 5)})")


def parse_weight(text: str | None, place: str) -> float:
    """graph-tool writes its numbers in hexadecimal."""
    if text is None or not text.strip():
        raise InputError(f"{place}: the weight is missing; --unweighted ignores the weights")
    try:
        weight = math.nan if "_" in text else float.fromhex(text) if "0x" in text else float(text)
    except (ValueError, OverflowError):
        weight = math.nan
    if not 0 <= weight < math.inf:
        fault = "not a number" if math.isnan(weight) else "negative" if weight < 0 else "infinite"
        raise InputError(f"{place}: the weight {quoted(text)} is {fault}; --unweighted ignores the weights")
    return weight


def filtered(listing: Listing, vertices: Mask | None, edges: Mask | None) -> Listing:
    """What a view shows."""
    keep = np.ones(len(listing.source), np.bool_) if edges is None else edges
    labels, source, target = listing.labels, listing.source, listing.target
    if vertices is not None:
        keep = keep & vertices[source] & vertices[target]
        position = np.cumsum(vertices, dtype=np.int32) - 1
        source, target = position[source], position[target]
        labels = labels[vertices] if isinstance(labels, np.ndarray) else [labels[at] for at in np.flatnonzero(vertices)]
    return Listing(
        listing.kind, labels, source[keep], target[keep], None if listing.weight is None else listing.weight[keep]
    )
