"""The best density for every k.

A subgraph of connectivity c answers every k up to c, and a bound for k holds for every larger k. So
the profile lies between two step functions, and only the first k of each step needs to be solved.
"""

import bisect
import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from ..connectivity._kinds import Kind
from ..connectivity._most_connected import most_connected
from ..core._adjacency import Adjacency
from ..core._network import Network
from ..density._goldberg import densest
from ._answer import Answer
from ._problem import Problem
from ._rounding import solver_for
from ._solver import ONE_OF_MANY
from ._task import Task, advance_all

_SLICE = 5_000_000  # passes over an edge: some hundredths of a second
_PROBE_EVERY = 4
_BATCH = 8  # steps in a turn: enough to keep two threads busy, though their slices differ
_BY_K = attrgetter("k")


@dataclass(frozen=True)
class _Step:
    k: int
    density: Fraction
    graph: Adjacency
    proof: str | None = None


class ProfileSolver:
    """Always works on the open steps that have had least work, so that a hard one starves no other."""

    def __init__(self, network: Network, kind: Kind, deadline: float = math.inf) -> None:
        self._network, self._kind, self._deadline = network, kind, deadline
        graph = network.adjacency
        # Both rise in k and fall in density. They are replaced whole, for another thread to read.
        self._reached: list[_Step] = []
        self._ceilings: list[_Step] = []
        self._nested = [_Step(0, Fraction(0), graph)]  # graphs that hold every k-connected subgraph
        self._tasks: dict[int, Task] = {}
        self.current: Answer | None = None
        self.settled = True
        self.notes: list[str] = []

    @property
    def steps(self) -> list[Answer]:
        """Each step, with the largest k that it answers and a bound for all that it does."""
        return [self._answer(first, level) for first, level in self._intervals()]

    def run(self) -> None:
        graph, kind = self._network.adjacency, self._kind
        if graph.num_edges == 0:
            return
        dense = densest(graph)
        self._ceilings = [_Step(1, dense.density, dense, "bound")]
        self._reach(*most_connected(graph, kind))
        connected = kind.maximal_subgraphs(dense, 1).densest()
        if self._network.true_density(connected) > self._reached[0].density:
            self._reach(kind.connectivity(connected), connected)
        self.current = self.steps[0]
        closed: set[int] = set()
        for turn in itertools.count(1):
            unproved = {first: self._answer(first, s) for first, s in self._intervals() if first not in closed}
            closed.update(first for first, step in unproved.items() if step.proof)
            closed.update(k for k, task in self._tasks.items() if task.finished)  # rounding can leave a gap
            unproved = {first: step for first, step in unproved.items() if first not in closed}
            self._tasks = {k: task for k, task in self._tasks.items() if k in unproved}
            if not unproved:
                return
            self._work_on(self._next_ks(unproved, probing=turn % _PROBE_EVERY == 0))

    def _next_ks(self, unproved: dict[int, Answer], probing: bool) -> list[int]:
        def doubt(first: int) -> float:
            step = unproved[first]
            return (float(step.bound) - float(step.density)) * (step.k - first + 1)

        def work(first: int) -> int:
            return self._tasks[first].work if first in self._tasks else 0

        def chosen(first: int) -> int:
            # Real weights can make thousands of steps. A look at the middle of a wide one bounds half of it.
            wide = 64 * (unproved[first].k - first) > self._reached[-1].k
            return (first + unproved[first].k) // 2 if probing and wide and first not in self._tasks else first

        return [chosen(first) for first in heapq.nsmallest(_BATCH, unproved, key=lambda k: (work(k), -doubt(k)))]

    def _work_on(self, ks: list[int]) -> None:
        """The steps learn from each other only between turns, so the threads' timing changes nothing."""
        within = {k: _last_up_to(self._nested, k).graph for k in ks}
        new = [k for k in ks if k not in self._tasks]
        for k in new:
            problem = Problem(self._network, self._kind, k, deadline=self._deadline)
            self._tasks[k] = Task(solver_for(problem, within[k], ONE_OF_MANY))
        for k in ks:
            self._tasks[k].solver.offer(self._known(k).graph)
        advance_all([self._tasks[k] for k in ks], _SLICE, max(graph.num_edges for graph in within.values()))
        for k in ks:
            self._learn(k, within[k], k in new)

    def _known(self, k: int) -> _Step:
        return self._reached[bisect.bisect_left(self._reached, k, key=_BY_K)]

    def _learn(self, k: int, within: Adjacency, new: bool) -> None:
        task, known = self._tasks[k], self._known(k)
        answer, pieces = task.solver.current, task.solver.pieces
        assert answer is not None and answer.best is not None and pieces is not None
        if new and 4 * (feasible := pieces.union()).num_edges < 3 * within.num_edges:
            bisect.insort(self._nested, _Step(k, Fraction(0), feasible), key=_BY_K)
        if answer.density > known.density:
            least = k if self._kind.by_vertex or not self._network.grid.rounded else 0
            self._reach(self._kind.connectivity(answer.best, at_least=least), answer.best)
        if answer.bound < _last_up_to(self._ceilings, k).density:
            kept = [level for level in self._ceilings if level.k < k or level.density < answer.bound]
            self._ceilings = sorted([*kept, _Step(k, answer.bound, answer.best, answer.proof)], key=_BY_K)
        self.notes = task.solver.notes or self.notes
        self.current = answer

    def _reach(self, k: int, graph: Adjacency) -> None:
        new, levels = _Step(k, self._network.true_density(graph), graph), self._reached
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
        return Answer(
            level.k, level.graph, level.density, max(ceiling.density, level.density), proof
        )  # a MILP's has a tolerance


def _last_up_to(levels: list[_Step], k: int) -> _Step:
    return levels[bisect.bisect_right(levels, k, key=_BY_K) - 1]
