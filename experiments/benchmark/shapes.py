"""Connectivity, time limits and the independent check on graphs that are dense, or long and thin."""

from collections.abc import Callable, Iterator
from functools import partial

import dkcs_gt as dk
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._options import CONNECTIVITIES

from .dense_graphs import chain, complete_bipartite, correlations, nearest_neighbours, random_graph, ring
from .timing import Row, best_time, timed, unit


def measure_shapes(shrink: int = 1) -> list[Row]:
    """``shrink`` divides each number of vertices, for a quick trial."""
    return [*_correlation_matrix(1500 // shrink), *_connectivity(shrink), *_checks(shrink)]


def _row(g: Graph, case: str, call: Callable[[], object]) -> Row:
    return {"case": case, "edges": g.num_edges(), "seconds": best_time(call), "unit_seconds": unit(g)}


def _correlation_matrix(variables: int) -> Iterator[Row]:
    g, name = correlations(variables), f"Correlations of {variables:,} variables"
    yield _row(g, f"{name}: the most connected subgraph", partial(dk.most_connected_subgraph, g))
    k = dk.most_connected_subgraph(g).vertex_connectivity * 98 // 100  # near the highest, where proofs are hard
    calls: dict[str, Callable[[], dk.Solution | dk.Profile]] = {
        f"solve at k = {k}": partial(dk.densest_k_connected, g, k, time_limit=1),
        "vertex profile": partial(dk.profile, g, time_limit=1),
    }
    common = {"edges": g.num_edges(), "unit_seconds": unit(g)}
    for title, call in calls.items():
        seconds, result = timed(call)
        yield {"case": f"{name}: {title}, with a limit of 1 s", "seconds": seconds} | common
        yield {
            "case": f"{name}: to_dict() of that {type(result).__name__.lower()}",
            "seconds": timed(result.to_dict)[0],
        } | common


def _connectivity(shrink: int) -> Iterator[Row]:
    g = random_graph(size := 8000 // shrink, 0.1)
    yield _row(g, f"G({size}, 0.1): vertex connectivity", partial(dk.vertex_connectivity, g))
    g = complete_bipartite(size := 4000 // shrink)
    yield _row(g, f"Complete bipartite, {size:,} vertices: vertex connectivity", partial(dk.vertex_connectivity, g))
    g = nearest_neighbours(size := 80_000 // shrink)
    yield _row(g, f"Nearest neighbours of {size:,} points: edge connectivity", partial(dk.edge_connectivity, g))
    g = ring(size := 300_000 // shrink, 3)
    for kind in CONNECTIVITIES:
        components = partial(dk.k_connected_subgraphs, g, 6, connectivity=kind)
        yield _row(g, f"Ring of {size:,} vertices: {kind} components, k = 6", components)
    g = chain(size := 100_000 // shrink)
    blocks = partial(dk.cohesive_blocks, g, connectivity="edge")
    yield _row(g, f"Path of {size:,} vertices with rising weights: edge blocks", blocks)


def _checks(shrink: int) -> Iterator[Row]:
    """``verify`` on the whole graph, with the vertex and edge connectivity that it claims."""
    size, points = 2000 // shrink, 20_000 // shrink
    for name, g in (
        (f"G({size}, 0.1)", random_graph(size, 0.1)),
        (f"Nearest neighbours of {points:,} points", nearest_neighbours(points)),
    ):
        yield _row(g, f"{name}: verify", partial(_confirm, g, dk.subgraph(g).to_dict()))


def _confirm(g: Graph, claims: Row) -> None:
    if failures := dk.verify(g, claims).failures:
        raise dk.SolverError(f"the check refutes a result: {failures[0]}")
