"""Fans in a dense graph, on rows of bits: 64 neighbours are looked at in one step.

Paths of one edge are counted, paths of two are matched greedily, and Dinic's method finds the rest.
Entrances, exits and ``previous`` are as in ``_fan.py``, but no path is kept.
"""

import numpy as np
from numpy.typing import NDArray

from ..core._adjacency import arcs_of
from ..core._jit import kernel
from ..core._types import Bytes, Integers, Vertices, wide
from ._marks import BETWEEN, NEAR_SIDE, UNUSED

Bits = NDArray[np.uint64]

# The rows of ``sets``. The caller keeps the first two up to date.
PRESENT, TARGETS, _ENDS, _UNSEEN, _FIRST_LAYER = range(5)
_ONE = np.uint64(1)
_LEAST_K = 8  # below this a fan is so short that building the rows does not pay


@kernel
def suits_bits(size: int, k: int) -> bool:
    """Whether a row has at most ``k`` words. With degrees of at least ``k``, that also bounds the rows' memory."""
    return k >= _LEAST_K and 64 * k >= size


@kernel
def bit_rows(start: Integers, head: Vertices) -> Bits:
    size = len(start) - 1
    rows = np.zeros((size, (size + 63) >> 6), np.uint64)
    for v in range(size):
        last, bits = np.uint64(0), np.uint64(0)
        for arc in arcs_of(start, v):  # heads increase, so a word is built up without reading it back
            u = np.uint64(head[arc])
            word = u >> np.uint64(6)
            bits = bits * np.uint64(word == last) | _ONE << (u & np.uint64(63))
            rows[v, word], last = bits, word
    return rows


@kernel
def new_sets(size: int) -> Bits:
    """Room for a fan's sets, with every vertex present and none a target."""
    sets = np.empty((_FIRST_LAYER + size + 2, (size + 63) >> 6), np.uint64)
    for word in range(sets.shape[1]):
        sets[PRESENT, word], sets[TARGETS, word] = ~np.uint64(0), 0
    return sets


@kernel
def bit(v: int) -> np.uint64:
    """The bit for ``v`` within word ``v >> 6``."""
    return _ONE << np.uint64(v & 63)


@kernel
def _count(word: np.uint64) -> int:
    """The number of set bits. The compiler knows this form, and makes one instruction of it."""
    word -= (word >> _ONE) & np.uint64(0x5555555555555555)
    word = (word & np.uint64(0x3333333333333333)) + ((word >> np.uint64(2)) & np.uint64(0x3333333333333333))
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return wide((word * np.uint64(0x0101010101010101)) >> np.uint64(56))


@kernel
def _lowest(word: int, bits: np.uint64) -> int:
    """The first vertex in a word that is not empty."""
    return (word << 6) + _count(~bits & (bits - _ONE))


@kernel
def _take_neighbour(rows: Bits, u: int, sets: Bits, which: int, word: int) -> int:
    """Remove a neighbour of ``u`` from a set and return it, or -1. The search goes round from ``word``."""
    words = rows.shape[1]
    for _ in range(words):
        both = rows[np.uint64(u), np.uint64(word)] & sets[np.uint64(which), np.uint64(word)]
        if both:
            sets[np.uint64(which), np.uint64(word)] ^= both & ~(both - _ONE)
            return _lowest(word, both)
        word = word + 1 if word + 1 < words else 0
    return -1


@kernel
def dense_fan(
    rows: Bits, sets: Bits, source: int, k: int, mark: Bytes, previous: Vertices, scratch: Vertices
) -> tuple[int, int, int]:
    """As ``fan``, to the targets. ``previous`` is all ``UNUSED`` before and after."""
    size, words = rows.shape
    paths = 0
    for word in range(words):
        paths += _count(rows[source, word] & sets[TARGETS, word])
        sets[_ENDS, word] = sets[TARGETS, word] & ~rows[source, word]
    if paths >= k:
        return paths, 0, words

    matched = last = 0
    for word in range(words):
        middle = rows[source, word] & sets[PRESENT, word] & ~sets[TARGETS, word]
        while middle:
            u = _lowest(word, middle)
            middle &= middle - _ONE
            end = _take_neighbour(rows, u, sets, wide(_ENDS), last)
            if end >= 0:
                scratch[0, matched], scratch[1, matched] = u, end
                matched, last = matched + 1, end >> 6
                if paths + matched == k:
                    return k, 0, words + matched
    for at in range(matched):
        previous[scratch[0, at]], previous[scratch[1, at]] = source, scratch[0, at]
    paths += matched
    for word in range(words):
        direct = rows[source, word] & sets[TARGETS, word]
        while direct:
            previous[_lowest(word, direct)] = source
            direct &= direct - _ONE

    work = listed = 0
    while paths < k:
        listed, depth = _layers(rows, sets, source, k - paths, previous, scratch[0])
        work += listed * words
        if depth == 0:
            for v in scratch[0, :listed]:
                mark[v] = BETWEEN
            for v in scratch[0, :listed]:
                mark[v if previous[v] < 0 else previous[v]] = NEAR_SIDE
            break
        paths += _augment(rows, sets, source, k - paths, depth, previous, scratch[1])
    for v in range(size):
        previous[v] = UNUSED
    return paths, listed, work


@kernel
def _layers(rows: Bits, sets: Bits, source: int, need: int, previous: Vertices, queue: Vertices) -> tuple[int, int]:
    """Sort entrances by their distance from the source, until ``need`` ends are in reach.

    Return how many are listed in ``queue``, and the number of layers, which is 0 if no end is in reach.
    """
    words = rows.shape[1]
    for word in range(words):
        sets[_UNSEEN, word] = sets[PRESENT, word]
        sets[_FIRST_LAYER, word] = rows[source, word]
    sets[_UNSEEN, source >> 6] &= ~bit(source)
    queue[0] = source
    listed, ends, layer = 1, 0, _FIRST_LAYER
    while True:
        begin = listed
        for word in range(words):
            fresh = sets[layer, word] & sets[_UNSEEN, word]
            sets[_UNSEEN, word] ^= fresh
            ends += _count(fresh & sets[_ENDS, word])
            fresh &= ~sets[_ENDS, word]
            sets[layer, word], sets[layer + 1, word] = fresh, 0
            while fresh:
                queue[listed] = _lowest(word, fresh)
                listed += 1
                fresh &= fresh - _ONE
        if ends >= need or listed == begin:
            return listed, (layer - _FIRST_LAYER if ends else 0)
        for at in range(begin, listed):
            entrance = wide(queue[at])
            if previous[entrance] == source:
                sets[layer, entrance >> 6] &= ~bit(entrance)  # its path leads straight back to the source
                continue
            u = entrance if previous[entrance] < 0 else wide(previous[entrance])
            for word in range(words):
                sets[layer + 1, word] |= rows[u, word]
            sets[layer + 1, u >> 6] |= bit(u)  # back along u's own path
        layer += 1


@kernel
def _augment(rows: Bits, sets: Bits, source: int, need: int, depth: int, previous: Vertices, trail: Vertices) -> int:
    """Add up to ``need`` paths that go one layer further at each step. No entrance is tried twice."""
    paths = length = last = 0
    while paths < need:
        u = source
        if length:
            entrance = wide(trail[length - 1])
            u = entrance if previous[entrance] < 0 else wide(previous[entrance])
            end = _take_neighbour(rows, u, sets, wide(_ENDS), last)
            if end >= 0:
                while length:
                    previous[end] = UNUSED if u == end else u
                    length -= 1
                    end, u = wide(trail[length]), source
                    if length:
                        entrance = wide(trail[length - 1])
                        u = entrance if previous[entrance] < 0 else wide(previous[entrance])
                previous[end] = source
                paths += 1
                continue
        step, layer = -1, _FIRST_LAYER + length
        if length < depth:
            step = _take_neighbour(rows, u, sets, layer, last)
            if step < 0 and sets[layer, u >> 6] & bit(u):
                sets[layer, u >> 6] ^= bit(u)
                step = u
        if step >= 0:
            trail[length] = step
            length, last = length + 1, step >> 6
        elif length:
            length -= 1
        else:
            break
    return paths
