"""The linear model of "is any k-connected set denser than d?".

The variables are y_v for each vertex and then x_e for each edge. With weights divided by d and
capacities by k, it maximises Σ w_e·x_e − Σ y_v subject to

    link rows      x_uv ≤ y_u  and  x_uv ≤ y_v
    degree rows    y_v ≤ Σ c_e·x_e over the edges at v
    cut rows       (mean y over A) + (mean y over B) − 1 ≤ (capacity of a cut between A and B)

A cut row is the mean of the rows for all u in A and v in B: a k-connected set that holds both has
k vertices, or a weight of k, in every cut between them. x_uv stands for y_u·y_v, so in a dual network
an edge of either graph has one, with w_e or c_e at 0 where the other graph lacks it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...core._adjacency import Adjacency, find_arc
from ...core._jit import kernel
from ...core._types import Floats, Integers, Mask, Vertices, wide
from ...density._closure import mates
from .._problem import Problem

_FEW_NEIGHBOURS = 5.5


@dataclass(frozen=True, eq=False)
class Cutset:
    """A cut between ``side`` and the unlisted vertices, by ids: the separator ``between``, or the crossing edges.

    ``ends`` are the sets A, within ``side``, and B, among the unlisted vertices.
    """

    side: Vertices
    between: Vertices
    ends: tuple[Vertices, Vertices]


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows A z ≤ ``limit``, in coordinate form."""

    row: Integers
    column: Integers
    value: Floats
    limit: Floats

    def excess(self, z: Floats) -> Floats:
        return np.bincount(self.row, self.value * z[self.column], len(self.limit)) - self.limit

    def merged(self) -> "Rows":
        """The same rows, with one entry for each row and column."""
        width = int(self.column.max(initial=0)) + 1
        places, place = np.unique(self.row * width + self.column, return_inverse=True)
        return Rows(places // width, places % width, np.bincount(place, self.value).astype(np.float64), self.limit)

    def __add__(self, more: "Rows") -> "Rows":
        return Rows(
            row=np.append(self.row, more.row + len(self.limit)),
            column=np.append(self.column, more.column),
            value=np.append(self.value, more.value),
            limit=np.append(self.limit, more.limit),
        )


class Model:
    """The model on one graph, with some vertices forced into the set."""

    def __init__(self, problem: Problem, graph: Adjacency, forced: Mask) -> None:
        self.problem, self.graph, self.kind, self.k, self.forced = problem, graph, problem.kind, problem.k, forced
        tail = graph.tails()
        self.arc = np.flatnonzero(tail < graph.head)
        self.low, self.high = tail[self.arc], graph.head[self.arc]
        self.weight = graph.arc_weights()[self.arc]
        # An edge that outweighs k meets any row alone, so counting it as k loses no set.
        self.arc_capacity = units = problem.capacity(graph)
        self.capacity = np.minimum(units[self.arc] / self.k, 1.0) if len(units) else np.full(len(self.arc), 1 / self.k)

    @cached_property
    def mate(self) -> Integers:
        return mates(self.graph.start, self.graph.head)

    @cached_property
    def linked(self) -> Adjacency:
        return self.problem.linked(self.graph)

    @cached_property
    def needs_few_neighbours(self) -> bool:
        """Whether a few edges give a degree of k. Otherwise one more neighbour says little, and cover rows are weak."""
        return bool(_FEW_NEIGHBOURS * self.capacity.sum() >= self.linked.num_edges)

    @cached_property
    def least_capacity(self) -> float:
        return min(self.linked.lightest / self.k, 1.0)

    @cached_property
    def edge_of_arc(self) -> Integers:
        edge = np.empty(len(self.graph.head), np.int64)
        edge[self.arc] = edge[self.mate[self.arc]] = np.arange(len(self.arc))
        return edge

    def gains(self, d: Fraction) -> Floats:
        return self.weight / float(d)

    def at_ends(self, at_low: Floats, at_high: Floats) -> Floats:
        """Each vertex's total of two values for each edge, one for either end."""
        size = self.graph.size
        return np.add(np.bincount(self.low, at_low, size), np.bincount(self.high, at_high, size))

    def lacking(self, y: Floats) -> Floats:
        """The share of k that each vertex would lack if it were chosen, at its neighbours' y."""
        return np.maximum(1 - self.at_ends(self.capacity * y[self.high], self.capacity * y[self.low]), 0)

    @cached_property
    def split_network(self) -> tuple[Adjacency, Integers, Integers, Integers]:
        """The graph with vertex v as an entrance v and an exit size + v, for flows through vertices.

        With it come each arc's mate, the arc through each vertex, and the arcs that stand for edges.
        """
        size, vertices = self.graph.size, np.arange(self.graph.size)
        ends = np.column_stack((np.append(vertices, self.linked.head), size + np.append(vertices, self.linked.tails())))
        network = Adjacency.from_edges(2 * size, ends)
        assert network is not None
        tail = network.tails()
        through, onward = tail + size == network.head, (tail >= size) & (tail - size != network.head)
        return network, mates(network.start, network.head), np.flatnonzero(through), np.flatnonzero(onward)

    def cut_rows(self, cutsets: Sequence[Cutset]) -> Rows:
        graph = self.graph
        arrays = graph.ids, self.forced, self.kind.by_vertex, self.low, self.high, self.capacity
        terms = [_cut_row(*arrays, 1 / self.k, cutset.side, cutset.between, *cutset.ends) for cutset in cutsets]
        return Rows(
            row=np.repeat(np.arange(len(terms)), [len(column) for column, _ in terms]),
            column=np.concatenate([np.empty(0, np.int64), *(column for column, _ in terms)]),
            value=np.concatenate([np.empty(0), *(value for _, value in terms)]),
            limit=np.ones(len(terms)),
        )


def among(graph: Adjacency, ids: Vertices) -> Mask:
    """Which vertices of ``graph`` have one of these ids."""
    return _among(graph.ids, ids)


@kernel
def _among(every: Vertices, ids: Vertices) -> Mask:
    found, bounds, at = np.zeros(len(every), np.bool_), np.array([0, len(every)]), -1
    for wanted in ids:
        follows = at + 1 < len(every) and every[at + 1] == wanted
        at = at + 1 if follows else find_arc(bounds, every, bounds[0], wide(wanted))
        if at >= 0:
            found[at] = True
    return found


@kernel
def _cut_row(
    ids: Vertices,
    forced: Mask,
    by_vertex: bool,
    low: Vertices,
    high: Vertices,
    capacity: Floats,
    of_vertex: float,
    side_ids: Vertices,
    between_ids: Vertices,
    near_end: Vertices,
    far_end: Vertices,
) -> tuple[Integers, Floats]:
    """The columns and values of one cutset's row."""
    size, side, between = len(ids), _among(ids, side_ids), _among(ids, between_ids)
    room = size if by_vertex else size + len(low)
    column, value, count = np.empty(room, np.int64), np.empty(room), 0
    for at in range(size if by_vertex else len(low)):
        if between[at] if by_vertex else side[low[at]] != side[high[at]]:
            column[count], value[count] = (at, -of_vertex) if by_vertex else (size + at, -capacity[at])
            count += 1
    for near, end_ids in ((True, near_end), (False, far_end)):
        first, end = count, _among(ids, end_ids)
        for v in range(size):
            if side[v] == near and not between[v]:
                if forced[v]:  # it has y = 1, which no mean exceeds
                    column[first], count = v, first + 1
                    break
                if end[v]:
                    column[count], count = v, count + 1
        for at in range(first, count):
            value[at] = 1 / (count - first)
    return column[:count].copy(), value[:count].copy()
