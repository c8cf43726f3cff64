"""The exact solver: four stages, each run only where the one before left a gap."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..connectivity._kinds import Kind
from ..core._adjacency import Adjacency
from ..core._errors import SolverError
from ..core._pulp import has_cbc
from ..paper._bicriteria import bicriteria
from ..paper._matula import matula
from ._answer import Answer
from ._incumbent import Candidate, Incumbent
from ._milp import close_by_milp
from ._search import Search

_BOUND_PASSES = 30  # about what the first two stages cost
_MILP_EDGES = 5_000  # on more, CBC spends its whole turn on the first few LPs
_MILP_SHARE = 0.15  # of the time that is left
_MILP_SECONDS = 600.0
_NO_CBC = "CBC was not found, so the MILP stage could not run and the bound may be weaker"


@dataclass(frozen=True)
class Plan:
    """Whether stages 1 and 2 run, and after how much of the search's work CBC first has a turn."""

    bounds: bool = True
    search_work: float = 3e9  # passes over an edge: ten to twenty seconds


EVERY_STAGE = Plan()


class ExactSolver:
    """Another thread may read ``current`` at any time: it is replaced whole, and always valid."""

    def __init__(
        self,
        graph: Adjacency,
        kind: Kind,
        k: int,
        deadline: float = math.inf,
        plan: Plan = EVERY_STAGE,
        known: Adjacency | None = None,
    ) -> None:
        self._graph, self._kind, self._k, self._deadline, self._plan = graph, kind, k, deadline, plan
        self._known = known
        self.current: Answer | None = None
        self.feasible: Adjacency | None = None  # the union of all k-connected subgraphs
        self.settled = False
        self.notes: list[str] = []

    def run(self) -> None:
        for _ in self.steps():
            pass

    def offer(self, connected: Adjacency) -> None:
        """Take a k-connected subgraph that was found elsewhere."""
        if self.current is not None:
            self._incumbent.offer(connected)

    def steps(self) -> Iterator[int]:
        """Solve, yielding the work done now and then. ``current`` stays ``None`` if the instance is infeasible."""
        pieces = self._kind.maximal_subgraphs(self._graph, self._k)
        if not pieces:
            return
        self._incumbent = incumbent = Incumbent(self._kind, self._k, pieces.densest(), self._publish)
        self._publish(next(pieces.by_bound())[0])
        if self._known is not None:
            self.feasible = pieces.union()
            incumbent.offer(self._known)

        if self._plan.bounds:
            candidates = self._still_open(list(incumbent.bounded(pieces)))
            if candidates and self._known is None:
                self._run_the_papers_algorithms()
            self.settled = True
            candidates = self._still_open([part for whole in candidates for part in incumbent.reduced(whole)])
        else:
            candidates = [Candidate(pieces[at], ceiling) for ceiling, at in pieces.by_bound()]
        if not candidates:
            self._publish(incumbent.density, "bound")
            return
        self.notes = [] if has_cbc() else [_NO_CBC]
        yield _BOUND_PASSES * self._graph.num_edges

        search, done, turn = Search(incumbent, candidates), 0, self._plan.search_work
        steps = search.steps()
        while True:
            if done >= turn:
                turn = 4 * max(turn, EVERY_STAGE.search_work)
                if self._closed_by_milp(candidates):
                    self._publish(incumbent.density, "milp")
                    return
            work = next(steps, None)
            if work is None:
                self._publish(incumbent.density, "search")
                return
            done += work
            self._publish(search.bound)
            yield work

    def _publish(self, bound: Fraction | None = None, proof: str | None = None) -> None:
        bounds = ([] if bound is None else [bound]) + ([] if self.current is None else [self.current.bound])
        self.current = Answer(self._k, self._incumbent.best, min(bounds), proof)

    def _still_open(self, candidates: list[Candidate]) -> list[Candidate]:
        density = self._incumbent.density
        self._publish(max([density, *(candidate.ceiling for candidate in candidates)]))
        return [candidate for candidate in candidates if candidate.ceiling > density]

    def _run_the_papers_algorithms(self) -> None:
        highest = matula(self._graph, self._kind, self._k)
        found = bicriteria(self._graph, self._kind, self._k, self._k)
        assert highest is not None and found is not None
        self._incumbent.consider(highest)
        self._incumbent.consider(found[0])

    def _closed_by_milp(self, candidates: list[Candidate]) -> bool:
        incumbent = self._incumbent
        if self._plan.bounds:  # the incumbent has improved, so the reductions may remove more
            candidates = [part for whole in candidates for part in incumbent.reduced(whole)]
        if self.notes or sum(part.graph.num_edges for part in candidates) > _MILP_EDGES:
            return False
        now = time.monotonic()
        deadline = now + min(_MILP_SHARE * (self._deadline - now), _MILP_SECONDS)
        try:
            return all(close_by_milp(incumbent, part.graph, deadline) for part in candidates)
        except SolverError as error:
            self.notes = [f"the MILP stage failed, so the bound may be weaker: {error}"]
            return False
