"""graph-tool, and every difference between its versions."""

import importlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from ._types import Integers, Mask, Vertices

try:
    import graph_tool
except ModuleNotFoundError as error:
    if error.name != "graph_tool":
        raise
    raise ModuleNotFoundError(
        "dkcs_gt needs graph-tool, which pip cannot install. Get it with "
        "`conda install -c conda-forge graph-tool`, "
        "`apt install python3-graph-tool` (then use /usr/bin/python3, or a venv made from it with "
        "--system-site-packages), or `brew install graph-tool`.",
        name="graph_tool",
    ) from None

from graph_tool import Graph, GraphView

__all__ = ["Graph", "GraphView"]

_EDGES_AT_ONCE = 1 << 22
_openmp_lock = threading.RLock()


def _routine(modules: tuple[str, ...], names: tuple[str, ...]) -> Any:
    """The first of a routine's spellings that this version has."""
    for module_name in modules:
        try:
            module = importlib.import_module(f"graph_tool.{module_name}")
        except ModuleNotFoundError:
            continue
        for name in names:
            if hasattr(module, name):
                return getattr(module, name)
    raise ImportError(f"graph-tool {graph_tool.__version__} has no {names[0]}")


@contextmanager
def one_thread() -> Iterator[None]:
    """Run graph-tool without OpenMP threads: results repeat, and a forked process does not hang."""
    with _openmp_lock:
        before = graph_tool.openmp_get_num_threads()
        graph_tool.openmp_set_num_threads(1)
        try:
            yield
        finally:
            graph_tool.openmp_set_num_threads(before)


def new_graph(
    size: int, source: Vertices | Integers, target: Vertices | Integers, directed: bool = False
) -> Graph:
    """A graph whose edge ``i`` joins ``source[i]`` and ``target[i]``."""
    g = Graph(directed=directed)
    if size:
        g.add_vertex(size)
    for at in range(0, len(source), _EDGES_AT_ONCE):
        g.add_edge_list(np.column_stack((source[at : at + _EDGES_AT_ONCE], target[at : at + _EDGES_AT_ONCE])))
    return g


def index_range(g: Graph) -> int:
    """One more than the largest vertex index, filtered vertices included."""
    return int(g.num_vertices(ignore_filter=True))


def induced_view(g: Graph, indices: Integers) -> GraphView:
    """The view of ``g`` on these vertices."""
    keep = g.new_vertex_property("bool")
    keep.a[indices] = True
    return GraphView(g, vfilt=keep)


def is_property_map(value: object) -> bool:
    return isinstance(value, graph_tool.PropertyMap)


def core_numbers(g: Graph) -> Any:
    """graph-tool's k-core decomposition."""
    return _routine(("topology", "structure"), ("kcore_decomposition",))(g)


def component_labels(g: Graph) -> Integers:
    """A number for each vertex, equal within a connected component."""
    return np.array(_routine(("topology", "structure"), ("label_components",))(g)[0].a, np.int64)


def global_cut(g: Graph, weight: Integers) -> Mask:
    """One side of a minimum cut of a connected undirected graph (Stoer and Wagner)."""
    capacity = g.new_edge_property("int64_t", vals=weight)
    return np.array(_routine(("flow",), ("min_cut", "minimum_cut"))(g, capacity)[1].a, np.bool_)


def source_side(network: Graph, capacity: Integers, source: int, sink: int) -> Mask:
    """The smallest source side of a minimum cut of a directed network, by graph-tool's max-flow."""
    capacities = network.new_edge_property("int64_t")
    capacities.a[: len(capacity)] = capacity  # an earlier flow leaves the arrays longer than the edge count
    origin = network.vertex(source)
    flow = _routine(("flow",), ("push_relabel_max_flow", "push_relabel_maximum_flow"))
    residual = flow(network, origin, network.vertex(sink), capacities)
    side = _routine(("flow",), ("min_st_cut", "minimum_st_cut"))(network, origin, capacities, residual)
    return np.array(side.a, np.bool_)
