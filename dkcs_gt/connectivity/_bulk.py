"""Certifying many vertices of a sweep at once, for vertex connectivity.

A sweep has each vertex that joins tell all its neighbours. Once the certified set is large, it is cheaper
to let each open vertex look for k certified neighbours, since it can stop at the k-th.
"""

import numpy as np

from ..core._adjacency import arcs_of
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Vertices, wide
from ._dense_fan import TARGETS, Bits, bit
from ._fan import hand_over_paths
from ._marks import CERTIFIED, END, OPEN, UNUSED

_LEAST_GAIN = 4  # another pass follows if this one certified a quarter of the open vertices


@kernel
def join_in_bulk(
    start: Integers,
    head: Vertices,
    k: int,
    state: Bytes,
    attachment: Integers,
    previous: Vertices,
    sets: Bits,
    still_open: Vertices,
) -> int:
    """Certify open vertices that have ``k`` certified neighbours. Return how many. ``still_open`` is scratch.

    Afterwards ``attachment`` is exact for the open vertices, but no longer for the certified ones.
    """
    left = joined = 0
    for v in range(len(state)):
        still_open[left] = v
        left += state[v] == OPEN
    while True:
        before, left = left, 0
        for at in range(before):
            v = wide(still_open[at])
            if _certified_neighbours(start, head, state, v, k) < k:
                still_open[left] = v
                left += 1
                continue
            state[v] = CERTIFIED
            if sets.shape[1]:
                sets[TARGETS, v >> 6] |= bit(v)
            elif previous[v] == UNUSED:
                previous[v] = END
            else:
                hand_over_paths(start, head, previous, v)
        joined += before - left
        if _LEAST_GAIN * (before - left) <= before:
            break
    for at in range(left):
        v = wide(still_open[at])
        attachment[v] = _certified_neighbours(start, head, state, v, len(state))
    return joined


@kernel
def _certified_neighbours(start: Integers, head: Vertices, state: Bytes, v: int, enough: int) -> int:
    count = 0
    for arc in arcs_of(start, v):
        count += state[np.uint32(head[arc])] == CERTIFIED
        if count == enough:
            break
    return count
