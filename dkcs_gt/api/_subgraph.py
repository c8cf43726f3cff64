"""A set of the caller's own, as a result."""

from collections.abc import Hashable, Iterable
from numbers import Integral

import numpy as np

from ..core._errors import InputError
from ..core._network import Network
from ..core._options import Merge
from ..core._text import quoted
from ..results._subgraph import Subgraph
from ._graphs import GraphLike, Weight, network_of, whole
from ._results import subgraph_of


def subgraph(
    g: GraphLike,
    labels: Iterable[Hashable] | None = None,
    *,
    indices: Iterable[int] | None = None,
    weight: Weight = "weight",
    merge: Merge | None = None,
) -> Subgraph:
    """The subgraph that some vertices induce, given by their labels or by their indices.

    With neither, it is the whole graph. Passing that as ``g`` to other functions saves them from copying
    the edges out of graph-tool again.

    Returns:
        A :class:`Subgraph`, whose connectivities, separator and cut are computed on first use.

    Cost:
        O(n + m) to read the graph. On a graph that was prepared, only the edges at the chosen vertices.

    >>> import dkcs_gt as dk
    >>> mine = dk.subgraph(dk.read_graph("lesmis"), ["Valjean", "Marius", "Cosette", "Myriel"])
    >>> mine.density, mine.vertex_connectivity, mine.separator.labels
    (19.0, 1, ('Valjean',))
    """
    if labels is not None and indices is not None:
        raise InputError("give labels or indices, not both")
    if labels is None and indices is None:
        return whole(g, weight, merge)
    name, given = ("labels", labels) if indices is None else ("indices", indices)
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a collection, such as a list, not {quoted(given)}")
    network = network_of(g, weight, merge)
    chosen = [network.lookup.position(label) for label in given] if indices is None else _positions(network, indices)
    return subgraph_of(network, network.adjacency.induced(np.unique(np.array(chosen, np.int32))), "the given vertices")


def _positions(network: Network, indices: Iterable[int]) -> list[int]:
    known, positions = network.indices(network.adjacency.ids), []
    for index in indices:
        # graph-tool's vertices convert to their indices. A truth value would pass for 0 or 1.
        if isinstance(index, bool | np.bool_) or not (isinstance(index, Integral) or hasattr(index, "out_degree")):
            raise InputError(f"an index must be a whole number, not {quoted(index)}")
        at = int(np.searchsorted(known, int(index))) if abs(int(index)) < 2**62 else len(known)
        if at == len(known) or known[at] != int(index):
            raise InputError(f"the graph has no vertex with the index {int(index)}")
        positions.append(at)
    return positions
