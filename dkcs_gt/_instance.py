"""One question put to a solver: from the caller's k to whole units, and from the answer back to a result."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol, TypeVar

from ._door import subgraph_fields
from .connectivity._kinds import Kind
from .core._errors import Interrupted
from .core._network import Network
from .core._stop import Stopped, supervise
from .core._text import number
from .core._weights import NOISE
from .density._goldberg import densest
from .results._solution import Progress, Solution, Status
from .solve._answer import Answer
from .solve._approximate import bicriteria, matula

Result = TypeVar("Result")

_PROGRESS_SECONDS = 0.25
_GRACE_SECONDS = 1.0


class Anytime(Protocol):
    """A solver that another thread may read and stop."""

    current: Answer | None  # None until there is something to return
    settled: bool  # whether the answer is as good as those of the paper's algorithms

    def run(self) -> None: ...


@dataclass(frozen=True)
class Instance:
    network: Network
    kind: Kind

    def units(self, k: Fraction) -> int:
        """The least connectivity, as the solvers count it, that meets ``k``."""
        if self.kind.by_vertex:
            return min(math.ceil(k), self.network.adjacency.size + 1)
        return self.network.threshold(k)

    def level(self, units: int) -> float:
        """A connectivity in the caller's terms."""
        return units if self.kind.by_vertex or not self.network.weighted else self.network.value(units)

    def steps(self, answers: list[Answer], notes: list[str]) -> tuple[Solution, ...]:
        """A profile's steps. Where weights were rounded, each k is measured again by the original ones."""
        steps: list[Solution] = []
        for answer in answers:
            step = self.solution(self.level(answer.k), "exact", answer, notes=() if answer.proof else notes)
            if self.network.grid.rounded and not self.kind.by_vertex:
                step = self.solution(step.edge_connectivity, "exact", answer, notes=step.notes)
                if steps and step.k * (1 - 2 * NOISE) <= steps[-1].k:
                    continue  # only rounding set it apart from the step before
            steps.append(step)
        return tuple(steps)

    def approximate(self, k: Fraction, method: str, gamma: Fraction) -> Solution:
        """Run Algorithm 3, 4, 5 or 6."""
        graph, kind, units = self.network.adjacency, self.kind, self.units(k)
        if method == "bicriteria":
            found = bicriteria(graph, kind, units, self.units(k / gamma))
            factor, theorem = gamma / 4, 4 if kind.by_vertex else 5
        else:
            best = matula(graph, kind, units)
            found = None if best is None else (best, densest(graph).density)
            factor, theorem = Fraction(6, 19), 7 if kind.by_vertex else 8
        used = float(gamma) if method == "bicriteria" else None
        if found is None:
            return self.solution(k, method, None, gamma=used)
        best, bound = found
        relaxed = gamma > 1 and method == "bicriteria" and kind.connectivity(best) < units
        ratio = float(factor * graph.lightest / graph.heaviest)
        promised = k / gamma if method == "bicriteria" else k
        level = self.units(promised) if kind.by_vertex else f"{float(promised):.6g}"
        guarantee = f"{level}-{kind.name}-connected, and at least {ratio:.4g} of the optimum (Theorem {theorem})"
        answer = Answer(units, best, bound, "bound" if best.density == bound and not relaxed else None)
        return self.solution(k, method, answer, gamma=used, promise=(guarantee, ratio), relaxed=relaxed)

    def solution(
        self,
        k: float | Fraction,
        method: str,
        answer: Answer | None,
        *,
        gamma: float | None = None,
        promise: tuple[str, float] | None = None,
        relaxed: bool = False,
        notes: Iterable[str] = (),
    ) -> Solution:
        """The result for ``answer``, where ``None`` means that the instance is infeasible."""
        k = _plain(k) if isinstance(k, Fraction) else k
        fields = subgraph_fields(self.network, None if answer is None else answer.best)
        density, connected = fields[-1], f"{number(k)}-{self.kind.name}-connected"
        status: Status
        if answer is None:
            status, bound, guarantee, ratio = "infeasible", None, f"no subgraph is {connected}", None
        elif answer.proof:
            status, bound = "optimal", density
            guarantee, ratio = promise or (f"no {connected} subgraph is denser", 1.0)
        else:
            status, bound = "relaxed" if relaxed else "feasible", max(self.network.value(answer.bound), density)
            ratio = density / bound
            guarantee, ratio = promise or (f"{connected}, and at least {int(ratio * 1e4) / 1e4} of the optimum", ratio)
        proof = None if answer is None else answer.proof
        return Solution(*fields, guarantee, status, bound, k, self.kind.name, method, gamma, proof, ratio, tuple(notes))

    def watch(
        self,
        solver: Anytime,
        result: Callable[[list[str]], Result],
        began: float,
        time_limit: float,
        progress: Callable[[Progress], None] | None,
    ) -> Result:
        """Run ``solver`` until it ends, its time is up or Ctrl-C comes, and then make its ``result``."""
        reported = began

        def out_of_time() -> bool:
            nonlocal reported
            now, answer = time.monotonic(), solver.current
            if answer is None:
                return False
            if progress is not None and now - reported >= _PROGRESS_SECONDS:
                reported = now
                density, bound = self.network.value(answer.best.density), self.network.value(answer.bound)
                progress(Progress(now - began, self.level(answer.k), density, bound))
            return now - began > time_limit + (0 if solver.settled else _GRACE_SECONDS)

        try:
            supervise(solver.run, out_of_time)
        except Stopped:
            return result([f"stopped at the time limit of {number(time_limit)} s"])
        except KeyboardInterrupt:
            if solver.current is None:
                raise
            raise Interrupted(result(["interrupted"])) from None
        return result([])


def _plain(k: Fraction) -> float:
    return int(k) if k.denominator == 1 and k < 2**53 else float(k)
