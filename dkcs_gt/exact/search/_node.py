"""A node of the search: the k-connected sets that hold some vertices and avoid others."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from ...core._adjacency import Adjacency, degrees, weight_of
from ...core._jit import kernel
from ...core._types import Integers, Mask, Vertices
from .._incumbent import Candidate, Incumbent
from ._model import Cutset, Model, Rows, among
from ._products import product_rows
from ._relaxation import Point

Pair = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Node:
    """The sets within ``ids`` − ``dropped`` that hold ``forced``. None is denser than ``ceiling``.

    ``root`` restricted to ``ids`` is k-connected and has been considered, and ``point`` belongs to it.
    ``pairs`` are vertices between which small cuts have been found.
    """

    root: Adjacency
    ids: Vertices
    forced: Vertices
    dropped: Vertices
    ceiling: Fraction
    point: Point
    cutsets: tuple[Cutset, ...] = ()
    pairs: tuple[Pair, ...] = ()
    products: Vertices = field(default_factory=lambda: np.empty((0, 2), np.int32))
    depth: int = 0

    @classmethod
    def first(cls, candidate: Candidate) -> Node:
        ids = candidate.graph.ids
        return cls(candidate.graph, ids, ids[:0], ids[:0], candidate.ceiling, Point.at(np.ones(len(ids), np.bool_)))

    def fixing(self, inside: Mask | None = None, outside: Mask | None = None) -> Node:
        """The node with more vertices forced or dropped."""
        forced = self.forced if inside is None else np.union1d(self.forced, self.ids[inside])
        dropped = self.dropped if outside is None else np.union1d(self.dropped, self.ids[outside])
        return replace(self, forced=forced, dropped=dropped)

    def rows(self, model: Model) -> Rows:
        """The cut rows and then the product rows, in the order of ``point.cut``."""
        cuts = model.cut_rows(self.cutsets)
        return cuts + product_rows(model, self.products, self.point.y) if len(self.products) else cuts

    def narrowed(self, incumbent: Incumbent) -> list[tuple[Node, Model]]:
        """The node on each maximal k-connected subgraph that holds its forced vertices, and one more."""
        graph = self.root.restricted(self.ids)
        parts: Iterable[Adjacency] = [graph]
        if len(self.dropped):
            pieces = incumbent.decompose(graph.induced(~among(graph, self.dropped)))
            parts = (pieces[index] for ceiling, index in pieces.by_bound() if ceiling > incumbent.density)
        found = []
        for part in parts:
            forced = among(part, self.forced)
            if forced.sum() < len(self.forced):
                continue
            _force_needed(part.start, part.head, incumbent.kind.capacities(part).weight, incumbent.k, forced)
            if not forced.all() and incumbent.admits(int(forced.sum())):
                model = Model(part, incumbent.kind, incumbent.k, forced)
                point = self.point.restricted(graph, among(graph, part.ids)).with_edges(model, incumbent.density)
                narrow = replace(self, ids=part.ids, forced=part.ids[forced], dropped=self.ids[:0], point=point)
                found.append((narrow, model))
        return found


@kernel
def _force_needed(start: Integers, head: Vertices, capacity: Integers, k: int, forced: Mask) -> None:
    """Force each vertex without which a forced neighbour would have a degree under ``k``."""
    degree = degrees(start, capacity)
    stack = [np.int32(v) for v in range(len(forced)) if forced[v]]
    while stack:
        v = stack.pop()
        for arc in range(start[v], start[v + 1]):
            if not forced[head[arc]] and degree[v] - weight_of(capacity, arc) < k:
                forced[head[arc]] = True
                stack.append(head[arc])
