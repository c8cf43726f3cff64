"""Flows from one vertex into the certified set, found by searches that stay near that vertex."""

import numpy as np

from ..core._adjacency import find_arc, weight_of
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Vertices, wide
from ._marks import NEAR_SIDE, OPEN


@kernel
def local_flow(
    start: Integers,
    head: Vertices,
    weight: Integers,
    state: Bytes,
    attachment: Integers,
    source: int,
    k: int,
    mark: Bytes,
    scratch: Vertices,
    drained: Integers,
    flow: Integers,
) -> tuple[int, int, int]:
    """Send up to ``k`` units. Return the amount, the number of listed vertices, and the work done.

    With less than ``k``, the source's side of the nearest minimum cut is marked, and listed in
    ``scratch[0]``. Otherwise ``scratch[3]`` lists vertices that paths have used. The certified set acts
    as one sink, which takes ``attachment[u]`` from each open vertex ``u``. ``drained`` and ``flow``
    are zero before and after.
    """
    total = attachment[source]
    for arc in range(start[source], start[source + 1]):
        if state[head[arc]] == OPEN:
            total += min(weight_of(weight, arc), attachment[head[arc]])
    work = start[source + 1] - start[source]
    if total >= k:  # paths of one and two edges suffice
        return total, 0, work

    queue, parent, listed, used, offset = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    touched = 0
    for arc in range(start[source], start[source + 1]):
        u = head[arc]
        if state[u] == OPEN:
            drained[u] = flow[arc] = min(weight_of(weight, arc), attachment[u])
    mark[source], queue[0] = NEAR_SIDE, source
    size = 1

    # Invariant: no marked vertex but the source can reach the sink, now or after any later augmentation.
    for arc in range(start[source], start[source + 1]):
        first = head[arc]
        while total < k and state[first] == OPEN and not mark[first] and flow[arc] < weight_of(weight, arc):
            base = at = size
            mark[first], queue[size], parent[size], offset[size] = NEAR_SIDE, first, 0, arc - start[source]
            size += 1
            blocked = False
            while at < size and not blocked:
                u = queue[at]
                for step in range(start[u], start[u + 1]):
                    v = np.uint32(head[step])
                    work += 1
                    if mark[v] or state[v] != OPEN or flow[step] == weight_of(weight, step):
                        continue
                    mark[v], queue[size], parent[size], offset[size] = NEAR_SIDE, v, at, step - start[u]
                    size += 1
                    if drained[v] == attachment[v]:
                        continue
                    amount = min(attachment[v] - drained[v], k - total)
                    node = size - 1
                    while node:
                        along = start[queue[parent[node]]] + offset[node]
                        amount = min(amount, weight_of(weight, along) - flow[along])
                        node = parent[node]
                    drained[v] += amount
                    total += amount
                    blocked = total == k
                    node = size - 1
                    while node:
                        tail, tip = wide(queue[parent[node]]), wide(queue[node])
                        along = start[tail] + offset[node]
                        flow[along] += amount
                        flow[find_arc(start, head, tip, tail)] -= amount
                        blocked |= flow[along] == weight_of(weight, along)
                        if listed[tip] < 0:
                            listed[tip], used[touched] = 0, tip
                            touched += 1
                        node = parent[node]
                    if blocked:  # otherwise the tree is still whole, and the search goes on
                        break
                at += 1
            if blocked:
                for at in range(base, size):
                    mark[queue[at]] = 0
                size = base

    if total >= k:
        for at in range(size):
            mark[queue[at]] = 0
    for arc in range(start[source], start[source + 1]):
        drained[head[arc]] = flow[arc] = 0
    for at in range(touched):
        u = used[at]
        listed[u], drained[u] = -1, 0
        for arc in range(start[u], start[u + 1]):
            flow[arc] = 0
    return total, size if total < k else touched, work
