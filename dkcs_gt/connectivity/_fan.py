"""Fans: paths from one vertex to distinct certified vertices that share only their first vertex.

This is a maximum flow in the graph where each vertex is split into an entrance and an exit. That
graph is never built. ``previous[u]`` is the vertex before ``u`` on its path. The only way on from the
entrance of ``u`` is its own exit if it is unused, and else the exit of ``previous[u]``, so a search
needs to queue entrances alone.

Long paths are kept from one fan to the next. Once their source is certified they lead from the
certified set back into it, and such a circulation changes the value of no cut. A later path can then
end at the first vertex of a kept one, and so take it over. On a long ring this saves going round again.
"""

import numpy as np

from ..core._jit import kernel
from ..core._types import Bytes, Integers, Vertices, wide
from ._marks import BETWEEN, CERTIFIED, END, GONE, NEAR_SIDE, UNUSED


@kernel
def fan(
    start: Integers,
    head: Vertices,
    state: Bytes,
    attachment: Integers,
    source: int,
    k: int,
    mark: Bytes,
    previous: Vertices,
    scratch: Vertices,
) -> tuple[int, int, int]:
    """Find ``k`` paths if there are so many. Return their number, the number of listed vertices, and the work done.

    With fewer than ``k``, the nearest separator and the source's side are marked, and listed in
    ``scratch[0]``. ``attachment`` is positive wherever a vertex has a certified neighbour.
    """
    queue, parent, short = scratch[0], scratch[1], scratch[2]
    paths = cancel_path(previous, source)  # what is left of a kept path through the source now starts there
    work = start[source + 1] - start[source]
    mark[source], queue[0] = NEAR_SIDE, source
    size, num_short = 1, 0

    for arc in range(start[source], start[source + 1]):
        u = head[arc]
        if previous[u] == END:
            previous[u] = source
            paths += 1
        elif state[u] == CERTIFIED:
            paths += cancel_path(previous, wide(u))
            previous[u] = source
    for arc in range(start[source], start[source + 1]):
        u = head[arc]
        if paths < k and previous[u] == UNUSED and state[u] != GONE and attachment[u] > 0:
            found = _arc_to_end(start, head, previous, wide(u))
            work += (found if found >= 0 else start[u + 1]) - start[u]
            if found >= 0:
                previous[u], previous[head[found]] = source, u
                short[num_short] = head[found]
                num_short += 1
                paths += 1

    # Invariant: no marked entrance leads to an end, now or after any later augmentation.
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
                    if previous[u] == END:
                        reached = True
                        break
                for step in range(start[u], start[u + 1]):
                    v = np.uint32(head[step])
                    work += 1
                    if mark[v] or state[v] == GONE:
                        continue
                    mark[v], queue[size], parent[size] = BETWEEN, v, at
                    size += 1
                    if previous[v] == END:
                        reached = True
                        break
                    if previous[v] == UNUSED and attachment[v] > 0:  # looking one step ahead saves a whole level
                        found = _arc_to_end(start, head, previous, wide(v))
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
            previous[entrance] = UNUSED if before == entrance else before
        for at in range(base + 1, size):
            mark[queue[at]] = 0
        size = base + 1

    for at in range(size):
        entrance = queue[at]
        if paths >= k:
            mark[entrance] = 0
        else:
            mark[entrance if previous[entrance] < 0 else previous[entrance]] = NEAR_SIDE
    for at in range(num_short):  # paths of two edges are not worth keeping
        u = previous[short[at]]
        if u >= 0 and previous[u] == source:
            previous[u], previous[short[at]] = UNUSED, END
    return paths, size, work


@kernel
def _arc_to_end(start: Integers, head: Vertices, previous: Vertices, u: int) -> int:
    """An arc from ``u`` to a vertex at which a path may end, or -1."""
    for arc in range(start[u], start[u + 1]):
        if previous[np.uint32(head[arc])] == END:
            return arc
    return -1


@kernel
def cancel_path(previous: Vertices, v: int) -> int:
    """Free the path that leads to ``v``. Return 1 if it came from the certified set, and otherwise 0."""
    while previous[v] >= 0:
        before = wide(previous[v])
        previous[v] = UNUSED
        v = before
    came_from_set = previous[v] == END
    previous[v] = UNUSED
    return wide(came_from_set)


@kernel
def hand_over_paths(start: Integers, head: Vertices, previous: Vertices, v: int) -> None:
    """Count the paths that leave ``v`` as coming from the certified set."""
    for arc in range(start[v], start[v + 1]):
        u = np.uint32(head[arc])
        if previous[u] == v:
            previous[u] = END
