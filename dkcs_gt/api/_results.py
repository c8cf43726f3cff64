"""From what a solver found to the result that the caller gets."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..connectivity._pieces import Pieces
from ..core._adjacency import Adjacency
from ..core._network import Network
from ..core._text import number
from ..core._types import Vertices
from ..core._weights import NOISE, TOLERANCE
from ..exact._answer import Answer
from ..exact._modules import Ranking
from ..exact._rounding import BLURRED
from ..results._modules import Modules
from ..results._region import Region
from ..results._solution import Profile, Solution, Status
from ..results._subgraph import Subgraph
from ._instance import Instance

NO_EDGE = "the graph has no edge"
# Up to this many labels are read at once, so that the result no longer depends on the graph.
_EAGER_LABELS = 5000


def subgraph_of(network: Network, part: Adjacency | None, guarantee: str) -> Subgraph:
    """``None`` stands for the empty subgraph."""
    return Subgraph(**_part_fields(network, part), guarantee=guarantee)


def subgraphs_of(network: Network, pieces: Pieces, guarantee: str) -> list[Subgraph]:
    members = pieces.graph.ids[pieces.members]
    columns = (column.tolist() for column in (pieces.first, pieces.size, pieces.num_edges, pieces.weight))
    found = [
        Subgraph(**_fields(network, members[first : first + size], edges, units), guarantee=guarantee)
        for first, size, edges, units in zip(*columns, strict=True)
    ]
    _read_labels([subgraph._region for subgraph in found], len(members))
    return found


def solution_of(
    instance: Instance,
    k: float | Fraction,
    method: str,
    answer: Answer | None,
    *,
    gamma: float | None = None,
    theorem: tuple[str, float] | None = None,
    relaxed: bool = False,
    max_size: int | None = None,
    where: str = "",
    notes: Iterable[str] = (),
) -> Solution:
    """The result for ``answer``, where ``None`` means infeasible. ``theorem`` is a guarantee and its ratio."""
    network, k = instance.network, plain(k) if isinstance(k, Fraction) else k
    fields = _part_fields(network, None if answer is None else answer.best)
    density, connected = fields["density"], f"{number(k)}-{instance.kind.name}-connected"
    within = "" if max_size is None else f" of at most {max_size:,} vertices"
    if answer is not None and answer.best is not None and not relaxed:
        fields["_region"].known = (answer.k, 0) if instance.kind.by_vertex else (0, answer.k)
    status: Status
    if answer is None:
        status, bound, guarantee, ratio = "infeasible", None, f"no subgraph{within} is {connected}", None
    elif answer.best is None:
        status, bound, ratio = "unknown", network.value(answer.bound), None
        guarantee = f"no {connected} subgraph{within} is denser than the upper bound, and there may be none"
    elif answer.proof:
        status, bound = "optimal", density
        guarantee, ratio = theorem or (f"no {connected} subgraph{within}{where} is denser", 1.0)
    else:
        status, bound = "relaxed" if relaxed else "feasible", max(network.value(answer.bound), density)
        ratio = density / bound
        guarantee, ratio = theorem or (f"{connected}, and at least {int(ratio * 1e4) / 1e4} of the optimum", ratio)
    return Solution(
        **fields,
        guarantee=guarantee,
        status=status,
        upper_bound=bound,
        k=k,
        connectivity=instance.kind.name,
        method=method,
        gamma=gamma,
        proof=None if answer is None else answer.proof,
        ratio=ratio,
        notes=tuple(notes),
        max_size=max_size,
    )


def profile_of(instance: Instance, answers: list[Answer], notes: list[str]) -> Profile:
    """Where weights were rounded, each k is measured again by the original ones."""
    steps: list[Solution] = []
    inherited = Fraction(0)
    for answer in answers:
        if inherited > answer.density * (1 + Fraction(TOLERANCE)):
            answer, notes = replace(answer, bound=max(answer.bound, inherited), proof=None), [*notes, BLURRED]
        k = instance.level(answer.k)
        step = solution_of(instance, k, "exact", answer, notes=() if answer.proof else dict.fromkeys(notes))
        if instance.network.grid.rounded and not instance.kind.by_vertex:
            region, true_k = step._region, step.edge_connectivity
            step = replace(solution_of(instance, true_k, "exact", answer, notes=step.notes), _region=region)
            # The next step also answers the k that rounding hid, for which only this step's bound is proved.
            inherited = answer.bound if true_k * (1 + TOLERANCE) < k else Fraction(0)
            if steps and true_k * (1 - 2 * NOISE) <= steps[-1].k:
                continue  # only rounding set it apart from the step before
        steps.append(step)
    nothing = _part_fields(instance.network, None)["_region"]
    return Profile(_region=nothing, steps=tuple(steps), connectivity=instance.kind.name)


def modules_of(instance: Instance, k: Fraction, max_size: int | None, ranking: Ranking, notes: list[str]) -> Modules:
    modules = tuple(
        solution_of(
            instance,
            k,
            "exact",
            answer,
            max_size=max_size,
            where=" outside the earlier modules" if at else "",
            notes=() if answer.proof else notes,
        )
        for at, answer in enumerate(ranking.modules)
    )
    return Modules(
        _region=Region.whole(instance.network),
        _modules=modules,
        k=plain(k),
        connectivity=instance.kind.name,
        max_size=max_size,
        complete=ranking.complete,
        notes=tuple(notes),
    )


def _part_fields(network: Network, part: Adjacency | None) -> dict[str, Any]:
    if part is None:
        part = network.adjacency.induced(np.empty(0, np.int32))
    fields = _fields(network, part.ids, part.num_edges, part.total_weight)
    _read_labels([fields["_region"]], part.size)
    return fields


def _fields(network: Network, ids: Vertices, num_edges: int, units: int) -> dict[str, Any]:
    density = network.density(ids, units)
    return {"_region": Region(network, ids), "num_vertices": len(ids), "num_edges": num_edges, "density": density}


def _read_labels(regions: Sequence[Region], count: int) -> None:
    if count <= _EAGER_LABELS:
        for region in regions:
            region.labels  # noqa: B018


def plain(k: Fraction) -> float:
    return int(k) if k.denominator == 1 and k < 2**53 else float(k)
