"""The forest of cohesive blocks, in flat arrays whose size is linear even for a very deep chain."""

from dataclasses import dataclass

import numpy as np

from ..core._types import Integers, Vertices


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """Blocks in depth-first preorder, with siblings largest first, then heaviest first.

    A block stores only its own vertices, those in none of its children. Its descendants follow it
    directly, so all of its vertices are in one stretch of ``_own``.
    """

    cohesion: Integers
    parent: Integers
    size: Integers
    num_edges: Integers
    weight: Integers
    vertex_cohesion: Integers
    _end: Integers  # the position after each block's last descendant
    _own: Vertices
    _own_start: Integers
    _owner: Integers  # the blocks that own each vertex
    _owner_start: Integers

    def __len__(self) -> int:
        return len(self.cohesion)

    def vertices(self, index: int) -> Vertices:
        """A block's vertices, in increasing order."""
        listed = self._own[self._own_start[:-1][index] : self._own_start[self._end[index]]]
        return np.sort(listed) if len(listed) == self.size[index] else np.unique(listed)

    def own_vertices(self, index: int) -> Vertices:
        """A block's vertices that are in none of its children, in increasing order."""
        return self._own[self._own_start[:-1][index] : self._own_start[1:][index]]

    def holding(self, vertex: int) -> Integers:
        """The positions of all blocks that hold a vertex, in increasing order."""
        found: set[int] = set()
        for block in self._owner[self._owner_start[vertex] : self._owner_start[vertex + 1]].tolist():
            while block >= 0 and block not in found:
                found.add(block)
                block = self.parent.item(block)
        return np.array(sorted(found), np.int64)


def arranged(num_vertices: int, rows: Integers, owner: Integers, own: Vertices) -> Hierarchy:
    """Put blocks in order.

    Each row is a block's cohesion, parent, size, number of edges and weight.
    Block ``owner[i]`` owns vertex ``own[i]``.
    """
    cohesion, parent, size, num_edges, weight = rows.T
    by_vertex = np.argsort(own, kind="stable")
    owner, own = owner[by_vertex], own[by_vertex]
    lowest = np.full(len(rows), num_vertices, np.int32)
    np.minimum.at(lowest, owner, own)

    # The last entry of each list stands for the parent of the roots, which is -1.
    above, span, least = parent.tolist(), [1] * (len(rows) + 1), [*lowest.tolist(), 0]
    for block in np.argsort(size).tolist():  # a parent is larger than its children
        span[above[block]] += span[block]
        least[above[block]] = min(least[above[block]], least[block])
    place, taken = [-1] * len(span), [1] * len(span)
    for block in np.lexsort((least[:-1], -weight, -size)).tolist():
        place[block] = place[above[block]] + taken[above[block]]
        taken[above[block]] += span[block]

    position: Integers = np.array(place, np.int64)
    order = np.argsort(position[:-1])
    vertex_cohesion = np.zeros(num_vertices, np.int64)
    np.maximum.at(vertex_cohesion, own, cohesion[owner])
    owner = position[owner]
    return Hierarchy(
        cohesion=cohesion[order],
        parent=position[parent[order]],
        size=size[order],
        num_edges=num_edges[order],
        weight=weight[order],
        vertex_cohesion=vertex_cohesion,
        _end=(position + np.array(span, np.int64))[order],
        _own=own[np.argsort(owner, kind="stable")],
        _own_start=_starts(owner, len(rows)),
        _owner=owner,
        _owner_start=_starts(own, num_vertices),
    )


def _starts(keys: Integers | Vertices, count: int) -> Integers:
    """Where each of ``count`` keys begins once they are sorted, and where the last one ends."""
    return np.concatenate(([0], np.bincount(keys, minlength=count).cumsum()))
