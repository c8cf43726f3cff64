"""The public algorithms. Each checks its arguments, admits the graph and calls one routine.

All take ``weight``, an edge property's name, a property map or ``None`` for unweighted, and
``merge``, which is ``"sum"``, ``"max"``, ``"min"`` or ``"mean"`` for pairs that are listed twice.
"""

import time
import warnings
from collections.abc import Callable
from typing import Any

from ._door import network_of, subgraph_fields, subgraphs_of, whole
from ._instance import Instance
from ._options import (
    CONNECTIVITIES,
    DENSEST_METHODS,
    SOLVE_METHODS,
    checked_choice,
    checked_gamma,
    checked_k,
    checked_number,
    checked_time_limit,
)
from .connectivity._kinds import Kind
from .connectivity._most_connected import most_connected
from .core._errors import InputError
from .core._stop import supervise
from .core._text import number
from .density import _peel
from .density._charikar import densest_by_lp
from .density._goldberg import densest, graph_tool_cut
from .results._solution import Profile, Progress, Solution
from .results._subgraph import Subgraph
from .results._witness import Cut, Separator
from .solve import _mader
from .solve._exact import ExactSolver
from .solve._profile import ProfileSolver

_NO_EDGE = "the graph has no edge"


def densest_k_connected(
    g: Any,
    k: float,
    *,
    connectivity: str = "vertex",
    method: str = "exact",
    gamma: float = 1.0,
    time_limit: float | None = 60.0,
    weight: Any = "weight",
    merge: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Solution:
    """The densest induced subgraph that is k-vertex-connected or k-edge-connected.

    These are Problems 1 and 2 of "Finding Densest k-Connected Subgraphs" by Bonchi, García-Soriano,
    Miyauchi and Tsourakakis.

    Args:
        g: a graph-tool graph or view, an earlier result, a NetworkX or igraph graph, a SciPy sparse
            matrix, a pandas edge table or a list of edges.
        k: a whole number of vertices, or for edge connectivity any positive weight.
        connectivity: ``"vertex"`` or ``"edge"``.
        method: ``"exact"``, ``"bicriteria"`` (Algorithms 3 and 4) or ``"matula"`` (Algorithms 5 and 6).
        gamma: from 1 to 2. The bicriteria algorithm may return a subgraph that is only k/γ-connected.
        time_limit: seconds for the exact method, or ``None``. The first answer is always waited for.
        weight: an edge property's name or the property map; ``None`` ignores weights.
        merge: ``"sum"``, ``"max"``, ``"min"`` or ``"mean"``, for a pair that has several edges.
        progress: called with a :class:`Progress` a few times a second by the exact method.

    Raises:
        Interrupted: on Ctrl-C. Its ``result`` is the best answer so far.

    >>> import dkcs_gt as dk
    >>> g = dk.read_graph("lesmis")
    >>> best = dk.densest_k_connected(g, 5)
    >>> best.status, best.num_vertices, round(best.density, 2)
    ('optimal', 9, 24.67)
    >>> dk.densest_k_connected(g, 10).status
    'infeasible'
    """
    began = time.monotonic()
    level, relaxation, seconds = (checked_k(k, connectivity), checked_gamma(gamma), checked_time_limit(time_limit))
    checked_choice("method", method, SOLVE_METHODS)
    if relaxation != 1 and method != "bicriteria":
        warnings.warn(f"gamma has no effect on the {method} method, only on bicriteria", stacklevel=2)
    instance = Instance(network_of(g, weight, merge), Kind(connectivity))
    if method != "exact":
        return supervise(lambda: instance.approximate(level, method, relaxation))
    solver = ExactSolver(instance.network.adjacency, instance.kind, instance.units(level), began + seconds)

    def result(notes: list[str]) -> Solution:
        answer = solver.current
        unproved = answer is not None and not answer.proof
        return instance.solution(level, method, answer, notes=notes + solver.notes if unproved else ())

    return instance.watch(solver, result, began, seconds, progress)


def profile(
    g: Any,
    *,
    connectivity: str = "vertex",
    time_limit: float | None = 60.0,
    weight: Any = "weight",
    merge: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Profile:
    """The density of the densest k-connected subgraph for every k, as steps.

    The arguments are those of :func:`densest_k_connected`. ``time_limit`` is for all steps together.

    >>> import dkcs_gt as dk
    >>> [(step.k, step.density) for step in dk.profile(dk.read_graph("karate"))]
    [(3, 2.625), (4, 2.5)]
    """
    began, seconds = time.monotonic(), checked_time_limit(time_limit)
    kind = _kind(connectivity)
    instance = Instance(network_of(g, weight, merge), kind)
    solver = ProfileSolver(instance.network.adjacency, kind, began + seconds)

    def result(notes: list[str]) -> Profile:
        steps = instance.steps(solver.steps, notes + solver.notes)
        return Profile(subgraph_fields(instance.network, None)[0], steps, connectivity)

    return instance.watch(solver, result, began, seconds, progress)


def densest_subgraph(g: Any, *, method: str = "flow", weight: Any = "weight", merge: str | None = None) -> Subgraph:
    """The largest vertex set S that maximises w(S)/|S|.

    ``method`` is ``"flow"`` (Goldberg's network), ``"goldberg"`` (the same on graph-tool's max-flow)
    or ``"lp"`` (Charikar's linear program, with CBC), which all give the same set, or ``"greedy"``,
    which reaches at least half of the density in O(m log n).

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
        "greedy": lambda: _peel.greedy(graph),
    }
    guarantee = "at least half of the greatest density" if method == "greedy" else "no subgraph is denser"
    return Subgraph(*subgraph_fields(network, supervise(routines[method]) if graph.size else None), guarantee)


def k_connected_subgraphs(
    g: Any, k: float, *, connectivity: str = "vertex", weight: Any = "weight", merge: str | None = None
) -> list[Subgraph]:
    """All maximal induced subgraphs that are k-connected by their own edges, largest first.

    Two of them share fewer than k vertices, or for edge connectivity none.

    >>> import dkcs_gt as dk
    >>> bow_tie = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
    >>> [part.labels for part in dk.k_connected_subgraphs(bow_tie, 2)]
    [[0, 1, 2], [2, 3, 4]]
    """
    level = checked_k(k, connectivity)
    instance = Instance(network_of(g, weight, merge), Kind(connectivity))
    units = instance.units(level)
    pieces = supervise(lambda: instance.kind.maximal_subgraphs(instance.network.adjacency, units))
    return subgraphs_of(instance.network, pieces, f"a maximal {number(k)}-{connectivity}-connected subgraph")


def most_connected_subgraph(
    g: Any, *, connectivity: str = "vertex", weight: Any = "weight", merge: str | None = None
) -> Subgraph:
    """The densest of the maximal subgraphs of highest connectivity. It is empty if the graph has no edge.

    >>> import dkcs_gt as dk
    >>> dk.most_connected_subgraph(dk.read_graph("lesmis")).vertex_connectivity
    9
    """
    kind = _kind(connectivity)
    network = network_of(g, weight, merge)
    if network.adjacency.num_edges == 0:
        return Subgraph(*subgraph_fields(network, None), _NO_EDGE)
    _, best = supervise(lambda: most_connected(network.adjacency, kind))
    return Subgraph(*subgraph_fields(network, best), f"no subgraph has a higher {connectivity} connectivity")


def mader_subgraph(
    g: Any, *, connectivity: str = "vertex", weight: Any = "weight", merge: str | None = None
) -> Subgraph:
    """Algorithm 2: a well-connected subgraph whose weighted degrees all exceed the graph's density d.

    Its vertex connectivity is at least τ = ⌊⌈d/w_max⌉/2⌋ + 1, or its edge connectivity at least
    w_min·τ. It is empty if the graph has no edge.

    >>> import dkcs_gt as dk
    >>> dk.mader_subgraph(dk.read_graph("karate")).guarantee
    '2-vertex-connected, with every weighted degree above 2.29412 (Theorem 2)'
    """
    kind = _kind(connectivity)
    network = network_of(g, weight, merge)
    graph = network.adjacency
    if graph.num_edges == 0:
        return Subgraph(*subgraph_fields(network, None), _NO_EDGE)
    found = supervise(lambda: _mader.mader_subgraph(graph, kind, graph.lightest, graph.heaviest))
    level = Instance(network, kind).level(
        _mader.mader_connectivity(kind, graph.density, graph.lightest, graph.heaviest)
    )
    guarantee = (
        f"{level:.6g}-{connectivity}-connected, with every weighted degree above "
        f"{network.value(graph.density):.6g} ({'Theorem 2' if kind.by_vertex else 'Corollary 1'})"
    )
    return Subgraph(*subgraph_fields(network, found), guarantee)


def peel(g: Any, d: float, *, weight: Any = "weight", merge: str | None = None) -> Subgraph | None:
    """Algorithm 1: the maximal subgraph whose weighted degrees all exceed ``d``, or ``None``. Linear time.

    >>> import dkcs_gt as dk
    >>> dk.peel([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], 1).labels
    ['a', 'b', 'c']
    """
    level = checked_number("d", d)
    if level < 0:
        raise InputError(f"d must not be negative, not {d}")
    network = network_of(g, weight, merge)
    rest = _peel.peel(*network.for_peeling(level))
    if rest is None:
        return None
    return Subgraph(
        *subgraph_fields(network, network.adjacency.induced(rest.ids)), f"every weighted degree is above {number(d)}"
    )


def vertex_connectivity(g: Any, *, weight: Any = "weight", merge: str | None = None) -> int:
    """The fewest vertices whose removal disconnects the graph; n − 1 for a clique on n vertices.

    >>> import dkcs_gt as dk
    >>> dk.vertex_connectivity([(0, 1), (1, 2), (2, 3), (3, 0)])
    2
    """
    return whole(g, weight, merge).vertex_connectivity


def edge_connectivity(g: Any, *, weight: Any = "weight", merge: str | None = None) -> float:
    """The least weight of edges whose removal disconnects the graph; 0 with fewer than two vertices.

    >>> import dkcs_gt as dk
    >>> dk.edge_connectivity([("a", "b", 0.1), ("b", "c", 0.7), ("c", "a", 0.9)])
    0.8
    """
    return whole(g, weight, merge).edge_connectivity


def minimum_separator(g: Any, *, weight: Any = "weight", merge: str | None = None) -> Separator | None:
    """A smallest set of vertices whose removal disconnects the graph, or ``None`` for a clique.

    >>> import dkcs_gt as dk
    >>> dk.minimum_separator([("a", "b"), ("b", "c")]).labels
    ('b',)
    """
    return whole(g, weight, merge).separator


def minimum_cut(g: Any, *, weight: Any = "weight", merge: str | None = None) -> Cut | None:
    """A lightest set of edges whose removal disconnects the graph, or ``None`` with fewer than two vertices.

    >>> import dkcs_gt as dk
    >>> dk.minimum_cut([("a", "b", 3), ("b", "c", 2)]).labels
    (('b', 'c'),)
    """
    return whole(g, weight, merge).cut


def _kind(connectivity: str) -> Kind:
    return Kind(checked_choice("connectivity", connectivity, CONNECTIVITIES))
