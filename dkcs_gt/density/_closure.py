"""The minimum cut of Goldberg's network, by a push-relabel flow on the graph's own arrays.

Each edge's weight is shared between its ends, and each vertex can bear a price. ``excess[v]`` is what
``v`` holds beyond its price, and ``share[arc]`` is what the arc's tail holds of that edge. Then for
every set S, (weight of S) − (price of S) ≤ Σ excess over S. Handing shares over until no vertex
with excess can reach one with room makes this tight on the vertices that cannot reach room.
"""

import numpy as np

from ..core._adjacency import Adjacency
from ..core._jit import kernel
from ..core._stop import check_stop, stop_flag
from ..core._types import Integers, Mask, Vertices


def balance(graph: Adjacency, mate: Integers, share: Integers, excess: Integers) -> Mask:
    """Balance the shares in place, and return the largest set that maximises weight minus price."""
    best = _push_relabel(graph.start, graph.head, mate, share, excess, stop_flag())
    check_stop()
    return best


@kernel
def mates(start: Integers, head: Vertices) -> Integers:
    """For each arc, the arc in the other direction."""
    cursor = start.copy()
    mate = np.empty(len(head), np.int64)
    for arc in range(len(head)):
        v = np.uint32(head[arc])
        mate[arc] = cursor[v]
        cursor[v] += 1
    return mate


@kernel
def _distances(
    start: Integers,
    head: Vertices,
    mate: Integers,
    share: Integers,
    excess: Integers,
    level: Vertices,
    queue: Vertices,
) -> int:
    """Set ``level`` to the distance to a vertex with room, or n. Return how many are in ``queue``."""
    size = len(excess)
    count = 0
    for v in range(size):
        level[v] = size
        if excess[v] < 0:
            level[v], queue[count] = 0, v
            count += 1
    at = 0
    while at < count < size:
        u = queue[at]
        at += 1
        for arc in range(start[u], start[u + 1]):
            other = np.uint32(head[arc])
            if level[other] == size and share[mate[arc]] > 0:
                level[other], queue[count] = level[u] + 1, other
                count += 1
    return count


@kernel
def _push_relabel(
    start: Integers, head: Vertices, mate: Integers, share: Integers, excess: Integers, stop: Mask
) -> Mask:
    """Waves from the highest level down. Invariant: no arc with a share drops more than one level."""
    size = len(excess)
    level, queue = np.empty(size, np.int32), np.empty(size, np.int32)
    first, following = np.empty(size + 1, np.int32), np.empty(size, np.int32)
    population = np.empty(size + 1, np.int32)
    current = np.empty(size, np.int64)
    while not stop[0]:
        count = _distances(start, head, mate, share, excess, level, queue)
        for height in range(size + 1):
            first[height], population[height] = -1, 0
        top = -1
        for at in range(count):
            v = queue[at]
            current[v] = start[v]
            population[level[v]] += 1
            if excess[v] > 0:
                top = level[v]
                following[v], first[top] = first[top], v
        if top < 0:
            break

        work = 0
        while top >= 0 and work < len(head) + 4 * size:
            v = first[top]
            if v < 0:
                top -= 1
                continue
            first[top] = following[v]
            while True:
                height = level[v]
                arc = current[v]
                while arc < start[v + 1]:
                    u = np.uint32(head[arc])
                    if level[u] == height - 1 and share[arc] > 0:
                        amount = min(excess[v], share[arc])
                        share[arc] -= amount
                        share[mate[arc]] += amount
                        excess[v] -= amount
                        if excess[u] <= 0 < excess[u] + amount:
                            following[u], first[height - 1] = first[height - 1], u
                            top = max(top, height - 1)
                        excess[u] += amount
                        if excess[v] == 0:
                            break
                    arc += 1
                current[v] = arc
                if excess[v] == 0:
                    break
                lowest = size
                for arc in range(start[v], start[v + 1]):
                    if share[arc] > 0:
                        lowest = min(lowest, level[np.uint32(head[arc])] + 1)
                work += start[v + 1] - start[v] + 4
                population[height] -= 1
                # With its old level empty, v is cut off from all room. The next search confirms it.
                level[v] = size if population[height] == 0 else lowest
                if level[v] == size:
                    break
                population[level[v]] += 1
                current[v] = start[v]
    best = np.empty(size, np.bool_)
    for v in range(size):
        best[v] = level[v] == size
    return best
