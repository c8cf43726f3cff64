"""What to tell a user whose k is too large."""

from ..api._connectivity import _most_connected
from ..api._instance import checked_kind
from ..api._results import NO_EDGE, subgraph_of
from ..core._stop import Stopped
from ..core._text import number
from ..results._region import within
from ..results._subgraph import Subgraph

_SECONDS = 2.0  # the user did not ask for it, so it must not hold up the answer


def largest_k(g: Subgraph, connectivity: str, max_size: int | None) -> str:
    """A sentence that gives the largest feasible k, or the command that finds it if that is slow."""
    network, kind = g._region.network, checked_kind(connectivity)

    def measure() -> float:
        units, best = _most_connected(network, kind)  # the public function would not obey the deadline
        if kind.by_vertex:
            return units
        return subgraph_of(network, best, "").edge_connectivity if network.grid.rounded else network.value(units)

    if not g.num_edges:
        return NO_EDGE
    try:
        largest = within(_SECONDS, measure)
    except Stopped:
        return "dkcs most-connected finds the largest feasible k"
    return "without --max-size, " * (max_size is not None) + f"the largest feasible k is {number(largest)}"
