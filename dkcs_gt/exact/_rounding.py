"""The exact solver on weights that had to be rounded, with claims that hold for the original ones.

Weights are rounded up, so a bound on the rounded problem is a bound on the true one. The answer is
measured by the original weights, and is called optimal only if it meets that bound. Where it falls
short, the part of the graph that can still matter gets a finer grid of its own, and is solved again.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from ..connectivity._pieces import Pieces
from ..core._adjacency import Adjacency
from ..core._weights import NEGLIGIBLE, TOLERANCE, Grid, threshold
from ._answer import Answer
from ._incumbent import parts_above
from ._problem import Problem
from ._solver import EVERY_STAGE, ExactSolver, Plan

BLURRED = "the weights span too many digits for a proof, so the bound allows for their rounding"


class RoundingSolver:
    """It has the attributes and methods of :class:`ExactSolver`, and runs one on each grid."""

    def __init__(self, problem: Problem, graph: Adjacency, plan: Plan, pieces: Pieces | None) -> None:
        self._problem, self._graph, self._plan, self.pieces = problem, graph, plan, pieces
        self._solver: ExactSolver | None = None
        self._grid = problem.network.grid
        self._best: Adjacency | None = None
        self._seen: Adjacency | None = None
        self._density = self._rounded_density = Fraction(0)
        self.current: Answer | None = None

    @property
    def settled(self) -> bool:
        return self._solver is not None and self._solver.settled

    @property
    def notes(self) -> list[str]:
        if self._solver is None or self._solver.current is None:
            return []
        return [BLURRED] if self._solver.current.proof else self._solver.notes

    def run(self) -> None:
        for _ in self.steps():
            pass

    def offer(self, connected: Adjacency) -> None:
        self._keep(connected)
        if self._solver is not None and self._grid is self._problem.network.grid:
            self._solver.offer(connected)
        elif self._solver is not None and self._problem.kind.by_vertex and connected is self._best:
            self._solver.suggest(connected.ids)

    def steps(self) -> Iterator[int]:
        problem = self._problem
        if self.pieces is None:
            self.pieces = problem.pieces(self._graph)
        solver = self._start(self._graph, problem.k, self._plan, self.pieces)
        if self._best is not None:
            solver.offer(self._best)
        while True:
            steps = solver.steps()
            work = next(steps, None)  # the bounds and reductions are cheap, and show how fine the grid must be
            finer = self._finer(solver)
            if finer is None and work is not None:
                yield work
                yield from steps
                finer = None if self.current is None or self.current.proof else self._finer(solver)
            if finer is None:
                break
            solver = finer
        if solver.current is None and self._best is None:
            self.current = None
        elif solver.current is None:  # on the finer grid, nothing is left
            self.current = Answer(problem.k, self._best, self._density, self._density, "bound")

    def _start(self, graph: Adjacency, k: int, plan: Plan, pieces: Pieces | None = None) -> ExactSolver:
        problem = self._problem
        published = partial(self._publish, self._grid.unit / problem.network.grid.unit)
        self._solver = ExactSolver(graph, problem.kind, k, problem.deadline, plan, pieces, problem.max_size, published)
        return self._solver

    def _publish(self, scale: Fraction, answer: Answer) -> None:
        problem = self._problem
        if answer.best is not None and answer.best is not self._seen:
            self._seen, self._rounded_density = answer.best, answer.density * scale
            found = problem.network.adjacency.induced(answer.best.ids)
            # Rounding up can let a light cut pass. The parts on either side are then the true answers.
            for part in [found] if problem.cut_weight is None else problem.pieces(found):
                self._keep(part)
        bound = answer.bound * scale if self.current is None else min(answer.bound * scale, self.current.bound)
        if answer.proof and bound <= self._density * (1 + Fraction(TOLERANCE)):
            self.current = Answer(problem.k, self._best, self._density, self._density, answer.proof)
        else:
            self.current = Answer(problem.k, self._best, self._density, max(bound, self._density))

    def _keep(self, connected: Adjacency) -> None:
        if connected is not self._best and (density := self._problem.network.true_density(connected)) > self._density:
            self._best, self._density = connected, density

    def _finer(self, solver: ExactSolver) -> ExactSolver | None:
        """A solver on a finer grid, if rounding matters and leaving out what cannot matter makes room for one."""
        problem, network = self._problem, self._problem.network
        if solver.current is None or self._rounded_density <= self._density * (1 + Fraction(NEGLIGIBLE)):
            return None
        assert self.current is not None and solver.pieces is not None
        # A denominator that is no larger than a set's keeps the flows within 64 bits.
        size = solver.pieces.graph.size
        reached = Fraction(math.floor(self._density * network.grid.unit / self._grid.unit * size), size)
        parts = [part.ids for part in parts_above(solver.pieces, reached)]
        if not parts:
            return None
        # No feasible set weighs more than its size times the bound, so none has an edge above the cap.
        largest = min(max(map(len, parts)), problem.max_size or size)
        cap = 10.0 ** min(math.ceil(math.log10(2 * network.value(self.current.bound * largest))), 308)
        graph, grid = network.regridded(np.unique(np.concatenate(parts)), cap)
        if not self._grid.rounded or (grid.rounded and grid.unit >= self._grid.unit):
            return None
        self._grid = grid
        self.current = replace(self.current, proof=None)
        finer = self._start(graph, self._k_on(grid), replace(self._plan, paper=False))
        finer.settled = solver.settled
        return finer

    def _k_on(self, grid: Grid) -> int:
        problem = self._problem
        if problem.kind.by_vertex:
            return problem.k
        if problem.cut_weight is None:  # a profile's k stands for every weight above the unit before it
            return math.floor((problem.k - 1) * problem.network.grid.unit / grid.unit) + 1
        return threshold(problem.cut_weight, replace(grid, rounded=True), Fraction(0))


Solver = ExactSolver | RoundingSolver


def solver_for(problem: Problem, graph: Adjacency, plan: Plan = EVERY_STAGE, pieces: Pieces | None = None) -> Solver:
    """A solver for a part of the network, whose maximal k-connected subgraphs may be known already."""
    if problem.network.grid.rounded:
        return RoundingSolver(problem, graph, plan, pieces)
    return ExactSolver(graph, problem.kind, problem.k, problem.deadline, plan, pieces, problem.max_size)
