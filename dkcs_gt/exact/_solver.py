"""The exact solver: four stages, each run only where the one before left a gap."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..connectivity._kinds import Kind
from ..connectivity._pieces import Pieces
from ..core._adjacency import Adjacency
from ..core._errors import SolverError
from ..core._jit import clock
from ..core._pulp import has_cbc
from ..core._types import Vertices
from ..paper._bicriteria import bicriteria
from ..paper._matula import matula
from ._answer import Answer
from ._incumbent import Candidate, Incumbent
from ._milp import close_by_milp
from .search._model import among
from .search._search import Search
from .small._small_sets import SmallSets

_BOUND_PASSES = 30  # about what the first two stages cost
_MILP_EDGES = 5_000  # on more, CBC spends its whole turn on the first few LPs
_MILP_SHARE = 0.15  # of the time that is left
_MILP_SECONDS = 600.0
_NO_CBC = "CBC was not found, so the MILP stage could not run and the bound may be weaker"


@dataclass(frozen=True)
class Plan:
    """Whether stages 1 and 2 run, whether they try the paper's algorithms, and when CBC first has a turn."""

    bounds: bool = True
    paper: bool = True
    search_work: float = 3e9  # passes over an edge: ten to twenty seconds
    memory: int = 256 << 20  # bytes, for the search's open nodes


EVERY_STAGE = Plan()
# A step of a profile or a module has better sets to start from, and others are open beside it.
ONE_OF_MANY = Plan(paper=False, memory=32 << 20)


class ExactSolver:
    """Another thread may read ``current`` at any time: it is replaced whole, and always valid."""

    def __init__(
        self,
        graph: Adjacency,
        kind: Kind,
        k: int,
        deadline: float = math.inf,
        plan: Plan = EVERY_STAGE,
        pieces: Pieces | None = None,
        max_size: int | None = None,
        published: Callable[[Answer], None] = lambda _: None,
    ) -> None:
        self._graph, self._kind, self._k, self._deadline, self._plan = graph, kind, k, deadline, plan
        self._published = published
        # Every degree in a k-connected set is at least k, so its density is above this.
        least_degree = k * graph.lightest if kind.by_vertex else k
        floor = Fraction(least_degree, 2) - Fraction(1, 2 * max(min(max_size or 2, graph.size), 2))
        self._incumbent = Incumbent(kind, k, floor, max_size)
        self.pieces = pieces  # the maximal k-connected subgraphs
        self.current: Answer | None = None
        self.settled = False
        self.notes: list[str] = []

    def run(self) -> None:
        for _ in self.steps():
            pass

    def offer(self, connected: Adjacency) -> None:
        """Take a k-connected subgraph that was found elsewhere."""
        self._incumbent.offer(connected)

    def suggest(self, ids: Vertices) -> None:
        """Look for a better answer among these vertices."""
        self._incumbent.decompose(self._graph.induced(among(self._graph, ids)))

    def steps(self) -> Iterator[int]:
        """Solve, yielding the work done now and then. ``current`` ends as ``None`` if the instance is infeasible."""
        incumbent = self._incumbent
        if self.pieces is None:
            self.pieces = self._kind.maximal_subgraphs(self._graph, self._k)
        pieces = self.pieces
        if not pieces or not incumbent.admits(self._k + 1 if self._kind.by_vertex else 2):
            return
        if incumbent.admits(int(pieces.size[0])):
            incumbent.max_size = None  # the limit cannot bind
        incumbent.offer_densest(pieces)
        self._publish(next(pieces.by_bound())[0])
        incumbent.changed = self._publish

        if self._plan.bounds:
            candidates = self._still_open(list(incumbent.bounded(pieces)))
            if candidates and self._plan.paper and incumbent.max_size is None:
                self._run_the_papers_algorithms()
        else:
            candidates = [Candidate(pieces[at], ceiling) for ceiling, at in pieces.by_bound()]
        limited = not all(incumbent.admits(candidate.graph.size) for candidate in candidates)
        proof = yield from (self._search_within_limit if limited else self._search)(candidates)
        if incumbent.best is None:
            self.current = None
        else:
            self._publish(incumbent.density, proof)

    def _search(self, candidates: list[Candidate]) -> Generator[int, None, str]:
        """Stages 2 to 4. Return the name of the one that closed the gap."""
        self.settled = True
        if self._plan.bounds and not (candidates := self._still_open(self._reduced(candidates))):
            return "bound"
        self.notes = [] if has_cbc() else [_NO_CBC]
        yield _BOUND_PASSES * self._graph.num_edges
        search, done, turn = Search(self._incumbent, candidates, self._plan.memory), 0, self._plan.search_work
        steps = search.steps()
        while True:
            if done >= turn:
                turn = 4 * max(turn, EVERY_STAGE.search_work)
                if self._closed_by_milp(candidates):
                    return "milp"
            work = next(steps, None)
            if work is None:
                return "search"
            done += work
            self._publish(search.bound)
            yield work

    def _search_within_limit(self, candidates: list[Candidate]) -> Generator[int, None, str]:
        """Enumerate the small sets. Until the limit is seen to bind, the usual search has every other turn."""
        small, usual, ahead = SmallSets(self._incumbent, candidates), self._search(candidates), 0
        self._publish(small.bound)
        for work in small.steps():
            self._publish(small.bound)
            self.settled, ahead = True, ahead + work
            yield work
            while ahead > 0 and not self._incumbent.limit_binds:
                try:
                    work = next(usual)
                except StopIteration as end:
                    return str(end.value)
                ahead -= work
                yield work
        return "search"

    def _reduced(self, candidates: list[Candidate]) -> list[Candidate]:
        if not self._plan.bounds:
            return candidates
        return [part for whole in candidates for part in self._incumbent.reduced(whole)]

    def _publish(self, bound: Fraction | None = None, proof: str | None = None) -> None:
        best = self._incumbent.best
        density = Fraction(0) if best is None else best.density
        bounds = ([] if bound is None else [bound]) + ([] if self.current is None else [self.current.bound])
        self.current = Answer(self._k, best, density, max(min(bounds), density), proof)
        self._published(self.current)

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
        candidates = self._reduced(candidates)  # the incumbent has improved, so the reductions may remove more
        if self.notes or sum(part.graph.num_edges for part in candidates) > _MILP_EDGES:
            return False
        now = clock()
        deadline = now + min(_MILP_SHARE * (self._deadline - now), _MILP_SECONDS)
        try:
            return all(close_by_milp(incumbent, part.graph, deadline) for part in candidates)
        except SolverError as error:
            self.notes = [f"the MILP stage failed, so the bound may be weaker: {error}"]
            return False
