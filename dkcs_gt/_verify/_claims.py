"""What a result claims, read from the object or from its JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..core._errors import InputError
from ..core._options import CONNECTIVITIES, checked_number
from ..core._text import quoted
from ..core._weights import exact
from ..results._display import FORMAT
from ..results._solution import Profile, Solution
from ..results._subgraph import Subgraph

_NUMBERS = (
    "num_vertices",
    "num_edges",
    "density",
    "min_degree",
    "vertex_connectivity",
    "edge_connectivity",
    "upper_bound",
)
_STATUSES = ("optimal", "feasible", "relaxed", "infeasible")


@dataclass(frozen=True)
class Claim:
    """One vertex set and what is said of it or, with no ``labels``, that no subgraph is k-connected.

    Attributes:
        place: where it stands in the result, as the start of a message.
        indices: the vertices' indices, which tell apart two that have one label.
        k: the connectivity that it must have, already divided by γ for a relaxed answer.
    """

    place: str
    labels: list[str] | None
    k: Fraction | None
    by_vertex: bool
    numbers: dict[str, float] = field(default_factory=dict)
    indices: frozenset[int] = frozenset()


def read_claims(result: Any) -> tuple[dict[str, Any], list[Claim]]:
    """The description of the graph that a result was made for, and its claims."""
    fields = _fields(result)
    if fields.get("format", FORMAT) != FORMAT:
        raise InputError(f"the result has format {quoted(fields['format'])}; this version reads {FORMAT}")
    graph = fields.get("graph", {})
    if not isinstance(graph, Mapping):
        raise InputError("the result's graph must be an object with num_vertices and num_edges")
    sizes = {name: _number(graph, name, "graph: ") for name in ("num_vertices", "num_edges", "total_weight")}
    return {**graph, **sizes}, _claims(fields)


def _fields(result: Any) -> Mapping[str, Any]:
    """Not ``to_dict()``, which would run the connectivity kernels."""
    if isinstance(result, Mapping):
        return result
    if isinstance(result, Profile):
        return {"graph": result._region.description, "steps": [_fields(step) for step in result.steps]}
    if not isinstance(result, Subgraph):
        raise InputError(f"expected a solution, a subgraph, a profile or the dict of one, not {type(result).__name__}")
    names = ("status", "k", "connectivity", "gamma", "upper_bound") if isinstance(result, Solution) else ()
    fields = {name: getattr(result, name) for name in names} | result._size_fields()
    return fields | {"graph": result._region.description, "indices": frozenset(result.vertices.tolist())}


def _claims(fields: Mapping[str, Any]) -> list[Claim]:
    question = {name: fields[name] for name in ("k", "connectivity") if name in fields}
    claims = [_claim(fields, "")] if "vertices" in fields or "status" in fields else []
    lists = [name for name in ("steps", "subgraphs") if name in fields]
    if not claims and not lists:
        raise InputError("the result has no vertices, subgraphs or steps, so there is nothing to check")
    for name in lists:
        items = fields[name]
        if not isinstance(items, list | tuple) or not all(isinstance(item, Mapping) for item in items):
            raise InputError(f"the result's {name} must be a list of objects")
        claims += [_claim({**question, **item}, f"{name[:-1]} {at}: ") for at, item in enumerate(items, 1)]
        if not items and "k" in question:
            claims.append(_claim(question | {"status": "infeasible"}, ""))
    return claims


def _claim(fields: Mapping[str, Any], place: str) -> Claim:
    status, connectivity = fields.get("status"), fields.get("connectivity", "vertex")
    if status is not None and status not in _STATUSES:
        raise InputError(f"{place}the status must be one of {', '.join(_STATUSES)}, not {quoted(status)}")
    if connectivity not in CONNECTIVITIES:
        raise InputError(f"{place}the connectivity must be vertex or edge, not {quoted(connectivity)}")
    by_vertex = connectivity == "vertex"
    k = _required_connectivity(fields, place)
    labels = fields.get("vertices")
    if status == "infeasible":
        if labels:
            raise InputError(f"{place}the result is infeasible and yet has vertices")
        return Claim(place, None, k, by_vertex)
    if not isinstance(labels, list | tuple) or not all(type(label) in (str, int) for label in labels):
        raise InputError(f"{place}the result's vertices must be a list of labels")
    numbers = {name: value for name in _NUMBERS if (value := _number(fields, name, place)) is not None}
    if status == "relaxed":  # the bound is on k-connected subgraphs, and this need not be one
        numbers.pop("upper_bound", None)
    indices = fields["indices"] if isinstance(fields.get("indices"), frozenset) else frozenset()
    return Claim(place, [str(label) for label in labels], k, by_vertex, numbers, indices)


def _required_connectivity(fields: Mapping[str, Any], place: str) -> Fraction | None:
    k = _number(fields, "k", place)
    if k is None:
        if fields.get("status") is not None:
            raise InputError(f"{place}the result has a status and no k")
        return None
    if k <= 0:
        raise InputError(f"{place}the result's k must be positive, not {quoted(k)}")
    if fields.get("status") != "relaxed":
        return exact(k)
    gamma = _number(fields, "gamma", place)
    if gamma is not None and not 1 <= gamma <= 2:
        raise InputError(f"{place}the result's gamma must be from 1 to 2, not {quoted(gamma)}")
    return exact(k) / exact(gamma or 2)  # every relaxed answer is at least k/2-connected


def _number(fields: Mapping[str, Any], name: str, place: str) -> Any:
    value = fields.get(name)
    if value is not None:
        checked_number(f"{place}the result's {name}", value)
    return value
