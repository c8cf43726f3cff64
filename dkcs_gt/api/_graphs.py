"""The graphs that the public functions accept."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray

from ..core._errors import InputError
from ..core._gt import EdgePropertyMap, Graph, induced_view
from ..core._names import Names
from ..core._network import Network, admit
from ..core._records import check_merge
from ..core._text import quoted
from ..core._types import IGraph
from ..results._region import Region
from ..results._sequence import Subgraphs
from ..results._solution import Profile
from ..results._subgraph import Subgraph


# The other libraries are optional, so each is named by a method that only its class has.
class NetworkXGraph(Protocol):
    def is_multigraph(self) -> bool: ...


class SparseMatrix(Protocol):
    def tocoo(self) -> Any: ...


class DataFrame(Protocol):
    def itertuples(self) -> Any: ...


GraphLike: TypeAlias = (
    Graph
    | Subgraph
    | Subgraphs[Any]
    | NetworkXGraph
    | IGraph
    | SparseMatrix
    | DataFrame
    | NDArray[Any]
    | Iterable[Sequence[Any]]
)
Weight: TypeAlias = str | EdgePropertyMap | None


@dataclass(frozen=True)
class _Reading:
    """How a network was read from its graph-tool graph.

    Attributes:
        asked: the caller's ``weight``.
        weight: the same for the graph-tool graph, which may be our copy of another library's.
    """

    asked: Weight
    weight: Weight
    merge: str | None


class _NamesAsRead(Names):
    """All that is derived from a network shares its names, so they carry the way in which it was read."""

    def __init__(self, names: Names, reading: _Reading) -> None:
        vars(self).update(vars(names))
        self.reading = reading


def network_of(g: Any, weight: Any = "weight", merge: str | None = None) -> Network:
    """Check a graph, a view, or another library's graph. An earlier result gives its arrays, with no check."""
    if isinstance(g, Subgraph | Subgraphs):
        check_merge(merge)
        return _of_result(_region_of(g), weight, merge)
    reading = _Reading(weight, weight, merge)
    if not isinstance(g, Graph):
        from ..io import convert

        g, found = convert(g, weight)
        reading = replace(reading, weight=found or (None if weight is None else "weight"))
    network = admit(g, reading.weight, merge)
    return replace(network, names=_NamesAsRead(network.names, reading))


def _region_of(result: Subgraph | Subgraphs[Any]) -> Region:
    if not isinstance(result, Profile):
        return result._region
    if not result._region.attached:
        raise InputError("this profile no longer has its graph; pass the graph itself")
    return Region.whole(result._region.network)


def _of_result(region: Region, weight: Any, merge: str | None) -> Network:
    """A result keeps the weights and the rule that it was made with. For others, its graph is read again."""
    own_weights = weight is None or (isinstance(weight, str) and weight == "weight")
    before = getattr(region.network.names, "reading", None) if region.attached else None
    if before is None:
        own_weights = own_weights or (isinstance(weight, str) and weight == region.asked[0])
        if not own_weights or (merge not in (None, region.asked[1]) and weight is not None):
            name, value = ("merge", merge) if own_weights else ("weight", weight)
            raise InputError(
                f"{name}={quoted(value)} needs the graph, which this result lacks, as it does after pickling; "
                f"pass the graph itself, or leave out {name}= to use the result's own edges and weights"
            )
        if not region.attached:
            return admit(region.detached_view(), weight and "weight")
    elif weight is not None:
        weighted, rule = region.network.weighted, merge or before.merge
        if not own_weights and not (weighted and isinstance(weight, str) and weight == before.asked):
            return _read_again(region, _Reading(weight, weight, rule))
        if weighted and rule != before.merge:
            return _read_again(region, replace(before, merge=rule))
        if not weighted and merge == "sum":  # which counts each pair's edges, whatever weights were ignored
            return _read_again(region, _Reading(None, region.network.g.new_edge_property("double", val=1), merge))
    network = region.network if region.prepared else region.network.within(region.ids)
    return network.unweighted() if weight is None and network.weighted else network


def _read_again(region: Region, reading: _Reading) -> Network:
    """The edges that the graph has between the region's vertices, under the same labels."""
    old, name = region.network, reading.weight
    if isinstance(name, str) and name != "weight" and name not in old.g.edge_properties:
        known = ", ".join(map(quoted, old.g.edge_properties.keys())) or "none"
        raise InputError(
            f"the graph behind this result has no edge property {quoted(name)} (it has: {known}); "
            "for another column of a table, pass the table itself"
        )
    partial = old.partial or len(region.ids) < old.adjacency.size
    new = admit(induced_view(old.g, region.vertices), reading.weight, reading.merge)
    if len(further := region.vertices[new.adjacency.size :]):  # which only the second graph of a dual network has
        new = new.padded(further)
    return replace(new, g=old.g, names=_NamesAsRead(old.names, reading), partial=partial)


def whole(g: Any, weight: Any = "weight", merge: str | None = None) -> Subgraph:
    """All of a graph, as a result. Its labels are read only if they are asked for."""
    return all_of(network_of(g, weight, merge))


def all_of(network: Network) -> Subgraph:
    graph = network.adjacency
    density = network.density(graph.ids, graph.total_weight)
    return Subgraph(
        _region=Region.whole(network),
        num_vertices=graph.size,
        num_edges=graph.num_edges,
        density=density,
        guarantee="the whole graph",
    )
