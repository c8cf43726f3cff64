"""Renumbering a graph so that neighbours lie close together in memory.

A search along a long, thin graph that is numbered at random waits for memory at every step. One
breadth-first pass pays that price once, for all the searches of a sweep.
"""

import numpy as np

from ..core._adjacency import arcs_of, in_order
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Vertices, wide

_LEAST_SIZE = 30_000  # a smaller graph fits the processor's cache in any order


@kernel
def worth_renumbering(degree: Integers, k: int) -> bool:
    """Whether the graph is large and many vertices need a search. One that needs none uses up ``k`` of the weight."""
    if len(degree) < _LEAST_SIZE or k < 2:
        return False
    total = 0.0
    for value in degree:
        total += value
    return total < 1.6 * k * len(degree)  # so at least a fifth of the vertices


@kernel
def breadth_first(
    start: Integers, head: Vertices, weight: Integers, root: int
) -> tuple[Integers, Vertices, Integers, Vertices]:
    """The same graph with ``root`` as vertex 0, and the old number of each vertex."""
    size = len(start) - 1
    old, new = np.empty(size, np.int32), np.full(size, -1, np.int32)
    first = np.zeros(size + 1, np.int64)
    heads, weights = np.empty(len(head), np.int32), np.empty(len(weight), np.int64)
    count = arcs = 0
    for at in range(size):
        if at == count:  # a new component
            while new[root] >= 0:
                root = (root + 1) % size
            old[count], new[root] = root, count
            count += 1
        for arc in arcs_of(start, wide(old[at])):
            u = np.uint32(head[arc])
            if new[u] < 0:
                old[count], new[u] = u, count
                count += 1
            heads[arcs] = new[u]
            if len(weight):
                weights[arcs] = weight[arc]
            arcs += 1
        first[at + 1] = arcs
    heads, weights = in_order(first, heads, weights)
    return first, heads, weights, old


@kernel
def as_before(values: Bytes, old: Vertices) -> Bytes:
    """A value for each vertex, by the old numbers."""
    moved = np.empty(len(values), np.int8)
    for at in range(len(old)):
        moved[old[at]] = values[at]
    return moved
