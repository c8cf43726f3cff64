"""Where a graph breaks: a minimum separator or a minimum cut."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from ..core._text import number
from ..core._types import Integers
from ._display import html_table, some_labels, texts

Labels = tuple[Hashable, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Separator:
    """A smallest set of vertices whose removal disconnects a graph. It is empty if the graph is disconnected.

    Attributes:
        size: the number of its vertices, which is the vertex connectivity.
        vertices, labels: its vertices, as indices and by name.
        sides, side_labels: two sets with no edge between them that hold all other vertices, the smaller first.
    """

    size: int
    vertices: Integers
    labels: Labels
    sides: tuple[Integers, Integers]
    side_labels: tuple[Labels, Labels]

    def to_dict(self) -> dict[str, Any]:
        """The separator as JSON values."""
        return {"size": self.size, "vertices": texts(self.labels), "sides": [texts(s) for s in self.side_labels]}

    def __repr__(self) -> str:
        return f"Separator([{some_labels(self.labels)}], sides of {len(self.sides[0])} and {len(self.sides[1])})"

    def _repr_html_(self) -> str:
        rows = [("size", self.size), ("vertices", some_labels(self.labels))]
        return html_table("Separator", rows + [("side", some_labels(side)) for side in self.side_labels])


@dataclass(frozen=True, eq=False, repr=False)
class Cut:
    """A lightest set of edges whose removal disconnects a graph. It is empty if the graph is disconnected.

    Attributes:
        weight: the weight of its edges, which is the edge connectivity.
        edges, labels: its edges, as rows of two indices and as pairs of names.
        sides, side_labels: the two sets of vertices that it parts, the smaller first.
    """

    weight: float
    edges: Integers
    labels: tuple[tuple[Hashable, Hashable], ...]
    sides: tuple[Integers, Integers]
    side_labels: tuple[Labels, Labels]

    def to_dict(self) -> dict[str, Any]:
        """The cut as JSON values."""
        edges = [texts(pair) for pair in self.labels]
        return {"weight": self.weight, "edges": edges, "sides": [texts(side) for side in self.side_labels]}

    def __repr__(self) -> str:
        sides = f"sides of {len(self.sides[0])} and {len(self.sides[1])}"
        return f"Cut(weight={number(self.weight)}, edges={len(self.edges)}, {sides})"

    def _repr_html_(self) -> str:
        rows = [("weight", number(self.weight)), ("edges", len(self.edges))]
        return html_table("Cut", rows + [("side", some_labels(side)) for side in self.side_labels])
