"""A result's status, bound, gap, ratio and proof must agree."""

from dataclasses import replace
from itertools import combinations

import pytest

import dkcs_gt as dk

# Cliques of density 4, 3 and 2, whose connectivities are 2, 3 and 4.
CLIQUES = [
    (u, v, w) for ids, w in ((range(3), 4), (range(3, 7), 2), (range(7, 12), 1)) for u, v in combinations(ids, 2)
]
THIRDS = [(u, v, w / 3) for u, v, w in CLIQUES]
OPEN = {"status": "feasible", "proof": None, "upper_bound": 5, "gap": 0.25, "ratio": 0.8}


@pytest.mark.parametrize(
    ("change", "causes"),
    [
        ({"proof": "milp"}, ()),
        (OPEN, ()),
        ({"status": "feasible", "proof": None}, ()),
        ({"upper_bound": 4.64}, ("status", "gap")),
        ({"upper_bound": 4.000002, "gap": 5e-7}, ("status",)),
        ({"upper_bound": None, "gap": 0.1}, ("status",)),
        ({"upper_bound": 0}, ("upper_bound",)),
        ({"gap": 0.1}, ("gap",)),
        ({"gap": -0.1}, ("gap",)),
        ({"ratio": 0.5}, ("ratio",)),
        ({"ratio": 1.5, "method": "mine"}, ("ratio",)),
        ({"proof": None}, ("proof",)),
        ({"proof": "trust"}, ("proof",)),
        ({"proof": ["bound"]}, ("proof",)),
        (OPEN | {"status": "optimal", "proof": "bound"}, ("status", "ratio")),
        (OPEN | {"proof": "search"}, ("proof",)),
        (OPEN | {"gap": 0}, ("gap",)),
        (OPEN | {"ratio": 1}, ("ratio",)),
        (OPEN | {"ratio": 0.7}, ("ratio",)),
        (OPEN | {"ratio": 0.9, "method": "matula"}, ("ratio",)),
        (OPEN | {"ratio": 0.9, "method": "mine"}, ()),
        (OPEN | {"upper_bound": 400, "gap": 99, "ratio": 6 / 19 / 4, "method": "matula"}, ()),
        (OPEN | {"upper_bound": 400, "gap": 99, "ratio": 0.08, "method": "matula"}, ("ratio",)),
    ],
)
def test_a_solution(change, causes):
    assert dk.verify(CLIQUES, dk.densest_k_connected(CLIQUES, 2).to_dict() | change).causes == causes


def test_an_object_is_held_to_the_same():
    best = dk.densest_k_connected(CLIQUES, 2)
    changes = {"upper_bound": 4.64}, {"ratio": 0.5}, {"proof": None}
    assert [dk.verify(CLIQUES, replace(best, **c)).causes for c in changes] == [("status",), ("ratio",), ("proof",)]


@pytest.mark.parametrize(("share", "valid"), [(0, True), (1e-6, True), (2e-6, False)])
def test_on_rounded_weights_an_optimum_may_be_a_hair_under_its_bound(share, valid):
    best = dk.densest_k_connected(THIRDS, 2).to_dict()
    for ratio in (1, 1 / (1 + share)):
        stated = {"upper_bound": best["density"] * (1 + share), "gap": share, "ratio": ratio}
        assert dk.verify(THIRDS, best | stated).valid == valid


@pytest.mark.parametrize("name", ["upper_bound", "gap", "ratio", "proof"])
def test_with_no_set_only_an_open_search_has_a_bound(name):
    stated = {"k": 5, "max_size": 9, name: "bound" if name == "proof" else 1}
    assert dk.verify(CLIQUES, stated | {"status": "infeasible"}).causes == (name,)
    with pytest.warns(UserWarning, match="no claim"):
        assert dk.verify(CLIQUES, stated | {"status": "unknown"}).causes == (name,) * (name != "upper_bound")


@pytest.mark.parametrize("name", ["modules", "steps"])
def test_the_items_of_a_list(name):
    result = (dk.modules(CLIQUES, 2) if name == "modules" else dk.profile(CLIQUES)).to_dict()
    first, second, third = result[name]
    unproved = {"status": "feasible", "proof": None}
    poor = first | {"vertices": third["vertices"], "num_vertices": 5, "num_edges": 10, "density": 2, "upper_bound": 2}

    def causes(*items):
        return dk.verify(CLIQUES, {"k": 2, name: items}).causes

    assert causes(first, second, third) == causes(first, second | unproved | {"upper_bound": 9}) == ()
    assert causes(first, second | {"upper_bound": 3.5}) == ("status",)
    assert causes(first, second | {"status": "feasible", "proof": "search"}) == ("proof",)
    assert causes(poor, second) == causes(poor | unproved | {"upper_bound": 2.9}, second) == ("order",)
    assert causes(poor | unproved | {"upper_bound": 3}, second) == ()
    assert causes(second, first) == ("order",)
