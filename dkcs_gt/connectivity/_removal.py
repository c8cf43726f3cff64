"""What a sweep does to its graph after it has found a small cut."""

from ..core._adjacency import weight_of
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Vertices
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
        if state[v] == CERTIFIED:
            state[v] = OPEN
            reopened += 1
            for arc in range(start[v], start[v + 1]):
                attachment[head[arc]] -= weight_of(weight, arc)
    for v in ball[gone:count]:
        mark[v] = attachment[v] = 0  # counted afresh, since joining with an ear overstates it
        for arc in range(start[v], start[v + 1]):
            attachment[v] += weight_of(weight, arc) * (state[head[arc]] == CERTIFIED)
    return count, reopened, arcs
