"""The list of modules, made in rounds, with a sketch of the rest in case time runs out.

In each round, a piece gets a fixed amount of work and then gives its best answer so far, so a hard module
starves no other. The next round allows more work, and takes up each search where it stopped. Work beyond an
unproved module is lost if that module changes, so a round allows more to each piece up to the first such module.

A round can take longer than the caller has. So early on, and again near the time limit, the modules so far are
completed by a quick round of their own, the sketch. No round learns from a sketch, so the clock changes nothing
in a run that ends in time.
"""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from ...core._jit import clock
from .._answer import Answer
from .._problem import Problem
from ._pieces import Workshop
from ._round import Round

# Work is counted in passes over an edge, of which 2·10⁸ take about a second.
_FIRST_ALLOWANCE = 60_000_000
_ALLOWANCE_GROWTH = 4
_WHILE_PROVED = 64, 8  # times the allowance: for the modules that are read first, and for later ones
_SKETCH_ALLOWANCE = 5_000_000
_FIRST_SKETCH = 2.0  # seconds from the start, or this share of a shorter time limit
_FIRST_SHARE = 0.25
_SKETCH_SHARE = 0.02  # of the time, for the sketches between the first and the last
_SKETCH_MARGIN = 1.5  # the last one starts this many times the previous one's length before the time limit
_FIRST_READ = 20  # modules, whose proofs matter more than any number of later ones


@dataclass(frozen=True)
class Ranking:
    """The modules so far. ``complete`` says that no k-connected subgraph is left."""

    modules: tuple[Answer, ...] = ()
    complete: bool = False


class ModuleSolver:
    """Another thread may read ``ranking`` at any time. ``deadline`` is on :func:`~dkcs_gt.core._jit.clock`."""

    def __init__(self, problem: Problem, count: int | None = None, deadline: float = math.inf) -> None:
        self._problem, self._count, self._deadline = problem, count, deadline
        self._whole: Ranking | None = None  # the best list that runs to its end
        self._round: Round | None = None
        self._rounds = 0  # that have ended
        self._next_sketch = clock() + min(_FIRST_SKETCH, _FIRST_SHARE * (deadline - clock()))
        self.settled = True

    @property
    def current(self) -> Answer | None:
        """The module that is being worked on, or else the last one."""
        if self._round is None:
            return None
        return self._round.pending() or next(reversed(self._round.found or self.ranking.modules), None)

    @property
    def num_found(self) -> int:
        return len(self._whole.modules if self._whole else self._round.found if self._round else ())

    @property
    def ranking(self) -> Ranking:
        found, whole = self._so_far(), self._whole
        if whole is None:
            return Ranking(tuple(found))
        # This round's bounds hold for the whole list too, as far as the two have the same modules.
        same = itertools.takewhile(_same_set, zip(found, whole.modules, strict=False))
        agreed = [min(pair, key=lambda answer: answer.bound) for pair in same]
        return replace(whole, modules=(*agreed, *whole.modules[len(agreed) :]))

    def run(self) -> None:
        shop, allowance = Workshop(self._problem), _FIRST_ALLOWANCE
        roots = shop.pieces_of(self._problem.graph)
        while True:
            self._round = this = Round(shop, roots, allowance, _while_proved, self._sketch_if_due)
            complete = this.run(self._count)
            self._whole, self._rounds = Ranking(tuple(this.found), complete), self._rounds + 1
            if not this.cut_short:
                return
            shop.next_round()
            allowance *= _ALLOWANCE_GROWTH

    def _so_far(self) -> list[Answer]:
        if (this := self._round) is None:
            return []
        found, last = this.so_far()
        return [*found, *([] if last is None or last.best is None else [last])][: self._count]

    def _sketch_if_due(self) -> None:
        if (began := clock()) < self._next_sketch or not (found := self._so_far()):
            return
        if self._whole is not None and all(map(_same_set, zip(found, self._whole.modules, strict=False))):
            return
        left = np.ones(self._problem.graph.size, np.bool_)
        left[np.concatenate([module.best for module in found if module.best is not None])] = False
        shop = Workshop(self._problem, sketching=True)
        roots = shop.pieces_of(self._problem.graph.induced(left))
        for piece in roots:
            piece.limit(found[-1].bound, found[-1].stage)
        sketch = Round(shop, roots, _SKETCH_ALLOWANCE)
        complete = sketch.run(None if self._count is None else self._count - len(found))
        sketched = Ranking((*found, *sketch.found), complete)
        # A sketch replaces another, but not a whole round's list that has more proofs.
        self._whole = max(sketched, self.ranking, key=self._merit) if self._rounds else sketched
        now = clock()
        last = self._deadline - _SKETCH_MARGIN * (now - began)
        self._next_sketch = min(now + (now - began) / _SKETCH_SHARE, last) if now < last else math.inf

    def _merit(self, ranking: Ranking) -> tuple[bool, int, int]:
        proved = list(map(self._problem.proves, ranking.modules))
        return ranking.complete, len(list(itertools.takewhile(bool, proved[:_FIRST_READ]))), -proved.count(False)


def _while_proved(found: int) -> int:
    return _WHILE_PROVED[found >= _FIRST_READ]


def _same_set(pair: tuple[Answer, Answer]) -> bool:
    one, other = (answer.best for answer in pair)
    return one is other or (one is not None and other is not None and np.array_equal(one, other))
