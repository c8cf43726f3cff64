"""A graph for the algorithms alone, whose edges never enter graph-tool."""

from dataclasses import replace

import numpy as np

from ..core._names import Names
from ..core._network import Network, _from_edges, _on_grid, _warn_of_span
from ..core._weights import Grid
from ._assemble import labelled_graph
from ._listing import Listing


def bare_network(listing: Listing) -> Network:
    """A simple graph, ready for the algorithms. Its graph-tool graph has the vertices and their attributes alone.

    Adding millions of edges to graph-tool, and taking them out again, costs more than reading and solving together.
    """
    g = labelled_graph(replace(listing, edge_attributes={}).records(slice(0)))
    ends = np.empty((len(listing.source), 2), np.int64)
    ends[:, 0], ends[:, 1] = listing.source, listing.target
    graph = _from_edges(len(listing.labels), ends, listing.weight)
    assert graph is not None
    if listing.weight is None:
        return Network(g, Names(g), graph, None, Grid(), None)
    whole, grid = _on_grid(graph)
    if grid.rounded:
        _warn_of_span(listing.weight)
    return Network(g, Names(g), whole, None, grid, graph)
