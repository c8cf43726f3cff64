"""One pass of Even's test, for both kinds of connectivity.

A certified set grows from a root. A vertex joins it once it has k disjoint paths into it (for edge
connectivity, a flow of k). A cut under k that leaves the first members on one side must then leave
every later member there too, so a pass in which all vertices join finds that there is none. For
vertices the first k members, the seeds, join untested, and are checked in pairs afterwards.

Most vertices join for free, by their own edges. The others are taken from beside the set, where paths
are short or can be taken over from the vertex before. If that proves costly, equal work goes to
vertices from all over the graph, which shortens the paths of the rest.
"""

import math

import numpy as np

from ..core._adjacency import arcs_of, degrees, weight_of
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Mask, Vertices, wide
from ._bulk import join_in_bulk
from ._dense_fan import PRESENT, TARGETS, bit, bit_rows, dense_fan, new_sets, suits_bits
from ._fan import fan, hand_over_paths
from ._local_flow import hand_over_flow, local_flow
from ._marks import CERTIFIED, END, GONE, OPEN, UNUSED
from ._nearby import as_before, breadth_first, worth_renumbering
from ._removal import mend_flow, mend_paths, remove, reopen
from ._seeds import take_marks, weakest_pair

_LEVELS = 16  # of attachment, by which waiting vertices are ranked
_MOST_REWORK = 64  # passes over the graph
_HEAD_START = 16  # passes over the graph that searches from beside the set may take before any other is tried
_BULK_SHARE = 8  # vertices join in bulk once the certified ones hold an eighth of the arcs
_NEVER = 2**63 - 1
_GOLDEN = (math.sqrt(5) - 1) / 2


@kernel
def sweep(
    start: Integers,
    head: Vertices,
    weight: Integers,
    by_vertex: bool,
    k: int,
    root: int,
    splitting: bool,
    reach: int,
    at_least: int,
    stop: Mask,
) -> tuple[int, Bytes, Bytes, list[Vertices]]:
    """Test a graph of minimum degree at least ``k``. Return a connectivity, a witness, states and parts.

    Without ``splitting``, the connectivity is the graph's or ``k``, whichever is less, and the witness
    marks a cut that is under ``k``. With it, the near side of each small cut becomes a part, whose
    first vertex is the one that failed, and is GONE, along with whatever then peels off. If there is
    no part, the connectivity and the witness are as before. A positive ``reach`` has the vertices
    around each removal tested again, so that a chain of removals, each exposing the next, takes one pass.
    The pass ends once the connectivity is down to ``at_least``.
    """
    size = len(start) - 1
    degree, old = degrees(start, weight), head[:0]
    if worth_renumbering(degree, k):
        start, head, weight, old = breadth_first(start, head, weight, root)
        degree, root = degrees(start, weight), 0
    state = np.zeros(size, np.int8)
    mark = np.zeros(size, np.int8)
    witness = np.zeros(size, np.int8)
    attachment = np.zeros(size, np.int64)
    drained = np.zeros(0 if by_vertex else size, np.int64)
    flow = np.zeros(0 if by_vertex else len(head), np.int64)
    previous = np.full(size, UNUSED, np.int32)
    scratch = np.empty((3, size), np.int32)
    dense = by_vertex and suits_bits(size, k)
    rows = bit_rows(start if dense else start[:1], head)
    sets = new_sets(len(rows))
    seeds = np.empty(k if by_vertex else 1, np.int32)
    parts = [seeds[:0] for _ in range(0)]

    # Open vertices wait in stacks by attachment. A vertex is pushed again when it rises a level.
    shift = 0
    while k >> shift >= _LEVELS:
        shift += 1
    free = (k >> shift) + 1
    stack = np.full(free + 1, -1, np.int64)
    entry = np.empty(len(head) // 2 + 3 * size, np.int32)
    below = np.empty(len(entry), np.int64)
    entries, top = 0, -1
    due = np.ones(size, np.int64)  # the attachment at which a vertex is next pushed
    rising = np.empty(size, np.int32)

    stride = int(size * _GOLDEN) | 1
    while math.gcd(stride, size) != 1:
        stride += 2
    cursor, left, certified, rework = root, size, 0, 0
    # Joining in bulk pays where degrees are well above k. It spoils the attachments that reopening needs.
    arcs_to_bulk = len(head) // _BULK_SHARE if by_vertex and not reach and len(head) >= 2 * k * size else _NEVER
    near_work, far_work = 0, _HEAD_START * len(head)

    while left and k > at_least and not stop[0]:
        if entries > len(entry) - 2 * size:  # only after reopening; the far picks find whatever was waiting
            for level in range(len(stack)):
                stack[level] = -1
            entries = 0
        while top >= 0 and stack[top] < 0:
            top -= 1
        seeding = certified < len(seeds)
        near = top == free or (top >= 0 and (seeding or near_work <= far_work))
        if near:
            v = wide(entry[stack[top]])
            stack[top] = below[stack[top]]
        else:
            v = cursor
            cursor = (cursor + stride) % size
            far_work += 1
        if state[v] != OPEN:
            continue

        searched = not seeding and attachment[v] < k
        if seeding:
            seeds[certified] = v
        elif searched:
            if dense:
                value, count, work = dense_fan(rows, sets, v, k, mark, previous, scratch)
            elif by_vertex:
                value, count, work = fan(start, head, state, attachment, v, k, mark, previous, scratch)
            else:
                value, count, work = local_flow(
                    start, head, weight, state, attachment, v, k, mark, previous, scratch, drained, flow, stop
                )
            if near:
                near_work += work
            else:
                far_work += work
            if value < k and splitting:
                part = scratch[0, :count].copy()
                parts.append(part)
                ball = scratch[1]
                gone, closed = remove(start, head, weight, k, part, mark, state, attachment, degree, ball)
                count = gone
                if reach and rework < _MOST_REWORK * len(head):
                    count, reopened, work = reopen(start, head, weight, mark, state, attachment, ball, gone, reach)
                    left, certified, rework = left + reopened, certified - reopened, rework + work
                    for again in ball[gone:count]:
                        level = free if attachment[again] >= k else attachment[again] >> shift
                        due[again] = 1
                        entry[entries], below[entries], stack[level] = again, stack[level], entries
                        entries, top = entries + 1, max(top, level)
                left, certified = left - gone + closed, certified - closed
                if dense:
                    for changed in ball[:count]:
                        sets[TARGETS, changed >> 6] &= ~bit(wide(changed))
                        if state[changed] == GONE:
                            sets[PRESENT, changed >> 6] &= ~bit(wide(changed))
                elif by_vertex:
                    mend_paths(start, head, previous, ball[:count])
                else:
                    mend_flow(start, head, state, attachment, previous, drained, flow, ball[:count], scratch[0])
                continue
            if value < k:
                k = value
                take_marks(mark, witness)

        if dense:
            sets[TARGETS, v >> 6] |= bit(v)
        elif by_vertex:
            if searched or previous[v] != UNUSED:
                hand_over_paths(start, head, previous, v)
            if previous[v] == UNUSED:
                previous[v] = END
        elif previous[v] != UNUSED:
            hand_over_flow(start, head, state, drained, flow, v)
        state[v] = CERTIFIED
        certified += 1
        left -= 1
        due[v] = _NEVER
        risen = 0
        arcs_to_bulk -= start[v + 1] - start[v]
        if arcs_to_bulk < 0 and not seeding:
            joined = join_in_bulk(start, head, k, state, attachment, previous, sets, rising)
            certified, left, arcs_to_bulk = certified + joined, left - joined, _NEVER
            for u in range(size):
                if state[u] == CERTIFIED:
                    due[u] = _NEVER
                rising[risen] = u
                risen += state[u] == OPEN and attachment[u] >= due[u]
        else:
            for arc in arcs_of(start, v):  # the hottest loop of all, and so without a branch
                other = np.uint32(head[arc])
                attached, wanted = attachment[other] + weight_of(weight, arc), due[other]
                attachment[other], rising[np.uint64(risen)] = attached, other
                risen += attached >= wanted
        for at in range(risen):
            u = wide(rising[at])
            level = free if attachment[u] >= k else attachment[u] >> shift
            due[u] = _NEVER if level == free else min((level + 1) << shift, k)
            entry[entries], below[entries], stack[level] = u, stack[level], entries
            entries += 1
            top = max(top, level)

    # Seeds that grew from one root are connected. A stopped pass may not have chosen them all.
    if by_vertex and not parts and k > max(1, at_least) and not stop[0]:
        k = weakest_pair(start, head, rows, seeds, k, at_least, witness, stop)
    if len(old):
        witness, state = as_before(witness, old), as_before(state, old)
        for part in parts:
            for at in range(len(part)):
                part[at] = old[part[at]]
    return k, witness, state, parts
