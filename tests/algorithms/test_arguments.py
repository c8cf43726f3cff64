import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from brute import build

import dkcs_gt as dk

TRIANGLE = [(0, 1), (1, 2), (0, 2)]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"k": 0}, "k must be positive"),
        ({"k": -1.5, "connectivity": "edge"}, "k must be positive"),
        ({"k": 1.5}, "whole number"),
        ({"k": math.nan}, "finite"),
        ({"k": math.inf}, "finite"),
        ({"k": 10**400}, "finite"),
        ({"k": "2"}, "must be a number"),
        ({"k": True}, "must be a number"),
        ({"gamma": 0.99}, "between 1 and 2"),
        ({"gamma": 2.01}, "between 1 and 2"),
        ({"time_limit": -1}, "not be negative"),
        ({"connectivity": "node"}, "vertex, edge"),
        ({"method": "fast"}, "exact, bicriteria, matula"),
        ({"merge": "first"}, "sum, max, min, mean"),
        ({"weight": "cost"}, "no edge property 'cost'"),
        ({"weight": [1, 2, 3]}, "edge property"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(dk.InputError, match=cause):
        dk.densest_k_connected(build(3, TRIANGLE), **{"k": 2} | options)


@pytest.mark.parametrize(("weight", "cause"), [(-1, "negative"), (math.inf, "infinite"), (math.nan, "missing")])
def test_a_bad_weight_names_its_edge(weight, cause):
    with pytest.raises(ValueError, match=f"'1' and '2' is {cause}"):
        dk.densest_subgraph(build(3, TRIANGLE, [1, weight, 1]))


def test_a_weight_that_is_text_must_be_a_number():
    g = build(3, TRIANGLE)
    g.ep["weight"] = g.new_edge_property("string", vals=["1", "2.5", "3"])
    assert dk.edge_connectivity(g) == 3.5
    g.ep["weight"][g.edge(0, 1)] = "heavy"
    with pytest.raises(dk.InputError, match="'heavy' is not a number"):
        dk.edge_connectivity(g)


def test_another_graphs_weights_are_refused():
    other = build(3, TRIANGLE, [1, 2, 3])
    with pytest.raises(dk.InputError, match="another graph"):
        dk.densest_subgraph(build(3, TRIANGLE), weight=other.ep["weight"])


@pytest.mark.parametrize("k", [2, 2.0, np.int32(2), np.float32(2), Fraction(2), Decimal("2.0")])
def test_k_may_be_any_kind_of_number(k):
    assert dk.densest_k_connected(TRIANGLE, k).to_dict()["k"] == 2


@pytest.mark.parametrize("kind", ["vertex", "edge"])
@pytest.mark.parametrize("method", ["exact", "bicriteria", "matula"])
def test_a_huge_k_is_infeasible(kind, method):
    assert dk.densest_k_connected(TRIANGLE, 1e300, connectivity=kind, method=method).status == "infeasible"


def test_repeated_pairs():
    g = build(2, [(0, 1), (1, 0), (0, 1)], [0.1, 0.7, 0], directed=True)
    with pytest.raises(dk.InputError, match=r"'0' and '1'.*--merge"):
        dk.edge_connectivity(g)
    merged = {rule: dk.edge_connectivity(g, merge=rule) for rule in ("sum", "max", "min", "mean")}
    assert merged == {"sum": 0.8, "max": 0.7, "min": 0.1, "mean": 0.4}
    assert dk.edge_connectivity(g, weight=None, merge="sum") == 1
    assert dk.edge_connectivity(build(2, [(0, 1), (1, 0)]), merge="sum") == 2
    assert dk.edge_connectivity([(0, 1), (1, 0)], merge="sum") == 2


def test_gamma_without_the_bicriteria_method_gets_a_warning():
    with pytest.warns(UserWarning, match="gamma has no effect"):
        assert dk.densest_k_connected(TRIANGLE, 2, gamma=2).gamma is None
