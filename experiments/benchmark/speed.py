"""Timings on real graphs, in seconds and in U: the time of graph-tool's k-core decomposition in the same run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import dkcs_gt as dk
from dkcs_gt.core import _gt
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._options import CONNECTIVITIES, Connectivity

from .graphs import path_of
from .timing import Row, best_time, run_command, unit

LARGE = ("web-NotreDame", "soc-Slashdot0902", "ca-AstroPh")
FROM_THE_SHELL = f"densest subgraph of {LARGE[0]}, from the shell"


@dataclass(frozen=True)
class Job:
    """A call whose times on these graphs are summed."""

    name: str
    call: Callable[[Any], object]
    graphs: tuple[str, ...] = LARGE


def _components(kind: Connectivity, k: int) -> Job:
    return Job(f"{kind} components, k = {k}", partial(dk.k_connected_subgraphs, k=k, connectivity=kind))


_KINDS = CONNECTIVITIES[::-1]
JOBS = (
    Job("densest subgraph", dk.densest_subgraph),
    *(_components("edge", k) for k in (5, 20, 40)),
    *(_components("vertex", k) for k in (2, 5, 20, 40)),
    *(Job(f"{kind} blocks", partial(dk.cohesive_blocks, connectivity=kind)) for kind in _KINDS),
    Job("vertex blocks of football", dk.cohesive_blocks, ("football",)),
    *(Job(f"{kind} optimum, k = 20", partial(dk.densest_k_connected, k=20, connectivity=kind)) for kind in _KINDS),
    *(Job(f"{kind} profile of {LARGE[0]}", partial(dk.profile, connectivity=kind), LARGE[:1]) for kind in _KINDS),
)

# What graph-tool offers for the steps that have kernels of their own here.
ROUTINES = (
    Job("graph-tool's get_edges, with which a plain call starts", Graph.get_edges),
    Job("our peel, at d = 19", partial(dk.peel, d=19)),
    Job("graph-tool's label_biconnected_components", _gt.cut_vertices),
    Job("the densest subgraph on graph-tool's max-flow", partial(dk.densest_subgraph, method="goldberg")),
)


def measure_speed() -> dict[str, list[Row]]:
    paths = [path_of(name) for name in LARGE]
    graphs = dict(zip((*LARGE, "football"), map(dk.read_graph, (*paths, "football")), strict=True))
    prepared = {name: dk.subgraph(g) for name, g in graphs.items()}

    def seconds(job: Job, given: dict[str, Any]) -> float:
        return sum(best_time(partial(job.call, given[name])) for name in job.graphs)

    def row(job: Job) -> Row:
        own_unit = sum(unit(graphs[name]) for name in job.graphs)
        return {"case": job.name, "seconds": seconds(job, graphs), "unit_seconds": own_unit}

    jobs = [row(job) | {"prepared_seconds": seconds(job, prepared)} for job in JOBS]
    shell = {"case": FROM_THE_SHELL, "seconds": run_command("densest", paths[0], repeats=3)[0]["seconds"]}
    jobs.insert(1, shell | {"unit_seconds": unit(graphs[LARGE[0]]), "prepared_seconds": None})
    return {"jobs": jobs, "routines": [row(job) for job in ROUTINES]}
