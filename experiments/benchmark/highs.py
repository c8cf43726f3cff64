"""The size-limited and the dual problem as plain integer programs on HiGHS, to compare the solver with.

With y for the vertices and x for the edges of the k-core, and a density λ to beat:

    maximise Σ w·x − λ·Σ y,  where  x_uv ≤ y_u,  x_uv ≤ y_v,  k + 1 ≤ Σ y ≤ s,
    and at each vertex v,  k·y_v ≤ Σ x_uv ≤ (s − 1)·y_v.

In a dual network the k-core is the second graph's, and the last line is  k·y_v ≤ Σ y_u  over v's neighbours there.
λ rises to each better density found, as in Dinkelbach's method. An answer that is not k-vertex-connected
is cut off by rows for its separator, and the program is solved again.
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import dkcs_gt as dk
from dkcs_gt.api._dual import networks_of
from dkcs_gt.api._graphs import all_of
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._types import Integers

_TOLERANCE = 1e-6
_OPTIMAL, _INFEASIBLE = 0, 2  # SciPy's statuses


def densest_by_highs(g: Graph, k: int, max_size: int, time_limit: float) -> tuple[float, bool]:
    """The best density found, or 0 with no set, and whether it is proved."""
    program = _Program(g, g, k, time_limit)
    if program.size == 0:
        return 0.0, True
    at_ends, identity = program.incidence(program.ends), sparse.identity(program.size)
    program.at_most_0(k * identity, -at_ends)
    program.at_most_0((1 - max_size) * identity, at_ends)
    return program.solve(max_size, lambda near, far: [(near[0], far[0])])


def dual_by_highs(g: Graph, h: Graph, k: int, time_limit: float) -> tuple[float, bool]:
    """The same for a dual network. Its answers fall apart often, so each vertex of either side gets a row."""
    first, second = map(all_of, networks_of(g, h))
    program = _Program(first, second, k, time_limit)
    if program.size == 0:
        return 0.0, True
    at_wires = program.incidence(program.wires)
    neighbours = at_wires @ at_wires.T
    neighbours.setdiag(-k)
    program.at_most_0(-neighbours, sparse.csr_matrix((program.size, len(program.ends))))
    return program.solve(program.size, lambda near, far: [*((u, far[0]) for u in near), *((near[0], v) for v in far)])


class _Program:
    """The link rows on the k-core of ``h``. Both graphs number their vertices alike."""

    def __init__(self, g: Any, h: Any, k: int, time_limit: float) -> None:
        self.g, self.h, self.k, self.deadline = g, h, k, time.perf_counter() + time_limit
        core = dk.peel(h, k - 1, weight=None) or dk.subgraph(h, [])
        self.vertices, self.size, weighed = core.vertices, len(core), dk.subgraph(g, indices=core.vertices)
        self.ends, self.wires = (np.searchsorted(self.vertices, part.edges) for part in (weighed, core))
        self.weight = np.ones(len(self.ends)) if weighed.weights is None else weighed.weights
        self.rows: list[Any] = []
        for end in self.ends.T if len(self.ends) else ():
            self.at_most_0(-self.incidence(end[:, None]).T, sparse.identity(len(end)))

    def incidence(self, ends: Integers) -> Any:
        """A row for each vertex and a column for each row of ``ends``."""
        count, width = ends.shape
        return sparse.csr_matrix(
            (np.ones(ends.size), (ends.ravel(), np.arange(count).repeat(width))), (self.size, count)
        )

    def at_most_0(self, of_vertices: Any, of_edges: Any) -> None:
        self.rows.append(LinearConstraint(sparse.hstack((of_vertices, of_edges)), -np.inf, 0))

    def solve(self, max_size: int, pairs: Callable[[Integers, Integers], list[Any]]) -> tuple[float, bool]:
        """``pairs`` picks the vertices that get a row, from the two sides of a separator."""
        size, k, best = self.size, self.k, 0.0
        integral = np.arange(size + len(self.ends)) < size
        rows = [*self.rows, LinearConstraint(integral.astype(float), k + 1, max_size)]
        while (left := self.deadline - time.perf_counter()) > 0:
            cost, limit = np.concatenate((np.full(size, best), -self.weight)), {"time_limit": left}
            answer = milp(cost, constraints=rows, integrality=integral, bounds=Bounds(0, 1), options=limit)
            if answer.x is None:
                return best, bool(answer.status == _INFEASIBLE)
            chosen = self.vertices[answer.x[:size] > 0.5]
            density = dk.subgraph(self.g, indices=chosen).density
            if density <= best * (1 + _TOLERANCE):
                return best, bool(answer.status == _OPTIMAL)
            separator = dk.subgraph(self.h, indices=chosen).separator
            if separator is None or separator.size >= k:
                best = density
            else:
                near, far = (np.searchsorted(self.vertices, side) for side in separator.sides)
                rows += [LinearConstraint(self._separator_row(near, *pair), -k, np.inf) for pair in pairs(near, far)]
        return best, False

    def _separator_row(self, near: Integers, u: int, v: int) -> Any:
        """A k-connected set with ``u`` in ``near`` and ``v`` beyond its neighbours holds k of those neighbours."""
        row = np.zeros(self.size + len(self.ends))
        row[self.wires[np.isin(self.wires, near).any(axis=1)]] = 1
        row[near] = 0
        row[[u, v]] = -self.k
        return sparse.csr_matrix(row)
