"""Product rows: a forced vertex's degree row, multiplied by 1 − y_v for a free vertex v.

Suppose that u is forced, and still needs 9 of 18 free neighbours that form a clique. The degree row
lets each have y = 1/2, which wins half of the clique's edges where any real choice wins a quarter.
But if v is left out, then u gets its need from the others:

    need_u · (1 − y_v)  ≤  Σ c_uw · (y_w − x_vw)   over the free neighbours w ≠ v of u

Here x_vw = y_v · y_w is an edge's variable. Where there is no such edge it is left out. A neighbour
whose y is nearly 1 is granted to u like a forced one. Both steps only loosen the row, which is of the
first level of Sherali and Adams's hierarchy.
"""

import numpy as np

from ...core._adjacency import arcs_of
from ...core._jit import kernel
from ...core._types import Floats, Integers, Mask, Vertices
from ._model import Model, Rows

_FRACTIONAL = 0.03  # a y that is closer to 0 or 1 counts as whole
_LEAST_RATE = 0.05  # of a degree row that is worth multiplying
_TIGHT_VERTICES = 6
_VIOLATION = 0.2  # as a share of the need. Rows that are broken by less cost more than they save.
_NEW_ROWS = 60


def product_rows(model: Model, pairs: Vertices, y: Floats) -> Rows:
    """A row for each pair of ids u and v. It is empty if v is no longer free, or u needs nothing."""
    graph = model.graph
    at = np.minimum(np.searchsorted(graph.ids, pairs), graph.size - 1)
    live = (graph.ids[at] == pairs).all(axis=1) & model.forced[at[:, 0]] & ~model.forced[at[:, 1]]
    granted = model.forced | (y > 1 - _FRACTIONAL)
    capacity = model.arc_capacity if len(model.arc_capacity) else np.ones(len(graph.head), np.int64)
    return Rows(*_rows(graph.start, graph.head, capacity, model.k, model.edge_of_arc, granted, at, live))


def broken_products(model: Model, vertex: Floats, x: Floats) -> Vertices:
    """The pairs whose rows a point breaks, the worst first."""
    y, rate = vertex.T
    tight = np.flatnonzero(model.forced & (rate > _LEAST_RATE))
    tight = tight[np.argsort(-rate[tight], kind="stable")[:_TIGHT_VERTICES]]
    unsure = np.flatnonzero((y > _FRACTIONAL) & (y < 1 - _FRACTIONAL))
    if not len(tight) or not len(unsure):
        return model.graph.ids[:0].reshape(0, 2)
    pairs = model.graph.ids[np.column_stack((np.repeat(tight, len(unsure)), np.tile(unsure, len(tight))))]
    rows = product_rows(model, pairs, y)
    excess = rows.excess(np.append(y, x))
    broken = np.flatnonzero(excess > _VIOLATION * np.maximum(-rows.limit, model.least_capacity))
    stake = (excess * np.repeat(rate[tight], len(unsure)))[broken]
    return pairs[broken[np.argsort(-stake, kind="stable")[:_NEW_ROWS]]]


@kernel
def _rows(
    start: Integers,
    head: Vertices,
    capacity: Integers,
    k: int,
    edge_of_arc: Integers,
    granted: Mask,
    pairs: Integers,
    live: Mask,
) -> tuple[Integers, Integers, Floats, Floats]:
    size, room, count = len(granted), 0, 0
    for at in range(len(pairs)):
        room += 2 * (start[pairs[at, 0] + 1] - start[pairs[at, 0]]) + 1
    row, column, value = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room)
    limit = np.zeros(len(pairs))
    for at in range(len(pairs)):
        u, v = pairs[at, 0], pairs[at, 1]
        if not live[at]:
            continue
        need = k
        for arc in arcs_of(start, u):
            need -= capacity[arc] * (granted[head[arc]] and head[arc] != v)
        if need <= 0:
            continue
        limit[at] = -need / k
        row[count], column[count], value[count] = at, v, -need / k
        count += 1
        from_v = start[v]
        for arc in arcs_of(start, u):
            w = head[arc]
            if granted[w] or w == v or not capacity[arc]:
                continue
            share = min(capacity[arc], need) / k  # an edge that outweighs the need meets it alone
            row[count], column[count], value[count] = at, w, -share
            count += 1
            while from_v < start[v + 1] and head[from_v] < w:
                from_v += 1
            if from_v < start[v + 1] and head[from_v] == w:
                row[count], column[count], value[count] = at, size + edge_of_arc[from_v], share
                count += 1
    return row[:count], column[:count], value[:count], limit
