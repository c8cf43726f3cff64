"""The check against the definitions, on every kind of claim."""

import itertools
import random
from fractions import Fraction

import networkx as nx
import pytest

import dkcs_gt as dk

WEIGHTS = [["1"], ["1", "2", "5"], ["0.1", "0.2", "0.7"], ["3e9", "7e9"]]


def random_graph(seed, size):
    """Two overlapping dense parts, so that the weakest place is often not a single vertex."""
    rng = random.Random(seed)
    g = nx.empty_graph(size)
    order = rng.sample(range(size), size)
    overlap, inside, across = rng.randint(0, 2), rng.choice([0.6, 0.9, 1]), rng.choice([0, 0.1, 0.5])
    parts = set(order[: size // 2 + overlap]), set(order[size // 2 - rng.randint(0, 1) :])
    for u, v in itertools.combinations(range(size), 2):
        if rng.random() < (inside if any({u, v} <= part for part in parts) else across):
            text = rng.choice(WEIGHTS[seed % 4])
            g.add_edge(u, v, weight=float(text), exact=Fraction(text))
    return g


def subsets(items, sizes):
    return (set(chosen) for size in sizes for chosen in itertools.combinations(items, size))


def vertex_connectivity(g):
    apart = (s for s in subsets(g, range(len(g) - 1)) if not nx.is_connected(g.subgraph(set(g) - s)))
    return next(map(len, apart), len(g) - 1)


def edge_connectivity(g):
    edges = list(g.edges(data="exact"))
    return min(sum(w for u, v, w in edges if (u in s) != (v in s)) for s in subsets(g, range(1, len(g))))


@pytest.mark.parametrize("seed", range(200))
def test_k_is_met_up_to_the_connectivity_and_no_further(seed):
    g = random_graph(seed, 2 + seed // 4 % 9)
    kappa, cut = vertex_connectivity(g), edge_connectivity(g)
    whole, prepared = {"vertices": list(g)}, dk.subgraph(g)
    for k in range(1, len(g) + 1):
        found = dk.verify(prepared, whole | {"k": k})
        assert found.valid == (k <= kappa)
        if kappa < k < len(g):
            assert len(found.separator) < k
            assert not nx.is_connected(g.subgraph(set(g) - set(found.separator)))

    if cut:
        assert dk.verify(prepared, whole | {"k": float(cut), "connectivity": "edge"})
    above = (cut or 1e-3) * (1 + 1e-13)
    found = dk.verify(prepared, whole | {"k": above, "connectivity": "edge"})
    assert found.causes == ("connectivity",)
    assert sum(g.edges[pair]["exact"] for pair in found.cut) == cut
    assert not nx.is_connected(nx.restricted_view(g, [], found.cut))

    for name, right in (("vertex_connectivity", kappa), ("edge_connectivity", float(cut))):
        assert dk.verify(prepared, whole | {name: right})
        for wrong in (right + 0.1, right - 0.1, right + 1, right - 1) if right < 1e6 else (right * 2, 0):
            assert dk.verify(prepared, whole | {name: wrong}).causes == (name,)


@pytest.mark.parametrize("seed", range(40))
def test_infeasible_is_confirmed_only_above_the_highest_connectivity(seed):
    g = random_graph(seed, 7)
    parts = [g.subgraph(s).copy() for s in subsets(g, range(2, 8))]
    for kind, measure, step in (("vertex", vertex_connectivity, 1), ("edge", edge_connectivity, 0.01)):
        top = float(max(map(measure, parts)))
        claim = {"status": "infeasible", "connectivity": kind}
        assert dk.verify(g, claim | {"k": top}).causes == ("status",)
        assert dk.verify(g, claim | {"k": top + step})


def joined_regular_graphs(seed):
    rng = random.Random(seed)
    g = nx.disjoint_union(nx.random_regular_graph(5, 60, seed), nx.random_regular_graph(5, 90, seed))
    g.add_edges_from((rng.randrange(60), rng.randrange(60, 150)) for _ in range(2 + seed))
    return g


@pytest.mark.parametrize(
    "g", [nx.circular_ladder_graph(200), nx.complete_bipartite_graph(9, 30), *map(joined_regular_graphs, range(5))]
)
def test_graphs_whose_paths_are_long(g):
    igraph = pytest.importorskip("igraph")
    oracle = igraph.Graph(list(g.edges))
    numbers = {"edge_connectivity": oracle.edge_connectivity(), "vertex_connectivity": nx.node_connectivity(g)}
    assert dk.verify(g, {"vertices": list(g)} | numbers)
    for name, value in numbers.items():
        assert not dk.verify(g, {"vertices": list(g), name: value + 1})
