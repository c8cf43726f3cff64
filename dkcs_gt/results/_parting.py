"""Among the minimum separators of a subgraph, one that parts two of its more cohesive groups."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ..connectivity._kinds import VERTEX
from ..core._adjacency import Adjacency
from ..core._types import Integers, Mask, Vertices
from ._region import Region, read_only
from ._witness import Separator

_MOST_GROUPS = 5  # the largest, of which each pair costs a flow


def parting_separator(region: Region) -> Separator | None:
    """The region's minimum separator, or another of its size that leaves a larger smaller side.

    With κ the connectivity, no κ vertices can split a (κ + 1)-connected subgraph. The maximal ones, which are a
    block's children, are therefore the groups to look between. Two of them are parted by κ vertices exactly if
    no more than κ disjoint paths join them (Menger's theorem).
    """
    found, graph = region.separator, region.part
    if found is None or found.size == 0 or 2 * len(found.sides[0]) + found.size >= graph.size - 1:
        return found
    pieces = VERTEX.maximal_subgraphs(graph, found.size + 1)
    groups = [np.searchsorted(graph.ids, pieces[at].ids) for at in range(min(len(pieces), _MOST_GROUPS))]
    for one, other in combinations(groups, 2):
        between, near = _least_between(graph, one, other)
        sides = sorted((near, ~(near | between)), key=np.count_nonzero)
        if between.sum() == found.size and sides[0].sum() > len(found.sides[0]):
            parts = [np.flatnonzero(part) for part in (between, *sides)]
            indices = [read_only(region.vertices[part]) for part in parts]
            labels = [tuple(region.labels[at] for at in part.tolist()) for part in parts]
            found = Separator(found.size, indices[0], labels[0], (indices[1], indices[2]), (labels[1], labels[2]))
    return found


def _least_between(graph: Adjacency, one: Integers, other: Integers) -> tuple[Mask, Mask]:
    """The fewest vertices that meet every path from one set to the other, and the vertices before them."""
    from scipy.sparse import csr_matrix  # slow to load, and few commands need it
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow

    size = graph.size
    # A vertex v is entered at v and left at size + v, and only the arc between those two can be cut.
    inner, source, sink = np.arange(size), 2 * size, 2 * size + 1
    tails: Sequence[Integers | Vertices] = inner, size + graph.tails(), np.full(len(one), source), size + other
    heads: Sequence[Integers | Vertices] = size + inner, graph.head, one, np.full(len(other), sink)
    ends = np.concatenate(tails).astype(np.int32), np.concatenate(heads).astype(np.int32)
    capacity = csr_matrix((np.where(ends[0] < size, 1, size).astype(np.int32), ends), shape=(sink + 1, sink + 1))
    spare = capacity - maximum_flow(capacity, source, sink).flow
    reached = np.zeros(sink + 1, np.bool_)
    reached[breadth_first_order(spare > 0, source, return_predecessors=False)] = True
    entered, left = reached[:size], reached[size:source]
    return entered & ~left, left
