"""A set of a dual network as one graph, for saving."""

from dataclasses import replace

import numpy as np

from ..core._text import quoted
from ..core._types import Floats, Integers, Vertices
from ..io._attributes import avoiding, edge_positions, picked
from ..io._listing import Listing, warn


def with_both_networks(first: Listing, low: Vertices, high: Vertices, weights: Floats | None) -> Listing:
    """The listing with the second graph's edges too. ``network`` says which graph has each edge.

    An edge weighs 0 in the graph that lacks it. Reading drops such edges, so ``weight`` gives the first graph
    back, and ``second_weight`` the second.
    """
    further = edge_positions(low, high, first.source, first.target) < 0
    source, target = np.append(first.source, low[further]), np.append(first.target, high[further])
    in_first = np.append(np.arange(len(first.source)), np.full(further.sum(), -1))
    in_second = edge_positions(source, target, low, high)
    own = {
        "network": np.where(in_first < 0, "second", np.where(in_second < 0, "first", "both")).astype(object),
        "second_weight": _weights(weights, in_second),
    }
    others, changes = avoiding({name: picked(values, in_first) for name, values in first.edge_attributes.items()}, own)
    for old, new in changes.items():
        warn(f"the graph's own edge attribute {quoted(old)} is written as {quoted(new)}")
    weight = _weights(first.weight, in_first)
    return replace(first, source=source, target=target, weight=weight, edge_attributes=own | others)


def _weights(weights: Floats | None, at: Integers) -> Floats:
    return (at >= 0).astype(np.float64) if weights is None else np.append(weights, 0.0)[at]
