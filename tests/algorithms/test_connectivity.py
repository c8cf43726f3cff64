import random
from itertools import pairwise

import networkx as nx
import pytest
from brute import KINDS, batches, build, cliques, mask, plain, random_edges, small

import dkcs_gt as dk


@pytest.mark.parametrize("seeds", batches(2))
def test_connectivities_and_their_witnesses(seeds):
    for case in map(small, seeds):
        everything = case.everything
        kappa, weight = case.connectivity["vertex"][everything], case.connectivity["edge"][everything]
        assert dk.vertex_connectivity(case.g) == kappa
        assert dk.edge_connectivity(case.g) == float(weight)

        separator = dk.minimum_separator(case.g)
        assert (separator is None) == (kappa == case.size - 1)
        if separator is not None:
            a, b = map(mask, separator.sides)
            assert a and b and a + b + mask(separator.vertices) == everything
            assert separator.size == len(separator.vertices) == kappa
            assert case.weight(a | b) == case.weight(a) + case.weight(b)

        cut = dk.minimum_cut(case.g)
        a, b = map(mask, cut.sides)
        assert a and b and a + b == everything
        assert case.weight(everything) - case.weight(a) - case.weight(b) == weight
        assert list(map(tuple, cut.edges)) == [(u, v) for u, v in case.edges if (a >> u ^ a >> v) & 1]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_maximal_subgraphs_are_all_found_once(seeds, kind):
    for case in map(small, seeds):
        levels, prepared = case.levels(kind), dk.subgraph(case.g)
        for k in [*levels, levels[-1] + 1]:
            found = dk.k_connected_subgraphs(prepared, plain(k), connectivity=kind)
            assert sorted(mask(part.vertices) for part in found) == sorted(case.maximal(kind, k))
            assert [part.density for part in found] == [float(case.density(mask(part.vertices))) for part in found]
            assert [len(part) for part in found] == sorted(map(len, found), reverse=True)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_most_connected_is_the_densest_maximal_subgraph_of_the_top_level(seeds, kind):
    for case in map(small, seeds):
        family = case.maximal(kind, case.levels(kind)[-1])
        found = mask(dk.most_connected_subgraph(case.g, connectivity=kind).vertices)
        assert found in family
        assert case.density(found) == max(map(case.density, family))


def sparse_graph(seed):
    """Large enough that paths are long and must be rerouted."""
    rng = random.Random(seed)
    size = rng.randint(16, 44) // 2 * 2
    if seed % 3 == 0:
        graph = nx.random_geometric_graph(size, rng.uniform(0.28, 0.42), seed=seed)
    elif seed % 3 == 1:
        graph = nx.disjoint_union_all(
            nx.random_regular_graph(rng.randint(3, 5), size // 2 + size // 2 % 2, seed=seed + i) for i in range(3)
        )
        graph.add_edges_from(rng.sample(list(graph), 2) for _ in range(rng.randint(3, 12)))
    else:
        graph = nx.Graph(random_edges(rng, size))
    graph = nx.convert_node_labels_to_integers(graph, ordering="sorted")
    nx.set_edge_attributes(graph, {e: rng.randint(1, 4) if seed % 2 else 1 for e in graph.edges}, "weight")
    return graph, build(len(graph), list(graph.edges), [w for *_, w in graph.edges(data="weight")])


def split_recursively(graph, kind, k):
    if len(graph) <= (k if kind == "vertex" else 1):
        return []
    degree = graph.degree(weight=None if kind == "vertex" else "weight")
    between = set()
    if any(d < k for _, d in degree):
        sides = [{v for v, d in degree if d >= k}]
    elif not nx.is_connected(graph):
        sides = nx.connected_components(graph)
    elif kind == "edge":
        value, sides = nx.stoer_wagner(graph)
        if value >= k:
            return [sorted(graph)]
    elif nx.node_connectivity(graph) >= k:
        return [sorted(graph)]
    else:
        between = nx.minimum_node_cut(graph)
        sides = nx.connected_components(graph.subgraph(set(graph) - between))
    return [s for side in sides for s in split_recursively(graph.subgraph(between | set(side)).copy(), kind, k)]


@pytest.mark.parametrize("seed", range(36))
def test_larger_graphs_agree_with_recursive_minimum_cuts(seed):
    graph, g = sparse_graph(seed)
    for kind, levels in (("vertex", (2, 3, 4, 5)), ("edge", (2, 3, 4, 6, 9))):
        for k in levels:
            found = dk.k_connected_subgraphs(g, k, connectivity=kind)
            assert sorted(part.vertices.tolist() for part in found) == sorted(split_recursively(graph, kind, k))
    for part in dk.k_connected_subgraphs(g, 1):
        piece = graph.subgraph(part.vertices.tolist()).copy()
        assert part.vertex_connectivity == nx.node_connectivity(piece)
        assert part.edge_connectivity == nx.stoer_wagner(piece)[0]


def unravelling_chain(orders):
    """Cliques in a row. Only those at the ends hang by under three edges, until they are gone."""
    first = [sum(orders[:at]) for at in range(len(orders))]
    blocks = [list(range(at, at + order)) for at, order in zip(first, orders, strict=True)]
    links = [(a, b + 1) for a, b in pairwise(first)]
    links += [(a + 2, b + 3) for a, b in zip(first, first[2:], strict=False)]
    return build(sum(orders), cliques(*blocks) + links), blocks


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("orders", [[5] * 3000, [4, 5, 30] * 200], ids=["even", "uneven"])
def test_a_chain_that_comes_apart_one_block_at_a_time(orders, kind):
    g, blocks = unravelling_chain(orders)
    assert sorted(part.vertices.tolist() for part in dk.k_connected_subgraphs(g, 3, connectivity=kind)) == blocks


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_testing_vertices_again_finds_the_same_subgraphs(seed, kind):
    rng = random.Random(seed)
    g, _ = unravelling_chain([rng.randint(4, 5) for _ in range(22)])
    middle = g.num_vertices() // 2
    g.add_edge_list([rng.sample(range(middle - 8, middle + 8), 2) for _ in range(6)])
    expected = split_recursively(nx.Graph(g.get_edges().tolist()), kind, 3)
    assert sorted(p.vertices.tolist() for p in dk.k_connected_subgraphs(g, 3, connectivity=kind)) == sorted(expected)
