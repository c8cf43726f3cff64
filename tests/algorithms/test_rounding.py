"""Weights whose digits do not fit a 64-bit grid, and cuts whose digits do not fit a float."""

import random
from fractions import Fraction

import pytest
from brute import cliques

import dkcs_gt as dk

pytestmark = pytest.mark.filterwarnings("ignore:the weights span too many digits for a float")
HEAVY_TRIANGLES = [(u, v, 1e6) for u, v in cliques((0, 1, 2), (3, 4, 5))]


def solve(edges, k):
    return dk.densest_k_connected(edges, k, connectivity="edge")


def test_a_hub_elsewhere_does_not_excuse_a_light_cut():
    edges = [*HEAVY_TRIANGLES, (2, 3, 1e-12), *((0, v, 1) for v in range(6, 2006))]
    assert solve(edges, 1e-2).edge_connectivity >= 1e-2
    assert not dk.verify(edges, {"vertices": list("012345"), "k": 1e-2, "connectivity": "edge"})


def test_a_k_far_below_the_heaviest_weights_is_met_exactly():
    edges = [*HEAVY_TRIANGLES, (2, 3, 1e-13)]
    for k in (1e-4, 1e-10, 1.01e-13):
        assert (len(solve(edges, k)), solve(edges, k).status) == (3, "optimal")
    assert len(solve(edges, 1e-13)) == 6


def test_a_cut_of_many_rounded_edges_meets_its_weight():
    edges = [(u, v, 1) for u, v in cliques(range(30), range(30, 60))]
    edges += [(u, v, 1 / 3000) for u in range(30) for v in range(30, 60)]
    best = solve(edges, 0.3)
    assert len(best) == 60 and dk.verify(edges, best)


def test_tiny_weights_beside_large_ones_are_told_apart():
    assert dk.edge_connectivity([(0, 1, 1e-10), (1, 2, 1e6), (2, 3, 1e-13), (3, 4, 1e-40)]) == 1e-40
    assert dk.peel([(0, 2, 1e-12), (1, 2, 1e6)], 1e-10).min_degree == 1e6
    assert len(dk.peel([(0, 2, 1e-12), (1, 2, 1e6)], 1e-13)) == 3
    edges = [*HEAVY_TRIANGLES, (2, 3, 1e-13)]
    profile = dk.profile(edges, connectivity="edge")
    assert [step.k for step in profile] == [1e-13, 2e6]
    assert dk.verify(edges, profile)


@pytest.mark.parametrize("ends", [(2.0000000000009, 2.0000000000001), (2.0000000000001, 2.0000000000009)])
def test_a_printed_connectivity_can_be_used_as_k_when_cuts_nearly_tie(ends):
    edges = [(0, 1, ends[0]), (1, 2, 1000 / 3), (2, 3, ends[1])]
    assert dk.edge_connectivity(edges) == min(ends)
    assert [len(part) for part in dk.k_connected_subgraphs(edges, min(ends), connectivity="edge")] == [4]
    assert dk.verify(edges, dk.profile(edges, connectivity="edge"))
    assert dk.verify(edges, dk.cohesive_blocks(edges, connectivity="edge")[0].to_dict())


def test_thirds_make_no_false_step():
    assert dk.profile([(u, v, 1 / 3) for u, v in cliques(range(4))], connectivity="edge").at(1) is not None
    whole = [(0, 1, 2), (0, 2, 3), (1, 2, 4), (1, 3, 1), (2, 3, 4)]
    profiles = [dk.profile([(u, v, w / scale) for u, v, w in whole], connectivity="edge") for scale in (1, 3)]
    assert [step.k for step in profiles[0]] == pytest.approx([3 * step.k for step in profiles[1]])
    assert dk.profile([(0, 1, 0.3)], connectivity="edge").at(Fraction(3, 10)) is not None


@pytest.mark.parametrize("digits", [15, 17])
def test_a_reported_connectivity_can_be_asked_for(digits):
    for seed in range(60):
        rng = random.Random(seed)
        edges = [(u, v, round(rng.uniform(0.5, 1) ** (seed % 5 + 1), digits)) for u, v in cliques(range(12))]
        assert solve(edges, dk.edge_connectivity(edges)).status == "optimal"
        profile = dk.profile(edges, connectivity="edge")
        for step in profile:
            assert profile.at(step.edge_connectivity) is step
            assert solve(edges, step.k).density == step.density
