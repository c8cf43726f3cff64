"""Read a graph from an edge list or a data set."""

import gzip
import logging
import os
from pathlib import Path
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._gt import Graph, new_graph
from ..core._records import simplify
from ._snap import SNAP, fetch_dataset


def count_records(path: Path) -> tuple[int, int]:
    """The numbers of vertices and of records in a file."""
    labels, ends, _ = _edge_list(path)
    return len(labels), len(ends)


def _edge_list(path: Any) -> tuple[list[str], Any, Any]:
    with (gzip.open if str(path).endswith(".gz") else open)(path, "rt") as stream:
        rows = [row for row in map(str.split, stream) if row and row[0][0] not in "#%"]
    if rows and len(rows[0]) > 2 and rows[0][2][0].isalpha():
        del rows[0]
    if not rows or min(map(len, rows)) < 2:
        raise InputError(f"{path}: not an edge list")
    index: dict[str, int] = {}
    ends = np.array([index.setdefault(label, len(index)) for row in rows for label in row[:2]]).reshape(-1, 2)
    return list(index), ends, np.array([float(row[2]) for row in rows]) if len(rows[0]) > 2 else None


def read_graph(
    source: Any,
    *,
    format: str | None = None,
    weight: str | None = "weight",
    merge: str | None = None,
    min_weight: float | None = None,
    columns: Any = None,
    header: bool | None = None,
    encoding: str | None = None,
    progress: Any = None,
) -> Graph:
    """Read an edge list or a data set as a simple undirected graph."""
    from graph_tool import collection

    if os.path.exists(source) or source in SNAP:
        labels, ends, weights = _edge_list(
            source if os.path.exists(source) else fetch_dataset(source, progress)
        )
    elif source in collection.descriptions:
        g = collection.data[source]
        labels = list(g.vp["label"]) if "label" in g.vp else []
        if len(set(labels)) != g.num_vertices():
            labels = list(map(str, range(g.num_vertices())))
        rows = g.get_edges([g.edge_index])
        ends, weights = rows[:, :2], np.array(g.ep["value"].a)[rows[:, 2]] if "value" in g.ep else None
    else:
        raise InputError(f"{source}: no such file or data set")
    edges = simplify(ends[:, 0], ends[:, 1], weights if weight else None, merge, labels.__getitem__)
    keep = slice(None) if min_weight is None or edges.weight is None else edges.weight >= min_weight
    g = new_graph(len(labels), edges.low[keep], edges.high[keep])
    g.vp["name"] = g.new_vertex_property("string", vals=labels)
    if edges.weight is not None:
        g.ep["weight"] = g.new_edge_property("double", vals=edges.weight[keep])
    logging.getLogger("dkcs_gt.io").info("read %s: %d vertices", source, len(labels))
    return g
