"""Algorithms 5 and 6: the most highly connected subgraph as an approximation. ``None`` stands for INFEASIBLE."""

from ..connectivity._kinds import Kind
from ..connectivity._most_connected import most_connected
from ..core._adjacency import Adjacency


def matula(graph: Adjacency, kind: Kind, k: int) -> Adjacency | None:
    """Algorithms 5 and 6: a k-connected subgraph within 6/19·w_min/w_max of the optimum (Theorems 7 and 8)."""
    if graph.num_edges == 0:
        return None
    connectivity, subgraph = most_connected(graph, kind)
    return subgraph if connectivity >= k else None
