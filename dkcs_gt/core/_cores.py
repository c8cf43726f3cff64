"""Weighted cores: what is left once every vertex of too small a degree is gone."""

import numpy as np

from ._adjacency import Adjacency, degrees, weight_of
from ._jit import kernel
from ._types import Integers, Mask, Vertices


def core(graph: Adjacency, least: int) -> Adjacency:
    """The maximal subgraph in which every weighted degree is at least ``least``. Linear time."""
    return graph.induced(core_mask(graph.start, graph.head, graph.weight, least))


@kernel
def core_mask(start: Integers, head: Vertices, weight: Integers, least: int) -> Mask:
    degree = degrees(start, weight)
    kept = np.empty(len(degree), np.bool_)
    kept_arcs = 0
    for v in range(len(degree)):
        kept[v] = degree[v] >= least
        kept_arcs += (start[v + 1] - start[v]) * kept[v]
    # Where most arcs go at once, recounting the survivors' degrees is less work than subtracting.
    recount = 2 * kept_arcs < len(head)
    doomed = np.empty(len(degree), np.int32)
    count = 0
    for v in range(len(degree)):
        if recount and kept[v]:
            total = 0
            for arc in range(start[v], start[v + 1]):
                total += weight_of(weight, arc) * kept[np.uint32(head[arc])]
            degree[v] = total
        if degree[v] < least and kept[v] == recount:
            doomed[count] = v
            count += 1
    # Invariant: degree counts every neighbour but those that have left the stack.
    while count:
        count -= 1
        u = doomed[count]
        kept[u] = False
        for arc in range(start[u], start[u + 1]):
            other = np.uint32(head[arc])
            before = degree[other]
            degree[other] = before - weight_of(weight, arc)
            if before >= least > degree[other]:
                doomed[count] = other
                count += 1
    return kept
