"""The densest subgraph, with no constraint."""

from ..core._options import (
    DENSEST_METHODS,
    DensestMethod,
    Merge,
    checked_choice,
)
from ..core._stop import supervise
from ..density._charikar import densest_by_lp
from ..density._goldberg import densest, graph_tool_cut
from ..density._greedy import greedy
from ..results._subgraph import Subgraph
from ._graphs import GraphLike, Weight, network_of
from ._results import subgraph_of


def densest_subgraph(
    g: GraphLike, *, method: DensestMethod = "flow", weight: Weight = "weight", merge: Merge | None = None
) -> Subgraph:
    """The largest vertex set S that maximises w(S)/|S|.

    ``method`` is ``"flow"`` (Goldberg's network), ``"goldberg"`` (the same on graph-tool's max-flow)
    or ``"lp"`` (Charikar's linear program, with CBC), which all give the same set, or ``"greedy"``,
    which reaches at least half of the density in O(m log n).

    Returns:
        A :class:`Subgraph`, which may be disconnected.

    Cost:
        Greedy peeling, and then a few maximum flows or one LP on the core that it leaves.

    >>> import dkcs_gt as dk
    >>> best = dk.densest_subgraph(dk.read_graph("lesmis"))
    >>> round(best.density, 2), best.vertex_connectivity
    (27.18, 2)
    """
    checked_choice("method", method, DENSEST_METHODS)
    network = network_of(g, weight, merge)
    graph = network.adjacency
    routines = {
        "flow": lambda: densest(graph),
        "goldberg": lambda: densest(graph, graph_tool_cut),
        "lp": lambda: densest_by_lp(graph),
        "greedy": lambda: greedy(graph),
    }
    guarantee = "at least half of the greatest density" if method == "greedy" else "no subgraph is denser"
    return subgraph_of(network, supervise(routines[method]) if graph.size else None, guarantee)
