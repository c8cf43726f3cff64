"""One thread's part of the search: its open nodes, and the bounding and branching of each."""

import itertools
import math
from collections.abc import Generator, Iterator
from dataclasses import replace
from fractions import Fraction

from .._incumbent import Incumbent
from ._bound import Bound
from ._branching import branch
from ._covers import Covers
from ._free import free_model
from ._lemmas import Lemmas
from ._model import Model, Rows
from ._node import Node
from ._queue import OpenNodes
from ._relaxation import Point, advance, objective
from ._separation import new_covers, with_covers, with_new_cuts
from ._working_set import WorkingSet
from .finding._finder import Finder

_STEPS = 100  # of the first-order method in a node's first round
_ROUNDS = 5  # without convergence, before a node is branched on regardless
_STEP_GROWTH = 1.3  # from one round to the next
_MOST_STEPS = 1000
_FLOW_STEPS = 40  # a bound's flow costs about as much as this many steps
_ROW_STEPS = 10  # the same, for building and using an entry of a row
# Once the primal's value is this share of the bound, more steps cannot close the node. The root is given longer,
# since every other node starts from its multipliers.
_HOPELESS, _HOPELESS_AT_ROOT = 0.4, 0.9
_CUT_ROUNDS = 8
_CUT_PROGRESS = 0.7  # a round of cuts must leave less than this share of the bound to earn another
_PATIENCE = 3  # rounds, over which new cover rows must bring the bound down to this share: elsewhere, and at the root
_COVER_PROGRESS = 0.6, 0.85
_CEILING_EVERY = 7  # rounds with cover rows, which come too fast for each to measure its ceiling
_FRUITLESS_SHARE = 0.03  # of all work, for searches for cover rows that find none
_ROUND_WORK = 100_000  # Python's share of a round


class Worker:
    """Best bound first. A worker has an incumbent of its own, so nothing that it does depends on another's timing."""

    def __init__(self, incumbent: Incumbent, memory: int, heuristics: bool) -> None:
        self.incumbent, self._heuristics = incumbent.copy(), heuristics
        self._lemmas = Lemmas(self.incumbent)
        self.root: Node | None = None  # the largest first node, as it last stood
        self.work = 0
        self.open = OpenNodes(memory)
        self._finder = Finder(self.incumbent, lambda: self.work)
        self._expanding: Iterator[int] | None = None
        self._active = Fraction(0)
        self._fruitless = 0

    @property
    def idle(self) -> bool:
        return self._expanding is None and not self.open

    @property
    def bound(self) -> Fraction:
        """The highest ceiling of any of its nodes."""
        return max(self._active, self.open.ceiling)

    def advance(self, work: int) -> None:
        """Go on until that much more work is done, or none is left."""
        goal = self.work + work
        while self.work < goal and not self.idle:
            if self._expanding is None:
                node = self.open.pop()
                if node.ceiling <= self.incumbent.density:
                    continue
                self._active, self._expanding = node.ceiling, self._expand(node)
            done = next(self._expanding, None)
            if done is None:
                self._active, self._expanding = Fraction(0), None
            else:
                self.work += done

    def _expand(self, node: Node) -> Iterator[int]:
        """Bound the node, adding cut rows while they help. Then branch, unless it has been closed."""
        incumbent, previous = self.incumbent, math.inf
        if node.depth == 0 and len(node.covers):  # they may be another search's
            yield self._search_pockets(node, node.covers)
        for cut_round in itertools.count():
            d = incumbent.density
            bounded = yield from self._relax(node)
            if bounded is None:
                return
            node, model, proof = bounded
            if self._heuristics:
                yield from self._finder.before_branching(node, model)
            if incumbent.density > d:
                continue
            tighter = with_new_cuts(node, model)
            helps = tighter.point is not node.point and proof.surplus < _CUT_PROGRESS * previous
            node, previous = tighter, proof.surplus
            if not helps or cut_round >= _CUT_ROUNDS:
                break
        for child in branch(replace(node, ceiling=min(node.ceiling, proof.ceiling())), model):
            self.open.push(child)

    def _covered(self, node: Node, model: Model, rows: Rows) -> Generator[int, None, Node]:
        """The node with the cover rows that its point breaks. Where there seldom are any, it seldom looks."""
        if not model.needs_few_neighbours or self._fruitless > _FRUITLESS_SHARE * self.work:
            return node
        fresh, work = new_covers(node, model, rows, separators=self._heuristics)
        self._fruitless = 0 if len(fresh) else self._fruitless + work + _ROUND_WORK
        yield work + (self._search_pockets(node, fresh) if len(fresh) else 0)
        return with_covers(node, fresh) if len(fresh) else node

    def _search_pockets(self, node: Node, covers: Covers) -> int:
        """Open a node for whatever these rows rule out and could be denser. Return the work done."""
        candidates, work = self._lemmas.left_open(node, covers)
        for candidate in candidates:
            self.open.push(Node.first(candidate))
        return work

    def _relax(self, node: Node) -> Generator[int, None, tuple[Node, Model, Bound] | None]:
        """Improve the multipliers and fix vertices, until the node is closed or plainly cannot be."""
        at_root, stale, working = node.depth == 0, True, WorkingSet()
        surpluses, turn, covers = [math.inf] * _PATIENCE, 0, None
        while True:
            if stale:
                parts = node.narrowed(self.incumbent, self._heuristics)
                parts.sort(key=lambda part: part[1].graph.size)
                for part, _ in parts[:-1]:
                    self.open.push(part)
                if not parts:
                    yield _ROUND_WORK
                    return None
                node, model = parts[-1]
            if stale or len(node.products) or node.covers is not covers:
                rows, covers = node.rows(model), node.covers
            d = self.incumbent.density
            # At the root one flow comes first, since it alone often fixes most of a large graph.
            first = at_root and turn == 0 and not len(covers)
            steps = 0 if first else min(int(_STEPS * _STEP_GROWTH**turn), _MOST_STEPS)
            if steps:
                point, proof, work = _stepped(model, rows, d, node, steps, working)
            else:
                point, proof, work = *_from_one_flow(model, rows, d, node.point), 0
            node = replace(node, point=point)
            yield _ROUND_WORK + work + _FLOW_STEPS * model.graph.num_edges + _ROW_STEPS * len(rows.row)
            if at_root and (self.root is None or node.root.size >= self.root.root.size):
                self.root = node
            inside, outside = proof.implied(with_neighbours=self._heuristics)
            node.trail.bounded(node, model, proof, inside, outside)
            if proof.closed or (inside & outside).any():
                return None
            node, stale = node.fixing(inside, outside), bool((inside | outside).any())
            if at_root and (not len(covers) or len(surpluses) % _CEILING_EVERY == 0):
                self._active = min(self._active, proof.ceiling())
                node = replace(node, ceiling=self._active)
            if steps and self._heuristics and (work := self._finder.after_round(node, model)):
                yield work
            hopeless = _HOPELESS_AT_ROOT if at_root else _HOPELESS
            settled = steps and objective(model, rows, d, point) > hopeless * proof.surplus
            surpluses.append(min(proof.surplus, surpluses[-1]))
            if steps:
                node = yield from self._covered(node, model, rows)
            if node.covers is not covers and surpluses[-1] < _COVER_PROGRESS[at_root] * surpluses[-1 - _PATIENCE]:
                continue
            if self.incumbent.density > d or settled or turn >= (2 if at_root and not len(covers) else 1) * _ROUNDS:
                return node, model, proof
            turn += 1


def _stepped(
    model: Model, rows: Rows, d: Fraction, node: Node, steps: int, working: WorkingSet
) -> tuple[Point, Bound, int]:
    """A better point, what it proves, and the work of its steps. Where steps are cheap, more are taken."""
    point = node.point
    guess = working.guess(model, rows, d, point, len(node.covers))
    free = free_model(model, rows, d, guess)
    steps = min(steps * max(math.isqrt(model.graph.num_edges // free.size), 1), 2 * _MOST_STEPS)
    point = advance(model, free, d, point, steps)
    proof = Bound(model, rows, d, point)
    working.correct(model, guess, proof.best)
    if len(free.edges) + len(free.mixed) < model.graph.num_edges:
        point = proof.with_shares(point, but=free.edges)
    return point, proof, steps * free.size


def _from_one_flow(model: Model, rows: Rows, d: Fraction, point: Point) -> tuple[Point, Bound]:
    """While only link rows have multipliers, the flow's own answer is the best point to start from."""
    proof = Bound(model, rows, d, point)
    if not point.vertex[:, 1].any() and not point.cut.any():
        start = replace(Point.at(proof.best), cut=point.cut).with_edges(model, d)
        point = proof.with_shares(start, but=model.arc[:0])
    return point, proof
