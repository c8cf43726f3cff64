"""The test of the first k vertices of a sweep, which join the certified set untested."""

import numpy as np

from ..core._jit import kernel
from ..core._types import Bytes, Integers, Mask, Vertices, wide
from ._dense_fan import PRESENT, TARGETS, Bits, bit, dense_fan, new_sets
from ._fan import fan, hand_over_paths
from ._marks import BETWEEN, CERTIFIED, END, GONE, OPEN, UNUSED


@kernel
def weakest_pair(
    start: Integers, head: Vertices, rows: Bits, seeds: Vertices, k: int, at_least: int, witness: Bytes, stop: Mask
) -> int:
    """The fewest vertices that part two of the seeds, if under ``k``, with the marks put in ``witness``.

    A separator holds all seeds before the first one that it misses. So seed ``i`` is tested without
    those, and needs only ``k - i`` paths. ``rows`` is empty, or the graph as bits.
    """
    size, dense = len(start) - 1, len(rows) > 0
    state = np.zeros(size, np.int8)
    mark = np.zeros(size, np.int8)
    anywhere = np.ones(0 if dense else size, np.int64)
    previous = np.full(size, UNUSED, np.int32)
    scratch = np.empty((3, size), np.int32)
    sets = new_sets(len(rows))
    for i in range(len(seeds) - 1):
        # Paths to a seed are fans to its neighbours, and to other seeds that cannot be parted from it.
        seed = wide(seeds[i])
        if dense:
            for word in range(rows.shape[1]):
                sets[TARGETS, word] = rows[seed, word] & sets[PRESENT, word]
            sets[PRESENT, seed >> 6] &= ~bit(seed)
        else:
            for v in range(size):
                state[v], previous[v] = OPEN, UNUSED
            for arc in range(start[seed], start[seed + 1]):
                state[head[arc]], previous[head[arc]] = CERTIFIED, END
            for v in seeds[: i + 1]:
                state[v], previous[v] = GONE, UNUSED
        for j in range(i + 1, len(seeds)):
            other = wide(seeds[j])
            if k <= max(i, at_least) or stop[0]:
                return k
            if dense and not sets[TARGETS, other >> 6] & bit(other):
                paths, _, _ = dense_fan(rows, sets, other, k - i, mark, previous, scratch)
                sets[TARGETS, other >> 6] |= bit(other)
            elif not dense and state[other] == OPEN:
                paths, _, _ = fan(start, head, state, anywhere, other, k - i, mark, previous, scratch)
                hand_over_paths(start, head, previous, other)
                state[other], previous[other] = CERTIFIED, END
            else:
                continue
            if i + paths < k:
                k = i + paths
                take_marks(mark, witness)
                for v in seeds[:i]:
                    witness[v] = BETWEEN
    return k


@kernel
def take_marks(mark: Bytes, witness: Bytes) -> None:
    for v in range(len(mark)):
        witness[v] = mark[v]
        mark[v] = 0
