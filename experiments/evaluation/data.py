"""The evaluation's measurements, and the file that holds them."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from dkcs_gt import InputError
from dkcs_gt.core._options import CONNECTIVITIES, Connectivity, SolveMethod
from dkcs_gt.core._text import number, printable

from .._script import write_text

FORMAT = 1
METHODS: tuple[tuple[SolveMethod, float | None], ...] = (
    ("bicriteria", 1.0),
    ("bicriteria", 1.5),
    ("bicriteria", 2.0),
    ("matula", None),
    ("exact", None),
)
TOLERANCE = 1e-6  # of the exact solver's proofs

Method = tuple[SolveMethod, float | None]


def method_name(method: Method) -> str:
    name, gamma = method
    return {"matula": "Algorithms 5 and 6", "exact": "Exact"}.get(name) or f"Bicriteria, γ = {number(gamma or 1)}"


def short(k: float) -> str:
    """``5.583``, ``100,392``."""
    return f"{k:,.0f}" if k >= 1000 else f"{k:.4g}"


@dataclass(frozen=True)
class Facts:
    """A graph's size and, for each kind of connectivity, the largest k that any subgraph meets."""

    graph: str
    weighted: bool
    num_vertices: int
    num_edges: int
    largest_k: dict[Connectivity, float]


@dataclass(frozen=True)
class Run:
    """One call of ``densest_k_connected``. ``guarantee`` is the theorem's ratio, if one applies."""

    graph: str
    connectivity: Connectivity
    k: float
    method: SolveMethod
    gamma: float | None
    status: str
    num_vertices: int
    density: float
    upper_bound: float
    guarantee: float | None
    seconds: float


@dataclass(frozen=True)
class Curve:
    """One call of ``profile``, with an item in each list for each step."""

    graph: str
    connectivity: Connectivity
    k: list[float]
    density: list[float]
    upper_bound: list[float]
    proved: list[bool]
    seconds: float


@dataclass(frozen=True)
class Score:
    """A run beside the optimum. Where that is unproved its upper bound stands in, so ``ratio`` errs low."""

    run: Run
    facts: Facts
    ratio: float
    proved: bool

    @property
    def method(self) -> Method:
        return self.run.method, self.run.gamma


@dataclass
class Record:
    """Everything measured so far, and under what conditions."""

    conditions: dict[str, Any]
    graphs: list[Facts] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    curves: list[Curve] = field(default_factory=list)

    def scores(self) -> list[Score]:
        """The runs of every instance on which all methods have run, in a fixed order."""
        instances: dict[tuple[str, str, float], dict[Method, Run]] = {}
        for run in sorted(self.runs, key=lambda run: (CONNECTIVITIES.index(run.connectivity), run.k)):
            instances.setdefault((run.graph, run.connectivity, run.k), {})[run.method, run.gamma] = run
        scores = []
        for facts in self.ordered_graphs():
            for (graph, _, _), runs in instances.items():
                if graph == facts.graph and len(runs) == len(METHODS):
                    exact = runs["exact", None]
                    proved = exact.status == "optimal"
                    best = exact.density if proved else exact.upper_bound
                    scores += [Score(runs[m], facts, runs[m].density / best, proved) for m in METHODS]
        return scores

    def ordered_graphs(self) -> list[Facts]:
        return sorted(self.graphs, key=lambda facts: (facts.weighted, facts.num_edges, facts.graph))

    def save(self, path: Path) -> None:
        """Write JSON with one measurement to a line, so that two runs can be compared with diff."""
        parts = [f'"format": {FORMAT}', f'"conditions": {json.dumps(self.conditions)}']
        for name in ("graphs", "runs", "curves"):
            lines = ",\n".join(json.dumps(vars(item)) for item in getattr(self, name))
            parts.append(f'"{name}": [\n{lines}\n]')
        write_text(path, "{\n" + ",\n".join(parts) + "\n}\n")

    @classmethod
    def load(cls, path: Path) -> "Record":
        try:
            saved = json.loads(path.read_bytes())
            if saved["format"] != FORMAT:
                raise ValueError("it has another format")
            return cls(
                dict(saved["conditions"]),
                [Facts(**item) for item in saved["graphs"]],
                [Run(**item) for item in saved["runs"]],
                [Curve(**item) for item in saved["curves"]],
            )
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"cannot read {printable(path)} ({error}); --fresh measures anew") from error
