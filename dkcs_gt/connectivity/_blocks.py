"""Cohesive blocks: the maximal k-connected subgraphs for every k, which nest in a forest."""

import numpy as np

from ..core._adjacency import Adjacency
from ..core._jit import kernel
from ..core._order import peeling_order
from ..core._types import Integers, Mask, Vertices
from ._edge_blocks import edge_hierarchy
from ._hierarchy import Hierarchy, arranged
from ._kinds import Kind
from ._pieces import decompose_each
from ._weighted_blocks import weighted_hierarchy

__all__ = ["Hierarchy", "hierarchy"]


def hierarchy(graph: Adjacency, kind: Kind) -> Hierarchy:
    """Every vertex set that is a maximal k-connected subgraph for some k of at least 1."""
    graph = Adjacency(graph.start, graph.head, graph.weight)  # its ids are now its own positions
    if kind.by_vertex:
        return _vertex_hierarchy(graph)
    return weighted_hierarchy(graph) if len(graph.weight) else edge_hierarchy(graph)


def _vertex_hierarchy(graph: Adjacency) -> Hierarchy:
    """The children of a block of cohesion c are its maximal (c + 1)-connected subgraphs.

    No chain is deeper than the degeneracy. All blocks of one depth are decomposed together.
    The graph itself stands first, as block -1 of cohesion 0.
    """
    num_vertices, core_number = graph.size, peeling_order(graph.unweighted()).core_numbers()
    members, bounds = graph.ids, np.array([0, graph.size])
    blocks, cohesion = np.array([-1]), np.array([0])
    rows, owner, own = [], [], []
    while len(blocks):
        place = np.repeat(np.arange(len(blocks)), np.diff(bounds))
        able = core_number[graph.ids[members]] > cohesion[place]
        able_bounds = np.concatenate(([0], able.cumsum()))[bounds]
        children = decompose_each(graph, True, members[able], able_bounds, cohesion + 1, measuring=True)
        by_parent = np.argsort(children.origin, kind="stable")
        inner, inner_bounds = children.listed(by_parent)
        origin = children.origin[by_parent]
        if blocks[0] >= 0:
            left = _left_over(graph.size, members, bounds, inner, inner_bounds, origin)
            owner.append(blocks[place[left]])
            own.append(graph.ids[members[left]])

        cohesion = children.connectivity[by_parent]
        figures = (column[by_parent] for column in (children.size, children.num_edges, children.weight))
        rows.append(np.column_stack((cohesion, blocks[origin], *figures)))
        blocks = blocks[-1] + 1 + np.arange(len(children))
        members, bounds = inner, inner_bounds
        if 2 * len(members) < graph.size:  # the arcs to vertices that are done with need not be passed over again
            kept = np.zeros(graph.size, np.bool_)
            kept[members] = True
            graph, members = graph.induced(kept), (kept.cumsum(dtype=np.int32) - 1)[members]
    empty = np.empty(0, np.int32)
    return arranged(num_vertices, np.concatenate(rows), np.concatenate([blocks, *owner]), np.concatenate([empty, *own]))


@kernel
def _left_over(
    size: int, members: Vertices, bounds: Integers, inner: Vertices, inner_bounds: Integers, origin: Integers
) -> Mask:
    """Which members of each set are in none of the inner sets that came from it. ``origin`` is sorted."""
    covered_in = np.full(size, -1, np.int64)
    left = np.empty(len(members), np.bool_)
    child = 0
    for block in range(len(bounds) - 1):
        while child < len(origin) and origin[child] == block:
            for at in range(inner_bounds[child], inner_bounds[child + 1]):
                covered_in[inner[at]] = block
            child += 1
        for at in range(bounds[block], bounds[block + 1]):
            left[at] = covered_in[members[at]] != block
    return left
