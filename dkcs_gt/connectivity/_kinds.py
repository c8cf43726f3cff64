"""Vertex and edge connectivity behind one interface, so that each solver is written once."""

from dataclasses import dataclass

import numpy as np

from ..core._adjacency import Adjacency
from ..core._stop import check_stop, stop_flag
from ..core._types import Mask
from ._marks import BETWEEN, NEAR_SIDE
from ._pieces import Pieces, decompose, plainly_connected
from ._sweep import sweep


@dataclass(frozen=True)
class Split:
    """Two sides, ``side`` and the unmarked rest, joined only through ``between`` or by edges of weight ``value``."""

    value: int
    side: Mask
    between: Mask

    @property
    def other(self) -> Mask:
        return ~(self.side | self.between)


@dataclass(frozen=True)
class Kind:
    """A kind of connectivity. Its values are whole numbers: of vertices, or of units of weight."""

    name: str

    @property
    def by_vertex(self) -> bool:
        return self.name == "vertex"

    def capacities(self, graph: Adjacency) -> Adjacency:
        """The graph with the weights that this kind counts."""
        return graph.unweighted() if self.by_vertex else graph

    def maximal_subgraphs(self, graph: Adjacency, k: int) -> Pieces:
        """All maximal k-connected subgraphs."""
        return decompose(graph, self.by_vertex, k)

    def minimum_split(self, graph: Adjacency, below: int | None = None, *, at_least: int = 0) -> Split | None:
        """A minimum separator or cut, or ``None`` if there is none, or none whose value is under ``below``.

        ``at_least`` is a connectivity that the graph is known to have. A cut of that value ends the search.
        """
        if graph.size < 2 or (self.by_vertex and graph.is_clique):
            return None
        graph = self.capacities(graph)
        degree = graph.degrees()
        weakest = int(degree.argmin())
        value = int(degree[weakest])
        marks = np.zeros(graph.size, np.int8)
        marks[graph.neighbours(weakest)] = BETWEEN * self.by_vertex
        marks[weakest] = NEAR_SIDE
        k = value if below is None else min(value, below)
        if k > at_least and not plainly_connected(degree, self.by_vertex, len(graph.weight) > 0, k):
            root = int(degree.argmax())
            least, witness, _, _ = sweep(
                graph.start, graph.head, graph.weight, self.by_vertex, k, root, False, 0, at_least, stop_flag()
            )
            check_stop()
            if least < k:
                value, marks = least, witness
        if below is not None and value >= below:
            return None
        return Split(value, marks == NEAR_SIDE, marks == BETWEEN)

    def connectivity(self, graph: Adjacency, *, at_least: int = 0) -> int:
        split = self.minimum_split(graph, at_least=at_least)
        return max(graph.size - 1, 0) if split is None else split.value


VERTEX = Kind("vertex")
EDGE = Kind("edge")


def components(graph: Adjacency) -> Pieces:
    """The connected components that have an edge."""
    return VERTEX.maximal_subgraphs(graph, 1)
