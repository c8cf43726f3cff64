"""Finding rows that a point of the model breaks."""

from dataclasses import replace

import numpy as np

from ...core._adjacency import Adjacency
from ...core._cores import core
from ...core._types import Floats, Integers, Mask
from ...density._closure import balance
from ._covers import POCKET, VIOLATION, Covers, broken_covers
from ._model import Cutset, Model, Rows, among
from ._node import Node
from ._pockets import find_pockets
from ._products import broken_products

_ONE = 2**40  # the capacity that a row asks for at most
_VIOLATION = 1e-3, 0.02  # the range of the least amount by which a new row must be broken
_LEVEL = 0.1
_MAX_PAIRS = 4
_MAX_CUTS = 60
_MAX_PRODUCTS = 100
_NEW_COVERS = 2  # for one vertex
_POCKET_SIZE = 28
_POCKET_SHARE = 0.33  # of the graph
SUPPORT = 0.01  # a smaller y is taken for zero


def with_new_cuts(node: Node, model: Model) -> Node:
    """The node with the rows that its point breaks between its pairs, and without rows that are idle."""
    graph, y = model.graph, node.point.y
    pairs = [pair for pair in node.pairs if among(graph, np.array(pair, np.int32)).sum() == 2]
    # The degree rows give the support a minimum degree of k, so any small cut in it is news.
    support = core(model.linked.induced(y > SUPPORT * y.max()), model.k)
    if (found := far_pair(model, y, support)) is not None:
        pair = int(graph.ids[found[0]]), int(graph.ids[found[1]])
        pairs = [*(other for other in pairs if other != pair), pair][-_MAX_PAIRS:]
    node = replace(node, pairs=tuple(pairs))
    fresh = [new for pair in pairs for new in violated_cuts(model, y, *np.searchsorted(graph.ids, pair).tolist())]
    products = broken_products(model, node.point.vertex, node.point.edge[:, 0])
    if not fresh and not len(products):
        return node
    of_cuts, of_products, of_covers = np.split(node.point.cut, np.cumsum([len(node.cutsets), len(node.products)]))
    active, in_use = np.flatnonzero(of_cuts > 0)[-_MAX_CUTS:], np.flatnonzero(of_products > 0)[-_MAX_PRODUCTS:]
    products = products[~(products[:, None] == node.products[in_use]).all(axis=2).any(axis=1)]
    if not fresh and not len(products):
        return node
    rates = of_cuts[active], np.zeros(len(fresh)), of_products[in_use], np.zeros(len(products)), of_covers
    return replace(
        node,
        cutsets=(*(node.cutsets[at] for at in active), *fresh),
        products=np.concatenate((node.products[in_use], products)),
        point=replace(node.point, cut=np.concatenate(rates)),
    )


def new_covers(node: Node, model: Model, rows: Rows, separators: bool) -> tuple[Covers, int]:
    """The cover rows that the node's point breaks, and the work of finding them.

    The pockets tried are single vertices, those of the node's rows, and those that flows find in the support.
    """
    y, by_vertex, k = node.point.y, model.kind.by_vertex, model.k
    inside = np.flatnonzero(y > SUPPORT).astype(np.int32)
    support = model.linked.induced(inside)
    capacity = np.full(len(support.head), np.inf) if by_vertex else np.minimum(support.arc_weights() / k, 1.0)
    reach = min(_POCKET_SIZE, int(_POCKET_SHARE * model.graph.size))
    found, ends, work = find_pockets(support, capacity, 1 / k if by_vertex else np.inf, y[inside], reach)
    known, starts = node.covers.listed(model.graph.ids, POCKET)
    members = np.concatenate((known, inside[found], inside))
    bounds = np.concatenate((starts, len(known) + ends[1:], len(known) + len(found) + 1 + np.arange(len(inside))))
    # A vertex whose rows the point has yet to meet would only get the same ones again.
    x, wanted = node.point.edge[:, 0].copy(), np.full(len(y), _NEW_COVERS)
    broken = rows.excess(np.append(y, x))[len(rows.limit) - len(node.covers) :] > VIOLATION
    wanted[among(model.graph, node.covers.items[node.covers.bounds[:-1][broken], 0])] = 0
    fresh = broken_covers(model, y, x, members, bounds, wanted)
    if separators and by_vertex and model.forced.any():
        fresh += broken_covers(model, y, x, members, bounds, wanted, separators=True)
    return fresh, 4 * work


def with_covers(node: Node, fresh: Covers) -> Node:
    """The node with these rows too, and without the cover rows that are idle."""
    others, rates = np.split(node.point.cut, [len(node.point.cut) - len(node.covers)])
    active = np.flatnonzero(rates > 0)
    cut = np.concatenate((others, rates[active], np.zeros(len(fresh))))
    return replace(node, covers=node.covers.chosen(active) + fresh, point=replace(node.point, cut=cut))


def far_pair(model: Model, y: Floats, chosen: Adjacency) -> tuple[int, int] | None:
    """Two vertices, as high in ``y`` as can be, on either side of a cut of ``chosen`` that is under k."""
    split = model.kind.minimum_split(chosen, below=model.k)
    if split is None:
        return None
    position = np.searchsorted(model.graph.ids, chosen.ids)
    degree = chosen.degrees()
    merit = np.round(y[position], 2) + model.forced[position] + degree / (1000.0 * max(degree.max(), 1))
    u, v = (int(position[np.where(side, merit, -1).argmax()]) for side in (split.side, split.other))
    return u, v


def violated_cuts(model: Model, y: Floats, u: int, v: int) -> list[Cutset]:
    """The minimum cuts nearest to ``u`` and to ``v``, at the capacities that ``y`` gives, if they are too small."""
    # At a large k, a cut that lacks one vertex or edge breaks its row only slightly.
    enough = y[u] + y[v] - 1 - np.clip(model.least_capacity / 3, *_VIOLATION)
    if _through_neighbours(model, y, u, v) > enough:
        return []
    ids, found = model.graph.ids, []
    for source, sink in ((u, v), (v, u)):
        far, between, capacity = _cut_near(model, y, source, sink)
        if capacity > enough:
            break
        near = ~(far | between)
        ends = ids[near & (y >= y[sink] - _LEVEL)], ids[far & (y >= y[source] - _LEVEL)]
        found.append(Cutset(ids[near], ids[between], ends))
    return found


def _through_neighbours(model: Model, y: Floats, u: int, v: int) -> float:
    """A lower bound on the cuts between ``u`` and ``v``. A separator holds all their common neighbours."""
    if not model.kind.by_vertex:
        return 0.0
    common = np.intersect1d(model.linked.neighbours(u), model.linked.neighbours(v), assume_unique=True)
    return float(y[common].sum() / model.k)


def _cut_near(model: Model, y: Floats, source: int, sink: int) -> tuple[Mask, Mask, float]:
    """The source's side and the separator of the minimum cut nearest the sink, and its capacity."""
    graph, size = model.graph, model.graph.size
    if not model.kind.by_vertex:
        capacity = model.capacity * np.minimum(y[model.low], y[model.high])
        share = np.empty(len(graph.head), np.int64)
        share[model.arc] = share[model.mate[model.arc]] = _whole(capacity, 1)
        far = _source_side(graph, model.mate, share, source, sink)
        return far, np.zeros(size, np.bool_), float(capacity[far[model.low] != far[model.high]].sum())

    network, mate, through, onward = model.split_network
    share = np.zeros(len(network.head), np.int64)
    share[through], share[onward] = _whole(y, model.k), _ONE * 4
    side = _source_side(network, mate, share, size + source, sink)
    far = side[size:]
    between = ~far & (model.at_ends(model.capacity * far[model.high], model.capacity * far[model.low]) > 0)
    return far, between, np.inf if between[sink] else float(y[between].sum() / model.k)


def _whole(capacity: Floats, k: int) -> Integers:
    """Capacities as integers. Each has one more, so that of two equal cuts the one with fewer members wins."""
    return (capacity * (_ONE / k)).astype(np.int64) + 1


def _source_side(network: Adjacency, mate: Integers, share: Integers, source: int, sink: int) -> Mask:
    excess = np.zeros(network.size, np.int64)
    excess[source], excess[sink] = 2 * _ONE, -3 * _ONE
    return balance(network, mate, share, excess)
