"""The graphs that the public functions accept."""

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray

from ..core._errors import InputError
from ..core._gt import EdgePropertyMap, Graph
from ..core._network import Network, admit
from ..core._records import check_merge
from ..results._region import Region
from ..results._sequence import Subgraphs
from ..results._solution import Profile
from ..results._subgraph import Subgraph


# The other libraries are optional, so each is named by a method that only its class has.
class NetworkXGraph(Protocol):
    def is_multigraph(self) -> bool: ...


class IGraph(Protocol):
    def get_edgelist(self) -> Any: ...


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


def network_of(g: Any, weight: Any = "weight", merge: str | None = None) -> Network:
    """Check a graph, a view, or another library's graph. An earlier result gives its arrays, with no check."""
    if isinstance(g, Subgraph | Subgraphs):
        check_merge(merge)
        region = g._region
        if isinstance(g, Profile):
            if not region.attached:
                raise InputError("this profile no longer has its graph; pass the graph itself")
            region = Region.whole(region.network)
        if region.attached and (merge != "sum" or weight is None or region.network.weighted):
            network = region.network if region.prepared else region.network.within(region.ids)
            return network.unweighted() if weight is None and network.weighted else network
        g, weight = region.detached_view(), None if weight is None else "weight"
    elif not isinstance(g, Graph):
        from ..io import convert

        g, found = convert(g, weight)
        weight = found or (None if weight is None else "weight")
    return admit(g, weight, merge)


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
