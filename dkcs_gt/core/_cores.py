"""Weighted cores: what is left once every vertex of too small a degree is gone."""

import numpy as np

from ._adjacency import Adjacency, arcs_of, degrees, weight_of
from ._jit import kernel
from ._types import Integers, Mask, Vertices, wide

# Counting a survivor's arc again costs about this much less than subtracting a removed one.
_RECOUNT_GAIN = 2


def core(graph: Adjacency, least: int) -> Adjacency:
    """The maximal subgraph in which every weighted degree is at least ``least``. Linear time."""
    return graph.induced(core_mask(graph.start, graph.head, graph.weight, least))


@kernel
def core_mask(start: Integers, head: Vertices, weight: Integers, least: int) -> Mask:
    degree = degrees(start, weight)
    kept = np.ones(len(degree), np.bool_)
    survivors, doomed = np.empty(len(degree), np.int32), np.empty(len(degree), np.int32)
    for v in range(len(degree)):
        survivors[v] = v
    left, kept_arcs = len(degree), len(head)
    while True:
        before, left, count, doomed_arcs = left, 0, 0, 0
        for at in range(before):
            u = np.uint32(survivors[at])
            weak = degree[u] < least
            survivors[np.uint64(left)], doomed[np.uint64(count)], kept[u] = u, u, not weak
            left, count = left + 1 - weak, count + weak
            doomed_arcs += (start[u + 1] - start[u]) * weak
        kept_arcs -= doomed_arcs
        if _RECOUNT_GAIN * doomed_arcs <= kept_arcs:
            break
        for u in survivors[:left]:
            total = 0
            for arc in arcs_of(start, wide(u)):
                total += weight_of(weight, arc) * kept[np.uint32(head[arc])]
            degree[u] = total
    # Invariant: a kept vertex's degree counts its neighbours that are kept or on the stack.
    while count:
        count -= 1
        for arc in arcs_of(start, wide(doomed[count])):
            u = np.uint32(head[arc])
            degree[u] -= weight_of(weight, arc)
            if (degree[u] < least) & kept[u]:
                kept[u], doomed[count] = False, u
                count += 1
    return kept
