"""Stage 3: branch and bound on single vertices.

Invariant: if some k-connected set is denser than the incumbent, then an open node holds an optimum.
Work is counted in passes over an edge, not in seconds, so that every run takes the same course.
"""

import heapq
import itertools
import math
import os
from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from ._anneal import anneal
from ._branching import branch
from ._certificate import Certificate
from ._incumbent import Candidate, Incumbent
from ._model import Model
from ._node import Node
from ._relaxation import Point, advance, objective
from ._separation import SUPPORT, with_new_cuts

_STEPS = int(os.environ.get("STEPS", 100))  # of the first-order method in a node's first round
_ROUNDS = int(os.environ.get("ROUNDS", 5))  # without convergence, before a node is branched on regardless
_CONV = float(os.environ.get("CONV", 0.5))
_CUT_ROUNDS = 8
_ROUND_WORK = 100_000  # Python's share of a round
_ANNEALING_SHARE = 0.15
_STORED_EDGES = 10_000_000  # past this, waiting nodes keep only their vertices' values


class Search:
    """Best bound first."""

    def __init__(self, incumbent: Incumbent, candidates: Iterable[Candidate]) -> None:
        self._incumbent = incumbent
        self._open: list[tuple[float, Fraction, int, Node]] = []
        self._arrivals = itertools.count()
        self._active = Fraction(0)
        self._nodes = self._work = self._annealed = self._annealings = self._stored = 0
        for candidate in candidates:
            self._push(Node.first(candidate))

    @property
    def bound(self) -> Fraction:
        """No k-connected set is denser."""
        return max(
            self._incumbent.density, self._active, self._open[0][-1].ceiling if self._open else Fraction(0)
        )

    def steps(self) -> Iterator[int]:
        """Search to the end, yielding the work done now and then."""
        while self._open:
            node = heapq.heappop(self._open)[-1]
            self._stored -= len(node.point.edge)
            self._active = node.ceiling
            if node.ceiling > self._incumbent.density:
                self._nodes += 1
                for work in self._expand(node):
                    self._work += work
                    yield work
            self._active = Fraction(0)

    def _push(self, node: Node) -> None:
        if self._stored > _STORED_EDGES:
            node = replace(node, point=node.point.without_edges())
        self._stored += len(node.point.edge)
        heapq.heappush(self._open, (-float(node.ceiling), -node.ceiling, -next(self._arrivals), node))

    def _expand(self, node: Node) -> Iterator[int]:
        """Bound the node, adding cut rows while they help. Then branch, unless it has been closed."""
        incumbent, previous = self._incumbent, math.inf
        for cut_round in itertools.count():
            d = incumbent.density
            bounded = yield from self._relax(node)
            if bounded is None:
                return
            node, model, proof = bounded
            yield from self._improve(model, node.point)
            if incumbent.density > d:
                continue
            tighter = with_new_cuts(node, model)
            helps = tighter.divides is not node.divides and proof.surplus < 0.95 * previous
            node, previous = tighter, proof.surplus
            if not helps or cut_round >= _CUT_ROUNDS:
                break
        for child in branch(replace(node, ceiling=min(node.ceiling, proof.ceiling())), model):
            self._push(child)

    def _relax(self, node: Node) -> Generator[int, None, tuple[Node, Model, Certificate] | None]:
        """Improve the multipliers and fix vertices, until the node is closed or plainly cannot be."""
        at_root, stale = node.depth == 0, True
        for turn in itertools.count():
            if stale:
                parts = node.narrowed(self._incumbent)
                if len(parts) != 1:
                    for part, _ in parts:
                        self._push(part)
                    yield _ROUND_WORK
                    return None
                node, model = parts[0]
                rows = model.cut_rows(node.divides)
            d = self._incumbent.density
            # At the root one flow comes first, since it alone often fixes most of a large kernel.
            steps = 0 if at_root and turn == 0 else min(int(_STEPS * 1.3**turn), 10 * _STEPS)
            node = replace(node, point=advance(model, rows, d, node.point, steps))
            proof = Certificate(model, rows, d, node.point)
            yield _ROUND_WORK + (steps + 40) * model.graph.num_edges
            inside, outside = proof.implied()
            if proof.closed or (inside & outside).any():
                return None
            node, stale = node.fixing(inside, outside), bool((inside | outside).any())
            if at_root:
                self._active = min(self._active, proof.ceiling())
                node = replace(node, ceiling=self._active)
            settled = steps and objective(model, d, node.point) > (0.9 if at_root else _CONV) * proof.surplus
            if settled or turn >= (2 if at_root else 1) * _ROUNDS:
                break
        return node, model, proof

    def _improve(self, model: Model, point: Point) -> Iterator[int]:
        """Look for a better incumbent by rounding the point, and now and then by local search from there."""
        incumbent, graph, y = self._incumbent, model.graph, point.y
        for level in (SUPPORT, 0.5):
            incumbent.consider(graph.induced(y > level * y.max()))
        while self._annealed <= _ANNEALING_SHARE * self._work:
            work = _ROUND_WORK + min(300 * graph.num_edges, 100_000_000)
            self._annealings += 1
            found = anneal(
                graph, model.kind.by_vertex, model.k, incumbent.density, y, self._annealings, 3 * work
            )
            incumbent.consider(graph.induced(found))
            self._annealed += work
            yield work
