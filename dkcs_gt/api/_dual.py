"""Two graphs as a dual network: one set of vertices, matched by label."""

import warnings
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._gt import index_range
from ..core._lookup import matched
from ..core._names import NUMBERED_ROWS
from ..core._network import Network
from ..core._text import quoted
from ._graphs import network_of

_ADVICE = "weight= and merge= apply to the first graph alone, so prepare this one with read_graph or subgraph"


def networks_of(g: Any, connected_in: Any, weight: Any = "weight", merge: str | None = None) -> tuple[Network, Network]:
    """The network that weighs and the one that connects, which number and name their vertices alike.

    Without ``connected_in`` they are one object. Each one's ``description`` is that of the graph as it was given.
    """
    network = network_of(g, weight, merge)
    if connected_in is None:
        return network, network
    try:
        other = network_of(connected_in)
    except InputError as error:
        raise InputError(f"connected_in: {error}" + f"; {_ADVICE}" * ("merge=" in str(error))) from None
    ours, theirs = network.labels(network.adjacency.ids), other.labels(other.adjacency.ids)
    place = matched(*_rows(network, other) or (ours, theirs))
    further = np.flatnonzero(place < 0)
    _check_overlap(ours, theirs, len(theirs) - len(further))
    place[further] = len(ours) + np.arange(len(further))
    network = network.extended([theirs[at] for at in further.tolist()])
    return network, network.with_edges_of(other, place)


def _rows(*both: Network) -> list[list[int]] | None:
    """Two unlabelled matrices are matched row by row, since one format counts from 0 and another from 1."""
    if not all(NUMBERED_ROWS in network.g.graph_properties for network in both):
        return None
    one, other = (index_range(network.g) for network in both)
    if one != other:
        raise InputError(
            f"the two matrices have no labels, and {one:,} and {other:,} rows, so their vertices cannot be matched; "
            "label each with --names (names= in read_graph)"
        )
    return [network.indices(network.adjacency.ids).tolist() for network in both]


def _check_overlap(ours: Sequence[Hashable], theirs: Sequence[Hashable], shared: int) -> None:
    if shared == 0:
        one, other = (f"has {quoted(labels[0])}" if labels else "has no vertex" for labels in (ours, theirs))
        raise InputError(f"the two graphs share no label: the first {one}, and the second {other}")
    if 4 * shared < len(ours) + len(theirs):
        warnings.warn(
            f"fewer than half of the labels match: the two graphs share {shared:,} of their {len(ours):,} and "
            f"{len(theirs):,}, and each of the others is isolated in one graph",
            stacklevel=4,
        )
