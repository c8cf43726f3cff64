"""How time and memory grow from 10⁵ to 10⁶ edges."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import dkcs_gt as dk
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._options import CONNECTIVITIES

from .graphs import SHAPES, Shape
from .timing import timed

SIZES = (10**5, 10**6)
_ENOUGH_SECONDS = 1  # a call that has had this long is not repeated


def _jobs(shape: Shape) -> Iterator[tuple[str, str | None, int | None, Callable[[Graph], object]]]:
    yield "densest", None, None, dk.densest_subgraph
    for kind, levels in zip(CONNECTIVITIES, (shape.vertex, shape.edge), strict=True):
        for k in levels:
            yield "components", kind, k, partial(dk.k_connected_subgraphs, k=k, connectivity=kind)
            yield "optimum", kind, k, partial(dk.densest_k_connected, k=k, connectivity=kind)


def _times(call: Callable[[Graph], object], graphs: list[Graph]) -> list[float]:
    """The best of up to three. The sizes take turns, so that both meet the same noise and a cold cache."""
    rounds: list[list[float]] = []
    while len(rounds) < 3 and sum(map(sum, rounds)) < _ENOUGH_SECONDS:
        rounds.append([timed(partial(call, g))[0] for g in graphs])
    return [min(times) for times in zip(*rounds, strict=True)]


def _peak_bytes(call: Callable[[], object]) -> int:
    """The most that Python, numpy and the kernels hold at once during the call."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def measure_growth() -> list[dict[str, Any]]:
    rows = []
    for shape in SHAPES:
        graphs = [shape.build(size) for size in SIZES]
        copying = _times(Graph.get_edges, graphs)
        for job, kind, k, call in _jobs(shape):
            seconds = _times(call, graphs)
            memory = [_peak_bytes(partial(call, g)) for g in graphs]
            names = {"shape": shape.name, "job": job, "connectivity": kind, "k": k}
            rows.append(names | {"seconds": seconds, "bytes": memory, "get_edges_seconds": copying})
    return rows
