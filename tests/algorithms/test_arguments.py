import itertools
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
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


# A clique of four and a pendant vertex. The pair a, b has two edges.
RECORDS = [(u, v, 1 + at % 3, 9 - at) for at, (u, v) in enumerate(["ab", "ac", "ad", "bc", "bd", "cd", "ba", "de"])]
CALLS = {
    "subgraph": (), "densest_subgraph": (), "densest_k_connected": (2,), "profile": (), "modules": (2,), "peel": (3,),
    "cohesive_blocks": (), "k_connected_subgraphs": (2,), "most_connected_subgraph": (), "mader_subgraph": (),
    "vertex_connectivity": (), "edge_connectivity": (), "minimum_separator": (), "minimum_cut": (),
    "verify": ({"vertices": ["a", "b"], "density": 0.5},),
}  # fmt: skip


def multigraph(kind):
    if kind == "graph-tool":
        g = build(5, [("abcde".index(u), "abcde".index(v)) for u, v, *_ in RECORDS], [r[2] for r in RECORDS])
        g.vp["name"] = g.new_vertex_property("string", vals=list("abcde"))
        g.ep["cost"] = g.new_edge_property("int", vals=[record[3] for record in RECORDS])
        return g
    listed = [(u, v, {"weight": weight, "cost": cost}) for u, v, weight, cost in RECORDS]
    if kind == "list":
        return listed
    library = pytest.importorskip(kind)
    if kind == "pandas":
        return library.DataFrame(RECORDS, columns=["source", "target", "weight", "cost"])
    if kind == "igraph":
        return library.Graph.TupleList(RECORDS, edge_attrs=["weight", "cost"])
    return library.MultiGraph(listed)


def outcome(name, g, **options):
    found = getattr(dk, name)(g, *CALLS[name], **options)
    return [
        part.to_dict() if hasattr(part, "to_dict") else part for part in (found if type(found) is list else [found])
    ]


@pytest.mark.parametrize("kind", ["graph-tool", "networkx", "igraph", "pandas", "list"])
def test_weight_and_merge_are_honoured_for_a_graph_and_for_its_results(kind):
    g, reference = multigraph(kind), multigraph("graph-tool")
    first = {"weight": "cost", "merge": "min"}
    results = dk.subgraph(g, **first), dk.profile(g, **first), dk.modules(g, 2, **first), dk.cohesive_blocks(g, **first)
    plain = dk.subgraph(reference if kind == "pandas" else g, merge="max")  # a table's other columns are not kept
    for name, result in zip(CALLS, itertools.cycle(results)):
        for options in ({}, {"weight": "cost"}, {"weight": None}, {"merge": "sum"}, first | {"merge": "mean"}):
            expected = outcome(name, reference, **first | options)
            assert outcome(name, g, **first | options) == outcome(name, result, **options) == expected
            assert outcome(name, plain, **first | options) == expected
        for source in (g, result):
            with pytest.raises(dk.InputError, match="nonsense"):
                outcome(name, source, weight="nonsense", merge="sum")


def test_a_result_refuses_another_column_of_its_table():
    with pytest.raises(dk.InputError, match="pass the table itself"):
        dk.subgraph(dk.subgraph(multigraph("pandas"), merge="max"), weight="cost")


def test_a_part_of_a_graph_takes_other_weights_too():
    g = multigraph("graph-tool")
    part = dk.subgraph(g, list("abde"), merge="max")
    assert [dk.subgraph(part, **options).density * 4 for options in ({}, {"merge": "sum"})] == [8, 9]
    costly = dk.subgraph(part, weight=g.ep["cost"])
    assert (costly.labels, costly.vertices.tolist(), costly.density * 4) == (list("abde"), [0, 1, 3, 4], 23)
    assert dk.subgraph(costly, merge="sum").density * 4 == 26
    for bare in (dk.subgraph(part, weight=None), dk.subgraph(g, list("abde"), weight=None)):
        assert [dk.subgraph(bare, merge=rule).density * 4 for rule in (None, "max", "sum")] == [4, 4, 5]
        assert dk.subgraph(bare, weight="cost", merge="max") == costly


def test_a_prepared_collection_graph_takes_its_weights():
    import graph_tool.collection

    g = graph_tool.collection.data["lesmis"]
    best = dk.densest_k_connected(dk.subgraph(g), 3, weight="value")
    assert best.density == 27 and dk.verify(g, best, weight="value") and not dk.verify(dk.subgraph(g), best)


@pytest.mark.parametrize("options", [{"weight": "cost"}, {"weight": 3}, {"merge": "sum"}])
def test_a_pickled_result_refuses_what_needs_the_graph(options):
    copy = pickle.loads(pickle.dumps(dk.subgraph(multigraph("graph-tool"), merge="max")))
    assert (dk.edge_connectivity(copy), dk.edge_connectivity(copy, weight=None)) == (2, 1)
    for source in (copy, dk.subgraph(copy)):
        with pytest.raises(dk.InputError, match=f"{next(iter(options))}=.* needs the graph"):
            dk.edge_connectivity(source, **options)


def test_a_matrix_or_an_array_has_no_named_weights():
    rows = np.array([[0, 1, 2], [1, 2, 3], [2, 3, 4], [1, 0, 5]])
    matrix = scipy.sparse.coo_matrix((rows[:, 2], (rows[:, 0], rows[:, 1])), (4, 4))
    for g in (rows, rows.tolist(), matrix, matrix.tocsr(), matrix.toarray()):
        for source in (g, dk.subgraph(g, merge="max")):
            totals = [dk.subgraph(source, merge=rule).density * 4 for rule in ("sum", "min")]
            assert [*totals, dk.subgraph(source, weight=None).density * 4] == [14, 9, 3]
            with pytest.raises(dk.InputError, match="cost"):
                dk.subgraph(source, weight="cost", merge="max")
