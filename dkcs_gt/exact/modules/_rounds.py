"""The list of modules, made in rounds.

Every k-connected subgraph of what is left lies in one of its maximal ones, here called pieces. A piece
is solved only once its bound is the highest, and its answer stands until a module takes one of that
answer's vertices. Only then is the rest of the piece decomposed again.

In each round, a piece gets a fixed amount of work and then gives its best answer so far, so a hard module
starves no other. The next round allows more work, and takes up each search where it stopped. Work beyond an
unproved module is lost if that module changes, so a round allows more to each piece up to the first such module.
Only a whole list replaces the last one, so a round that has improved on the list hurries near the time limit.
"""

import heapq
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ...core._jit import clock
from ...core._stop import check_stop
from ...core._types import Vertices
from .._answer import Answer, Stage
from .._problem import Problem
from .._task import Task
from ._pieces import Piece, Workshop

_FIRST_ALLOWANCE = 20_000_000  # passes over an edge: about a tenth of a second
_ALLOWANCE_GROWTH = 4
_WHILE_PROVED = 16  # times the allowance


@dataclass(frozen=True)
class Ranking:
    """The modules so far. ``complete`` says that no k-connected subgraph is left."""

    modules: tuple[Answer, ...] = ()
    complete: bool = False


class ModuleSolver:
    """Another thread may read ``ranking`` at any time. ``deadline`` is on :func:`~dkcs_gt.core._jit.clock`."""

    def __init__(self, problem: Problem, count: int | None = None, deadline: float = math.inf) -> None:
        self._problem, self._count, self._deadline = problem, count, deadline
        self._whole: Ranking | None = None  # of the last round that ran to its end
        self._round: _Round | None = None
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
        this, whole = self._round, self._whole
        if this is None:
            return Ranking()
        found = list(this.found)
        if whole is None:
            if (last := this.pending()) is not None and last.best is not None:
                found.append(last)
            return Ranking(tuple(found[: self._count]))
        # This round's proofs hold for the earlier list, as far as the two have the same modules.
        same = list(itertools.takewhile(_same_set, zip(found, whole.modules, strict=False)))
        return replace(whole, modules=(*(new for new, _ in same), *whole.modules[len(same) :]))

    def run(self) -> None:
        shop, start = Workshop(self._problem), clock()
        roots = shop.pieces_of(self._problem.graph)
        pace = _Pace(_FIRST_ALLOWANCE, _FIRST_ALLOWANCE)
        while True:
            self._round = this = _Round(shop, roots, pace)
            complete = this.run(self._count)
            # A hurried round takes no longer than the first did.
            hurry_from = pace.hurry_from if self._whole else self._deadline - (clock() - start)
            self._whole = Ranking(tuple(this.found), complete)
            if not this.cut_short:
                return
            shop.next_round()
            allowance = pace.allowance * _ALLOWANCE_GROWTH
            pace = _Pace(allowance, allowance * _WHILE_PROVED, self._whole.modules, hurry_from)


@dataclass(frozen=True)
class _Pace:
    """How far a round takes each piece's search.

    Attributes:
        while_proved: in place of ``allowance``, until a module is left unproved.
        hurry_from: after this time, a round whose list differs from the ``earlier`` one goes at the first round's pace.
    """

    allowance: int
    while_proved: int
    earlier: tuple[Answer, ...] = ()
    hurry_from: float = math.inf


class _Heap:
    """Pieces by a density, the highest first, and of equals the first to come."""

    def __init__(self) -> None:
        self._entries: list[tuple[float, _Descending, int, Piece]] = []
        self._arrivals = itertools.count()
        self._last = _Descending(Fraction(0))

    def push(self, key: Fraction, piece: Piece) -> None:
        self._last = self._last if key is self._last.value else _Descending(key)
        heapq.heappush(self._entries, (self._last.rough, self._last, next(self._arrivals), piece))

    def pop(self) -> Piece:
        return heapq.heappop(self._entries)[-1]

    @property
    def key(self) -> Fraction:
        """That of the top piece, or 0. Its bound may have fallen since it came."""
        return self._entries[0][1].value if self._entries else Fraction(0)

    def top(self, live: Callable[[Piece], bool] = bool) -> Piece | None:
        while self._entries and not live(self._entries[0][-1]):
            self.pop()
        return self._entries[0][-1] if self._entries else None


class _Descending:
    __slots__ = "rough", "value"

    def __init__(self, value: Fraction) -> None:
        self.value, self.rough = value, -value.numerator / value.denominator

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Descending) and (self.value is other.value or self.value == other.value)

    def __lt__(self, other: "_Descending") -> bool:
        return self.value > other.value


class _Round:
    """One pass down the list of modules."""

    def __init__(self, shop: Workshop, roots: list[Piece], pace: _Pace) -> None:
        self._shop, self._pace = shop, pace
        self._differs = False
        self._taken = np.zeros(shop.problem.network.adjacency.size, np.bool_)
        # Pieces wait by their bound. Once worked on, they are answered by density and, with a gap, also open by bound.
        self._waiting, self._answered, self._open = _Heap(), _Heap(), _Heap()
        self._gaps: set[Piece] = set()
        self._working: tuple[Task, Answer | None, Fraction] | None = None
        self.found: list[Answer] = []
        self.cut_short = False  # whether more work could change the list or prove more of it
        for piece in roots:
            self._waiting.push(piece.bound, piece)

    def pending(self) -> Answer | None:
        """The next module as it stands, while a piece is being worked on."""
        if (working := self._working) is None:
            return None
        task, best, other_bound = working
        if (answer := task.solver.current) is None:
            return None
        best = best if best is not None and (answer.best is None or best.density > answer.density) else answer
        return replace(best, bound=max(answer.bound, other_bound))

    def run(self, count: int | None) -> bool:
        """Find up to ``count`` modules. Return whether it is proved that none is left."""
        earlier = iter(self._pace.earlier)
        while len(self.found) != count and (module := self._next_module()) is not None:
            self._taken[module.best] = True
            self._differs = self._differs or not _same_set((module, next(earlier, None)))
            self.found.append(module)
        while (best := self._best_answer()) is None and (piece := self._waiting.top()) is not None:
            # After the last module that was asked for. A size limit makes this a search too.
            if self._shop.problem.max_size is None and not self._taken[piece.ids].any():
                return False
            self._work_on(self._waiting.pop(), None)
        self.cut_short |= best is None and bool(self._gaps)
        return best is None and not self._gaps

    def _next_module(self) -> Answer | None:
        while True:
            check_stop()
            best, bound = self._best_answer(), self._waiting.key
            if self._waiting.top() is None or (best is not None and (bound is best.density or bound <= best.density)):
                break
            self._work_on(self._waiting.pop(), best)
        if best is None or not self._gaps:
            return best
        bound, stage = self._highest_open(best.density, best.stage)
        module = replace(best, bound=bound, stage=stage)
        if not self._shop.problem.proves(module):
            self.cut_short |= any(not piece.finished and piece.bound > best.density for piece in self._gaps)
        return module

    def _highest_open(self, bound: Fraction, stage: Stage) -> tuple[Fraction, Stage]:
        rival = self._open.top(self._gaps.__contains__)
        return (bound, stage) if rival is None or rival.bound <= bound else (rival.bound, rival.stage)

    def _best_answer(self) -> Answer | None:
        """The densest answer that has lost no vertex. The pieces of those above it are decomposed again."""
        while (piece := self._answered.top()) is not None:
            assert piece.answer is not None
            if not np.count_nonzero(self._taken[piece.answer.best]):
                return piece.answer
            self._gaps.discard(self._answered.pop())
            self._split(piece, piece.ids)
        return None

    def _work_on(self, piece: Piece, best: Answer | None) -> None:
        if np.count_nonzero(self._taken[ids := piece.ids]):
            self._split(piece, ids)
            return
        if (task := self._shop.task_for(piece, ids)) is not None:
            self._advance(task, best)
            self._shop.learn(piece, ids, task)
        if (answer := piece.answer) is None:
            return
        if answer.best is None or (piece.bound is not answer.density and piece.bound > answer.density):
            self._gaps.add(piece)
            self._open.push(piece.bound, piece)
        if answer.best is not None:
            self._answered.push(answer.density, piece)

    def _advance(self, task: Task, best: Answer | None) -> None:
        other = max(Fraction(0) if best is None else best.density, self._waiting.key)
        self._working = task, best, self._highest_open(other, "bound")[0]
        while not task.finished and task.work < self._allowance():
            task.advance(1)
        self._working = None

    def _allowance(self) -> int:
        if self._differs and clock() > self._pace.hurry_from:
            return _FIRST_ALLOWANCE
        return self._pace.allowance if self.cut_short else self._pace.while_proved

    def _split(self, piece: Piece, ids: Vertices) -> None:
        for part in self._shop.rest_of(piece, ids, self._taken[ids]):
            self._waiting.push(part.bound, part)


def _same_set(pair: tuple[Answer, Answer | None]) -> bool:
    one, other = (None if answer is None else answer.best for answer in pair)
    return one is other or (one is not None and other is not None and np.array_equal(one, other))
