"""One question for the exact solver, in the caller's own weights."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..connectivity._kinds import Kind
from ..connectivity._pieces import Pieces
from ..core._adjacency import Adjacency
from ..core._network import Network


@dataclass(frozen=True)
class Problem:
    """The densest k-connected subgraph of at most ``max_size`` vertices.

    Attributes:
        k: in vertices, or in units of the network's grid.
        cut_weight: the caller's own k, where edges count and the grid is rounded.
        deadline: on :func:`~dkcs_gt.core._jit.clock`. It only sizes CBC's turns and the rounds of modules.
    """

    network: Network
    kind: Kind
    k: int
    cut_weight: Fraction | None = None
    max_size: int | None = None
    deadline: float = math.inf

    def pieces(self, graph: Adjacency) -> Pieces:
        """The maximal k-connected subgraphs of a part of the network."""
        if self.cut_weight is None:
            return self.kind.maximal_subgraphs(graph, self.k)
        cuts, units = self._cuts
        return _reweighted(self.kind.maximal_subgraphs(cuts.induced(graph.ids), units), self.network.adjacency)

    @cached_property
    def _cuts(self) -> tuple[Adjacency, int]:
        assert self.cut_weight is not None
        return self.network.for_cuts(self.cut_weight)


def _reweighted(pieces: Pieces, whole: Adjacency) -> Pieces:
    """Disjoint pieces, with the weights that they have in ``whole``."""
    if not pieces:
        return pieces
    graph = whole.induced(pieces.graph.ids)
    piece = np.full(graph.size, -1)
    starts = np.cumsum(pieces.size) - pieces.size
    members = pieces.members[np.repeat(pieces.first - starts, pieces.size) + np.arange(pieces.size.sum())]
    piece[members] = np.repeat(np.arange(len(pieces)), pieces.size)
    inside = graph.arc_weights() * (piece[graph.tails()] == piece[graph.head])
    degree = np.diff(np.append(0, inside.cumsum())[graph.start])[members]
    weight, widest = np.add.reduceat(degree, starts) // 2, np.maximum.reduceat(degree, starts)
    return replace(pieces, graph=graph, weight=weight, max_degree=widest)
