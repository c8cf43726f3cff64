"""Graphs with whole weights, on which the flows tell whether a set's connectivity reaches a stated number."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..core._adjacency import Adjacency
from ..core._network import Network
from ..core._types import Floats, Integers
from ..core._weights import CAPACITY
from ._flows import Split, find_split

_FINEST = 2**50  # units in the stated weight; a float would not hold more of them exactly


@dataclass(frozen=True)
class Threshold:
    """The question whether ``graph`` is ``need``-connected.

    Attributes:
        groups: for edge connectivity, a number for each vertex. Vertices with one number are known to be on
            one side of any light cut, so they are merged.
    """

    graph: Adjacency
    need: int
    by_vertex: bool
    groups: Integers | None = None

    @property
    def too_small(self) -> bool:
        return self.graph.size <= (self.need if self.by_vertex else 1)

    def split(self) -> Split | None:
        if self.groups is None:
            return find_split(self.graph, self.need, self.by_vertex)
        found = find_split(_merged(self.graph, self.groups), self.need, by_vertex=False)
        return found and Split(found.side[self.groups], found.separator[self.groups])


def own_weights(network: Network, part: Adjacency) -> Floats:
    """The caller's own weight for each arc."""
    if network.original is None:
        return np.ones(len(part.head))
    return network.original.induced(part.ids).weight.view(np.float64)


def reaching(
    network: Network, part: Adjacency, level: Fraction, by_vertex: bool, groups: Integers | None, *, strictly: bool
) -> Threshold:
    """Whether the connectivity is at least ``level``, or ``strictly`` above it.

    Where weights must be rounded, they are first capped at ``level``, so that no heavy edge coarsens the grid. They
    are rounded up for "at least" and down for "above", so that rounding never refutes a number that is right.
    """
    if by_vertex or not network.grid.rounded or level == 0:
        units = level if by_vertex else level / network.grid.unit
        need = math.floor(units) + 1 if strictly else math.ceil(units)
        return Threshold(part, min(need, 2 * CAPACITY), by_vertex, groups)
    need = min(_FINEST, CAPACITY // max(len(part.head), 1))
    with np.errstate(over="ignore"):
        scaled = np.minimum(own_weights(network, part) / float(level), 1) * need
    weights = np.floor(scaled) if strictly else np.maximum(np.ceil(scaled), 1)
    graph = Adjacency(part.start, part.head, weights.astype(np.int64), part.ids)
    return Threshold(graph, need, by_vertex, np.arange(part.size) if groups is None else groups)


def _merged(graph: Adjacency, groups: Integers) -> Adjacency:
    """The graph with each group as one vertex, and without the edges that weigh nothing."""
    size = int(groups.max()) + 1
    tail, head, weight = np.repeat(groups, np.diff(graph.start)), groups[graph.head], graph.arc_weights()
    kept = np.flatnonzero((tail < head) & (weight > 0))
    pairs, which = np.unique(tail[kept] * size + head[kept], return_inverse=True)
    totals = np.zeros(len(pairs), np.int64)
    np.add.at(totals, which, weight[kept])
    merged = Adjacency.from_edges(size, np.column_stack(np.divmod(pairs, size)), totals)
    assert merged is not None
    return merged
