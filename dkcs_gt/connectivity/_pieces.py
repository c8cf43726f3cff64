"""All maximal k-connected subgraphs, by splitting along small cuts until none is left.

Invariant: every k-connected subgraph lies in exactly one waiting or finished piece. A cut under k
cannot part it, and two pieces share fewer than k vertices (for edge connectivity, none).
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..core._adjacency import Adjacency, degrees, induce, weigh_each
from ..core._cores import core_mask
from ..core._jit import kernel
from ..core._stop import check_stop, stop_flag
from ..core._types import Bytes, Integers, Mask, Vertices, wide
from ._marks import GONE, NEAR_SIDE, UNMARKED
from ._sweep import sweep

_PLAIN_PASSES = 3  # a piece that needs more is coming apart a little at a time
_COLUMNS = "first", "size", "num_edges", "weight", "max_degree", "origin", "connectivity"  # of the kernel's rows


@dataclass(frozen=True)
class Pieces:
    """Vertex sets of ``graph``, largest first. There may be millions, so they are held in flat arrays."""

    graph: Adjacency
    members: Vertices
    first: Integers
    size: Integers
    num_edges: Integers
    weight: Integers
    max_degree: Integers
    origin: Integers  # the set in which each was found
    connectivity: Integers  # exact if it was measured, and otherwise a lower bound

    @classmethod
    def whole(cls, connected: Adjacency) -> "Pieces":
        """A k-connected graph as its own one maximal subgraph."""
        figures = {
            "first": 0,
            "size": connected.size,
            "num_edges": connected.num_edges,
            "weight": connected.total_weight,
            "max_degree": connected.degrees().max(),
            "origin": 0,
            "connectivity": 1,
        }
        columns = {name: np.array([value], np.int64) for name, value in figures.items()}
        return cls(connected, np.arange(connected.size, dtype=np.int32), **columns)

    def chosen(self, which: Mask) -> "Pieces":
        return replace(self, **{name: getattr(self, name)[which] for name in _COLUMNS})

    def weighed_in(self, graph: Adjacency) -> "Pieces":
        """The same sets, with the edges that they have in another graph on the same vertices."""
        num_edges, weight, max_degree = weigh_each(graph, self.members, self.first, self.size)
        return replace(self, graph=graph, num_edges=num_edges, weight=weight, max_degree=max_degree)

    def __len__(self) -> int:
        return len(self.size)

    def __iter__(self) -> Iterator[Adjacency]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Adjacency:
        return self.graph.induced(self.vertices(index))

    def vertices(self, index: int) -> Vertices:
        return self.members[self.first[index] : self.first[index] + self.size[index]]

    def listed(self, order: Integers) -> tuple[Vertices, Integers]:
        """The vertices of the pieces, one piece after another in this order, and where each begins."""
        size = self.size[order]
        bounds = np.concatenate(([0], size.cumsum()))
        return self.members[np.repeat(self.first[order] - bounds[:-1], size) + np.arange(bounds[-1])], bounds

    def density(self, index: int) -> Fraction:
        return Fraction(int(self.weight[index]), int(self.size[index]))

    def densest(self) -> Adjacency:
        """The densest piece; of equals, the first."""
        rough = self.weight / self.size
        close = np.flatnonzero(rough >= rough.max() * (1 - 1e-12))
        if len(close) == 1:
            return self[int(close[0])]
        distinct = np.unique(np.column_stack((self.weight, self.size))[close], axis=0, return_index=True)[1]
        return self[max(np.sort(close[distinct]).tolist(), key=self.density)]

    def by_bound(self) -> Iterator[tuple[Fraction, int]]:
        """Each index with a bound on the density of that piece's subgraphs, highest bound first."""
        for index in np.argsort(-self.max_degree, kind="stable").tolist():
            yield Fraction(int(self.max_degree[index]), 2), index

    def union(self) -> Adjacency:
        covered = np.zeros(self.graph.size, np.bool_)
        covered[self.members] = True
        return self.graph.induced(covered)


def decompose(graph: Adjacency, by_vertex: bool, k: int) -> Pieces:
    """The maximal k-vertex-connected or k-edge-connected subgraphs, for a whole ``k`` of at least 1."""
    graph = graph.induced(core_mask(graph.start, graph.head, graph.weight[:0] if by_vertex else graph.weight, k))
    everything = np.arange(graph.size, dtype=np.int32)
    return decompose_each(graph, by_vertex, everything, np.array([0, graph.size]), np.array([k]))


def decompose_each(
    graph: Adjacency, by_vertex: bool, members: Vertices, bounds: Integers, ks: Integers, measuring: bool = False
) -> Pieces:
    """Decompose many sets at once: the increasing vertices ``members[bounds[i]:bounds[i + 1]]`` at ``ks[i]``."""
    members, rows = _split(
        graph.start, graph.head, graph.weight, by_vertex, members, bounds, ks, measuring, stop_flag()
    )
    check_stop()
    if len(rows) > 1:
        rows = rows[np.lexsort((members[rows[:, 0] + 1], members[rows[:, 0]], -rows[:, 3], -rows[:, 1]))]
    return Pieces(graph, members, **dict(zip(_COLUMNS, rows.T, strict=True)))


@kernel
def plainly_connected(degree: Integers, by_vertex: bool, weighted: bool, k: int) -> bool:
    """Whether the degrees alone, all at least ``k``, leave no room for a smaller cut."""
    least = _least(degree)
    if by_vertex:
        return 2 * least >= len(degree) + k - 2
    return len(degree) <= 3 or (not weighted and least >= len(degree) // 2)


@kernel
def _least(values: Integers) -> int:
    least = values[0]
    for value in values:
        least = min(least, value)
    return least


@kernel
def _split(
    start: Integers,
    head: Vertices,
    weight: Integers,
    by_vertex: bool,
    members: Vertices,
    bounds: Integers,
    ks: Integers,
    measuring: bool,
    stop: Mask,
) -> tuple[Vertices, Integers]:
    size = len(start) - 1
    slot = np.full(size, -1, np.int32)
    waiting = [(slot[:0], 0, 0) for _ in range(0)]  # a piece, a root to try, and its passes so far
    finished = [(slot[:0], 0, 0, 0, 0, 0) for _ in range(0)]
    random, origin, k = 1, -1, 0
    # For a literal True or 0, numba would compile the sweep a second time.
    splitting, zero = size >= 0, min(size, 0)
    while (waiting or origin + 1 < len(ks)) and not stop[0]:
        if not waiting:
            origin += 1
            k = ks[origin]
            waiting.append((members[bounds[origin] : bounds[origin + 1]], -1, 0))
        piece, root, passes = waiting.pop()
        if len(piece) <= (k if by_vertex else 1):
            continue
        first, heads, weights = (
            (start, head, weight) if len(piece) == size else induce(start, head, weight, piece, slot)
        )
        capacity = weights[:0] if by_vertex else weights
        kept = core_mask(first, heads, capacity, k)
        rest = _without(piece, kept.view(np.int8), UNMARKED)
        if len(rest) < len(piece):
            waiting.append((rest, root, passes))
            continue

        degree = degrees(first, capacity)
        if not plainly_connected(degree, by_vertex, len(capacity) > 0, k):
            # A random root is likely to be in the largest part. Where it was not, the vertex that
            # failed is tried next, since it may be the hub that holds many parts together.
            random = random * 48271 % 2147483647
            hinted = root >= 0 and _position(piece, root) >= 0
            root = _position(piece, root) if hinted else heads[random % len(heads)]
            reach = 1 << min(passes, 20) if passes >= _PLAIN_PASSES else 0
            value, witness, state, parts = sweep(
                first, heads, capacity, by_vertex, k, root, splitting, reach, zero, stop
            )
            if parts:
                waiting.append((_without(piece, state, GONE), -1, passes + 1))
                for part in parts:
                    hint = piece[part[0]] if not hinted and 8 * len(part) > 7 * len(piece) else -1
                    waiting.append((_sorted(piece, part), wide(hint), passes if 2 * len(part) > len(piece) else 0))
                continue
            if value < k:
                waiting.append((_without(piece, witness, NEAR_SIDE), -1, passes))
                waiting.append((_without(piece, witness, UNMARKED), -1, passes))
                continue
        value = k
        if measuring:
            value = _least(degree)
            if value > k and not plainly_connected(degree, by_vertex, len(capacity) > 0, value):
                root = wide(heads[0])
                value = sweep(first, heads, capacity, by_vertex, value, root, not splitting, zero, k, stop)[0]
        total = widest = 0
        for weighted_degree in degrees(first, weights):
            total += weighted_degree
            widest = max(widest, weighted_degree)
        finished.append((piece, len(heads) // 2, total // 2, widest, origin, value))
    return _flattened(finished)


@kernel
def _without(piece: Vertices, value: Bytes, unwanted: np.int8) -> Vertices:
    chosen = np.empty(len(piece), np.int32)
    count = 0
    for at in range(len(piece)):
        chosen[count] = piece[at]
        count += value[at] != unwanted
    return chosen[:count]


@kernel
def _position(piece: Vertices, vertex: int) -> int:
    for at in range(len(piece)):
        if piece[at] == vertex:
            return at
    return -1


@kernel
def _sorted(piece: Vertices, part: Vertices) -> Vertices:
    """``piece[part]`` in increasing order. A Shell sort, as numba's own sort takes seconds to compile."""
    if 32 * len(part) > len(piece):
        member = np.zeros(len(piece), np.int8)
        for at in part:
            member[at] = 1
        return _without(piece, member, UNMARKED)
    gap = len(part)
    while gap > 1:
        gap = max(gap * 5 // 11, 1)
        for at in range(gap, len(part)):
            value = part[at]
            while at >= gap and part[at - gap] > value:
                part[at] = part[at - gap]
                at -= gap
            part[at] = value
    for at in range(len(part)):
        part[at] = piece[part[at]]
    return part


@kernel
def _flattened(finished: list[tuple[Vertices, int, int, int, int, int]]) -> tuple[Vertices, Integers]:
    rows = np.empty((len(finished), 7), np.int64)
    count = 0
    for at, (piece, edges, total, widest, origin, value) in enumerate(finished):
        for column, entry in enumerate((count, len(piece), edges, total, widest, origin, value)):
            rows[at, column] = entry
        count += len(piece)
    members = np.empty(count, np.int32)
    for at in range(len(finished)):
        for offset, vertex in enumerate(finished[at][0]):
            members[rows[at, 0] + offset] = vertex
    return members, rows
