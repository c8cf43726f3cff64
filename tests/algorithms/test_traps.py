"""Inputs on which other libraries have been wrong, and degenerate ones."""

import io
import random
from fractions import Fraction

import numpy as np
import pytest
from brute import KINDS, build, cliques, small

import dkcs_gt as dk

EXACT = ["flow", "goldberg", pytest.param("lp", marks=pytest.mark.cbc)]
METHODS = ["exact", "bicriteria", "matula"]


def sets(parts):
    return sorted(part.vertices.tolist() for part in parts)


def test_two_cliques_that_share_a_pair_are_both_found():
    g = build(9, [*cliques((0, 1, 3, 4), (0, 3, 6, 7, 8)), (2, 0), (2, 1), (5, 0), (5, 4)])
    assert sets(dk.k_connected_subgraphs(g, 3)) == [[0, 1, 3, 4], [0, 3, 6, 7, 8]]


def test_two_disjoint_triangles():
    g = build(6, cliques((0, 1, 2), (3, 4, 5)))
    assert (dk.vertex_connectivity(g), dk.edge_connectivity(g)) == (0, 0)
    assert (dk.minimum_separator(g).labels, dk.minimum_cut(g).labels) == ((), ())
    assert sets(dk.k_connected_subgraphs(g, 2, connectivity="edge")) == [[0, 1, 2], [3, 4, 5]]
    assert len(dk.densest_subgraph(g)) == 6
    assert len(dk.densest_k_connected(g, 1)) == 3


def test_a_clique_has_no_separator():
    g = build(5, cliques(range(5)))
    assert (dk.vertex_connectivity(g), dk.minimum_separator(g)) == (4, None)
    assert dk.densest_k_connected(g, 5).status == "infeasible"


def test_a_loop_is_dropped_whatever_the_memory_held():
    for stale in (1, 2, 2**30):
        for _ in range(20):
            np.full(4, stale, np.int32)  # freed at once, so the arcs of the next graph are likely to get its place
            assert dk.subgraph([(0, 0), (1, 2)]).edges.tolist() == [[1, 2]]


def test_loops_and_repeats_add_no_connectivity():
    assert dk.vertex_connectivity(build(4, [*cliques(range(4)), *((v, v) for v in range(4))])) == 3
    twice = build(2, [(0, 1), (1, 0)])
    assert (dk.vertex_connectivity(twice), dk.edge_connectivity(twice)) == (1, 1)


def test_paths_through_the_rest_of_the_graph_do_not_make_a_subgraph_connected():
    theta = build(5, [(end, middle) for end in (0, 1) for middle in (2, 3, 4)])
    assert dk.k_connected_subgraphs(theta, 3, connectivity="edge") == []


@pytest.mark.parametrize("method", [*EXACT, "greedy"])
def test_densities_of_a_triangle_a_path_and_a_cycle(method):
    path = [(v, v + 1) for v in range(9)]
    assert dk.densest_subgraph([("a", "b"), ("b", "c"), ("c", "a")], method=method).density == 1
    assert dk.densest_subgraph(path, method=method).density == 9 / 10
    assert dk.densest_subgraph([*path, (9, 0)], method=method).density == 1


@pytest.mark.parametrize("weights", [None, []])
@pytest.mark.parametrize("size", [0, 1, 3])
def test_graphs_without_an_edge(size, weights):
    g = build(size, [], weights)
    for method in ("flow", "goldberg", "lp", "greedy"):
        best = dk.densest_subgraph(g, method=method)
        assert (len(best), best.to_dict()["density"], best.view().num_vertices()) == (size, 0, size)
    assert (dk.vertex_connectivity(g), dk.edge_connectivity(g), dk.peel(g, 0)) == (0, 0, None)
    for kind in KINDS:
        assert dk.k_connected_subgraphs(g, 1, connectivity=kind) == []
        assert len(dk.mader_subgraph(g, connectivity=kind)) == 0
        assert len(dk.most_connected_subgraph(g, connectivity=kind)) == 0
        assert dk.profile(g, connectivity=kind).steps == ()
        for method in METHODS:
            assert dk.densest_k_connected(g, 1, connectivity=kind, method=method).status == "infeasible"


def test_tenths_add_up_exactly():
    g = build(3, [(0, 1), (1, 2), (0, 2)], [0.1, 0.7, 0.9])
    assert dk.edge_connectivity(g) == 0.8
    assert sets(dk.k_connected_subgraphs(g, 0.8, connectivity="edge")) == [[0, 1, 2]]
    assert sets(dk.k_connected_subgraphs(g, 0.8000000001, connectivity="edge")) == [[0, 2]]
    assert dk.peel(g, 0.8).vertices.tolist() == [0, 2]
    assert dk.densest_subgraph(g).resolution is None


@pytest.mark.parametrize("exponent", [-1, -9, 9, 12, -200, 200])
@pytest.mark.parametrize("written", [True, False])
def test_scaling_every_weight_changes_no_set(exponent, written):
    def scale(value):
        return float(f"{value}e{exponent}") if written else value * 10.0**exponent

    for case in map(small, range(1, 160, 4)):
        g = build(case.size, case.edges, [scale(int(w)) for w in case.exact])
        assert sets([dk.densest_subgraph(g)]) == sets([dk.densest_subgraph(case.g)])
        assert sets([dk.most_connected_subgraph(g, connectivity="edge")]) == sets(
            [dk.most_connected_subgraph(case.g, connectivity="edge")]
        )
        for k in map(int, case.levels("edge")[-3:]):
            assert sets(dk.k_connected_subgraphs(g, scale(k), connectivity="edge")) == sets(
                dk.k_connected_subgraphs(case.g, k, connectivity="edge")
            )
            best = dk.densest_k_connected(g, scale(k), connectivity="edge")
            assert sets([best]) == sets([dk.densest_k_connected(case.g, k, connectivity="edge")])
            assert best.density == pytest.approx(scale(1) * float(case.optimum("edge", k)), rel=1e-12, abs=0)


@pytest.mark.parametrize("method", EXACT)
def test_capacities_above_32_bits_are_not_truncated(method):
    big = 2**40
    g = build(6, cliques((0, 1, 2), (3, 4, 5), (2, 3)), [big, big, big, 1, big, big, big + 1], value_type="int64_t")
    assert dk.densest_subgraph(g, method=method).density == (3 * big + 1) / 3
    assert dk.edge_connectivity(dk.densest_subgraph(g, weight=None, method=method)) == 1
    assert sets(dk.k_connected_subgraphs(g, big + 1, connectivity="edge")) == [[0, 1, 2], [3, 4, 5]]


def test_seventeen_digit_weights_are_rounded_once_and_densities_come_from_the_originals():
    rng = random.Random(0)
    for case in map(small, range(1, 60)):
        weights = [rng.random() for _ in case.edges]
        g = build(case.size, case.edges, weights)
        best = dk.densest_subgraph(g)
        inside = [Fraction(w) for edge, w in zip(case.edges, weights, strict=True) if set(edge) <= {*best.vertices}]
        assert best.density == pytest.approx(float(sum(inside) / len(best)), rel=1e-15)
        assert len(weights) < 4 or 0 < best.resolution < 1e-12
        # A subgraph meets the connectivity that was reported for it.
        top = dk.most_connected_subgraph(g, connectivity="edge")
        assert dk.densest_k_connected(g, top.edge_connectivity, connectivity="edge").status == "optimal"
        assert dk.densest_k_connected(g, top.edge_connectivity * (1 + 1e-9), connectivity="edge").status == "infeasible"
        assert dk.peel(top, top.min_degree) is None or len(dk.peel(top, top.min_degree)) < len(top)


def test_a_tiny_weight_beside_a_huge_one_is_still_an_edge():
    g = build(3, [(0, 1), (1, 2)], [1e-30, 1.0])
    with pytest.warns(UserWarning, match="span too many digits"):
        assert dk.edge_connectivity(g) == 1e-30


@pytest.mark.parametrize("kind", KINDS)
def test_a_path_and_a_cycle_on_100000_vertices(kind):
    size = 100_000
    ends = np.column_stack((np.arange(size), np.arange(1, size + 1) % size))
    assert dk.densest_k_connected(ends[:-1], 1, connectivity=kind).density == (size - 1) / size
    assert dk.k_connected_subgraphs(ends[:-1], 2, connectivity=kind) == []
    best = dk.densest_k_connected(ends, 2, connectivity=kind)
    assert (len(best), best.status, getattr(best, f"{kind}_connectivity")) == (size, "optimal", 2)


def test_a_hash_inside_a_label_starts_no_comment():
    assert dk.read_graph(io.BytesIO(b"a#1 b\nb c#2\nb c#3\n")).num_edges() == 3


@pytest.mark.cbc
def test_the_lps_density_is_recomputed_from_its_vertex_set():
    assert dk.densest_subgraph(dk.read_graph("lesmis"), method="lp").density == 299 / 11
