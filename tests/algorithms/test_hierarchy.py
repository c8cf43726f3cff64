import pickle

import numpy as np
import pytest
from brute import KINDS, batches, mask, small

from dkcs_gt.api._graphs import network_of
from dkcs_gt.connectivity import _blocks
from dkcs_gt.connectivity._blocks import hierarchy
from dkcs_gt.connectivity._kinds import Kind
from dkcs_gt.core._adjacency import Adjacency


def check_forest(graph, tree):
    """Hold everything that a hierarchy stores against its blocks' vertex sets."""
    sets = [set(tree.vertices(i).tolist()) for i in range(len(tree))]
    path, last_size = [-1], {}
    for i, (members, parent) in enumerate(zip(sets, tree.parent.tolist(), strict=True)):
        assert tree.vertices(i).tolist() == sorted(members)
        part = graph.induced(tree.vertices(i))
        assert (tree.size[i], tree.num_edges[i], tree.weight[i]) == (part.size, part.num_edges, part.total_weight)
        path[path.index(parent) + 1 :] = [i]
        assert path[1:-1] == [j for j in range(len(tree)) if members < sets[j] and tree.cohesion[j] < tree.cohesion[i]]
        assert part.size <= last_size.get(parent, graph.size)
        last_size[parent] = part.size
        children = (sets[j] for j in np.flatnonzero(tree.parent == i))
        assert tree.own_vertices(i).tolist() == sorted(members.difference(*children))
    for v in range(graph.size):
        holding = [i for i, members in enumerate(sets) if v in members]
        assert tree.holding(v).tolist() == holding
        assert tree.vertex_cohesion[v] == tree.cohesion[holding].max(initial=0)


@pytest.mark.parametrize(("kind", "low_share"), [*((kind, None) for kind in KINDS), ("vertex", 0.3), ("vertex", 0.9)])
@pytest.mark.parametrize("seeds", batches())
def test_blocks_are_the_maximal_subgraphs_of_every_level(kind, low_share, seeds, monkeypatch):
    if low_share:  # in two bands, as on a large graph
        monkeypatch.setattr(_blocks, "_THREADED_EDGES", 1)
        monkeypatch.setattr(_blocks, "_LOW_SHARE", low_share)
    for seed in seeds:
        case = small(seed)
        network = network_of(case.g)
        tree = pickle.loads(pickle.dumps(hierarchy(network.adjacency, Kind(kind))))
        unit = network.grid.unit if kind == "edge" else 1
        expected = {(s, case.connectivity[kind][s]) for k in case.levels(kind) for s in case.maximal(kind, k)}
        found = [(mask(tree.vertices(i)), int(tree.cohesion[i]) * unit) for i in range(len(tree))]
        assert sorted(found) == sorted(expected), seed
        check_forest(network.adjacency, tree)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [0, 3])
def test_a_graph_with_no_edge_has_no_block(kind, size):
    tree = hierarchy(Adjacency.from_edges(size, np.empty((0, 2), np.int64)), Kind(kind))
    assert len(tree) == 0
    assert tree.vertex_cohesion.tolist() == [0] * size
