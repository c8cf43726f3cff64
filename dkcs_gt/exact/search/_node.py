"""A node of the search: the k-connected sets that hold some vertices and avoid others."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from ...core._adjacency import Adjacency, degrees, weight_of
from ...core._jit import kernel
from ...core._types import Integers, Mask, Vertices
from .._incumbent import Candidate, Incumbent
from ..small._few import FEW
from ._covers import Covers
from ._model import Cutset, Model, Rows, among
from ._products import product_rows
from ._relaxation import Point
from ._trail import Trail

Pair = tuple[int, int]

_MANY_COVERS = 50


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
    covers: Covers = field(default_factory=Covers)
    depth: int = 0
    trail: Trail = field(default_factory=Trail)

    @classmethod
    def first(cls, candidate: Candidate) -> Node:
        ids = candidate.graph.ids
        return cls(candidate.graph, ids, ids[:0], ids[:0], candidate.ceiling, Point.at(np.ones(len(ids), np.bool_)))

    @property
    def hangs_loosely(self) -> bool:
        """Whether connecting the heavy groups is what costs, more than their degrees."""
        return len(self.covers) > _MANY_COVERS

    def fixing(self, inside: Mask | None = None, outside: Mask | None = None) -> Node:
        """The node with more vertices forced or dropped."""
        forced = self.forced if inside is None else np.union1d(self.forced, self.ids[inside])
        dropped = self.dropped if outside is None else np.union1d(self.dropped, self.ids[outside])
        return replace(self, forced=forced, dropped=dropped)

    def rows(self, model: Model) -> Rows:
        """The cut rows, the product rows and the cover rows, in the order of ``point.cut``."""
        rows = model.cut_rows(self.cutsets)
        rows = rows + product_rows(model, self.products, self.point.y) if len(self.products) else rows
        return rows + self.covers.rows(model) if len(self.covers) else rows

    def narrowed(self, incumbent: Incumbent, sifting: bool) -> list[tuple[Node, Model]]:
        """The node on each maximal k-connected subgraph that holds its forced vertices, and one more."""
        graph = left = self.root.restricted(self.ids)
        parts, models = [graph], []
        if len(self.dropped):
            pieces = incumbent.decompose(left := graph.induced(~among(graph, self.dropped)))
            pieces = incumbent.sifted(pieces, 1) if sifting and len(self.forced) <= FEW else pieces
            parts = [pieces[index] for ceiling, index in pieces.by_bound() if ceiling > incumbent.density]
        for part in parts:
            forced = among(part, self.forced)
            if forced.sum() == len(self.forced):
                model = Model(incumbent.problem, part, forced)
                _force_needed(part.start, part.head, model.arc_capacity, model.k, model.forced)
                if not forced.all() and incumbent.problem.admits(int(forced.sum())):
                    models.append(model)
        found = []
        for model, trail in zip(models, self.trail.narrowed(left, [model.graph for model in models]), strict=True):
            ids = model.graph.ids
            point = self.point.restricted(graph, among(graph, ids)).with_edges(model, incumbent.density)
            node = replace(self, ids=ids, forced=ids[model.forced], dropped=ids[:0], point=point, trail=trail)
            found.append((node, model))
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
