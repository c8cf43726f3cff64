"""graph-tool, and every difference between its versions."""

import importlib
import importlib.util
import io
import os
import re
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ._types import Floats, Integers, Mask, Vertices

_NEWEST_TESTED = (2, 98)
_FROM_CONDA = "`conda install --override-channels -c conda-forge 'graph-tool>=2.45,<={}.{}'`".format(*_NEWEST_TESTED)


def _check_numpy() -> None:
    """A distribution's graph-tool that was built for numpy 1 crashes the interpreter under numpy 2."""
    found = None if "graph_tool" in sys.modules else importlib.util.find_spec("graph_tool")
    if found is None or found.origin is None or np.__version__.startswith("1."):
        return
    packages = Path(found.origin).parents[1]
    if packages.name == "dist-packages" and any(packages.glob("numpy-1.*-info")):
        raise ImportError(
            f"this graph-tool was built for numpy 1 and crashes under numpy {np.__version__}; "
            "go back with `pip install 'numpy<2'`"
        )


try:
    _check_numpy()
    import graph_tool
    from graph_tool import EdgePropertyMap, Graph, GraphView
except ModuleNotFoundError as error:
    if error.name != "graph_tool":
        raise
    raise ModuleNotFoundError(
        f"dkcs_gt needs graph-tool, which pip cannot install. Get it with {_FROM_CONDA}, "
        "`apt install python3-graph-tool` (then use /usr/bin/python3, or a venv made from it with "
        "--system-site-packages), or `brew install graph-tool` (whose version may be newer than those tested).",
        name="graph_tool",
    ) from None

if tuple(map(int, re.findall(r"\d+", graph_tool.__version__)[:2])) > _NEWEST_TESTED:
    warnings.warn(
        f"graph-tool {graph_tool.__version__.split()[0]} is newer than any that dkcs_gt has been tested with; "
        f"if something fails, {_FROM_CONDA} gets a tested one",
        stacklevel=1,
    )

__all__ = ["EdgePropertyMap", "Graph", "GraphView"]

_EDGES_AT_ONCE = 1 << 22
_openmp_lock = threading.RLock()


def _routine(modules: tuple[str, ...], names: tuple[str, ...]) -> Any:
    """The first of a routine's spellings that this version has."""
    for module_name in modules:
        try:
            module = importlib.import_module(f"graph_tool.{module_name}" if module_name else "graph_tool")
        except ModuleNotFoundError:
            continue
        for name in names:
            if hasattr(module, name):
                return getattr(module, name)
    raise ImportError(f"graph-tool {graph_tool.__version__} has no {names[0]}")


@contextmanager
def one_thread() -> Iterator[None]:
    """Run graph-tool without OpenMP threads: results repeat, and a forked process does not hang."""
    with _openmp_lock, ExitStack() as stack:
        with suppress(ImportError):  # under yet other names, the threads stay as they are
            get_threads = _routine(("", "openmp"), ("openmp_get_num_threads", "get_num_threads"))
            # The compiled routine comes first. In 2.68 its wrapper imports all of graph_tool.inference, which fails.
            set_threads = _routine(("libgraph_tool_core", "", "openmp"), ("openmp_set_num_threads", "set_num_threads"))
            stack.callback(set_threads, get_threads())
            set_threads(1)
        yield


def new_graph(size: int, source: Vertices | Integers, target: Vertices | Integers, directed: bool = False) -> Graph:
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
    keep.a[indices[indices < len(keep.a)]] = True  # in a dual network, the others are the second graph's
    return GraphView(g, vfilt=keep)


def collection_names() -> list[str]:
    return list(_routine(("collection",), ("descriptions",)))


def collection_file(name: str) -> str | io.BytesIO | None:
    """A data set's file, and not the graph that graph-tool caches, which a user may have changed."""
    if name not in collection_names():
        return None
    with suppress(ImportError):  # this routine is not in graph-tool's manual
        if os.path.isfile(path := _routine(("collection",), ("get_data_path",))(name)):
            return path
    content = io.BytesIO()
    _routine(("collection",), ("data",))[name].save(content, fmt="gt")
    content.seek(0)
    return content


def is_property_map(value: object) -> bool:
    return isinstance(value, graph_tool.PropertyMap)


def core_numbers(g: Graph) -> Any:
    """graph-tool's k-core decomposition."""
    return _routine(("topology", "structure"), ("kcore_decomposition",))(g)


def component_labels(g: Graph) -> Integers:
    """A number for each vertex, equal within a connected component."""
    return np.array(_routine(("topology", "structure"), ("label_components",))(g)[0].a, np.int64)


def _max_flow(network: Graph, capacity: Integers, source: int, sink: int) -> tuple[Any, Any]:
    """The property maps of the capacities and of what a maximum flow leaves of them."""
    capacities = network.new_edge_property("int64_t")
    capacities.a[: len(capacity)] = capacity  # an earlier flow leaves the arrays longer than the edge count
    flow = _routine(("flow",), ("push_relabel_max_flow", "push_relabel_maximum_flow"))
    return capacities, flow(network, network.vertex(source), network.vertex(sink), capacities)


def arc_flows(network: Graph, capacity: Integers, source: int, sink: int) -> Integers:
    """What each arc of a directed network carries in a maximum flow."""
    return capacity - np.array(_max_flow(network, capacity, source, sink)[1].a[: len(capacity)], np.int64)


def source_side(network: Graph, capacity: Integers, source: int, sink: int) -> Mask:
    """The smallest source side of a minimum cut of a directed network, by graph-tool's max-flow."""
    cut = _routine(("flow",), ("min_st_cut", "minimum_st_cut"))
    side = cut(network, network.vertex(source), *_max_flow(network, capacity, source, sink))
    return np.array(side.a, np.bool_)


def cut_vertices(g: Graph) -> Mask:
    """The vertices whose removal splits their component."""
    return np.array(_routine(("topology", "structure"), ("label_biconnected_components",))(g)[1].a, np.bool_)


def spring_layout(g: Graph, stiffness: Floats, seed: int, rough: bool = False) -> Floats:
    """A row of two coordinates for each vertex, by graph-tool's SFDP. The same seed gives the same rows."""
    springs = g.new_edge_property("double", vals=stiffness)
    # Past a few thousand vertices no single one can be seen, so a rougher, faster layout will do.
    haste = 1.0 if rough else float(np.interp(np.log10(g.num_vertices()), (3.2, 4.2), (0, 1)))
    effort = {"cooling_step": 0.95 - 0.3 * haste, "theta": 0.6 + 0.7 * haste}
    layout = _sfdp_layout()  # imported first, because graph_tool.inference makes a cache for each thread that it sees
    with one_thread(), _seeded(seed):
        positions = layout(g, eweight=springs, multilevel=g.num_vertices() > 50, **effort)
    return np.array(positions.get_2d_array([0, 1]).T, np.float64)


@contextmanager
def _seeded(seed: int) -> Iterator[None]:
    """Give a layout the same random numbers every time, and leave the caller's generators as they were."""
    with ExitStack() as stack:
        stack.callback(np.random.set_state, np.random.get_state())
        np.random.seed(seed)
        # These are graph-tool's private names. Without them a layout is still made, but may not repeat.
        with suppress(AttributeError, TypeError):
            if hasattr(graph_tool, "_rng"):
                stack.callback(setattr, graph_tool, "_rng", graph_tool._rng)
                graph_tool.seed_rng(seed + 1)  # 0 asks for the system's entropy
            else:
                # Later versions keep a state in C++ that cannot be saved, so a new generator stands in for it.
                core = graph_tool.libcore
                generator = core.rng_t()
                stack.callback(setattr, core, "get_rng", core.get_rng)
                core.get_rng = lambda: generator
        yield


@cache
def _sfdp_layout() -> Any:
    """The layout routine without graph-tool's renderers, which need GTK and pick a matplotlib backend."""
    if "graph_tool.draw" not in sys.modules:
        before = set(sys.modules)
        renderers = ("graph_tool.draw.cairo_draw", "graph_tool.draw.graphviz_draw")
        sys.modules.update(dict.fromkeys(renderers))  # type: ignore[arg-type]
        try:
            with suppress(ImportError):  # a version that insists on its renderers is imported whole, below
                return _routine(("draw",), ("sfdp_layout",))
        finally:
            # The caller's own import must still get the renderers, also through graph_tool.inference, which draws.
            for package in ("draw", "inference"):
                for name in set(sys.modules) - before:
                    if name.split(".")[:2] == ["graph_tool", package] and ".libgraph_tool" not in name:
                        del sys.modules[name]
                if f"graph_tool.{package}" not in before:
                    vars(graph_tool).pop(package, None)
    return _routine(("draw",), ("sfdp_layout",))
