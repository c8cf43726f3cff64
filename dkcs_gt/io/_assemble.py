"""The graph-tool graph that reading returns."""

import numpy as np

from ..core._gt import Graph, new_graph, one_thread
from ..core._types import Floats, Integers, Vertices


def labelled_graph(labels: list[str] | Integers, low: Vertices, high: Vertices, weights: Floats | None) -> Graph:
    """An undirected graph with the strings ``vp["name"]``, and ``ep["weight"]`` if there are weights."""
    with one_thread():
        g = new_graph(len(labels), low, high)
        if isinstance(labels, np.ndarray):
            numbers = g.new_vertex_property("int64_t")
            numbers.a[:] = labels
            names = numbers.copy("string")
        else:
            names = g.new_vertex_property("string")
            for index, label in enumerate(labels):
                names[index] = label
        g.vertex_properties["name"] = names
        if weights is not None:
            g.edge_properties["weight"] = g.new_edge_property("double")
            g.edge_properties["weight"].a[:] = weights
    return g
