"""Weights of wildly different sizes, against brute force on the unrounded ones."""

import random
from fractions import Fraction
from functools import cache

import pytest
from brute import KINDS, Small, cliques, mask, random_edges

import dkcs_gt as dk
from dkcs_gt.core import _network

pytestmark = pytest.mark.filterwarnings("ignore:the weights span too many digits for a float")
SEEDS = range(120)
SLACK = 1 + Fraction(1, 10**6)


@cache
def wild(seed):
    rng = random.Random(seed)
    size = rng.randint(5, 8)
    edges = random_edges(rng, size) or [(0, 1)]
    draw = [
        lambda: 10 ** rng.uniform(-30, 30),
        lambda: rng.random() * (1e17 if rng.random() < 0.1 else 1),
        lambda: rng.choice([0.55, 0.99, 0.7, 0.25, 0.3, 1e15, 1e-20]),
        lambda: rng.choice([1, 2, 3, 4]) / 3,
    ][seed % 4]
    outlier = [(0, size), (size, size + 1)][: seed % 3]
    return Small(size + len(outlier), edges + outlier, [draw() for _ in edges] + [3e21, 1e40][: len(outlier)])


def some_k(case, kind):
    """For edges, values that are clear of every cut's weight, as a k within 1e-6 of one may go either way."""
    levels = case.levels(kind)
    if kind == "vertex":
        return levels
    wanted = [float(k) * share for k in levels[:: max(len(levels) // 3, 1)] for share in (0.9999, 1.0001)]
    return [k for k in wanted if not any(k / SLACK <= level <= k * SLACK for level in levels)]


def assert_proved(case, kind, k, found, optimum):
    if optimum is None:
        assert found.status == "infeasible"
        return
    s = mask(found.vertices)
    assert case.connectivity[kind][s] * SLACK >= k
    assert found.density == pytest.approx(float(case.density(s)), rel=1e-12)
    assert found.status == "optimal" and optimum <= found.density * SLACK
    assert float(optimum) <= found.upper_bound <= found.density * SLACK
    assert found.upper_bound == found.density or "one part in 10^6" in found.guarantee


def test_a_bound_is_a_bound_where_rounding_hides_the_optimum():
    heavier = (1 + 1e-10) / 3
    edges = [(u, v, 1 / 3) for u, v in cliques(range(3))] + [(u, v, heavier) for u, v in cliques(range(3, 6))]
    edges.append((6, 7, 1e5))
    solves = [dk.densest_k_connected(edges, 2, method=method) for method in ("exact", "bicriteria", "matula")]
    for found in [
        *solves,
        dk.modules(edges, 2)[0],
        dk.profile(edges).at(2),
        dk.densest_k_connected(edges, 2, max_size=3),
    ]:
        assert found.upper_bound >= heavier
        assert found.status != "optimal" or found.density >= heavier or "one part in 10^6" in found.guarantee


def test_one_huge_weight_in_no_feasible_set_changes_nothing():
    edges = [(u, v, 0.55) for u, v in cliques(range(6))] + [(u, v, 0.99) for u, v in cliques(range(6, 11))]
    for outlier in [("x", "y", 1e15), (0, 6, 1e300)]:
        best = dk.densest_k_connected([*edges, outlier], 3)
        assert (best.status, best.density, best.upper_bound) == ("optimal", 1.98, 1.98)
        assert dk.profile([*edges, outlier]).at(3).density == 1.98


@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_the_profile_and_the_maximal_subgraphs(kind):
    for case in map(wild, SEEDS):
        profile = dk.profile(case.g, connectivity=kind)
        for k in some_k(case, kind):
            optimum = case.optimum(kind, k)
            assert_proved(case, kind, k, dk.densest_k_connected(case.g, k, connectivity=kind), optimum)
            assert (profile.at(k) is None) == (optimum is None)
            if optimum is not None:
                assert_proved(case, kind, k, profile.at(k), optimum)
            pieces = dk.k_connected_subgraphs(case.g, k, connectivity=kind)
            assert sorted(mask(piece.vertices) for piece in pieces) == sorted(case.maximal(kind, k))


@pytest.mark.parametrize("kind", KINDS)
def test_the_modules(kind):
    for case in map(wild, SEEDS):
        for k in some_k(case, kind)[:3]:
            found, taken = dk.modules(case.g, k, connectivity=kind), 0
            for module in found:
                assert_proved(case, kind, k, module, case.optimum(kind, k, taken))
                taken |= mask(module.vertices)
            assert found.complete and case.optimum(kind, k, taken) is None


@pytest.mark.parametrize("measured", [0, 10**6])
@pytest.mark.parametrize("kind", KINDS)
def test_the_blocks(kind, measured, monkeypatch):
    monkeypatch.setattr("dkcs_gt.api._blocks._MEASURED_EDGES", measured)
    for case in map(wild, SEEDS):
        cohesion, tree = case.connectivity[kind], dk.cohesive_blocks(case.g, connectivity=kind)
        found = {mask(block.vertices): block for block in tree}
        assert set(found) <= case.blocks(kind)
        for s in case.blocks(kind) - set(found):  # only one that rounding cannot tell from its parent may be missing
            assert any(t & s == s and cohesion[s] <= cohesion[t] * SLACK for t in found)
        for s, block in found.items():
            assert cohesion[s] / SLACK <= block.cohesion <= cohesion[s] * (1 + 1e-15)
            assert block.density == pytest.approx(float(case.density(s)), rel=1e-12)
            assert (block.num_vertices, block.num_edges) == (s.bit_count(), len(block.edges))
            assert block.parent is None or block.parent.cohesion < block.cohesion
        highest = [max((b.cohesion for s, b in found.items() if s >> v & 1), default=0) for v in range(case.size)]
        assert tree.cohesion.tolist() == highest


@pytest.mark.parametrize("kind", KINDS)
def test_the_approximations_keep_their_guarantees(kind):
    for case in map(wild, SEEDS):
        for k in some_k(case, kind):
            for method in ("bicriteria", "matula"):
                found, optimum = (
                    dk.densest_k_connected(case.g, k, connectivity=kind, method=method),
                    case.optimum(kind, k),
                )
                if optimum is None or found.status in ("optimal", "infeasible"):
                    assert_proved(case, kind, k, found, optimum)
                else:
                    assert case.connectivity[kind][mask(found.vertices)] * SLACK >= k
                    assert optimum <= found.upper_bound * SLACK and found.ratio * optimum <= found.density * SLACK


def test_the_densest_subgraph_and_the_least_degree():
    for case in map(wild, SEEDS):
        best, whole = dk.densest_subgraph(case.g), dk.subgraph(case.g)
        assert case.density(case.largest_densest()) <= best.density * SLACK
        assert best.guarantee.removesuffix(" by more than one part in 10^6") == "no subgraph is denser"
        assert whole.min_degree == pytest.approx(float(case.min_degree(case.everything)), rel=1e-12, abs=0)


@pytest.mark.parametrize("kind", KINDS)
def test_where_no_grid_is_fine_enough_the_bound_is_widened_and_only_an_optimum_is_called_one(kind, monkeypatch):
    monkeypatch.setattr(_network, "CAPACITY", 2000)
    blurred = 0
    for case in map(wild, range(3, 120, 12)):
        for k in some_k(case, kind)[:3]:
            optimum = case.optimum(kind, k)
            solve = dk.densest_k_connected(case.g, k, connectivity=kind)
            for found in [solve, *dk.modules(case.g, k, connectivity=kind)[:1]] if optimum else []:
                assert found.density / SLACK <= optimum <= found.upper_bound * SLACK
                assert case.connectivity[kind][mask(found.vertices)] * SLACK >= k
                if found.status == "optimal":
                    assert max(optimum, found.upper_bound) <= found.density * SLACK
                else:
                    assert found.status == "feasible" and found.upper_bound > found.density
                blurred += found.status == "feasible" and "rounding" in found.notes[0]
        assert dk.densest_subgraph(case.g).guarantee.startswith("no subgraph is denser than")
    assert blurred > 10
