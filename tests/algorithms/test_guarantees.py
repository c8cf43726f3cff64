import math
from fractions import Fraction

import pytest
from brute import KINDS, batches, build, cliques, mask, plain, small

import dkcs_gt as dk


def promised(case, kind, d):
    return (math.ceil(d / max(case.exact)) // 2 + 1) * (1 if kind == "vertex" else min(case.exact))


def some_levels(case, kind):
    levels = case.levels(kind)
    return sorted({levels[0], levels[len(levels) // 2], levels[-1]})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_mader_subgraph_meets_theorem_2_and_corollary_1(seeds, kind):
    for case in map(small, seeds):
        d, found = case.density(case.everything), mask(dk.mader_subgraph(case.g, connectivity=kind).vertices)
        assert case.connectivity[kind][found] >= promised(case, kind, d)
        assert case.min_degree(found) > d


@pytest.mark.parametrize("kind", KINDS)
def test_mader_subgraph_splits_until_it_is_connected_enough(kind):
    # Dense blocks that are not cliques, in a chain through single vertices and single edges.
    blocks = [range(0, 9), range(8, 17), range(17, 27)]
    edges = [pair for pair in cliques(*blocks, (16, 17)) if pair not in {(0, 1), (10, 11), (20, 21)}]
    found = dk.mader_subgraph(build(27, edges), connectivity=kind)
    connected = blocks if kind == "vertex" else [range(17), range(17, 27)]
    assert found.vertices.tolist() in map(list, connected)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_bicriteria_meets_theorems_4_and_5(seeds, kind):
    for case in map(small, seeds):
        for k in some_levels(case, kind):
            optimum = case.optimum(kind, k)
            for gamma in (1, Fraction(3, 2), 2):
                found = dk.densest_k_connected(case.g, plain(k), connectivity=kind, method="bicriteria", gamma=gamma)
                s, ratio = mask(found.vertices), gamma * min(case.exact) / max(case.exact) / 4
                assert case.connectivity[kind][s] >= k / Fraction(gamma)
                assert case.density(s) >= ratio * optimum
                assert found.ratio == float(ratio)
                assert found.upper_bound >= float(optimum)
                assert (found.status == "relaxed") == (case.connectivity[kind][s] < k)
                assert found.status != "optimal" or case.density(s) == optimum


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_bicriteria_takes_the_branch_that_the_paper_takes(seeds, kind):
    for case in map(small, seeds):
        for k in some_levels(case, kind):
            s = mask(dk.densest_k_connected(case.g, plain(k), connectivity=kind, method="bicriteria").vertices)
            explained = False
            for maximal in case.maximal(kind, k):
                dense = case.largest_densest(maximal)
                if k <= promised(case, kind, case.density(dense)):
                    explained |= s & dense == s and case.min_degree(s) > case.density(dense)
                else:
                    explained |= s == maximal
                    assert case.density(s) >= case.density(maximal)
            assert explained


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_matula_meets_theorems_7_and_8(seeds, kind):
    for case in map(small, seeds):
        for k in some_levels(case, kind):
            found = dk.densest_k_connected(case.g, plain(k), connectivity=kind, method="matula")
            s, optimum = mask(found.vertices), case.optimum(kind, k)
            assert case.connectivity[kind][s] == case.levels(kind)[-1]
            assert case.density(s) >= Fraction(6, 19) * min(case.exact) / max(case.exact) * optimum
            assert found.upper_bound >= float(optimum)
            assert found.status != "optimal" or case.density(s) == optimum


@pytest.mark.parametrize("method", ["exact", "bicriteria", "matula"])
@pytest.mark.parametrize("kind", KINDS)
def test_k_beyond_every_subgraph_is_infeasible(kind, method):
    for case in map(small, range(100)):
        k = case.levels(kind)[-1] + (1 if kind == "vertex" else Fraction(1, 1000))
        found = dk.densest_k_connected(case.g, plain(k), connectivity=kind, method=method)
        assert (found.status, len(found), found.upper_bound) == ("infeasible", 0, None)
