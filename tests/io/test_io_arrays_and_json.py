"""MATLAB's and NumPy's files, Parquet and JSON, as their own libraries write them."""

import gzip
import io
import json
import pickle
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from io_support import advised, graph, read, refusal
from scipy import sparse

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

MATRIX = np.array([[0, 2, 0.1, 0], [2, 0, 3, 0], [0.1, 3, 0, 4], [0, 0, 4, 0]])
NUMBERED, NAMED = graph("0-1=2 0-2=0.1 1-2=3 2-3=4"), graph("a-b=2 a-c=0.1 b-c=3 c-d=4")
DOUBLED = graph("0-1=4 0-2=0.2 1-2=6 2-3=8")
GRAPH = nx.from_pandas_adjacency(pd.DataFrame(MATRIX, list("abcd"), list("abcd")))


def written(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


@pytest.mark.parametrize("compress", [False, True])
def test_matlab(compress):
    def mat(**variables):
        return written(scipy.io.savemat, variables, do_compression=compress)

    assert read(mat(W=MATRIX, n=4, xyz=np.full((4, 3), 0.5))) == NUMBERED
    assert read(mat(Problem={"A": sparse.csc_matrix(MATRIX), "title": "four"})) == NUMBERED
    assert read(mat(W=MATRIX, names=np.array(list("abcd"), object))) == NAMED
    assert advised(mat(sc=MATRIX, fc=2 * MATRIX)) == {"--variable sc": NUMBERED, "--variable fc": DOUBLED}
    assert advised(mat(W=np.dstack([MATRIX, 2 * MATRIX]))) == {"--variable W:1": NUMBERED, "--variable W:2": DOUBLED}
    assert "the matrices are: 'W'" in refusal(mat(W=MATRIX), variable="V")
    assert "no matrix" in refusal(mat(n=4))
    assert "truncated" in refusal(mat(W=MATRIX)[:-20])


def test_numpy():
    for array in (MATRIX, MATRIX.astype(">f4"), np.asfortranarray(np.triu(MATRIX))):
        assert read(written(np.save, array)) == read(gzip.compress(written(np.save, array))) == NUMBERED
    assert read(written(np.savez_compressed, W=MATRIX, labels=list("abcd"))) == NAMED
    assert advised(written(np.savez, a=MATRIX, b=2 * MATRIX)) == {"--variable a": NUMBERED, "--variable b": DOUBLED}
    edges = np.array([[5, 6], [6, 7], [7, 5], [7, 9]])
    assert read(written(np.save, edges)) == read(written(np.save, edges.T)) == graph("5-6 6-7 5-7 7-9")
    assert len(advised(written(np.save, MATRIX[:3]))["--format two-mode"][1]) == 7
    assert "not a number" in refusal(written(np.save, MATRIX * 1j))


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_scipy_s_sparse_matrices(layout):
    assert read(written(sparse.save_npz, sparse.csr_matrix(MATRIX).asformat(layout))) == NUMBERED


def test_nothing_is_unpickled(tmp_path):
    class Marker:
        def __reduce__(self):
            return open, (str(tmp_path / "unpickled"), "w")

    objects = np.array([Marker()])
    for content in (written(np.save, objects), written(np.savez, W=objects), pickle.dumps(Marker())):
        assert "pickle" in refusal(content)
    assert read(written(np.savez, W=MATRIX, notes=objects)) == NUMBERED
    assert not list(tmp_path.iterdir())


def test_a_declared_size_is_checked_before_it_is_allocated():
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
    assert "does not hold" in refusal(written(np.lib.format.write_array_header_1_0, header))
    huge = sparse.coo_matrix(([1.0], ([0], [1])), (2 * 10**9,) * 2)
    assert "the limit" in refusal(written(sparse.save_npz, huge))
    content = written(scipy.io.savemat, {"W": MATRIX})
    assert "does not hold" in refusal(content.replace(np.int32([4, 4]).tobytes(), np.int32([10**5] * 2).tobytes()))


@pytest.mark.parametrize(
    ("start", "advice"),
    [
        (b"MATLAB 7.3 MAT-file, Platform: GLNXA64", "save(file, '-v7')"),
        (b"\x89HDF\r\n\x1a\n", "h5py"),
        (b"RDX3\nX\n", "write.csv"),
        (b"ARROW1", "Parquet or CSV"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_the_way_to_convert_it(start, advice):
    assert advice in refusal(start + bytes(600))


def test_parquet():
    pytest.importorskip("pyarrow")
    edges = nx.to_pandas_edgelist(GRAPH)
    shuffled = edges.astype({"source": "category", "weight": "float32"}).iloc[[2, 0, 3, 1]]
    for table in (edges, shuffled, edges[["weight", "target", "source"]], nx.to_pandas_adjacency(GRAPH)):
        assert read(written(table.to_parquet)) == NAMED
    lonely = pd.DataFrame({"source": ["a", "c"], "target": ["b", None]})
    assert advised(written(lonely.to_parquet)) == {"--missing ''": graph("a-b", "c")}
    assert "damaged" in refusal(written(edges.to_parquet)[:-30])


def test_without_pyarrow_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    assert "pip install 'pyarrow" in refusal(b"PAR1" + bytes(100))


@pytest.mark.parametrize("form", [nx.node_link_data, nx.cytoscape_data, nx.adjacency_data])
def test_json_from_networkx(form):
    text = json.dumps(form(GRAPH), indent=1)
    assert read(text) == read(text.encode("utf-16")) == NAMED
    assert "truncated" in refusal(text[:-9])


def test_other_json():
    def links(nodes, *pairs):
        return json.dumps({"nodes": nodes, "links": [{"source": u, "target": v, "value": 2} for u, v in pairs]})

    assert read(links([{"name": name} for name in "abc"], (0, 2))) == graph("a-c=2", "b")
    assert read(links([{"id": id} for id in (2, 0, 1)], (0, 2))) == graph("0-2=2", "1")
    assert read(links([{"id": "\ud800"}, {"id": "b"}], ("\ud800", "b"))) == graph("\\ud800-b=2")
    assert read(nx.to_pandas_edgelist(GRAPH).to_json(orient="records", lines=True)) == NAMED
    assert "no node has the id 'z'" in refusal(links([{"id": "a"}], ("a", "z")))
    assert "node-link" in refusal('{"a": ["b"]}')
    assert "nested" in refusal("[" * 100_000)


def test_weights_beside_an_array_of_ends():
    ends, values = np.array([[5, 6, 7, 7], [6, 7, 5, 9]]), [0.5, 1, 2, 3]
    plain, heavy = graph("5-6 6-7 5-7 7-9"), graph("5-6=0.5 6-7=1 5-7=2 7-9=3")
    assert read(written(np.savez, edge_index=ends, edge_weight=values)) == heavy
    found = advised(written(np.savez, edge_index=ends, edge_attr=values))
    assert found == {"--weight edge_attr": heavy, "--unweighted": plain}
    assert advised(written(np.save, np.c_[ends.T, 1.6e9 + 977 * np.arange(4)])) == {"--unweighted": plain}


def test_json_by_columns():
    assert read(nx.to_pandas_edgelist(GRAPH).to_json()) == NAMED
    columns = {"nodes": {"name": list("abc")}, "links": {"source": [0], "target": [2], "value": [3]}}
    assert read(json.dumps(columns)) == graph("a-c=3", "b")


def test_an_attribute_that_may_be_the_weight_is_named():
    text = json.dumps({"nodes": ["a", "b"], "links": [{"source": "a", "target": "b", "correlation": 0.5}]})
    assert advised(text) == {"--weight correlation": graph("a-b=0.5"), "--unweighted": graph("a-b")}
