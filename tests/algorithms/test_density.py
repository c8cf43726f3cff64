import random

import pytest
from brute import batches, build, mask, small

import dkcs_gt as dk


@pytest.mark.parametrize("method", ["flow", "goldberg", pytest.param("lp", marks=pytest.mark.cbc)])
@pytest.mark.parametrize("seeds", batches(2))
def test_exact_methods_give_the_largest_densest_subgraph(seeds, method):
    for case in map(small, seeds):
        best, found = case.largest_densest(), dk.densest_subgraph(case.g, method=method)
        assert mask(found.vertices) == best
        assert found.density == float(case.density(best))
        assert found.min_degree == float(case.min_degree(best))


@pytest.mark.parametrize("seeds", batches(2))
def test_greedy_reaches_half(seeds):
    for case in map(small, seeds):
        found = dk.densest_subgraph(case.g, method="greedy")
        assert found.density == float(case.density(mask(found.vertices)))
        assert 2 * case.density(mask(found.vertices)) >= case.density(case.largest_densest())


@pytest.mark.parametrize("seeds", batches(2))
def test_peel_gives_the_union_of_all_sets_of_greater_degree(seeds):
    for case in map(small, seeds):
        degrees = {s: case.min_degree(s) for s in range(1, case.everything + 1)}
        for d in sorted(set(degrees.values()))[-4:]:
            union = 0
            for s, degree in degrees.items():
                union |= s if degree > d else 0
            found = dk.peel(case.g, float(d))
            assert (0 if found is None else mask(found.vertices)) == union
            assert (found is None) == (union == 0)


@pytest.mark.parametrize("seed", range(40))
def test_the_two_flows_agree_on_larger_graphs(seed):
    rng = random.Random(seed)
    size = rng.randint(50, 400)
    reach = rng.choice([3, 10, size])
    edges = sorted({(u, min(u + rng.randint(1, reach), size)) for u in rng.choices(range(size), k=3 * size)})
    g = build(size + 1, edges, [rng.randint(1, 9) for _ in edges] if seed % 2 else None)
    assert dk.densest_subgraph(g) == dk.densest_subgraph(g, method="goldberg")
