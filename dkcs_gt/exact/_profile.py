"""The best density for every k.

A subgraph of connectivity c answers every k up to c, and a bound for k holds for every larger k. So
the profile lies between two step functions, and only the first k of each step needs to be solved.
"""

import bisect
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from ..connectivity._kinds import Kind
from ..connectivity._most_connected import most_connected
from ..core._adjacency import Adjacency
from ..density._goldberg import densest
from ._answer import Answer
from ._solver import ExactSolver

_SLICE = 5_000_000  # passes over an edge: some hundredths of a second
_PROBE_EVERY = 4
_BY_K = attrgetter("k")


@dataclass(frozen=True)
class _Step:
    k: int
    density: Fraction
    graph: Adjacency
    proof: str | None = None


@dataclass
class _Task:
    solver: ExactSolver
    steps: Iterator[int]
    work: int = 0


class ProfileSolver:
    """Always works on the open step that has had least work, so that a hard one starves no other."""

    def __init__(self, graph: Adjacency, kind: Kind, deadline: float = math.inf) -> None:
        self._graph, self._kind, self._deadline = graph, kind, deadline
        # Both rise in k and fall in density. They are replaced whole, for another thread to read.
        self._reached: list[_Step] = []
        self._ceilings: list[_Step] = []
        self._nested = [_Step(0, Fraction(0), graph)]  # graphs that hold every k-connected subgraph
        self._tasks: dict[int, _Task] = {}
        self.current: Answer | None = None
        self.settled = True
        self.notes: list[str] = []

    @property
    def steps(self) -> list[Answer]:
        """Each step, with the largest k that it answers and a bound for all that it does."""
        return [self._answer(first, level) for first, level in self._intervals()]

    def run(self) -> None:
        graph, kind = self._graph, self._kind
        if graph.num_edges == 0:
            return
        dense = densest(graph)
        self._ceilings = [_Step(1, dense.density, dense, "bound")]
        self._reach(*most_connected(graph, kind))
        connected = kind.maximal_subgraphs(dense, 1).densest()
        if connected.density > self._reached[0].density:
            self._reach(kind.connectivity(connected), connected)
        self.current = self.steps[0]
        proved: set[int] = set()
        for turn in itertools.count(1):
            unproved = {first: self._answer(first, s) for first, s in self._intervals() if first not in proved}
            proved.update(first for first, step in unproved.items() if step.proof)
            unproved = {first: step for first, step in unproved.items() if not step.proof}
            self._tasks = {k: task for k, task in self._tasks.items() if k in unproved}
            if not unproved:
                return
            self._work_on(self._next_k(unproved, probing=turn % _PROBE_EVERY == 0))

    def _next_k(self, unproved: dict[int, Answer], probing: bool) -> int:
        def doubt(first: int) -> float:
            step = unproved[first]
            return (float(step.bound) - float(step.best.density)) * (step.k - first + 1)

        first = min(unproved, key=lambda k: (self._tasks[k].work if k in self._tasks else 0, -doubt(k)))
        # Real weights can make thousands of steps. A look at the middle of a wide one bounds half of it.
        wide = 64 * (unproved[first].k - first) > self._reached[-1].k
        return (first + unproved[first].k) // 2 if probing and wide and first not in self._tasks else first

    def _work_on(self, k: int) -> None:
        known = self._reached[bisect.bisect_left(self._reached, k, key=_BY_K)].graph
        if k not in self._tasks:
            within = _last_up_to(self._nested, k).graph
            solver = ExactSolver(within, self._kind, k, self._deadline, known=known)
            self._tasks[k] = _Task(solver, solver.steps())
        task = self._tasks[k]
        task.solver.offer(known)
        goal = task.work + _SLICE
        for work in task.steps:
            task.work += work
            if task.work >= goal:
                break
        answer, feasible = task.solver.current, task.solver.feasible
        assert answer is not None and feasible is not None
        if 4 * feasible.num_edges < 3 * _last_up_to(self._nested, k).graph.num_edges:
            bisect.insort(self._nested, _Step(k, Fraction(0), feasible), key=_BY_K)
        if answer.best.density > known.density:
            self._reach(self._kind.connectivity(answer.best), answer.best)
        if answer.bound < _last_up_to(self._ceilings, k).density:
            kept = [level for level in self._ceilings if level.k < k or level.density < answer.bound]
            self._ceilings = sorted([*kept, _Step(k, answer.bound, answer.best, answer.proof)], key=_BY_K)
        self.notes = task.solver.notes or self.notes
        self.current = answer

    def _reach(self, k: int, graph: Adjacency) -> None:
        new, levels = _Step(k, graph.density, graph), self._reached
        first = end = bisect.bisect_left(levels, new.k, key=_BY_K)
        if end < len(levels) and levels[end].density >= new.density:
            return
        end += end < len(levels) and levels[end].k == new.k
        while first and levels[first - 1].density <= new.density:
            first -= 1
        self._reached = [*levels[:first], new, *levels[end:]]

    def _intervals(self) -> Iterator[tuple[int, _Step]]:
        levels = self._reached
        return zip([1, *(level.k + 1 for level in levels)], levels, strict=False)

    def _answer(self, first: int, level: _Step) -> Answer:
        ceiling = _last_up_to(self._ceilings, first)
        proof = ceiling.proof or "search" if ceiling.density <= level.density else None
        return Answer(level.k, level.graph, max(ceiling.density, level.density), proof)  # a MILP's has a tolerance


def _last_up_to(levels: list[_Step], k: int) -> _Step:
    return levels[bisect.bisect_right(levels, k, key=_BY_K) - 1]
