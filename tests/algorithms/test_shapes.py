"""Dense, thin and deeply nested graphs, which take paths through the kernels that small graphs do not."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from brute import KINDS, build
from test_connectivity import sparse_graph

import dkcs_gt as dk
from dkcs_gt._verify._flows import find_connected, find_split
from dkcs_gt._verify._paths import has_disjoint_paths
from dkcs_gt.api._graphs import network_of


def sets(parts):
    return sorted(part.vertices.tolist() for part in parts)


def dense_groups(seed):
    """Dense groups in a ring, each sharing a few vertices with the next. Some need rows of several words."""
    rng = random.Random(seed)
    size = rng.choice([30, 45, 70, 140])
    order, count, inside = rng.sample(range(size), size), rng.randint(2, 3), rng.uniform(0.6, 0.95)
    groups = [(order * 2)[size * i // count : size * (i + 1) // count + rng.randint(2, 9)] for i in range(count)]
    edges = {pair for group in groups for pair in combinations(sorted(group), 2) if rng.random() < inside}
    return build(size, sorted(edges | {tuple(sorted(rng.sample(order, 2))) for _ in range(rng.randint(0, 6))}))


def by_graph_tools_flows(graph, k):
    if find_connected(graph, k, True) is None:
        return []
    split = find_split(graph, k, True)
    if split is None:
        return [graph.ids.tolist()]
    sides = ~split.side, split.side | split.separator
    return [part for side in sides for part in by_graph_tools_flows(graph.induced(side), k)]


@pytest.mark.parametrize("seed", range(24))
def test_dense_graphs_agree_with_the_independent_check(seed):
    g = dense_groups(seed)
    graph, highest = network_of(g).adjacency, dk.most_connected_subgraph(g).vertex_connectivity
    assert find_connected(graph, highest, True) and not find_connected(graph, highest + 1, True)
    own = dk.vertex_connectivity(g)
    assert find_split(graph, own, True) is None and find_split(graph, own + 1, True)
    for k in {own + 1, (own + highest + 1) // 2, highest}:
        assert sets(dk.k_connected_subgraphs(g, k)) == sorted(by_graph_tools_flows(graph, k))


@pytest.mark.parametrize("seed", range(24))
def test_degrees_far_above_k_let_vertices_join_in_bulk(seed):
    """Each group hangs on the earlier ones by a few vertices, so some cuts are under k and some are not."""
    rng = random.Random(seed)
    size, edges = 10, set()
    for _ in range(5):
        group = [*sorted(rng.sample(range(size), rng.randint(1, 10))), *range(size, size + rng.randint(5, 35))]
        size = group[-1] + 1
        edges |= {pair for pair in combinations(group, 2) if rng.random() < 0.8}
    name = rng.sample(range(size), size)
    g = build(size, [(name[u], name[v]) for u, v in sorted(edges)])
    for k in (3, 5, 8):
        assert sets(dk.k_connected_subgraphs(g, k)) == sorted(by_graph_tools_flows(network_of(g).adjacency, k))


@pytest.mark.parametrize("seed", range(12))
def test_the_checks_own_paths_agree_with_networkx(seed):
    graph, g = sparse_graph(seed)
    adjacency, rng = network_of(g).adjacency, random.Random(seed)
    for _ in range(15):
        source, *chosen = rng.sample(list(graph), rng.randint(2, 8))
        joined = nx.Graph([*graph.edges, *((v, "sink") for v in chosen)])
        most = nx.node_connectivity(joined, source, "sink") if source in joined else 0
        targets = np.isin(np.arange(len(graph)), chosen)
        assert has_disjoint_paths(adjacency, source, targets, most)
        assert not has_disjoint_paths(adjacency, source, targets, most + 1)
        assert np.flatnonzero(targets).tolist() == sorted(chosen)


def necklace(orders, links, weight):
    """Rings in which each vertex is joined to the next two, in a ring of their own, and numbered at random."""
    name = np.random.default_rng(0).permutation(sum(orders))
    rings = np.split(name, np.cumsum(orders)[:-1])
    pairs = [(ring, np.roll(ring, step)) for ring in rings for step in (1, 2)]
    pairs += [(ring[:links], rings[at - 1][3 : 3 + links]) for at, ring in enumerate(rings)]
    edges = np.concatenate(pairs, axis=1).T.tolist()
    return build(len(name), edges, weight and [weight] * len(edges)), sorted(sorted(ring.tolist()) for ring in rings)


@pytest.mark.parametrize(("kind", "weight"), [("vertex", None), ("edge", None), ("edge", 3)])
def test_a_large_thin_graph_is_answered_in_the_callers_numbers(kind, weight):
    g, rings = necklace([25_000, 9, 12_000, 40, 7], 1, weight)
    assert sets(dk.k_connected_subgraphs(g, 4 * (weight or 1), connectivity=kind)) == rings
    witness = dk.minimum_separator(g) if kind == "vertex" else dk.minimum_cut(g)
    assert (witness.size if kind == "vertex" else witness.weight) == 2 * (weight or 1)
    one, other = (np.isin(g.get_edges(), side) for side in witness.sides)
    assert (one.any(axis=1) & other.any(axis=1)).sum() == (0 if kind == "vertex" else 2)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(18))
def test_the_hierarchy_has_the_subgraphs_of_each_level(seed, kind):
    graph, _ = sparse_graph(seed)
    rng = random.Random(seed)
    g = build(len(graph), list(graph.edges), [rng.randint(1, 1 + seed) for _ in graph.edges])
    expected, k = {}, 1
    while parts := sets(dk.k_connected_subgraphs(g, k, connectivity=kind)):
        expected |= dict.fromkeys(map(tuple, parts), k)
        k += 1
    tree = dk.cohesive_blocks(g, connectivity=kind)
    assert sorted((tuple(block.vertices.tolist()), block.cohesion) for block in tree) == sorted(expected.items())


def test_a_chain_of_blocks_twenty_thousand_deep():
    size = 20_000
    g = build(size, [(v, v + 1) for v in range(size - 1)], range(1, size))
    tree = dk.cohesive_blocks(g, connectivity="edge")
    assert len(tree) == size - 1
    assert tree.cohesion.tolist() == [*range(1, size), size - 1]
    assert tree[-3].vertices.tolist() == list(range(size - 4, size)) and tree[-3].parent.cohesion == size - 4
