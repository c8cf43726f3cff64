"""Disjoint paths near one vertex, in plain Python. Finding them is a proof, and not finding them says nothing."""

from collections.abc import Sequence

from ..core._adjacency import Adjacency
from ..core._types import Mask

_MOST_ARCS = 20_000  # that one vertex's searches may pass, beyond which graph-tool's maximum flow is quicker


def has_disjoint_paths(graph: Adjacency, source: int, targets: Mask, count: int) -> bool:
    """Whether ``count`` paths are found from ``source`` to the targets that share no other vertex."""
    start, head = graph.start.data, graph.head.data  # quicker than arrays for one entry
    free = targets.data  # a target is struck out while a path ends at it
    is_free = free.__getitem__
    neighbours = head[start[source] : start[source + 1]].tolist()
    ends = list(filter(is_free, neighbours))
    before = dict.fromkeys(ends, source)  # the vertex before each on its path
    try:
        for end in ends:
            free[end] = False
        for u in neighbours:
            if len(ends) >= count:
                return True
            if u not in before:
                for end in filter(is_free, head[start[u] : start[u + 1]]):
                    before[u], before[end], free[end] = source, u, False
                    ends.append(end)
                    break
        arcs = _MOST_ARCS
        while len(ends) < count:
            end, arcs = _add_path(start, head, free, source, before, arcs)
            if end < 0:
                return False
            free[end] = False
            ends.append(end)
        return True
    finally:
        targets[ends] = True


def _add_path(
    start: Sequence[int], head: Sequence[int], free: Sequence[int], source: int, before: dict[int, int], arcs: int
) -> tuple[int, int]:
    """Ford and Fulkerson's step. Return the new path's end or -1, and how many of the allowed ``arcs`` are left.

    A search that enters a vertex on a path takes that path over, and goes on from the vertex before it.
    """
    entered_from, queue = {source: source}, [source]
    for entered in queue:
        u = before.get(entered, entered)
        if u == source != entered:
            continue
        arcs -= start[u + 1] - start[u]
        if arcs < 0:
            break
        for v in (*head[start[u] : start[u + 1]], u):
            if v in entered_from:
                continue
            entered_from[v] = entered
            if not free[v]:
                queue.append(v)
                continue
            end = v
            while v != source:
                last = entered_from[v]
                before[v] = before.get(last, last)
                if before[v] == v:  # the search went back through it, so no path uses it now
                    del before[v]
                v = last
            return end, arcs
    return -1, arcs
