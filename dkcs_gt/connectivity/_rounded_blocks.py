"""Cohesive blocks by edges, for weights that do not fit one grid.

The light levels are found first, with the heavy weights capped so that the grid is fine. The blocks that
reach the cap are then taken apart on a coarser grid, and so on up. Ordinary weights need one grid.
"""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core._adjacency import Adjacency
from ..core._cut_grids import CutGrids, capped
from ..core._network import Network
from ..core._types import Floats, Integers
from ..core._weights import NOISE, TOLERANCE
from ._blocks import hierarchy
from ._hierarchy import Hierarchy, arranged
from ._kinds import EDGE

_LEAST_SPAN = 1000  # each grid covers levels that differ by at least this factor


@dataclass
class _Forest:
    """Blocks as they are found, each with bounds on its cohesion, and the deepest block at each vertex."""

    owner: Integers
    parent: list[int] = field(default_factory=list)
    least: list[float] = field(default_factory=list)
    most: list[float] = field(default_factory=list)


def rounded_hierarchy(network: Network) -> tuple[Hierarchy, Floats, Floats]:
    """The blocks, whose ``cohesion`` entries are positions in the two arrays: the cohesions and the weights.

    Each cohesion is the block's own or a hair under it. A block whose cohesion is within the rounding of
    its parent's is left out.
    """
    assert network.original is not None
    graph, grids = network.original, network.cut_grids
    forest = _Forest(np.full(graph.size, -1))
    for cap in _caps(network):
        graph = _add_levels(forest, graph, grids, cap)
    parent, owner = np.array(forest.parent, np.int64), forest.owner
    low, high, bits = network.original.edges()
    home = _common_ancestors(parent, owner[low], owner[high])
    held = np.flatnonzero(owner >= 0).astype(np.int32)
    totals: Any = np.column_stack(
        [np.bincount(at, by, len(parent)) for at, by in ((owner[held], None), (home, None), (home, bits.view(float)))]
    )
    for block in reversed(range(len(parent))):
        if parent[block] >= 0:
            totals[parent[block]] += totals[block]
    weight_rank = np.unique(totals[:, 2], return_inverse=True)[1]
    rows = np.column_stack((np.arange(len(parent)), parent, totals[:, :2].astype(np.int64), weight_rank))
    return arranged(len(owner), rows, owner[held], held), np.array(forest.least), totals[:, 2]


def _caps(network: Network) -> list[float]:
    """Increasing caps, each of whose grids is fine enough for every level above a tenth of the cap before."""
    grids, caps = network.cut_grids, [math.inf]
    while True:
        grid = grids.capped(min(caps[0], grids.heaviest))[1]
        level = 10.0 ** math.floor(math.log10(min(caps[0], grids.heaviest))) / _LEAST_SPAN
        while level > grids.lightest and grids.error(grid, level / 10) <= TOLERANCE:
            level /= 10
        if level <= grids.lightest:
            return caps
        caps.insert(0, 10 * level)


def _add_levels(forest: _Forest, graph: Adjacency, grids: CutGrids, cap: float) -> Adjacency:
    """Add the blocks whose cohesion is under a tenth of ``cap``. Return the edges within the other blocks."""
    if graph.num_edges == 0:
        return graph
    units, grid = capped(graph, cap)
    tree = hierarchy(units, EDGE)
    most = np.array([float(cohesion * grid.unit) for cohesion in tree.cohesion.tolist()])
    least = np.maximum(most - grids.added(grid, most), np.maximum(most / (1 + grid.added_share), grids.lightest))
    place: list[int] = []  # each block's position in the forest
    pending: list[int] = []  # its highest ancestor that is left for a coarser grid, or -1
    group = np.full(graph.size, -1)
    for at, parent in enumerate(tree.parent.tolist()):
        above = place[parent] if parent >= 0 else int(forest.owner[tree.vertices(at)[0]])
        pending.append(-1 if most[at] < cap / 10 else pending[parent] if parent >= 0 and pending[parent] >= 0 else at)
        if pending[at] < 0 and (above < 0 or least[at] > forest.most[above] * (1 + 4 * NOISE)):
            forest.parent.append(above)
            forest.least.append(least[at])
            forest.most.append(most[at])
            above = len(forest.parent) - 1
        place.append(above)
        own = tree.own_vertices(at)
        forest.owner[own], group[own] = above, pending[at]
    low, high, bits = graph.edges()
    inside = (group[low] == group[high]) & (group[low] >= 0)
    rest = Adjacency.from_edges(graph.size, np.column_stack((low, high))[inside].astype(np.int64), bits[inside])
    assert rest is not None
    return rest


def _common_ancestors(parent: Integers, one: Integers, other: Integers) -> Integers:
    """The deepest block that holds both of each pair, by jumps of powers of two."""
    jumps = [np.where(parent < 0, np.arange(len(parent)), parent)]
    depth = (parent >= 0).astype(np.int64)
    while depth[jumps[-1]].any():
        depth = depth + depth[jumps[-1]]
        jumps.append(jumps[-1][jumps[-1]])
    one, other = np.where(depth[one] >= depth[other], (one, other), (other, one))
    for jump in reversed(jumps):
        one = np.where(depth[jump[one]] >= depth[other], jump[one], one)
    for jump in reversed(jumps):
        apart = jump[one] != jump[other]
        one, other = np.where(apart, jump[one], one), np.where(apart, jump[other], other)
    return np.where(one == other, one, jumps[0][one])
