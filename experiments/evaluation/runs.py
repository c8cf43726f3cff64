"""What the record still lacks on a graph, and the measuring of it."""

import random
from collections.abc import Iterator, Sequence
from functools import partial

import dkcs_gt as dk
from dkcs_gt._warm import warm_up
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._options import CONNECTIVITIES, Connectivity

from .data import METHODS, Curve, Facts, Method, Record
from .instances import describe, instances_of
from .methods import Trials, timed

Task = tuple[Connectivity, float, Method]


def is_complete(record: Record, name: str, methods: Sequence[Method] = METHODS) -> bool:
    facts = _facts(record, name)
    return facts is not None and not _runs_left(record, facts, methods) and not _curves_left(record, name)


def measure(record: Record, name: str, g: Graph, methods: Sequence[Method]) -> Iterator[None]:
    """Add what the record lacks on this graph, yielding after each measurement."""
    warm_up()  # loading the kernels would otherwise be charged to the first runs
    facts = _facts(record, name)
    if facts is None:
        facts = describe(name, g)
        record.graphs.append(facts)
        yield
    limit = record.conditions["time_limit"]
    tasks, trials = _runs_left(record, facts, methods), Trials(name, g, limit)
    # In a random order, a busy spell of the machine does not fall on one method or one k.
    random.Random(record.conditions["seed"]).shuffle(tasks)
    for task in tasks:
        record.runs.append(trials.run(*task))
        yield
    for connectivity in _curves_left(record, name):
        profile, seconds = timed(partial(dk.profile, g, connectivity=connectivity, time_limit=limit))
        columns = [[getattr(step, field) for step in profile] for field in ("k", "density", "upper_bound")]
        proved = [step.status == "optimal" for step in profile]
        record.curves.append(Curve(name, connectivity, columns[0], columns[1], columns[2], proved, seconds))
        yield


def _facts(record: Record, name: str) -> Facts | None:
    return next((facts for facts in record.graphs if facts.graph == name), None)


def _runs_left(record: Record, facts: Facts, methods: Sequence[Method]) -> list[Task]:
    done = {(r.connectivity, r.k, (r.method, r.gamma)) for r in record.runs if r.graph == facts.graph}
    tasks: list[Task] = [
        (kind, k, method)
        for kind in CONNECTIVITIES
        for k in instances_of(facts, kind, record.conditions["k"])
        for method in methods
    ]
    return [task for task in tasks if task not in done]


def _curves_left(record: Record, name: str) -> list[Connectivity]:
    done = {curve.connectivity for curve in record.curves if curve.graph == name}
    return [kind for kind in CONNECTIVITIES if kind not in done]
