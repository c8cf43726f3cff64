"""Timings on real graphs, as multiples of U: the time of graph-tool's k-core decomposition in the same run."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

import dkcs_gt as dk
from dkcs_gt.core import _gt
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._options import CONNECTIVITIES, Connectivity

from .._script import shared_folder

FILES = ("web-NotreDame.txt.gz", "soc-Slashdot0902.txt.gz", "ca-AstroPh.txt.gz")


@dataclass(frozen=True)
class Job:
    """A call to time on the first ``graphs`` of ``FILES``, and the most that it should take, in U."""

    name: str
    call: Callable[[Graph], object]
    target: float | None = None
    graphs: int = len(FILES)


def _components(kind: Connectivity, k: int, target: float | None = None) -> Job:
    return Job(f"{kind} components, k = {k}", partial(dk.k_connected_subgraphs, k=k, connectivity=kind), target)


JOBS = (
    Job("densest subgraph", dk.densest_subgraph, 5),
    *(_components("edge", k, target) for k, target in ((5, 3.5), (20, 2), (40, 2))),
    *(_components("vertex", k, target) for k, target in ((2, None), (5, 6), (20, 3), (40, 3))),
    *(
        Job(f"{kind} optimum, k = 20", partial(dk.densest_k_connected, k=20, connectivity=kind), 12)
        for kind in CONNECTIVITIES[::-1]
    ),
    *(Job(f"{kind} profile", partial(dk.profile, connectivity=kind), 120, 1) for kind in CONNECTIVITIES[::-1]),
)

# What graph-tool offers for the steps that have kernels of their own here.
ROUTINES = (
    Job("graph-tool's `get_edges`, with which every call starts", Graph.get_edges),
    Job("`peel` at d = 19", partial(dk.peel, d=19)),
    Job("graph-tool's `label_biconnected_components`", _gt.cut_vertices),
    Job("`densest_subgraph` on graph-tool's max-flow", partial(dk.densest_subgraph, method="goldberg")),
)


def best_time(call: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
        del result
    return min(times)


def unit(g: Graph) -> float:
    return best_time(partial(_gt.core_numbers, g))


def measure_speed() -> dict[str, Any]:
    graphs = [dk.read_graph(shared_folder() / "data" / name) for name in FILES]
    ratios = {}
    for job in (*JOBS, *ROUTINES):
        chosen = graphs[: job.graphs]
        ratios[job.name] = sum(best_time(partial(job.call, g)) for g in chosen) / sum(map(unit, chosen))
    path = shared_folder() / "data" / FILES[0]
    reading = best_time(partial(dk.read_graph, path)) / best_time(partial(np.loadtxt, path, dtype=np.int64))
    return {"unit_seconds": sum(map(unit, graphs)), "ratios": ratios, "reading": reading}
