"""What a sweep does to its graph after it has found a small cut."""

from ..core._adjacency import find_arc, weight_of
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Vertices, wide
from ._fan import cancel_path, hand_over_paths
from ._local_flow import cancel_flow, hand_over_flow
from ._marks import BETWEEN, CERTIFIED, GONE, NEAR_SIDE, OPEN


@kernel
def remove(
    start: Integers,
    head: Vertices,
    weight: Integers,
    k: int,
    part: Vertices,
    mark: Bytes,
    state: Bytes,
    attachment: Integers,
    degree: Integers,
    gone: Vertices,
) -> tuple[int, int]:
    """Remove a part's near side and peel. List what went in ``gone``. Return how many, and how many were certified."""
    count = closed = at = 0
    for v in part:
        if mark[v] == NEAR_SIDE:
            state[v], gone[count] = GONE, v
            count += 1
        mark[v] = 0
    while at < count:
        was_certified = gone[at] < 0
        v = gone[at] = ~gone[at] if was_certified else gone[at]
        closed += was_certified
        at += 1
        for arc in range(start[v], start[v + 1]):
            u = head[arc]
            if state[u] != GONE:
                degree[u] -= weight_of(weight, arc)
                attachment[u] -= weight_of(weight, arc) * was_certified
                if degree[u] < k:
                    gone[count] = ~u if state[u] == CERTIFIED else u
                    count += 1
                    state[u] = GONE
    return count, closed


@kernel
def reopen(
    start: Integers,
    head: Vertices,
    weight: Integers,
    mark: Bytes,
    state: Bytes,
    attachment: Integers,
    ball: Vertices,
    gone: int,
    reach: int,
) -> tuple[int, int, int]:
    """Have the vertices around ``ball[:gone]``, which were just removed, tested again.

    They have ``reach`` times as many arcs in all, and are appended to ``ball``. Return its new length,
    how many of them were certified, and the number of their arcs.
    """
    allowed = arcs = reopened = at = 0
    for v in ball[:gone]:
        allowed += reach * (start[v + 1] - start[v])
    count = gone
    while at < count:
        v = ball[at]
        at += 1
        for arc in range(start[v], start[v + 1]):
            u = head[arc]
            if state[u] != GONE and not mark[u] and arcs + start[u + 1] - start[u] <= allowed:
                mark[u], ball[count] = BETWEEN, u
                count += 1
                arcs += start[u + 1] - start[u]
    for v in ball[gone:count]:
        mark[v] = 0
        if state[v] == CERTIFIED:
            state[v] = OPEN
            reopened += 1
            for arc in range(start[v], start[v + 1]):
                attachment[head[arc]] -= weight_of(weight, arc)
    return count, reopened, arcs


@kernel
def mend_paths(start: Integers, head: Vertices, previous: Vertices, changed: Vertices) -> None:
    """Keep the paths that leave vertices which were removed or reopened, and cancel those that lead to them."""
    for v in changed:
        hand_over_paths(start, head, previous, wide(v))
        cancel_path(previous, wide(v))


@kernel
def mend_flow(
    start: Integers,
    head: Vertices,
    state: Bytes,
    attachment: Integers,
    carrying: Vertices,
    drained: Integers,
    flow: Integers,
    changed: Vertices,
    stack: Vertices,
) -> None:
    """Take the flow off vertices that were removed or reopened, and cancel what the sink can no longer take."""
    for v in changed:
        hand_over_flow(start, head, state, drained, flow, wide(v))
        if state[v] == OPEN:
            for arc in range(start[v], start[v + 1]):
                flow[find_arc(start, head, wide(head[arc]), wide(v))] = 0
    for v in changed:
        for arc in range(start[v], start[v + 1]):
            u = wide(head[arc])
            if state[u] == OPEN and drained[u] > attachment[u]:
                cancel_flow(start, head, state, carrying, drained, flow, u, stack)
