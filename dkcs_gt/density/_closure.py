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
from ..core._types import Integers, Mask, Vertices, wide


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
    start: Integers, head: Vertices, mate: Integers, share: Integers, excess: Integers, level: Vertices, queue: Vertices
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
def _hand_down(
    start: Integers, head: Vertices, mate: Integers, share: Integers, excess: Integers, level: Vertices, v: int
) -> None:
    """Pass the excess of ``v`` one level down, over all such arcs in proportion, so that few fill up."""
    room = 0
    for arc in range(start[v], start[v + 1]):
        room += share[arc] * (level[np.uint32(head[arc])] < level[v])
    part = excess[v] / max(room, 1)
    for arc in range(start[v], start[v + 1]):
        u = np.uint32(head[arc])
        if level[u] < level[v]:
            amount = min(excess[v], share[arc], wide(share[arc] * min(part, 1.0)) + 1)
            share[arc] -= amount
            share[mate[arc]] += amount
            excess[v] -= amount
            excess[u] += amount


@kernel
def _push_relabel(
    start: Integers, head: Vertices, mate: Integers, share: Integers, excess: Integers, stop: Mask
) -> Mask:
    """Rounds of exact levels, one wave from the top down, and some first-in first-out discharging.

    Invariant: no arc with a share drops more than one level. The wave gathers many small excesses
    into one, without which long thin graphs take quadratic time.
    """
    size = len(excess)
    level, ring, current = np.empty(size, np.int32), np.empty(size + 1, np.int32), np.empty(size, np.int64)
    order = np.empty(size, np.int32)
    while not stop[0]:
        front = back = 0
        count, idle = _distances(start, head, mate, share, excess, level, order), True
        for at in range(count - 1, -1, -1):
            v = wide(order[at])
            current[v] = start[v]
            if excess[v] > 0:
                idle = False
                _hand_down(start, head, mate, share, excess, level, v)
            if excess[v] > 0:
                ring[back] = v
                back += 1
        if idle:
            break

        work = 0
        while front != back and 5 * work < len(head) + 4 * size:
            v = ring[front]
            front = front + 1 if front < size else 0
            while excess[v] > 0 and level[v] < size:
                arc = current[v]
                if arc == start[v + 1]:
                    lowest = size
                    for arc in range(start[v], start[v + 1]):
                        if share[arc] > 0:
                            lowest = min(lowest, level[np.uint32(head[arc])] + 1)
                    level[v], current[v] = lowest, start[v]
                    work += start[v + 1] - start[v] + 4
                    continue
                u = np.uint32(head[arc])
                if level[u] < level[v] and share[arc] > 0:
                    amount = min(excess[v], share[arc])
                    share[arc] -= amount
                    share[mate[arc]] += amount
                    excess[v] -= amount
                    if excess[u] <= 0 < excess[u] + amount:
                        ring[back] = u
                        back = back + 1 if back < size else 0
                    excess[u] += amount
                    work += 1
                else:
                    current[v] += 1
    best = np.empty(size, np.bool_)
    for v in range(size):
        best[v] = level[v] == size
    return best
