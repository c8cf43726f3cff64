"""The best k-connected subgraph so far, and the stages that need only flows: bounds and reductions."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..connectivity._kinds import Kind
from ..connectivity._pieces import Pieces
from ..core._adjacency import Adjacency
from ..core._cores import core
from ..density._goldberg import densest_above, greatest_surplus


@dataclass(frozen=True)
class Candidate:
    """A k-connected subgraph, and a density that none of its k-connected subgraphs exceeds."""

    graph: Adjacency
    ceiling: Fraction


class Incumbent:
    """Holds the densest k-connected subgraph that it has been offered."""

    def __init__(self, kind: Kind, k: int, first: Adjacency, changed: Callable[[], None] = lambda: None) -> None:
        self.kind, self.k, self.best, self.density = kind, k, first, first.density
        self._changed = changed

    def offer(self, connected: Adjacency) -> None:
        """Consider a subgraph that is known to be k-connected."""
        if connected.density > self.density:
            self.best, self.density = connected, connected.density
            self._changed()

    def decompose(self, graph: Adjacency) -> Pieces:
        """The maximal k-connected subgraphs of ``graph``, each of which is considered."""
        pieces = self.kind.maximal_subgraphs(graph, self.k)
        if pieces and (pieces.weight / pieces.size).max() >= float(self.density) * (1 - 1e-12):
            self.offer(pieces.densest())
        return pieces

    def consider(self, graph: Adjacency) -> None:
        """Look for a denser k-connected subgraph within any set."""
        for _ in self.bounded(self.decompose(graph)):
            pass

    def bounded(self, pieces: Pieces) -> Iterator[Candidate]:
        """Stage 1: the pieces whose densest subgraph leaves room for an improvement.

        The maximal k-connected subgraphs of that densest subgraph, and so on down, are considered.
        """
        for candidate, dense in self._densest_in(pieces):
            below = [dense] if dense.size < candidate.size else []
            while below:
                parts = self.decompose(below.pop())
                below += [inner for part, inner in self._densest_in(parts) if inner.size < part.size]
            if dense.density > self.density:
                yield Candidate(candidate, dense.density)

    def reduced(self, candidate: Candidate) -> list[Candidate]:
        """Stage 2: the parts of a candidate that can hold a denser subgraph.

        Let Δ be the maximum of w(S) − d·|S|. If S is denser than d, then w(S − v) − d·|S − v| ≤ Δ
        gives each of its vertices a weighted degree above d − Δ.
        """
        waiting, reduced = [candidate], []
        while waiting:
            part = waiting.pop()
            if part.ceiling <= self.density:
                continue
            least = math.floor(self.density - greatest_surplus(part.graph, self.density)) + 1
            rest = core(part.graph, max(least, 0))
            if rest.size == part.graph.size:
                reduced.append(part)
            else:
                waiting += self.bounded(self.decompose(rest))
        return reduced

    def _densest_in(self, pieces: Pieces) -> Iterator[tuple[Adjacency, Adjacency]]:
        for ceiling, index in pieces.by_bound():
            if ceiling <= self.density:
                break
            piece = pieces[index]
            dense = densest_above(piece, self.density)
            if dense is not None:
                yield piece, dense
