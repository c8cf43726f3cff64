"""Files that look like one thing and are another: each is read rightly, or the user is told how."""

import io
import json
import struct
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from io_support import advised, contents, graph, read, refusal

from dkcs_gt import InputError, read_graph, write_graph
from dkcs_gt.io import _limits

pytestmark = pytest.mark.filterwarnings("error")


def test_numbers_in_cytoscape_s_json_are_ids():
    nodes = [{"data": {"id": id}} for id in "201"]
    edges = [{"data": {"source": 2, "target": 0}}]
    for elements in ({"nodes": nodes, "edges": edges}, [*nodes, *edges]):
        assert read(json.dumps({"elements": elements})) == graph("0-2", "1")
    g = nx.Graph([(1, 0), (0, 2)])
    nx.set_node_attributes(g, {0: "2", 1: "0", 2: "1"}, "id")
    assert read(json.dumps(nx.cytoscape_data(g))) == graph("0-1 0-2")
    with pytest.warns(UserWarning, match="read as positions"):
        assert read(json.dumps({"nodes": nodes, "links": edges})) == graph("1-2", "0")


@pytest.mark.parametrize("name", ["Source", "from", "source_id", "source"])
def test_an_attribute_that_is_named_like_an_end(name):
    g = nx.Graph([("a", "b", {name: "c"}), ("b", "c", {name: "a"})])
    for data in (nx.node_link_data, nx.adjacency_data):
        assert read(json.dumps(data(g))) == graph("a-b b-c")


def test_a_python_dictionary_is_not_json():
    assert "not JSON" in refusal(str(nx.cytoscape_data(nx.path_graph(2))))


def test_what_separates_an_adjacency_list():
    assert read("a b 1,3-P\nb 1,3-P\n1,3-P\n", format="adjlist") == (
        {"a", "b", "1,3-P"},
        {("a", "b"): None, ("1,3-P", "a"): None, ("1,3-P", "b"): None},
    )
    assert read("St Ives,New Quay\nNew Quay,Rye\n", format="adjlist") == graph("St_Ives-New_Quay New_Quay-Rye")


@pytest.mark.parametrize("form", ["1e+05", "100000.0", "1.0E+5", "1.000000000000000000e+05"])
def test_an_id_that_was_printed_as_a_float(form):
    assert read(f"from,to\n7,100000\n{form},8\n7,8\n") == graph("7-100000 8-100000 7-8")
    with pytest.warns(UserWarning, match="are different vertices"):
        read(f"from,to\nx,100000\n{form},y\n")


def test_a_table_cannot_hold_labels_that_reading_would_join(tmp_path):
    with pytest.raises(InputError, match=r"cannot hold the label '1\.0'"):
        write_graph([("1", "2"), ("1.0", "3")], tmp_path / "g.tsv")


def test_floats_bytes_and_categories_in_parquet():
    pytest.importorskip("pyarrow")
    ids = [12345678901, 12345678902, 12345678903]
    table = pd.DataFrame({"source": ids[:2], "target": np.array(ids[1:], float), "uuid": [b"\xff\0", b"\xfe"]})
    table["kind"], table["when"] = pd.Categorical(["x", "y"]), pd.period_range("2020", periods=2)
    assert read(table.to_parquet()) == graph(f"{ids[0]}-{ids[1]} {ids[1]}-{ids[2]}")


@pytest.mark.parametrize("other", ["New\xa0York", "New York\xa0", "New York\u200b"])
def test_an_unseen_character_splits_a_vertex_with_a_warning(other):
    with pytest.warns(UserWarning, match="are different vertices"):
        assert len(read(f"from,to\nNew York,Rye\n{other},Bath\n")[0]) == 4


def test_a_column_of_zeros_is_never_the_weight():
    rows = "".join(f"v{u} v{v} 0 M1 0.{v}\n" for u, v in nx.complete_graph(5).edges)
    assert advised(rows)["--weight 5"] == graph(" ".join(f"v{u}-v{v}=0.{v}" for u, v in nx.complete_graph(5).edges))
    assert len(advised(rows)["--unweighted"][1]) == 10


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,weight\na,b,0\nb,c,0\na,c,2\n", "most of the 3 records"),
        ("from,to\n1.23457E+11,5\n", "a long id that lost digits"),
        ("a a\nb b\na b\n", "most of the 3 records"),
        ("a b\n# c d\n# d e\n# e f\nb c\n", "3 comment lines"),
        ("a b\n#tag b\nb c\n", "'#tag b' is read as a comment"),
    ],
)
def test_losses_are_warned_of(text, message):
    with pytest.warns(UserWarning, match=message):
        read(text)


def test_isolated_vertices_and_edges_that_were_commented_out_are_no_loss():
    assert read("a b\nc c\nd d\n#a c\n") == graph("a-b", "c d")


def test_a_mean_of_one_direction():
    with pytest.warns(UserWarning, match="only one direction is given for 1 pair"):
        assert read("0,4,6\n2,0,0\n0,0,0\n", merge="mean", format="matrix") == graph("0-1=3 0-2=6")
    assert read("0,4,6\n2,0,0\n4,0,0\n", merge="mean", format="matrix") == graph("0-1=3 0-2=5")
    assert read("a b 1\na b 3\nb c 1\n", merge="mean") == graph("a-b=2 b-c=1")


@pytest.mark.parametrize(
    "text",
    [
        "# From a table\n#OTU ID\t7\t8\t9\n7\t1\t0.5\t0\n8\t0.5\t1\t2\n9\t0\t2\t1\n",
        "# 7 8 9\n7 0 0.5 0\n8 0.5 0 2\n9 0 2 0\n",
        "data\tdata\t1\t5\t4\ndata\tdata\tx7\tx8\tx9\n1\tx7\t0\t0.5\t0\n5\tx8\t0.5\t0\t2\n4\tx9\t0\t2\t0\n",
        "side,lobe,name,x7,x8,x9\nL,a,x7,0,0.5,0\nL,b,x8,0.5,0,2\nR,a,x9,0,2,0\n",
    ],
)
def test_a_matrix_whose_labels_are_not_at_its_edge(text):
    assert read(text) == graph("x7-x8=0.5 x8-x9=2".replace("x", "x" * ("x" in text)))


def test_signed_numbers_are_no_p_values():
    assert advised("node1,node2,p.corr\na,b,-0.5\nb,c,0.25\n")["--negative absolute"] == graph("a-b=0.5 b-c=0.25")
    assert advised("node1,node2,p.corr\na,b,0.5\nb,c,0.25\n")["--weight p.corr"] == graph("a-b=0.5 b-c=0.25")


def test_a_masked_matrix_that_was_stacked():
    matrix = pd.DataFrame([[1, 0.5, 0.1], [0.5, 1, 0.75], [0.1, 0.75, 1]], list("abc"), list("abc"))
    pairs = matrix.where(np.triu(matrix > 0.2, 1)).stack()
    for table in (pairs, pairs.reset_index(), pairs.reset_index(name="score"), pairs.reset_index(name="r")):
        assert contents(read_graph(table)) == graph("a-b=0.5 b-c=0.75")
    assert advised(pairs.to_csv())["--missing ''"] == graph("a-b=0.5 b-c=0.75")


def test_gml_is_written_as_other_programs_read_it(tmp_path):
    path = tmp_path / "g.gml"
    write_graph(nx.Graph([("R&D", "b", {"weight": 2, "value": 7, "label": 5, "big": 2**40})]), path)
    with warnings.catch_warnings(action="ignore"):  # of an ampersand that starts no entity
        assert igraph.Graph.Read_GML(str(path)).vs["label"] == list(nx.read_gml(path)) == ["R&D", "b"]
    assert 'value 7 label "5" big 1099511627776.0 weight 2.0 ]' in path.read_text()
    for g in (nx.Graph([("Zoë", "b")]), nx.Graph([("a", "b", {"value": 1})]), nx.Graph([("a", "b", {"x": np.inf})])):
        with pytest.warns(UserWarning, match="write GraphML"):
            write_graph(g, path)
        assert contents(read_graph(path))[0] == set(g)


def mat_array(kind, shape, body):
    def element(type, data):
        return struct.pack("<II", type, len(data)) + data + bytes(-len(data) % 8)

    return element(14, element(6, struct.pack("<II", kind, 0)) + element(5, struct.pack("<2i", *shape)) + body)


def test_a_mat_file_is_measured_at_every_level():
    top, name = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM", struct.pack("<II", 1, 0)
    nested = wide = mat_array(1, (9999, 9999), name)
    for _ in range(200):
        nested = mat_array(1, (1, 1), name + nested)
    assert "levels of nesting" in refusal(top + nested)
    assert "does not hold" in refusal(top + mat_array(1, (1, 1), name + wide))
    content = io.BytesIO()
    inner = {"A": np.array([[0, 2.0], [2, 0]]), "names": np.array(["a", "b"], object), "none": np.empty((0, 3))}
    scipy.io.savemat(content, {"net": {"inner": inner}}, do_compression=True)
    assert read(content.getvalue()) == graph("a-b=2")


def test_small_files_that_would_fill_the_memory(monkeypatch):
    monkeypatch.setattr(_limits, "FREE_VALUES", 1000)
    content = io.BytesIO()
    np.savez_compressed(content, format=b"dia", shape=[10**6] * 2, data=np.ones((999, 1)), offsets=np.arange(999))
    assert "expands" in refusal(content.getvalue())
    nodes = [{"id": at, f"key{at}": 1} for at in range(100)]
    with pytest.warns(UserWarning, match="the rarest attributes are dropped"):
        read(json.dumps({"nodes": nodes, "links": []}))
    pytest.importorskip("pyarrow")
    notes = pd.Categorical(["x" * 100_000] * 1000)
    assert "expands" in refusal(pd.DataFrame({"source": 0, "target": 1, "note": notes}).to_parquet())
