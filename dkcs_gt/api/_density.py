"""The densest subgraph, with no constraint."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from ..core._adjacency import Adjacency
from ..core._cores import core
from ..core._network import Network
from ..core._options import (
    DENSEST_METHODS,
    DensestMethod,
    Merge,
    checked_choice,
)
from ..core._stop import supervise
from ..core._weights import NEGLIGIBLE
from ..density._charikar import densest_by_lp
from ..density._goldberg import densest, graph_tool_cut
from ..density._greedy import greedy
from ..exact._answer import Answer, verdict
from ..results._subgraph import Subgraph
from ._graphs import GraphLike, Weight, network_of
from ._results import subgraph_of, tolerance_of

_ROUTINES: dict[DensestMethod, Callable[[Adjacency], Adjacency]] = {
    "flow": densest,
    "goldberg": partial(densest, cut=graph_tool_cut),
    "lp": densest_by_lp,
    "greedy": greedy,
}
_DENSEST = "no subgraph is denser"
_GREEDY = "at least half of the greatest density"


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
    if network.adjacency.size == 0:
        return subgraph_of(network, None, _GREEDY if method == "greedy" else _DENSEST)
    return subgraph_of(network, *supervise(lambda: _by_own_weights(network, method)))


def _by_own_weights(network: Network, method: DensestMethod) -> tuple[Adjacency, str]:
    """The method's subgraph and its guarantee. Weights are rounded up, so its rounded density is a bound."""
    routine, graph = _ROUTINES[method], network.adjacency
    best = routine(graph)
    bound, density = best.density, network.true_density(best.ids, best)
    if bound > density * (1 + Fraction(NEGLIGIBLE)):
        # A densest subgraph has no degree under its density, and that core has room for a finer grid.
        finer, grid = network.regridded(core(graph, math.floor(density)).ids)
        best = routine(finer)
        bound, best = best.density * grid.unit / network.grid.unit, graph.induced(best.ids)
        density = network.true_density(best.ids, best)
    answer = Answer(0, best.ids, density, max(network.grid.ceiling(bound), density))
    if verdict(answer, network.grid) == "optimal":
        return best, _GREEDY if method == "greedy" else _DENSEST + tolerance_of(answer)
    return best, f"no subgraph is denser than {network.value(answer.bound * (2 if method == 'greedy' else 1))!r}"
