"""The way in for any accepted graph, and the way out for the sets found in it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .connectivity._pieces import Pieces
from .core._adjacency import Adjacency
from .core._gt import Graph
from .core._network import Network, admit
from .results._region import Region
from .results._subgraph import Subgraph

# Up to this many labels are read at once, so that the result no longer depends on the graph.
_EAGER_LABELS = 5000


def network_of(g: Any, weight: Any = "weight", merge: str | None = None) -> Network:
    """Check a graph, a view, an earlier result or another library's graph."""
    if isinstance(g, Subgraph):
        g, weight = g._region.detached_view(), None if weight is None else "weight"
    elif not isinstance(g, Graph):
        from .io import convert

        g, found = convert(g, weight)
        weight = found or (None if weight is None else "weight")
    return admit(g, weight, merge)


def whole(g: Any, weight: Any = "weight", merge: str | None = None) -> Subgraph:
    """All of a graph, as a result. Its labels are read only if they are asked for."""
    network = network_of(g, weight, merge)
    graph = network.adjacency
    density = network.density(graph.ids, graph.total_weight)
    return Subgraph(Region(network, graph.ids), graph.size, graph.num_edges, density, "the whole graph")


def subgraph_fields(network: Network, part: Adjacency | None) -> tuple[Region, int, int, float]:
    """The first fields of a :class:`Subgraph`. ``None`` stands for the empty one."""
    if part is None:
        part = network.adjacency.induced(np.empty(0, np.int32))
    region = Region(network, part.ids)
    _read_labels([region], part.size)
    return region, part.size, part.num_edges, network.density(part.ids, part.total_weight)


def subgraphs_of(network: Network, pieces: Pieces, guarantee: str) -> list[Subgraph]:
    members = pieces.graph.ids[pieces.members]
    found = []
    for first, size, edges, units in zip(
        pieces.first.tolist(), pieces.size.tolist(), pieces.num_edges.tolist(), pieces.weight.tolist(), strict=True
    ):
        ids = members[first : first + size]
        found.append(Subgraph(Region(network, ids), size, edges, network.density(ids, units), guarantee))
    _read_labels([subgraph._region for subgraph in found], len(members))
    return found


def _read_labels(regions: Sequence[Region], count: int) -> None:
    if count <= _EAGER_LABELS:
        for region in regions:
            region.labels  # noqa: B018
