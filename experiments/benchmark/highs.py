"""The size-limited problem as a plain integer program on HiGHS, to compare the solver with.

With y for the vertices and x for the edges of the k-core, and a density λ to beat:

    maximise Σ w·x − λ·Σ y,  where  x_uv ≤ y_u,  x_uv ≤ y_v,  k + 1 ≤ Σ y ≤ s,
    and at each vertex v,  k·y_v ≤ Σ x_uv ≤ (s − 1)·y_v.

λ rises to each better density found, as in Dinkelbach's method. An answer that is not k-vertex-connected
is cut off by a row for its separator, and the program is solved again.
"""

import time
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import dkcs_gt as dk
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._types import Floats, Integers

_TOLERANCE = 1e-6
_OPTIMAL, _INFEASIBLE = 0, 2  # SciPy's statuses


def densest_by_highs(g: Graph, k: int, max_size: int, time_limit: float) -> tuple[float, bool]:
    """The best density found, or 0 with no set, and whether it is proved."""
    deadline = time.perf_counter() + time_limit
    core = dk.peel(g, k - 1, weight=None)
    if core is None:
        return 0.0, True
    core = dk.subgraph(g, indices=core.vertices)  # with its weights again
    vertices, ends = core.vertices, np.searchsorted(core.vertices, core.edges)
    weight = np.ones(len(ends)) if core.weights is None else core.weights
    size, best = len(vertices), 0.0
    rows = _plain_rows(size, ends, k, max_size)
    integral = np.arange(size + len(ends)) < size
    while (left := deadline - time.perf_counter()) > 0:
        cost = np.concatenate((np.full(size, best), -weight))
        answer = milp(cost, constraints=rows, integrality=integral, bounds=Bounds(0, 1), options={"time_limit": left})
        if answer.x is None:
            return best, bool(answer.status == _INFEASIBLE)
        found = dk.subgraph(g, indices=vertices[answer.x[:size] > 0.5])
        if found.density <= best * (1 + _TOLERANCE):
            return best, bool(answer.status == _OPTIMAL)
        if found.separator is None or found.separator.size >= k:
            best = found.density
        else:
            near, far = (np.searchsorted(vertices, side) for side in found.separator.sides)
            rows.append(LinearConstraint(_separator_row(size, ends, near, far[0], k), -k, np.inf))
    return best, False


def _plain_rows(size: int, ends: Integers, k: int, max_size: int) -> list[Any]:
    count = len(ends)
    low, high = (sparse.csr_matrix((np.ones(count), (np.arange(count), end)), (count, size)) for end in ends.T)
    rows = [sparse.hstack((-end, sparse.identity(count))) for end in (low, high)]
    rows.append(sparse.hstack((k * sparse.identity(size), -(low + high).T)))
    rows.append(sparse.hstack(((1 - max_size) * sparse.identity(size), (low + high).T)))
    every_vertex = (np.arange(size + count) < size).astype(float)
    return [LinearConstraint(sparse.vstack(rows), -np.inf, 0), LinearConstraint(every_vertex, k + 1, max_size)]


def _separator_row(size: int, ends: Integers, near: Integers, far: int, k: int) -> Floats:
    """A k-connected set with a vertex of ``near`` and one beyond its neighbours holds k of those neighbours."""
    row = np.zeros(size + len(ends))
    row[ends[np.isin(ends, near).any(axis=1)]] = 1
    row[near] = 0
    row[[near[0], far]] = -k
    return row
