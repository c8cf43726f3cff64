"""One question for the exact solver. It is the solver's only input."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..connectivity._kinds import Kind
from ..connectivity._pieces import Pieces, decompose_each
from ..core._adjacency import Adjacency
from ..core._network import Network
from ..core._types import Integers, Vertices
from ..core._weights import Grid
from ._answer import Answer, verdict
from ._wiring import Level, Wiring


@dataclass(frozen=True, eq=False)
class Problem:
    """The densest set of ``graph`` that is k-connected in ``links`` and has at most ``max_size`` vertices.

    The solver passes around parts of ``graph``. Their weights are only ever the objective. Whatever concerns
    connectivity it asks of :meth:`pieces`, :meth:`linked` or :meth:`capacity`.

    Attributes:
        network, wiring, level: the question as it was asked. The two networks number their vertices alike.
        graph: where to look, with the objective in units of ``grid``. In a dual network it also has the edges
            that only ``wiring`` has, with a weight of 0.
        links, k: a graph on all the vertices, and the connectivity that is required in it.
        capacities: ``links`` on the arcs of ``graph``, or ``None`` if a part's own arcs and weights serve.
    """

    network: Network
    wiring: Wiring
    level: Level
    graph: Adjacency
    grid: Grid
    links: Adjacency
    k: int
    capacities: Adjacency | None
    max_size: int | None

    @classmethod
    def of(cls, network: Network, wiring: Wiring, level: Level, max_size: int | None = None) -> Problem:
        graph, (links, k) = network.adjacency, wiring.counted(level)
        capacities = None if links is graph else wiring.kind.capacities(links)
        if capacities is not None and wiring.network is not network:
            graph, capacities = _overlaid(graph, capacities)
        return cls(network, wiring, level, graph, network.grid, links, k, capacities, max_size)

    def within(self, part: Adjacency) -> Problem:
        return replace(self, graph=part)

    def regridded(self, ids: Vertices, cap: float) -> Problem:
        """The question within ``ids``, on the finest grid that suits them, with no weight above ``cap``."""
        graph, grid = self.network.regridded(ids, cap)
        return replace(self, graph=_overlaid(graph, self.links.induced(ids))[0] if self.dual else graph, grid=grid)

    @property
    def kind(self) -> Kind:
        return self.wiring.kind

    @property
    def dual(self) -> bool:
        """Whether the edges that weigh are not those that connect. The paper's algorithms then do not apply."""
        return self.wiring.network is not self.network

    @property
    def fewest(self) -> int:
        """No k-connected set has fewer vertices."""
        return self.k + 1 if self.kind.by_vertex else 2

    @property
    def floor(self) -> Fraction:
        """A density that every k-connected set exceeds. Only where one graph does both does a degree of k weigh."""
        least_degree = self.k * self.graph.lightest if self.kind.by_vertex else self.k
        below = Fraction(1, 2 * max(min(self.max_size or 2, self.graph.size), 2))
        return Fraction(least_degree if self.capacities is None else 0, 2) - below

    def admits(self, size: int) -> bool:
        return self.max_size is None or size <= self.max_size

    def proves(self, answer: Answer | None) -> bool:
        return verdict(answer, self.network.grid) in ("optimal", "infeasible")

    def linked(self, part: Adjacency) -> Adjacency:
        """The edges that connect a part, with the weights that its kind of connectivity counts."""
        return self.kind.capacities(part if self.capacities is None else self.links.induced(part.ids))

    def capacity(self, part: Adjacency) -> Integers:
        """What each arc of a part adds to a degree or a cut. It is empty if each adds 1."""
        return (self.kind.capacities(part) if self.capacities is None else self.capacities.induced(part.ids)).weight

    def pieces(self, part: Adjacency) -> Pieces:
        """The maximal k-connected subgraphs of a part."""
        if self.capacities is None:
            return self.kind.maximal_subgraphs(part, self.k)
        pieces = self.kind.maximal_subgraphs(self.links.induced(part.ids), self.k)
        return pieces.weighed_in(part.restricted(pieces.graph.ids))

    def pieces_of_each(self, part: Adjacency, members: Vertices, bounds: Integers) -> Pieces:
        """Those of many sets ``members[bounds[i]:bounds[i + 1]]`` of a part's vertices at once."""
        links, ks = part if self.capacities is None else self.linked(part), np.full(len(bounds) - 1, self.k)
        pieces = decompose_each(links, self.kind.by_vertex, members, bounds, ks)
        return pieces if links is part else pieces.weighed_in(part)


def _overlaid(one: Adjacency, other: Adjacency) -> tuple[Adjacency, Adjacency]:
    """Two graphs on the same vertices, each with the other's further edges at a weight of 0."""
    keys = [graph.tails().astype(np.int64) << 32 | graph.head for graph in (one, other)]
    union = np.union1d(*keys)
    start, head = np.searchsorted(union >> 32, np.arange(one.size + 1)), (union & 2**32 - 1).astype(np.int32)
    weights = np.zeros((2, len(union)), np.int64)
    for weight, own, graph in zip(weights, keys, (one, other), strict=True):
        weight[np.searchsorted(union, own)] = graph.arc_weights()
    return Adjacency(start, head, weights[0], one.ids), Adjacency(start, head, weights[1], one.ids)
