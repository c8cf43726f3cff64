"""The linear model of "is any k-connected set denser than d?", which the search and the MILP share.

The variables are y_v for each vertex and then x_e for each edge. With weights divided by d and
capacities by k, it maximises Σ w_e·x_e − Σ y_v subject to

    link rows      x_uv ≤ y_u  and  x_uv ≤ y_v
    degree rows    y_v ≤ Σ c_e·x_e over the edges at v
    cut rows       (mean y over A) + (mean y over B) − 1 ≤ (capacity of a cut between A and B)

A cut row is the mean of the rows for all u in A and v in B: a k-connected set that holds both has
k vertices, or a weight of k, in every cut between them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...connectivity._kinds import Kind
from ...core._adjacency import Adjacency
from ...core._types import Floats, Integers, Mask, Vertices
from ...density._closure import mates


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

    def __init__(self, graph: Adjacency, kind: Kind, k: int, forced: Mask) -> None:
        self.graph, self.kind, self.k, self.forced = graph, kind, k, forced
        tail = graph.tails()
        self.arc = np.flatnonzero(tail < graph.head)
        self.low, self.high = tail[self.arc], graph.head[self.arc]
        self.weight = graph.arc_weights()[self.arc]
        # An edge that outweighs k meets any row alone, so counting it as k loses no set.
        self.capacity = np.full(len(self.arc), 1 / k) if kind.by_vertex else np.minimum(self.weight / k, 1.0)

    @cached_property
    def mate(self) -> Integers:
        return mates(self.graph.start, self.graph.head)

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

    def cut_rows(self, cutsets: Sequence[Cutset]) -> Rows:
        rows, columns, values = [np.empty(0, np.int64)], [np.empty(0, np.int64)], [np.empty(0)]
        for index, cutset in enumerate(cutsets):
            side, between = among(self.graph, cutset.side), among(self.graph, cutset.between)
            if self.kind.by_vertex:
                crossing = np.flatnonzero(between)
                terms = [(crossing, np.full(len(crossing), -1 / self.k))]
            else:
                crossing = np.flatnonzero(side[self.low] != side[self.high])
                terms = [(self.graph.size + crossing, -self.capacity[crossing])]
            for whole, end in zip((side, ~(side | between)), cutset.ends, strict=True):
                # A forced vertex has y = 1, which no mean exceeds.
                chosen = np.flatnonzero(whole & self.forced)[:1]
                chosen = chosen if len(chosen) else np.flatnonzero(among(self.graph, end))
                terms.append((chosen, np.full(len(chosen), 1 / max(len(chosen), 1))))
            for column, value in terms:
                rows.append(np.full(len(column), index))
                columns.append(column)
                values.append(value)
        return Rows(np.concatenate(rows), np.concatenate(columns), np.concatenate(values), np.ones(len(cutsets)))


def among(graph: Adjacency, ids: Vertices) -> Mask:
    """Which vertices of ``graph`` have one of these ids."""
    at = np.minimum(np.searchsorted(graph.ids, ids), graph.size - 1)
    found = np.zeros(graph.size, np.bool_)
    found[at[graph.ids[at] == ids]] = True
    return found
