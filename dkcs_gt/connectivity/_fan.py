"""Fans: paths from one vertex to distinct certified vertices that share only their first vertex.

This is a maximum flow in the graph where each vertex is split into an entrance and an exit. That
graph is never built. ``previous[u]`` is the vertex before ``u`` on its path, or -1. The only way on
from the entrance of ``u`` is its own exit if it is unused, and else the exit of ``previous[u]``, so
a search needs to queue entrances alone.
"""

import numpy as np

from ..core._jit import kernel
from ..core._types import Bytes, Integers, Mask, Vertices, wide
from ._marks import BETWEEN, CERTIFIED, GONE, NEAR_SIDE, OPEN


@kernel
def fan(
    start: Integers,
    head: Vertices,
    state: Bytes,
    attachment: Integers,
    source: int,
    k: int,
    mark: Bytes,
    scratch: Vertices,
) -> tuple[int, int, int]:
    """Find up to ``k`` paths. Return their number, the number of listed vertices, and the work done.

    With fewer than ``k``, the nearest separator and the source's side are marked, and listed in
    ``scratch[0]``. Otherwise ``scratch[3]`` lists the vertices that paths have used. ``attachment``
    is positive wherever a vertex has a certified neighbour.
    """
    queue, parent, previous, used = scratch[0], scratch[1], scratch[2], scratch[3]
    paths = touched = size = 0
    work = start[source + 1] - start[source]
    mark[source] = NEAR_SIDE
    queue[size] = source
    size += 1

    for arc in range(start[source], start[source + 1]):
        u = head[arc]
        if state[u] == CERTIFIED:
            previous[u] = source
            used[touched] = u
            touched += 1
            paths += 1
    for arc in range(start[source], start[source + 1]):
        u = head[arc]
        if paths < k and state[u] == OPEN and attachment[u] > 0:
            found = _free_end(start, head, state, previous, wide(u))
            work += (found if found >= 0 else start[u + 1]) - start[u]
            if found >= 0:
                previous[u], previous[head[found]] = source, u
                used[touched], used[touched + 1] = u, head[found]
                touched += 2
                paths += 1

    # Invariant: no marked entrance leads to a free end, now or after any later augmentation.
    for arc in range(start[source], start[source + 1]):
        if paths >= k:
            break
        first = head[arc]
        if state[first] == GONE or mark[first]:
            continue
        base = at = size
        mark[first], queue[size], parent[size] = BETWEEN, first, -1
        size += 1
        reached = False
        while at < size and not reached:
            entrance = queue[at]
            u = entrance if previous[entrance] < 0 else previous[entrance]
            if u != source:
                if not mark[u]:  # back along u's own path
                    mark[u], queue[size], parent[size] = BETWEEN, u, at
                    size += 1
                for step in range(start[u], start[u + 1]):
                    v = np.uint32(head[step])
                    work += 1
                    if mark[v] or state[v] == GONE:
                        continue
                    mark[v], queue[size], parent[size] = BETWEEN, v, at
                    size += 1
                    if previous[v] >= 0:
                        continue
                    if state[v] == CERTIFIED:
                        reached = True
                        break
                    if attachment[v] > 0:  # looking one step ahead saves a whole level of the search
                        found = _free_end(start, head, state, previous, wide(v))
                        work += (found if found >= 0 else start[v + 1]) - start[v]
                        if found >= 0:
                            queue[size], parent[size] = head[found], size - 1
                            size += 1
                            reached = True
                            break
            at += 1
        if not reached:
            continue
        paths += 1
        at = size - 1
        while at >= 0:
            entrance, before = queue[at], source
            at = parent[at]
            if at >= 0:
                before = queue[at] if previous[queue[at]] < 0 else previous[queue[at]]
            if previous[entrance] == -1:
                used[touched] = entrance
                touched += 1
            previous[entrance] = -2 if before == entrance else before  # -2: unused, but already in `used`
        for at in range(base + 1, size):
            mark[queue[at]] = 0
        size = base + 1

    for at in range(size):
        entrance = queue[at]
        if paths >= k:
            mark[entrance] = 0
        else:
            mark[entrance if previous[entrance] < 0 else previous[entrance]] = NEAR_SIDE
    for at in range(touched):
        previous[used[at]] = -1
    return paths, size if paths < k else touched, work


@kernel
def _free_end(start: Integers, head: Vertices, state: Bytes, previous: Vertices, u: int) -> int:
    """An arc from ``u`` to a certified vertex at which no path ends, or -1."""
    for arc in range(start[u], start[u + 1]):
        v = np.uint32(head[arc])
        if state[v] == CERTIFIED and previous[v] < 0:
            return arc
    return -1


@kernel
def weakest_pair(start: Integers, head: Vertices, seeds: Vertices, k: int, witness: Bytes, stop: Mask) -> int:
    """The fewest vertices that part two of the seeds, if under ``k``, with the marks put in ``witness``."""
    size = len(start) - 1
    state = np.zeros(size, np.int8)
    mark = np.zeros(size, np.int8)
    anywhere = np.ones(size, np.int64)
    scratch = np.full((4, size), -1, np.int32)
    for i in range(len(seeds) - 1):
        # Paths to a seed are fans to its neighbours, and to other seeds that cannot be parted from it.
        seed = seeds[i]
        for arc in range(start[seed], start[seed + 1]):
            state[head[arc]] = CERTIFIED
        for j in range(i + 1, len(seeds)):
            if state[seeds[j]] == OPEN and k > 0 and not stop[0]:
                paths, _, _ = fan(start, head, state, anywhere, wide(seeds[j]), k, mark, scratch)
                if paths < k:
                    k = paths
                    take_marks(mark, witness)
            state[seeds[j]] = CERTIFIED
        for arc in range(start[seed], start[seed + 1]):
            state[head[arc]] = OPEN
        for other in seeds:
            state[other] = OPEN
    return k


@kernel
def take_marks(mark: Bytes, witness: Bytes) -> None:
    for v in range(len(mark)):
        witness[v] = mark[v]
        mark[v] = 0
