"""Flows from one vertex into the certified set, found by searches that stay near that vertex.

The certified set acts as one sink, which takes up to ``attachment[u]`` from each open vertex ``u``,
and now takes ``drained[u]``. As with fans, a flow is kept once its source is certified. It is then a
circulation through the sink, so ``drained`` can be negative. ``carrying[u]`` is ``UNUSED`` unless flow
has passed through ``u``. Only arcs between open vertices are kept up to date.
"""

import numpy as np

from ..core._adjacency import arcs_of, find_arc, weight_of
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Mask, Vertices, wide
from ._marks import NEAR_SIDE, OPEN, UNUSED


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
    carrying: Vertices,
    scratch: Vertices,
    drained: Integers,
    flow: Integers,
    stop: Mask,
) -> tuple[int, int, int]:
    """Send ``k`` units if that is possible. Return the amount, the number of listed vertices, and the work done.

    With less than ``k``, the source's side of the nearest minimum cut is marked, and listed in ``scratch[0]``.
    """
    total = attachment[source]
    for arc in arcs_of(start, source):
        u = np.uint32(head[arc])
        total += min(weight_of(weight, arc), attachment[u]) * (state[u] == OPEN)
    work = start[source + 1] - start[source]
    if total >= k:  # paths of one and two edges suffice
        return total, 0, work

    queue, parent, offset = scratch[0], scratch[1], scratch[2]
    total = attachment[source] - drained[source]
    for arc in range(start[source], start[source + 1]):
        u = np.uint32(head[arc])
        if state[u] == OPEN:
            amount = min(weight_of(weight, arc) - flow[arc], attachment[u] - drained[u])
            flow[arc] += amount
            drained[u] += amount
            total += amount
    mark[source], queue[0], carrying[source] = NEAR_SIDE, source, 0
    size = 1

    # Invariant: no marked vertex but the source can reach the sink, now or after any later augmentation.
    for arc in range(start[source], start[source + 1]):
        first = head[arc]
        while total < k and state[first] == OPEN and not mark[first] and flow[arc] < weight_of(weight, arc):
            if stop[0]:
                return k, 0, work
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
                        if tail != source:
                            flow[find_arc(start, head, tip, tail)] -= amount
                        blocked |= flow[along] == weight_of(weight, along)
                        carrying[tip] = 0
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
    return total, size, work


@kernel
def hand_over_flow(start: Integers, head: Vertices, state: Bytes, drained: Integers, flow: Integers, v: int) -> None:
    """Count the flow between ``v`` and its open neighbours as flow between them and the sink."""
    for arc in range(start[v], start[v + 1]):
        u = np.uint32(head[arc])
        drained[u] -= flow[arc] * (state[u] == OPEN)
        flow[arc] = 0
    drained[v] = 0


@kernel
def cancel_flow(
    start: Integers,
    head: Vertices,
    state: Bytes,
    carrying: Vertices,
    drained: Integers,
    flow: Integers,
    v: int,
    stack: Vertices,
) -> None:
    """Remove the connected part of the kept flow that passes through ``v``."""
    stack[0], carrying[v] = v, UNUSED
    count = 1
    while count:
        count -= 1
        u = stack[count]
        drained[u] = 0
        for arc in range(start[u], start[u + 1]):
            other = head[arc]
            if flow[arc] and state[other] == OPEN and carrying[other] != UNUSED:
                stack[count], carrying[other] = other, UNUSED
                count += 1
            flow[arc] = 0
