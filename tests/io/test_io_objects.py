"""Other libraries' graphs keep their own labels."""

import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from dkcs_gt import InputError, densest_subgraph
from dkcs_gt.io import convert

EDGES = [("a", "b", 2.0), ("b", "c", 0.1)]
NUMBERED = [(0, 1, 2.0), (1, 2, 0.1)]
MATRIX = np.array([[0, 2, 0, 0], [2, 0, 0.1, 0], [0, 0.1, 0, 0], [0, 0, 0, 0]])
SQUARE = pd.DataFrame(MATRIX, index=list("abcd"), columns=list("abcd"))


def records(obj, weight="weight"):
    g, name = convert(obj, weight)
    names = g.vp["name"]
    rows = sorted(g.edges(), key=g.edge_index.__getitem__)
    return [(*sorted((names[e.source()], names[e.target()])), *([g.ep[name][e]] if name else [])) for e in rows]


def _networkx(kind):
    g = kind()
    g.add_weighted_edges_from(EDGES)
    return g


@pytest.mark.parametrize(
    ("obj", "expected"),
    [
        *((_networkx(kind), EDGES) for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph)),
        (_networkx(nx.Graph).edges(data=True), EDGES),
        (igraph.Graph.TupleList(EDGES, weights=True), EDGES),
        (igraph.Graph([(0, 1), (1, 2)], edge_attrs={"weight": [2, 0.1]}), NUMBERED),
        (EDGES, EDGES),
        (np.array(EDGES), EDGES),
        (np.array(NUMBERED), NUMBERED),
        (MATRIX, NUMBERED),
        (sparse.csr_matrix(MATRIX), NUMBERED),
        (sparse.coo_array(np.triu(MATRIX).astype(np.float32)), NUMBERED),
        (pd.DataFrame(EDGES), EDGES),
        (pd.DataFrame(EDGES, columns=["Source", "Target", "Weight"]).iloc[:, ::-1], EDGES),
        (pd.DataFrame(EDGES, columns=["p", "q", "n"]).convert_dtypes(), EDGES),
        (pd.DataFrame(EDGES, columns=["p", "q", "score"]).astype({"p": "category"}).reset_index(), EDGES),
        (SQUARE, EDGES),
        (SQUARE.iloc[:, ::-1], EDGES),
        (SQUARE.reset_index(), EDGES),
        (SQUARE.reset_index(drop=True), EDGES),
        (pd.DataFrame(MATRIX, columns=list("0123")), NUMBERED),
        (pd.DataFrame(EDGES, columns=["p", "q", "weight"]).set_index(["p", "q"]), EDGES),
        (pd.DataFrame(EDGES).set_index([0, 1])[2], EDGES),
        (pd.DataFrame([(0, 1, 2.0), (1, 2, 0.1), (0, 2, 1)]), [*NUMBERED, (0, 2, 1)]),
    ],
)
def test_weighted_objects(obj, expected):
    assert records(obj) == expected
    assert records(obj, None) == [edge[:2] for edge in expected]
    with pytest.raises(InputError, match="no weight named 'cost'"):
        convert(obj, "cost")


def test_records_stay_as_listed():
    assert records(iter([(1, 2), (2, 1), (3, 3)])) == [(1, 2), (1, 2), (3, 3)]
    assert records(sparse.csr_matrix([[0, 2], [3, 0]])) == [(0, 1, 2), (0, 1, 3)]
    assert records(sparse.csr_matrix(([0, 1], ([0, 1], [1, 2])), (3, 3)), None) == [(1, 2)]
    assert records(pd.DataFrame({"from": [1], "to": [2], "timestamp": [5]})) == [(1, 2)]
    assert records(nx.Graph([(1, 2, {"cost": 3})]), "cost") == [(1, 2, 3)]


@pytest.mark.parametrize(
    "obj",
    [
        nx.path_graph([1, 2, 3]).edges,
        nx.path_graph([1, 2, 3], nx.MultiDiGraph).edges(keys=True),
        nx.path_graph([1, 2, 3]).edges(data="weight"),
        pd.DataFrame([(1, 2, 1247658439), (2, 3, 1247658441)]),
        pd.DataFrame({"from": [1, 2], "to": [2, 3], "confidence": ["high", "low"]}),
    ],
)
def test_keys_times_and_words_are_not_weights(obj):
    assert records(obj) == [(1, 2), (2, 3)]


def test_results_carry_the_user_s_own_objects():
    labels = [(0, 1), frozenset([2]), 10**30, "x"]
    g = nx.complete_graph(labels)
    g.add_node("alone")
    assert convert(g)[0].num_vertices() == 5
    assert all(found is label for found, label in zip(densest_subgraph(g).labels, labels, strict=True))


@pytest.mark.parametrize(
    ("obj", "message"),
    [
        ("graph.txt", "read_graph"),
        (Path("graph.txt"), "read_graph"),
        (None, "not NoneType"),
        ({"a": ["b"]}, "not dict"),
        (["ab"], "edge 1 is 'ab'"),
        ([(1, 2), (1, 2, 3, 4)], "edge 2"),
        ([([1], 2)], "not hashable"),
        ([(1, None)], "missing end"),
        ([(1, 2, "heavy")], "'heavy' is not a number"),
        ([(1, 2, 1), (2, 3)], "missing"),
        (nx.Graph([(1, 2, {"weight": 1}), (2, 3)]), "missing"),
        (sparse.csr_matrix((2, 3)), "square"),
        (sparse.coo_matrix((10**12, 10**12)), "limit"),
        (sparse.csr_matrix([[0, 1j], [1j, 0]]), "not a number"),
        (MATRIX[:3, :3], "3 x 3"),
        (MATRIX[:3, :3] + np.eye(3), "3 x 3"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "adjacency matrix"),
        (pd.DataFrame(np.eye(8)[:, :5], columns=list("pqrst")), "looks like a matrix"),
        (pd.DataFrame({"a": [1]}), "two ends"),
        (pd.DataFrame({"a": [1, 2], "b": [2, None]}), "row '1' has a missing end"),
    ],
)
def test_bad_objects(obj, message):
    with pytest.raises(InputError, match=message):
        densest_subgraph(obj)


def test_no_other_library_is_loaded():
    script = (
        "import sys, dkcs_gt.io as io; io.convert([(1, 2)]); io.read_graph('lesmis');"
        "print(sorted({'networkx', 'igraph', 'pandas', 'pooch', 'openpyxl', 'numba'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.stdout == "[]\n", done.stderr
