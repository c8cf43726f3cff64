"""Cohesive blocks by edges, for weights that do not fit one grid.

The light levels are found first, with the heavy weights capped so that the grid is fine. The blocks that
reach the cap are then taken apart on a coarser grid, and so on up. Ordinary weights need one grid.

A grid serves many levels, so it can hide a block whose cohesion is close to its parent's. Each block is therefore
looked at again, with its children contracted, in units that are a share of its own cohesion.
"""

import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core._adjacency import Adjacency
from ..core._cut_grids import CutGrids, capped
from ..core._network import Network
from ..core._types import Floats, Integers, Vertices
from ..core._weights import CAPACITY, NEGLIGIBLE, NOISE, TOLERANCE
from ._blocks import hierarchy
from ._hierarchy import Hierarchy, arranged
from ._kinds import EDGE

_LEAST_SPAN = 1000  # each grid covers levels that differ by at least this factor
_FINEST = 2**52  # units in a cohesion; a float has no more
_FEW_EDGES = 32  # blocks are looked at together up to this many edges, which still allows the finest units
_MOST_BATCHES = 200


@dataclass
class _Forest:
    """Blocks as they are found, each with bounds on its cohesion, and the deepest block at each vertex.

    ``most`` also covers the sets that were merged into a block.
    """

    owner: Integers
    parent: list[int] = field(default_factory=list)
    least: list[float] = field(default_factory=list)
    most: list[float] = field(default_factory=list)

    def add(self, above: int, least: float, most: float) -> int:
        """The position of a new block within ``above``, or ``above`` itself if the set may be no more cohesive."""
        if above >= 0 and least <= self.most[above] * (1 + 4 * NOISE):
            self.most[above] = max(self.most[above], most)
            return above
        self.parent.append(above)
        self.least.append(least)
        self.most.append(most)
        return len(self.parent) - 1

    def meetings(self, low: Vertices, high: Vertices) -> tuple[Integers, Integers, Integers]:
        """The deepest block that holds each edge, and the child or own vertex of that block at each end.

        Here vertices keep their numbers, and the blocks' follow.
        """
        size, parent = len(self.owner), np.append(self.owner, np.array(self.parent, np.int64))
        one, other = _last_apart(np.where(parent < 0, -1, parent + size), low, high)
        return parent[one], one, other


def rounded_hierarchy(network: Network) -> tuple[Hierarchy, Floats, Floats]:
    """The blocks, whose ``cohesion`` entries are positions in the two arrays: the cohesions and the weights.

    Each cohesion is the block's own or a hair under it.
    """
    assert network.original is not None
    graph, grids = network.original, network.cut_grids
    forest = _Forest(np.full(graph.size, -1))
    for cap in _caps(network):
        graph = _add_levels(forest, graph, grids, cap)
    low, high, bits = network.original.edges()
    count, (home, one, other) = len(forest.parent), forest.meetings(low, high)
    _add_close_levels(forest, home, np.column_stack((one, other)), bits.view(np.float64))
    if len(forest.parent) > count:
        home = forest.meetings(low, high)[0]
    parent, owner = np.array(forest.parent, np.int64), forest.owner
    held = np.flatnonzero(owner >= 0).astype(np.int32)
    totals: Any = np.column_stack(
        [np.bincount(at, by, len(parent)) for at, by in ((owner[held], None), (home, None), (home, bits.view(float)))]
    )
    for block in np.argsort(forest.least)[::-1].tolist():  # children first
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
        place.append(forest.add(above, least[at], most[at]) if pending[at] < 0 else above)
        own = tree.own_vertices(at)
        forest.owner[own], group[own] = place[at], pending[at]
    low, high, bits = graph.edges()
    inside = (group[low] == group[high]) & (group[low] >= 0)
    rest = Adjacency.from_edges(graph.size, np.column_stack((low, high))[inside].astype(np.int64), bits[inside])
    assert rest is not None
    return rest


def _add_close_levels(forest: _Forest, home: Integers, ends: Integers, weights: Floats) -> None:
    """Add the blocks that lie between a block and its children. They need three of those, or of its own vertices."""
    parts = np.bincount(np.append(forest.owner, np.array(forest.parent, np.int64)) + 1)[1:]
    edges = np.flatnonzero(parts[home] >= 3)
    edges = edges[np.argsort(home[edges], kind="stable")]
    first = np.flatnonzero(np.diff(home[edges], prepend=-1))
    batch = first // max(_FEW_EDGES, len(edges) // _MOST_BATCHES)
    doubt = 0.0
    for some in np.split(edges, first[np.flatnonzero(np.diff(batch)) + 1]) if len(edges) else ():
        doubt = max(doubt, _look_closely(forest, home[some], ends[some], weights[some]))
    if doubt > NEGLIGIBLE:
        text = f"rounding the weights merged blocks whose cohesions may differ, by at most {doubt:.0e} of their size"
        warnings.warn(text, stacklevel=2)


def _look_closely(forest: _Forest, home: Integers, ends: Integers, weights: Floats) -> float:
    """Take some blocks apart side by side. Return by what share a set that stays merged may be more cohesive."""
    blocks, which, num_edges = np.unique(home, return_inverse=True, return_counts=True)
    level = np.array([forest.most[block] for block in blocks.tolist()])
    with np.errstate(over="ignore"):
        shares = np.minimum(weights / level[which], 2)  # no level here is above 1
    scale = min(_FINEST, int(CAPACITY / 2 / (shares.sum() + 1)))
    error = np.minimum(num_edges, np.searchsorted(np.sort(shares).cumsum(), 2) + 1)  # a unit for each edge of a cut
    nodes, places = np.unique(ends.ravel(), return_inverse=True)
    low, high = np.sort(places.reshape(-1, 2)).T
    pairs, pair = np.unique(low * len(nodes) + high, return_inverse=True)
    units, origin = np.zeros(len(pairs), np.int64), np.empty(len(nodes), np.int64)
    np.add.at(units, pair, np.maximum(np.ceil(shares * scale), 1).astype(np.int64))
    origin[low] = origin[high] = which
    graph = Adjacency.from_edges(len(nodes), np.column_stack(np.divmod(pairs, len(nodes))), units)
    assert graph is not None
    tree, size, doubt = hierarchy(graph, EDGE), len(forest.owner), 0.0
    place: list[int] = []
    for at, (parent, cohesion) in enumerate(zip(tree.parent.tolist(), tree.cohesion.tolist(), strict=True)):
        mine = origin[tree.vertices(at)[0]]
        least, most = (float(level[mine] * (value / scale)) for value in (cohesion - error[mine], cohesion))
        if parent < 0:
            place.append(block := int(blocks[mine]))
            forest.least[block], forest.most[block] = max(forest.least[block], least * (1 - NOISE)), most
            continue
        place.append(block := forest.add(place[parent], least * (1 - NOISE), most))
        if block == place[parent]:
            doubt = max(doubt, most / forest.least[block] - 1)
        for node in nodes[tree.own_vertices(at)].tolist():
            if node < size:
                forest.owner[node] = block
            else:
                forest.parent[node - size] = block
    return doubt


def _last_apart(parent: Integers, one: Any, other: Any) -> tuple[Integers, Integers]:
    """For each pair of leaves, their highest ancestors that still differ, by jumps of powers of two."""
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
    return one, other
