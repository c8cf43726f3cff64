"""Whatever is written reads back as the same graph, and nothing is lost to a write."""

import csv
import os
import pickle

import igraph
import networkx as nx
import pytest
from graph_tool import GraphView, load_graph
from hypothesis import example, given, settings
from hypothesis import strategies as st
from io_support import contents, graph

from dkcs_gt import InputError, densest_k_connected, densest_subgraph, read_graph, write_graph
from dkcs_gt.io import check_output, convert
from dkcs_gt.io._names import OUTPUT_FORMATS

AWKWARD = [
    *("007", "7", "0", "1", "2", "3", "-5", "1.0", "1e3", "NA", "nan", "source", "target", "weight", "from", "to"),
    *("a b", " a", "a ", " ", "a,b", "a;b", "a\tb", "a\nb", "\n", '"', '"a"', "'", "a\\", "#", "#a", "a #b", "%a"),
    *("=1+1", "'=1", "+a", "@a", "-a", " =1", "<a>", "&amp;", "&#65;", "]", "{}", "{'weight': 1}", "*Vertices 2"),
    *("é", "東京", "😀", "\ufeffa", "\x1b[0m", "\x00", "\x1a", "\x85", "\xa0", "sep=;", "graph [", "p", "pp"),
]
LABELS = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4)
WEIGHTS = st.sampled_from([1.0, 0.1, 1e-300, 1e22, 1247658439.0, 20200101.0, 3.0]) | st.floats(1e-3, 1e6)


@st.composite
def graphs(draw):
    labels = draw(st.lists(LABELS, min_size=1, max_size=7, unique=True))
    pairs = [(u, v) for at, u in enumerate(labels) for v in labels[:at] if draw(st.booleans())]
    weight = draw(st.none() | WEIGHTS)
    g = nx.Graph()
    g.add_nodes_from(labels)
    g.add_edges_from(
        pairs if weight is None else [(u, v, {"weight": weight * draw(st.sampled_from([1, 1, 1.5]))}) for u, v in pairs]
    )
    return g


@pytest.mark.parametrize("format", OUTPUT_FORMATS)
@settings(max_examples=80)
@given(graphs())
@example(nx.Graph([("source", "target")]))
def test_every_format_reads_back(format, tmp_path_factory, original):
    g, _ = convert(original)
    path = tmp_path_factory.getbasetemp() / f"round-trip.{format}"
    try:
        write_graph(g, path)
    except InputError as error:
        assert format not in ("gml", "gt") and "write .gml or .gt" in str(error)
        assert not all(label.isascii() and label.isprintable() for label in original)
    else:
        assert contents(read_graph(path)) == contents(g)


@pytest.mark.parametrize("name", ["a.txt", "a.CSV", "a.tsv.bz2", "a.graphml.gz", "a.gml", "a.gt.xz"])
def test_results_views_and_pickles_write_the_same(name, tmp_path):
    best = densest_subgraph(read_graph("lesmis"))
    written = []
    for subgraph in (best, best.view(), pickle.loads(pickle.dumps(best))):
        write_graph(subgraph, tmp_path / name)
        written.append(contents(read_graph(tmp_path / name)))
    assert written == [contents(best.view())] * 3
    assert (written[0][0], sum(written[0][1].values())) == (set(best.labels), 299)


def test_other_tools_open_what_is_written(tmp_path):
    g, _ = convert([("Zoë", "a&b", 0.1), ("a&b", "<c>", 1e-7), ("<c>", "Zoë", 3e10)])
    expected = contents(g)[1]
    for name, load in (("g.graphml", nx.read_graphml), ("g.gml", nx.read_gml), ("g.txt", nx.read_weighted_edgelist)):
        write_graph(g, tmp_path / name)
        assert {tuple(sorted(e[:2])): e[2] for e in load(tmp_path / name).edges(data="weight")} == expected
    write_graph(g, tmp_path / "g.gt")
    for name in ("g.gt", "g.graphml"):
        assert contents(load_graph(str(tmp_path / name)))[1] == expected
    assert sorted(igraph.Graph.Read_GraphML(str(tmp_path / "g.graphml")).es["weight"]) == [1e-7, 0.1, 3e10]


def test_a_spreadsheet_runs_no_label(tmp_path):
    write_graph(convert([("=cmd()", "+a"), ("@a", "-a"), ("-5", "\t=1")])[0], tmp_path / "g.csv")
    with open(tmp_path / "g.csv", newline="") as file:
        assert list(csv.reader(file))[1:] == [["'=cmd()", "'+a"], ["'@a", "'-a"], ["-5", "'\t=1"]]


def test_the_input_is_never_replaced(tmp_path, monkeypatch):
    source = tmp_path / "g.txt"
    source.write_text("a b\nb c\na c\n")
    (tmp_path / "soft.txt").symlink_to(source)
    os.link(source, tmp_path / "hard.txt")
    monkeypatch.chdir(tmp_path)
    g = read_graph("g.txt")
    monkeypatch.chdir("/")
    for subgraph in (g, g.copy(), GraphView(g), densest_subgraph(g)):
        for name in ("g.txt", "soft.txt", "hard.txt"):
            with pytest.raises(InputError, match="it is the input file"):
                write_graph(subgraph, tmp_path / name)
    with pytest.raises(InputError, match="it is the input file"):
        check_output(tmp_path / "soft.txt", str(source))
    assert source.read_text() == "a b\nb c\na c\n"


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "g.graphml").write_text("old")
    with pytest.raises(InputError, match="XML cannot hold"):
        write_graph(convert([("a", "\x01")])[0], tmp_path / "g.graphml")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("g.graphml", "old")]


def test_what_cannot_be_written(tmp_path):
    g, _ = convert([("a", "b")])
    for subgraph, name, message in (
        (g, "g.dot", "its extension must be"),
        (g, "absent/g.csv", "no folder"),
        (g, "", "it is a folder"),
        (convert([(1, "1")])[0], "g.csv", "both be written as '1'"),
        (convert([])[0], "g.csv", "no vertex"),
        (densest_k_connected(g, 5), "g.csv", "infeasible"),
        ("other.csv", "g.csv", "expected a graph"),
    ):
        with pytest.raises(InputError, match=message):
            write_graph(subgraph, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_named_format_needs_no_extension(tmp_path):
    write_graph(convert([("a", "b", 2)])[0], tmp_path / "g", format="gml")
    assert contents(read_graph(tmp_path / "g")) == graph("a-b=2")
