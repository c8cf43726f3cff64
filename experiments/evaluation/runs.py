"""The evaluation's graphs and instances, and the timing of those that are not yet in the record."""

import random
import time
from collections.abc import Callable, Iterator
from decimal import ROUND_DOWN, Context
from functools import partial
from typing import Any, TypeVar

import dkcs_gt as dk
from dkcs_gt._warm import warm_up
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._options import CONNECTIVITIES, Connectivity

from .._script import shared_folder
from .data import METHODS, Curve, Facts, Method, Record, Run

Result = TypeVar("Result")
Task = tuple[Connectivity, float, Method]

# A name in the tables, and its file in the shared data or None for graph_tool.collection.
GRAPHS = {
    "football": None,
    "polblogs": None,
    "facebook": "facebook_combined.txt.gz",
    "email-Enron": None,
    "ca-AstroPh": "ca-AstroPh.txt.gz",
    "cit-HepPh": "cit-HepPh.txt.gz",
    "soc-Slashdot": "soc-Slashdot0902.txt.gz",
    "web-NotreDame": "web-NotreDame.txt.gz",
    "lesmis": None,
    "celegansneural": None,
    "netscience": None,
    "collins2007": "collins2007.txt",
    "hep-th": None,
    "cond-mat": None,
    "astro-ph": None,
    "STRING": "4932.protein.physical.links.v12.0.txt.gz",
}
_MERGE = {"celegansneural": "sum"}  # its arcs repeat with different weights
SHARES = (0.2, 0.4, 0.6, 0.8, 1.0)  # of the largest feasible k


def read(name: str) -> Graph:
    """One of ``GRAPHS``, or else any file or data set."""
    file = GRAPHS.get(name)
    source = name if file is None else shared_folder() / "data" / file
    return dk.read_graph(source, merge=_MERGE.get(name))


def values_of_k(largest: float, whole: bool) -> list[float]:
    """k at each of ``SHARES``, rounded so that it is short and still feasible.

    >>> values_of_k(4, whole=True), values_of_k(5.58333, whole=False)
    ([1, 2, 3, 4], [1.116, 2.233, 3.349, 4.466, 5.583])
    """
    if whole:
        return sorted({max(round(share * largest), 1) for share in SHARES})
    shorten = Context(prec=4, rounding=ROUND_DOWN).create_decimal
    return [float(shorten(f"{share * largest:.15g}")) for share in SHARES]


def is_complete(record: Record, name: str) -> bool:
    facts = _facts(record, name)
    return facts is not None and not _runs_left(record, facts) and not _curves_left(record, name)


def measure(record: Record, name: str, g: Graph) -> Iterator[None]:
    """Add what the record lacks on this graph, yielding after each measurement."""
    warm_up()  # loading the kernels would otherwise be charged to the first runs
    facts = _facts(record, name)
    if facts is None:
        facts = _describe(name, g)
        record.graphs.append(facts)
        yield
    limit = record.conditions["time_limit"]
    tasks = _runs_left(record, facts)
    # In a random order, a busy spell of the machine does not fall on one method or one k.
    random.Random(record.conditions["seed"]).shuffle(tasks)
    for connectivity, k, (method, gamma) in tasks:
        options: dict[str, Any] = {"time_limit": limit} if method == "exact" else {"gamma": gamma or 1}
        solve = partial(dk.densest_k_connected, g, k, connectivity=connectivity, method=method, **options)
        found, seconds = _timed(solve)
        if found.upper_bound is None:
            raise RuntimeError(f"{method} found no {k}-{connectivity}-connected subgraph of {name}, which has one")
        answer = found.status, found.num_vertices, found.density, found.upper_bound
        guarantee = None if method == "exact" else found.ratio
        record.runs.append(Run(name, connectivity, k, method, gamma, *answer, guarantee, seconds))
        yield
    for connectivity in _curves_left(record, name):
        profile, seconds = _timed(partial(dk.profile, g, connectivity=connectivity, time_limit=limit))
        columns = [[getattr(step, field) for step in profile] for field in ("k", "density", "upper_bound")]
        proved = [step.status == "optimal" for step in profile]
        record.curves.append(Curve(name, connectivity, columns[0], columns[1], columns[2], proved, seconds))
        yield


def _facts(record: Record, name: str) -> Facts | None:
    return next((facts for facts in record.graphs if facts.graph == name), None)


def _describe(name: str, g: Graph) -> Facts:
    largest = {
        kind: getattr(dk.most_connected_subgraph(g, connectivity=kind), f"{kind}_connectivity")
        for kind in CONNECTIVITIES
    }
    return Facts(name, "weight" in g.edge_properties, g.num_vertices(), g.num_edges(), largest)


def _runs_left(record: Record, facts: Facts) -> list[Task]:
    done = {(r.connectivity, r.k, (r.method, r.gamma)) for r in record.runs if r.graph == facts.graph}
    tasks: list[Task] = [
        (kind, k, method)
        for kind in CONNECTIVITIES
        for k in values_of_k(facts.largest_k[kind], whole=kind == "vertex" or not facts.weighted)
        for method in METHODS
    ]
    return [task for task in tasks if task not in done]


def _curves_left(record: Record, name: str) -> list[Connectivity]:
    done = {curve.connectivity for curve in record.curves if curve.graph == name}
    return [kind for kind in CONNECTIVITIES if kind not in done]


def _timed(call: Callable[[], Result]) -> tuple[Result, float]:
    start = time.perf_counter()
    result = call()
    return result, round(time.perf_counter() - start, 5)
