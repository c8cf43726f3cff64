"""Stage 3: branch and bound on single vertices.

Invariant: every k-connected set that is denser than the incumbent lies within the graph of some open
node, and holds that node's forced vertices.
"""

import heapq
import itertools
import math
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
import os
import numpy as np

from ..core._adjacency import Adjacency
from ..core._cores import core_mask
from ..core._types import Mask, Vertices
from ._anneal import anneal
from ._certificate import Certificate
from ._incumbent import Candidate, Incumbent
from ._model import Divide, Model, among
from ._relaxation import Point, advance, objective
from ._separation import broken_divides, far_pair

P = lambda n, v: float(os.environ.get(n, v))
_STEPS = int(P("STEPS", 40))
_ROUNDS = int(P("ROUNDS", 8))
_CONV = P("CONV", 0.5)
_BR = P("BR", 0)
DEBUG = P("DEBUG", 0)
_SUPPORT = 0.01
_MAX_DIVIDES = 60
_NODE_WORK = 60_000  # Python's share of a round, in passes over an edge


@dataclass(frozen=True, eq=False)
class Node:
    """The sets within ``model.graph`` − ``dropped`` that hold ``forced``. ``point`` belongs to ``model``."""

    model: Model
    point: Point
    ceiling: Fraction
    forced: Vertices
    dropped: Vertices
    divides: tuple[Divide, ...] = ()
    pairs: tuple[tuple[int, int], ...] = ()
    depth: int = 0


class Search:
    """Best bound first. :meth:`steps` yields the work done, in passes over an edge, so that runs repeat."""

    def __init__(self, incumbent: Incumbent, candidates: Iterable[Candidate]) -> None:
        self._incumbent = incumbent
        self._open: list[tuple[float, int, Node]] = []
        self._arrivals = itertools.count()
        self._active = Fraction(0)
        self._nodes = self._work = self._annealed = self._tries = 0
        for candidate in candidates:
            graph = candidate.graph
            model = Model(graph, incumbent.kind, incumbent.k, np.zeros(graph.size, np.bool_))
            self._push(
                Node(
                    model,
                    Point.first(model, incumbent.density),
                    candidate.ceiling,
                    graph.ids[:0],
                    graph.ids[:0],
                )
            )

    @property
    def bound(self) -> Fraction:
        top = self._open[0][2].ceiling * (1 + Fraction(1, 2**50)) if self._open else 0
        return max(self._incumbent.density, self._active, top)

    def steps(self) -> Iterator[int]:
        while self._open:
            node = heapq.heappop(self._open)[2]
            self._active = node.ceiling
            if node.ceiling > self._incumbent.density:
                self._nodes += 1
                for work in self._expand(node):
                    self._work += work
                    yield work
            self._active = Fraction(0)

    def _push(self, node: Node) -> None:
        heapq.heappush(self._open, (-float(node.ceiling), -next(self._arrivals), node))

    def _narrowed(self, node: Node) -> list[Node]:
        """The node on each maximal k-connected subgraph that holds its forced vertices."""
        model, incumbent = node.model, self._incumbent
        parts: Iterable[Adjacency] = [model.graph]
        if len(node.dropped):
            pieces = incumbent.decompose(model.graph.induced(~model.members(node.dropped)))
            parts = (pieces[at] for promise, at in pieces.by_promise() if promise > incumbent.density)
        found = []
        for part in parts:
            forced = among(part, node.forced)
            if forced.sum() == len(node.forced) < part.size:
                point = node.point.restricted(model, model.members(part.ids))
                inner = Model(part, model.kind, model.k, forced)
                found.append(replace(node, model=inner, point=point, dropped=node.dropped[:0]))
        return found

    def _expand(self, node: Node) -> Iterator[int]:
        incumbent = self._incumbent
        rounds = since = 0
        stale = True
        previous = math.inf
        while True:
            if stale:
                parts = self._narrowed(node)
                if len(parts) != 1:
                    for part in parts:
                        self._push(part)
                    yield _NODE_WORK
                    return
                node, stale = parts[0], False
                rows = node.model.cut_rows(list(node.divides))
            model, d, graph = node.model, incumbent.density, node.model.graph
            steps = 0 if rounds == 0 and node.depth == 0 else min(int(_STEPS * 1.3**since), 1000)
            point = advance(model, rows, d, node.point, steps) if steps else node.point
            node = replace(node, point=point)
            proof = Certificate(model, rows, d, point)
            yield _NODE_WORK + (steps + 30) * graph.num_edges
            primal = objective(model, d, point)
            if DEBUG > 1 or DEBUG and node.depth == 0:
                print(
                    "  ",
                    node.depth,
                    rounds,
                    graph.size,
                    graph.num_edges,
                    len(node.forced),
                    len(node.divides),
                    round(proof.surplus, 4),
                    round(primal, 4),
                    round(point.balance, 3),
                    float(d),
                    float(proof.ceiling(self._fewest(model))),
                )
            if proof.closed:
                return
            rounds += 1
            since += 1
            inside, outside = proof.implied()
            if (inside & outside).any():
                return
            if inside.any() or outside.any():
                node = replace(node, forced=graph.ids[model.forced | inside], dropped=graph.ids[outside])
                stale = True
            if steps == 0:
                continue
            if node.depth == 0:
                self._active = min(self._active, proof.ceiling(self._fewest(model)))
                node = replace(node, ceiling=self._active)
            settled = primal > (0.9 if node.depth == 0 else _CONV) * proof.surplus
            if not settled and since < (_ROUNDS if node.depth else 16):
                continue
            yield from self._improve(model, point)
            if incumbent.density > d:
                since = 0
                continue
            pairs, fresh = self._separate(node)
            if fresh and rounds < 30 and proof.surplus < 0.95 * previous:
                keep = np.flatnonzero(point.cut > 0)[-_MAX_DIVIDES:]
                cut = np.append(point.cut[keep], np.zeros(len(fresh)))
                divides = (*(node.divides[at] for at in keep), *fresh)
                node = replace(node, divides=divides, pairs=pairs, point=replace(point, cut=cut))
                previous, since, stale = proof.surplus, 0, True
                continue
            break

        node = replace(
            node,
            ceiling=min(node.ceiling, proof.ceiling(self._fewest(model))),
            depth=node.depth + 1,
            pairs=pairs,
        )
        free = ~(model.forced | inside | outside)
        if not free.any():
            self._push(node)
            return
        vertex = self._branching_vertex(node, free)
        if DEBUG:
            print(
                self._nodes,
                "depth",
                node.depth,
                "rounds",
                rounds,
                graph.size,
                graph.num_edges,
                "forced",
                len(node.forced),
                len(node.divides),
                round(proof.surplus, 3),
                round(primal, 3),
                float(d),
                float(node.ceiling),
                point.y[vertex],
            )
        self._push(replace(node, dropped=np.append(node.dropped, graph.ids[vertex])))
        self._push(replace(node, forced=np.append(node.forced, graph.ids[vertex])))

    def _fewest(self, model: Model) -> int:
        """How many vertices a denser k-connected set has at least."""
        heaviest = model.graph.heaviest
        neighbours = model.k if model.kind.by_vertex else -(-model.k // heaviest)
        return max(
            neighbours + 1, math.floor(2 * self._incumbent.density / heaviest) + 2, int(model.forced.sum())
        )

    def _improve(self, model: Model, point: Point) -> Iterator[int]:
        incumbent, graph = self._incumbent, model.graph
        for level in (_SUPPORT, 0.5):
            self._try(graph.induced(point.y > level * point.y.max()))
        while 5 * self._annealed <= self._work:
            work = 600 * graph.num_edges
            self._tries += 1
            self._try(
                graph.induced(
                    anneal(
                        graph, model.kind.by_vertex, model.k, incumbent.density, point.y, self._tries, work
                    )
                )
            )
            self._annealed += work // 3 + _NODE_WORK
            yield work // 3 + _NODE_WORK

    def _try(self, graph: Adjacency) -> None:
        incumbent = self._incumbent
        for _ in incumbent.bounded(incumbent.decompose(graph)):
            pass

    def _separate(self, node: Node) -> tuple[tuple[tuple[int, int], ...], list[Divide]]:
        model, y = node.model, node.point.y
        graph = model.graph
        pairs = [pair for pair in node.pairs if model.members(np.array(pair, np.int32)).sum() == 2]
        support = model.kind.capacities(graph.induced(y > _SUPPORT * y.max()))
        support = support.induced(core_mask(support.start, support.head, support.weight, model.k))
        pair = far_pair(model, y, support)
        if pair is not None and (named := (int(graph.ids[pair[0]]), int(graph.ids[pair[1]]))) not in pairs:
            pairs.append(named)
        pairs = pairs[-4:]
        fresh = [
            divide
            for pair in pairs
            for divide in broken_divides(model, y, *np.searchsorted(graph.ids, pair).tolist())
        ]
        return tuple(pairs), fresh

    def _branching_vertex(self, node: Node, free: Mask) -> int:
        model, y = node.model, node.point.y
        for pair in reversed(node.pairs):
            for vertex in np.searchsorted(model.graph.ids, pair).tolist():
                if free[vertex] and y[vertex] > 0.3:
                    return vertex
        edge = node.point.edge
        load = model.at_ends(edge[:, 1], edge[:, 2])
        x = np.minimum(y[model.low], y[model.high])
        gain = (edge[:, 1] + edge[:, 2]) * x
        stake = model.at_ends(gain, gain)
        if _BR == 0:
            score = stake * (1.001 - y)
        elif _BR == 1:
            score = y * (1.001 - y)
        elif _BR == 2:
            score = stake * (1.001 - y) * y
        elif _BR == 3:
            score = load * y * (1.001 - y)
        elif _BR == 4:
            score = (node.point.vertex[:, 1] + 0.1) * y * (1.001 - y)
        elif _BR == 5:
            g = model.weight * x
            score = model.at_ends(g, g) * (1.001 - y)
        elif _BR == 6:
            score = (node.point.vertex[:, 1] + 0.1) * y * (1.3 - y)
        return int(np.where(free, score, -1).argmax())
