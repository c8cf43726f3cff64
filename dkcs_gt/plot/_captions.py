"""The words around a drawing."""

from ..core._text import counted, number, rounded
from ..results._solution import Solution
from ..results._subgraph import Subgraph


def title_of(subgraph: Subgraph) -> str:
    """What was asked, claiming no more than was proved."""
    if not isinstance(subgraph, Solution):
        return ""
    k = number(subgraph.k)
    if subgraph.status == "relaxed" and subgraph.gamma is not None:
        k = f"({k}/{number(subgraph.gamma)})"
    start = {"optimal": "Densest", "infeasible": "No"}.get(subgraph.status, "A dense")
    return f"{start} {k}-{subgraph.connectivity}-connected subgraph"


def size_of(subgraph: Subgraph) -> str:
    """``11 vertices, 42 edges, density 27.18``."""
    edges = counted(subgraph.num_edges, "edge")
    return f"{vertices(subgraph.num_vertices)}, {edges}, density {rounded(subgraph.density)}"


def vertices(count: int) -> str:
    return counted(count, "vertex", "vertices")


def weight(value: float, digits: int = 4) -> str:
    """A weight in few characters."""
    return f"{value:,.0f}" if 1000 <= value < 1e9 else f"{value:.{digits}g}"
