"""Modules: the densest k-connected subgraph, then the densest of what is left, and so on.

Every k-connected subgraph of what is left lies in one of its maximal ones, here called pieces. A piece
is solved only once its bound is the highest, and its answer stands until a module takes one of that
answer's vertices. Only then is the rest of the piece decomposed again.

The list is made in rounds. In each, a piece gets a fixed amount of work and then gives its best answer
so far, so a hard module starves no other. The next round allows more work, and takes up each search
where it stopped. It solves nothing again, unless an earlier module has changed. Work beyond an unproved
module is lost if that module changes, so later rounds allow more to each piece up to the first such module.
A round that has improved on the list hurries near the time limit, since only a whole list replaces the last one.
"""

import hashlib
import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..core._adjacency import Adjacency
from ..core._jit import clock
from ..core._stop import check_stop
from ..core._types import Vertices
from ._answer import Answer
from ._incumbent import as_pieces
from ._problem import Problem
from ._rounding import solver_for
from ._solver import ONE_OF_MANY
from ._task import Task

_FIRST_ALLOWANCE = 20_000_000  # passes over an edge: about a tenth of a second
_ALLOWANCE_GROWTH = 4
_WHILE_PROVED = 16  # times the allowance
_FEW_VERTICES = 1000


class _Piece:
    """A k-connected subgraph, and what is known of its best subgraph.

    A large network leaves a large piece after each module, so those are kept as a bit for each vertex.
    """

    def __init__(self, ids: Vertices, bound: Fraction) -> None:
        self._packed = len(ids) > max(_FEW_VERTICES, ids[-1] // 32)
        self._members: Any = np.packbits(np.bincount(ids).astype(np.bool_)) if self._packed else ids
        self.bound = bound
        self.answer: Answer | None = None  # also None if nothing within the size limit is left
        self.finished = False
        self.rests: dict[bytes, list[_Piece]] = {}  # its maximal subgraphs, by the vertices that it lost

    @property
    def ids(self) -> Vertices:
        return np.flatnonzero(np.unpackbits(self._members)).astype(np.int32) if self._packed else self._members


@dataclass
class _Solves:
    """By a digest of a piece's vertices, since two lists of modules can differ and later leave the same piece."""

    answers: dict[bytes, Answer | None]
    tasks: dict[bytes, Task]


@dataclass(frozen=True)
class Ranking:
    """The modules so far. ``complete`` says that no k-connected subgraph is left."""

    modules: tuple[Answer, ...] = ()
    complete: bool = False


class ModuleSolver:
    """Another thread may read ``ranking`` at any time."""

    def __init__(self, problem: Problem, count: int | None = None) -> None:
        self._problem, self._count = problem, count
        self._whole: Ranking | None = None  # of the last round that ran to its end
        self._round: _Round | None = None
        self.settled = True
        self.notes: list[str] = []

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
        roots = _pieces_of(self._problem, self._problem.network.adjacency)
        solves, start = _Solves({}, {}), clock()
        pace = _Pace(_FIRST_ALLOWANCE, _FIRST_ALLOWANCE)
        while True:
            self._round = this = _Round(self._problem, roots, solves, pace)
            complete = this.run(self._count)
            # A hurried round takes no longer than the first did.
            late = pace.late if self._whole else self._problem.deadline - (clock() - start)
            self._whole, self.notes = Ranking(tuple(this.found), complete), this.notes
            if not this.cut_short:
                return
            allowance, solves.tasks = pace.allowance * _ALLOWANCE_GROWTH, this.tasks
            pace = _Pace(allowance, allowance * _WHILE_PROVED, self._whole.modules, late)


@dataclass(frozen=True)
class _Pace:
    """How far a round takes each piece's search.

    Attributes:
        while_proved: in place of ``allowance``, until a module is left unproved.
        late: the time from which the first allowance is all, if the list differs from the ``earlier`` one.
    """

    allowance: int
    while_proved: int
    earlier: tuple[Answer, ...] = ()
    late: float = math.inf


class _Round:
    """One pass down the list of modules."""

    def __init__(self, problem: Problem, roots: list[_Piece], solves: _Solves, pace: _Pace) -> None:
        self._problem, self._solves, self._pace = problem, solves, pace
        self._differs = False
        self._taken = np.zeros(problem.network.adjacency.size, np.bool_)
        self._arrivals = itertools.count()
        # Pieces wait by their bound. Once worked on, they are answered by density and, with a gap, also open.
        self._waiting: list[tuple[float, Fraction, int, _Piece]] = []
        self._answered: list[tuple[float, Fraction, int, _Piece]] = []
        self._open: list[_Piece] = []
        self._working: tuple[Task, Answer | None, Fraction] | None = None
        self.found: list[Answer] = []
        self.tasks: dict[bytes, Task] = {}  # the open searches that it has met, which the next round takes up
        self.cut_short = False  # whether more work could change the list or prove more of it
        self.notes: list[str] = []
        for piece in roots:
            self._push(self._waiting, piece.bound, piece)

    def pending(self) -> Answer | None:
        """The next module as it stands, while a piece is being worked on."""
        if (working := self._working) is None:
            return None
        task, best, other_bound = working
        if (answer := task.solver.current) is None:
            return None
        best = best if best is not None and best.density > answer.density else answer
        return replace(best, bound=max(answer.bound, other_bound), proof=None)

    def run(self, count: int | None) -> bool:
        """Find up to ``count`` modules. Return whether it is proved that none is left."""
        while len(self.found) != count and (module := self._next_module()) is not None:
            assert module.best is not None
            self._taken[module.best.ids] = True
            earlier = self._pace.earlier[len(self.found) : len(self.found) + 1]
            self._differs |= not (earlier and _same_set((module, earlier[0])))
            self.found.append(module)
        if len(self.found) == count:
            return self._nothing_left()
        self.cut_short |= any(not piece.finished for piece in self._open)
        return not self._open

    def _next_module(self) -> Answer | None:
        while True:
            check_stop()
            best = self._best_answer()
            if self._waiting and (best is None or -self._waiting[0][1] > best.density):
                self._work_on(heapq.heappop(self._waiting)[-1], best)
                continue
            if best is None:
                return None
            rivals = [piece for piece in self._open if piece.bound > best.density]
            if not rivals:
                return replace(best, proof=best.proof or "search")
            self.cut_short |= any(not piece.finished for piece in rivals)
            return replace(best, bound=max(piece.bound for piece in rivals), proof=None)

    def _best_answer(self) -> Answer | None:
        """The densest answer that has lost no vertex. The pieces of those above it are decomposed again."""
        while self._answered:
            piece = self._answered[0][-1]
            assert piece.answer is not None and piece.answer.best is not None
            if not self._taken[piece.answer.best.ids].any():
                return piece.answer
            heapq.heappop(self._answered)
            if piece in self._open:
                self._open.remove(piece)
            self._split(piece)
        return None

    def _work_on(self, piece: _Piece, best: Answer | None) -> None:
        if self._taken[ids := piece.ids].any():
            self._split(piece)
            return
        if not piece.finished:
            key = hashlib.sha256(ids.tobytes()).digest()
            if key not in self._solves.answers:
                self._advance(key, ids, best)
            piece.finished = key in self._solves.answers
            piece.answer = self._solves.answers[key] if piece.finished else self._solves.tasks[key].solver.current
        if piece.answer is None:
            return
        piece.bound = min(piece.bound, piece.answer.bound)
        if not piece.answer.proof:
            self._open.append(piece)
        if piece.answer.best is not None:
            self._push(self._answered, piece.answer.density, piece)

    def _advance(self, key: bytes, ids: Vertices, best: Answer | None) -> None:
        tasks = self._solves.tasks
        if key not in tasks:
            graph = self._problem.network.adjacency.induced(ids)
            tasks[key] = Task(solver_for(self._problem, graph, ONE_OF_MANY, as_pieces(graph)))
        task = self.tasks[key] = tasks[key]
        self._working = task, best, max(self._other_bounds(best), default=Fraction(0))
        while not task.finished and task.work < self._allowance():
            task.advance(1)
        self._working = None
        if task.solver.current is not None and not task.solver.current.proof:
            self.notes = task.solver.notes or self.notes
        if task.finished:
            self._solves.answers[key] = task.solver.current
            del tasks[key], self.tasks[key]

    def _allowance(self) -> int:
        if self._differs and clock() > self._pace.late:
            return _FIRST_ALLOWANCE
        return self._pace.allowance if self.cut_short else self._pace.while_proved

    def _other_bounds(self, best: Answer | None) -> Iterator[Fraction]:
        yield from (piece.bound for piece in self._open)
        yield from (-entry[1] for entry in self._waiting[:1])
        if best is not None:
            yield best.density

    def _split(self, piece: _Piece) -> None:
        lost = self._taken[ids := piece.ids]
        if lost.all():
            return
        key = np.flatnonzero(lost).tobytes()
        if key not in piece.rests:
            piece.rests = {key: _pieces_of(self._problem, self._problem.network.adjacency.induced(ids[~lost]))}
        for part in piece.rests[key]:
            part.bound = min(part.bound, piece.bound)
            self._push(self._waiting, part.bound, part)

    def _nothing_left(self) -> bool:
        """After the last module that was asked for. A size limit makes this a search too."""
        while (best := self._best_answer()) is None and self._waiting:
            piece = heapq.heappop(self._waiting)[-1]
            if self._problem.max_size is None and not self._taken[piece.ids].any():
                return False
            self._work_on(piece, None)
        self.cut_short |= best is None and any(not piece.finished for piece in self._open)
        return best is None and not self._open

    def _push(self, heap: list[tuple[float, Fraction, int, _Piece]], key: Fraction, piece: _Piece) -> None:
        heapq.heappush(heap, (-float(key), -key, next(self._arrivals), piece))


def _pieces_of(problem: Problem, graph: Adjacency) -> list[_Piece]:
    pieces = problem.pieces(graph)
    return [_Piece(pieces.graph.ids[pieces.vertices(at)], bound) for bound, at in pieces.by_bound()]


def _same_set(pair: tuple[Answer, Answer]) -> bool:
    one, other = (answer.best for answer in pair)
    return one is not None and other is not None and np.array_equal(one.ids, other.ids)
