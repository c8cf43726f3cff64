"""Modules, blocks, size limits and wild weights: right results pass, and each kind of wrong one is named."""

import copy
import itertools
import json
import math
import pickle
import random

import numpy as np
import pandas as pd
import pytest
from brute import KINDS, Small, cliques, mask, plain, random_edges, small

import dkcs_gt as dk
from dkcs_gt._verify import _small
from dkcs_gt.results._region import Region

pytestmark = [pytest.mark.filterwarnings("error"), pytest.mark.filterwarnings("ignore:the weights span too many")]
BOW_TIE = cliques("abc", "cde")


@pytest.fixture(scope="module")
def lesmis():
    return dk.subgraph(dk.read_graph("lesmis"))


def wild(seed):
    rng = random.Random(seed)
    edges = random_edges(rng, 7) or [(0, 1)]
    return Small(7, edges, [rng.uniform(1, 9) * 10.0 ** rng.choice([-25, 0, 0, 0, 17]) for _ in edges])


def members(s):
    return [v for v in range(s.bit_length()) if s >> v & 1]


def block(cohesion, parent, own):
    return {"cohesion": cohesion, "parent": parent, "own_vertices": list(own)}


@pytest.mark.parametrize("kind", KINDS)
def test_objects_and_their_json_pass_without_the_kernels(lesmis, monkeypatch, kind):
    tree = dk.cohesive_blocks(lesmis, connectivity=kind)
    found = dk.modules(lesmis, 3, connectivity=kind)
    results = [tree, found, dk.modules(lesmis, 3, connectivity=kind, count=2), tree[2], found[1]]
    results += [json.loads(json.dumps(result.to_dict())) for result in results] + pickle.loads(pickle.dumps(results))
    for name in ("separator", "cut"):
        monkeypatch.setattr(Region, name, property(lambda _: pytest.fail("a connectivity kernel was used")))
    assert all(dk.verify(lesmis, result) for result in results)
    assert len(dk.verify(lesmis, tree).confirmed) == len(tree) + 1


def test_wrong_modules(lesmis):
    right = dk.modules(lesmis, 3).to_dict()
    first, second, *rest = right["modules"]

    def causes(modules, **changes):
        return dk.verify(lesmis, right | {"modules": modules} | changes).causes

    assert causes([first, second, *rest, rest[-1]]) == ("disjoint",)
    assert causes([second, first, *rest]) == ("order",)
    assert causes([first, second]) == ("complete",) == causes([])
    assert causes([first, second], complete=False) == ()
    assert causes([first, second], complete=False, max_size=11) == ("max_size",)
    assert causes([first | {"k": 1}], complete=False, k=9) == ("connectivity",)
    assert causes([first, second | {"density": 1}, *rest]) == ("density",)
    touching = dk.verify(BOW_TIE, {"k": 2, "modules": [{"vertices": set("abc")}, {"vertices": set("cde")}]})
    assert touching.failures == ("module 2: it shares vertices with module 1: c",)


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ([block(1, None, ""), block(2, 0, "abc"), block(2, 0, "cde")], None),
        ([block(1, None, "a"), block(2, 0, "abc"), block(2, 0, "cde")], "nesting"),
        ([block(1, None, "de"), block(2, 0, "abc"), block(2, 0, "abc")], "nesting"),
        ([block(2, None, "abc"), block(2, None, "cde")], "nesting"),
        ([block(1, None, "e"), block(1, 0, "abcd")], "nesting"),
        ([block(1, 1, "de"), block(2, 0, "abc")], "nesting"),
        ([block(1, -1, "abcde")], "nesting"),
        ([block(1, None, "de"), block(3, 0, "abc")], "cohesion"),
        ([block(0, None, "abde")], "cohesion"),
        ([block(1, None, "abcdez")], "vertices"),
        ([block(2, None, "abc")], "complete"),
        ([], "complete"),
    ],
)
def test_wrong_blocks(blocks, cause):
    assert dk.verify(BOW_TIE, {"blocks": blocks}).causes == ((cause,) if cause else ())


@pytest.mark.parametrize("kind", KINDS)
def test_every_cohesion_is_checked_from_both_sides(kind):
    for case in [*map(small, range(16)), *map(wild, range(16))]:
        right = dk.cohesive_blocks(case.g, connectivity=kind).to_dict()
        assert dk.verify(case.g, right)
        for at, share in itertools.product(range(len(right["blocks"])), (0.9999, 1.0001)):
            wrong = copy.deepcopy(right)
            wrong["blocks"][at]["cohesion"] *= share
            found = dk.verify(case.g, wrong)
            assert any(text.startswith(f"block {at + 1}: the cohesion") for text in found.failures)


@pytest.mark.parametrize("seed", range(30))
def test_numbers_hold_in_the_users_own_wild_weights(seed):
    case = wild(seed)
    for s in (case.everything, *random.Random(seed).sample(case.feasible("vertex", 1), 2)):
        claim, cut = {"vertices": members(s), "connectivity": "edge"}, float(case.connectivity["edge"][s])
        for name, right in (("edge_connectivity", cut), ("min_degree", float(case.min_degree(s)))):
            assert dk.verify(case.g, claim | {name: right})
            for wrong in (right * (1 - 1e-7), right * (1 + 1e-7), 0) if right else (1e-30,):
                assert dk.verify(case.g, claim | {name: wrong}).causes == (name,)
        if cut:
            assert dk.verify(case.g, claim | {"k": cut})
            assert dk.verify(case.g, claim | {"k": cut * (1 + 1e-7)}).causes == ("connectivity",)


@pytest.mark.parametrize("kind", KINDS)
def test_infeasible_within_a_size_limit_equals_brute_force(kind):
    for case in map(small, range(24)):
        for k, size in itertools.product(case.levels(kind)[-3:], range(2, case.size)):
            claim = {"status": "infeasible", "k": plain(k), "connectivity": kind, "max_size": size}
            found = dk.verify(case.g, claim)
            assert found.valid == (case.optimum(kind, k, max_size=size) is None)
            if not found:
                witness = mask(found.failures[0].rpartition(": ")[2].split(", "))
                assert witness.bit_count() <= size and case.connectivity[kind][witness] >= k


def test_a_search_that_gives_up_confirms_nothing(monkeypatch):
    monkeypatch.setattr(_small, "_MOST_STEPS", 0)
    ring = [(v, (v + 1) % 9) for v in range(9)]
    with pytest.warns(UserWarning, match="at most 8 vertices .* was not checked"):
        found = dk.verify(ring, {"status": "infeasible", "k": 2, "max_size": 8})
    assert found.confirmed == () and len(found.to_dict()["unchecked"]) == 1


def test_a_size_limit_is_checked_on_results(lesmis):
    best = dk.densest_k_connected(lesmis, 3, max_size=12)
    assert dk.verify(lesmis, best) and dk.verify(BOW_TIE, dk.densest_k_connected(BOW_TIE, 2, max_size=2))
    assert dk.verify(lesmis, best.to_dict() | {"max_size": len(best) - 1}).causes == ("max_size",)
    assert dk.verify(BOW_TIE, dk.modules(BOW_TIE, 1, max_size=2))


@pytest.mark.parametrize(
    "result",
    [
        {"vertices": list("abe")},
        {"vertices": list("abe"), "connectivity": "edge", "k": None},
        {"subgraphs": [{"vertices": list("abe")}]},
        {"modules": [], "k": 2},
        {"status": "unknown", "k": 2, "max_size": 3, "upper_bound": 1.0},
    ],
)
def test_a_result_with_no_claim_gets_a_warning(result):
    with pytest.warns(UserWarning, match="no claim to check"):
        assert dk.verify(BOW_TIE, result).unchecked


@pytest.mark.parametrize(
    ("key", "meant"),
    [
        *((key, "k") for key in ("K", "k ", "kk", "-k")),
        ("conectivity", "connectivity"),
        ("desnity", "density"),
        ("stauts", "status"),
        ("maxSize", "max_size"),
        ("vertex-connectivity", "vertex_connectivity"),
        ("edge_conectivity", "edge_connectivity"),
    ],
)
def test_a_mistyped_key_is_refused(key, meant):
    claim = {"vertices": list("abc"), key: 5}
    for result in (claim, {"k": 2, "subgraphs": [claim]}, {"k": 2, "modules": [claim]}):
        with pytest.raises(dk.InputError, match=f"'{key}'; did you mean '{meant}'"):
            dk.verify(BOW_TIE, result)


def test_other_keys_are_named_as_unchecked():
    with pytest.warns(UserWarning, match="not checked: 'name', 'max_degree', 'subgraph', '7'"):
        assert dk.verify(BOW_TIE, {"vertices": list("abc"), "k": 2, "name": "x", "max_degree": 9, "subgraph": 1, 7: 0})


def test_vertices_in_any_collection(lesmis):
    for make in (set, frozenset, np.array, pd.Series, pd.Index, lambda labels: dict.fromkeys(labels).keys()):
        for edges, labels in ((BOW_TIE, list("abc")), (cliques((5, 6, 7), (7, 8, 9)), [5, 6, 7])):
            assert dk.verify(edges, {"vertices": make(labels), "k": 2})
            assert not dk.verify(edges, {"vertices": make(labels), "k": 3})
    by_index = dk.verify(lesmis, {"vertices": dk.densest_subgraph(lesmis).vertices, "k": 2})
    assert "labels, not indices" in by_index.failures[0]
    for wrong in (np.ones(5, bool), np.zeros((2, 2)), np.array(3)):
        with pytest.raises(dk.InputError, match="array of labels"):
            dk.verify(BOW_TIE, {"vertices": wrong, "k": 2})


@pytest.mark.parametrize(
    "result",
    [
        {"status": "unknown", "k": 2},
        {"status": "unknown", "k": 2, "max_size": 3, "vertices": ["a"]},
        {"vertices": [], "max_size": 2.5},
        {"modules": [], "complete": True},
        {"modules": [], "k": 2, "complete": "yes"},
        {"modules": [], "k": 2, "compelte": True},
        {"modules": [{"status": "infeasible"}], "k": 2},
        {"blocks": [{"own_vertices": ["a"]}]},
        {"blocks": [block(1, "0", "a")]},
        {"blocks": [block(math.nan, None, "a")]},
        {"vertices": [], "graph": {"fingerprnt": "0"}},
    ],
)
def test_a_malformed_result_is_bad_input(result):
    with pytest.raises(dk.InputError):
        dk.verify(BOW_TIE, result)
