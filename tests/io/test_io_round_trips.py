"""What any writer of NetworkX, igraph, graph-tool, pandas or SciPy saves is read with the same labelled edges.

A file that has lost the labels' boundaries may be refused, or read with a warning. None is misread in silence.
"""

import json
import random

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from graph_tool import Graph
from io_support import read_with_flags

pytestmark = pytest.mark.filterwarnings("ignore")

LABELS = {
    "integers": list(range(9)),
    "from one": list(range(1, 10)),
    "large": [100000, 99999, 12345678901, 12345678902, 2**40, 7, 10**15, 300000, 5],
    "digits": ["2", "0", "1", "007", "7", "10", "3", "4", "5"],
    "words": ["ana", "bo", "cy", "di", "ed", "flo", "gus", "hal", "ida"],
    "signs": ["1,3-BPG", "a;b", "R&D", "Zoë", "東京", "x|y", "O'Hara", "p<q", "C#"],
    "blanks": ["New York", "York", "New", "St Ives", "Rye", "Team 1", "Team 2", "Los Angeles, CA", "Bath"],
    "marks": ['6"', "#tag", "%a", "a\\b", "=1+1", "{x}", "*", "a:b", "[c]"],
}
PLAIN = ("integers", "from one", "large", "words")  # which no writer has a reason to lose


def generated(kind, weighted, seed):
    """A connected graph whose vertices, edges and ends come in no order, with attributes that are named like ends."""
    rng = random.Random(f"{kind}{seed}")
    labels = rng.sample(LABELS[kind], 9)
    pairs = {frozenset((v, rng.randrange(v))) for v in range(1, 9)}
    pairs |= {frozenset(rng.sample(range(9), 2)) for _ in range(rng.randrange(3, 20))}
    g = nx.Graph()
    g.add_nodes_from((label, {"group": rng.randrange(3)}) for label in labels)
    for pair in rng.sample(sorted(map(sorted, pairs)), len(pairs)):
        weight = {"weight": rng.choice([0.25, 1.0, 2.0, 7.0, 1e-3])} if weighted else {}
        g.add_edge(*(labels[v] for v in rng.sample(pair, 2)), Source=rng.choice(["screen", "paper"]), **weight)
    return g


def as_igraph(g):
    other = igraph.Graph.from_networkx(g, vertex_attr_hashable="name")
    other.vs["name"] = list(map(str, g))
    return other


def as_graph_tool(g):
    other, index = Graph(directed=False), {label: at for at, label in enumerate(g)}
    other.add_edge_list([(index[u], index[v]) for u, v in g.edges])
    other.vp["name"] = other.new_vp("string", vals=list(map(str, g)))
    if nx.is_weighted(g):
        other.ep["weight"] = other.new_ep("double")
        other.ep["weight"].a = [weight for *_, weight in g.edges(data="weight")]
    return other


def dumped(data):
    return lambda g, path: path.write_text(json.dumps(data(g)))


def by_igraph(format):
    return lambda g, path: as_igraph(g).write(str(path), format=format)


def igraph_with(format, name):
    """igraph takes Pajek's labels from ``id``, and GML's from ``label``."""

    def write(g, path):
        other = as_igraph(g)
        other.vs[name] = other.vs["name"]
        other.write(str(path), format=format)

    return write


def edges(g):
    return nx.to_pandas_edgelist(g)[["source", "target", "Source", *["weight"] * nx.is_weighted(g)]]


def sparse(g):
    return scipy.sparse.csr_matrix(nx.to_numpy_array(g))


def stacked(g):
    return nx.to_pandas_adjacency(g).stack().rename("weight").rename_axis(["source", "target"])


# By the file's name: a writer, and what it keeps. "rows" is the vertices' order alone, counted from 0 or from 1.
WRITERS = {
    "nx.adjlist": (nx.write_adjlist, "labels"),
    "nx_commas.adjlist": (lambda g, path: nx.write_adjlist(g, path, delimiter=","), "labels"),
    "nx_tabs.adjlist": (lambda g, path: nx.write_adjlist(g, path, delimiter="\t"), "labels"),
    "nx.edgelist": (nx.write_edgelist, "labels weights"),
    "nx_bare.txt": (lambda g, path: nx.write_edgelist(g, path, data=False), "labels"),
    "nx_weighted.txt": (nx.write_weighted_edgelist, "labels weights"),
    "nx_weighted.csv": (lambda g, path: nx.write_weighted_edgelist(g, path, delimiter=","), "labels weights"),
    "nx.gml": (nx.write_gml, "labels weights"),
    "nx.graphml": (nx.write_graphml, "labels weights"),
    "nx.gexf": (nx.write_gexf, "labels weights"),
    "nx.net": (nx.write_pajek, "labels weights"),
    "nx_links.json": (dumped(nx.node_link_data), "labels weights"),
    "nx_adjacency.json": (dumped(nx.adjacency_data), "labels weights"),
    "nx.cyjs": (dumped(nx.cytoscape_data), "labels weights"),
    "igraph.txt": (by_igraph("edgelist"), "rows0"),
    "igraph.ncol": (by_igraph("ncol"), "labels weights"),
    "igraph.graphml": (by_igraph("graphml"), "labels weights"),
    "igraph.graphmlz": (by_igraph("graphmlz"), "labels weights"),
    "igraph.gml": (by_igraph("gml"), "labels weights"),
    "igraph_label.gml": (igraph_with("gml", "label"), "labels weights"),
    "igraph.net": (igraph_with("pajek", "id"), "labels weights"),
    "igraph.adj": (by_igraph("adjacency"), "rows0"),
    "igraph.max": (lambda g, path: as_igraph(g).write_dimacs(str(path), 0, 1, [1] * g.size()), "rows1"),
    **{
        f"graph_tool.{format}": (lambda g, path: as_graph_tool(g).save(str(path)), "labels weights")
        for format in ("gt", "gt.gz", "graphml", "gml")
    },
    "pandas.csv": (lambda g, path: edges(g).to_csv(path), "labels weights"),
    "pandas.tsv": (lambda g, path: edges(g).to_csv(path, sep="\t", index=False), "labels weights"),
    "pandas_german.csv": (lambda g, path: edges(g).to_csv(path, sep=";", decimal=","), "labels weights"),
    "pandas.xlsx": (lambda g, path: edges(g).to_excel(path), "labels weights"),
    "pandas.parquet": (lambda g, path: edges(g).to_parquet(path), "labels weights"),
    "pandas_columns.json": (lambda g, path: edges(g).to_json(path), "labels weights"),
    "pandas_records.json": (lambda g, path: edges(g).to_json(path, orient="records"), "labels weights"),
    "pandas.jsonl": (lambda g, path: edges(g).to_json(path, orient="records", lines=True), "labels weights"),
    "pandas_stack.csv": (lambda g, path: stacked(g)[lambda entries: entries > 0].to_csv(path), "labels weights"),
    "pandas_matrix.csv": (lambda g, path: nx.to_pandas_adjacency(g).to_csv(path), "labels weights"),
    "pandas_matrix.xlsx": (lambda g, path: nx.to_pandas_adjacency(g).to_excel(path), "labels weights"),
    "pandas_matrix.parquet": (lambda g, path: nx.to_pandas_adjacency(g).to_parquet(path), "labels weights"),
    "scipy.mtx": (lambda g, path: scipy.io.mmwrite(str(path), sparse(g)), "rows1 weights"),
    "scipy_dense.mtx": (lambda g, path: scipy.io.mmwrite(str(path), sparse(g).toarray()), "rows1 weights"),
    "scipy.mat": (lambda g, path: scipy.io.savemat(path, {"A": sparse(g)}, do_compression=True), "rows0 weights"),
    "scipy_4.mat": (lambda g, path: scipy.io.savemat(path, {"A": sparse(g)}, format="4"), "rows0 weights"),
    **{
        f"scipy_{form}.npz": (
            lambda g, path, f=form: scipy.sparse.save_npz(path, sparse(g).asformat(f)),
            "rows0 weights",
        )
        for form in ("csr", "csc", "coo", "dia", "bsr")
    },
    "numpy.txt": (lambda g, path: np.savetxt(path, sparse(g).toarray()), "rows0 weights"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_each_writer(name, tmp_path):
    if name.endswith(".parquet"):
        pytest.importorskip("pyarrow")
    write, kept = WRITERS[name]
    faults = []
    for kind in LABELS if "labels" in kept else ["words"]:
        for weighted in (False, True):
            for seed in range(2):
                g = generated(kind, weighted, seed)
                try:
                    write(g, tmp_path / name)
                except igraph.InternalError:
                    assert kind not in PLAIN
                    continue
                label = {v: str(v if "labels" in kept else at + ("rows1" in kept)) for at, v in enumerate(g)}
                wanted = {
                    tuple(sorted((label[u], label[v]))): weight if "weights" in kept else 1
                    for u, v, weight in g.edges(data="weight", default=1)
                }
                found, told = read_with_flags(tmp_path / name)
                got = found and (found[0], {pair: weight or 1 for pair, weight in found[1].items()})
                if got != (set(label.values()), wanted) and (kind in PLAIN or not told):
                    faults.append((kind, weighted, seed, told[-150:], got and sorted(got[0] ^ set(label.values()))))
    assert not faults
