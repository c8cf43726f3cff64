"""Random graphs in the formats that are only read, and damaged input for every reader."""

import gzip
import io
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from io_support import contents, read
from test_io_edge_lists import CLEAN
from test_io_formats import READABLE, saved, small_graph, workbook

from dkcs_gt import InputError, read_graph
from dkcs_gt.io._names import FORMATS
from dkcs_gt.io.sources import _text
from dkcs_gt.io.tables._split import Dialect, _split_in_turn, split

LABELS = ["007", "7", "NA", "Zoë", "東京", "a b", "a,b", "a;b", "x#1", "50%", "$x_1", "a&b", "<i>", "O'Neil"]


def _lines(*parts):
    return "".join(" ".join(map(str, row)) + "\n" for part in parts for row in part)


def _numbered(g):
    return [(u + 1, v + 1, w) for u, v, w in g.edges(data="weight")]


def _gexf(g, labels):
    content = io.BytesIO()
    nx.write_gexf(nx.relabel_nodes(g, dict(enumerate(labels))), content)
    return content.getvalue()


def _matrix(g, labels):
    rows = zip(labels, nx.to_numpy_array(g).tolist(), strict=True)
    return [["", *labels], *([label, *row] for label, row in rows)]


NUMBERED = {
    "mtx": lambda g: _lines(
        [["%%MatrixMarket matrix coordinate real general"], [len(g), len(g), g.size()]], _numbered(g)
    ),
    "dimacs": lambda g: _lines([["p sp", len(g), g.size()]], (("a", *edge) for edge in _numbered(g))),
    "metis": lambda g: _lines([[len(g), g.size(), 1]], ([f"{v + 1} {g[u][v]['weight']}" for v in g[u]] for u in g)),
}
LABELLED = {
    "pajek": lambda g, labels: _lines(
        [["*Vertices", len(g)]], ((at, f'"{label}"') for at, label in enumerate(labels, 1)), [["*Edges"]], _numbered(g)
    ),
    "gexf": _gexf,
    "matrix": lambda g, labels: "".join("\t".join(map(str, row)) + "\n" for row in _matrix(g, labels)),
    "xlsx": lambda g, labels: workbook(one=_matrix(g, labels)),
    "sif": lambda g, labels: "".join(
        "\t".join([labels[u], *["pp"][: len(g[u])], *(labels[v] for v in g[u])]) + "\n" for u in g
    ),
}


@pytest.mark.parametrize("format", [*NUMBERED, *LABELLED])
def test_random_graphs_read_back(format, monkeypatch):
    for seed in range(40):
        rng = random.Random(seed)
        monkeypatch.setattr(_text, "PIECE_BYTES", rng.choice([1, 7, 64, 1 << 18]))
        size = rng.randint(3, len(LABELS))
        g = nx.gnm_random_graph(size, rng.randint(2, 2 * size), seed)
        for edge in g.edges.values():
            edge["weight"] = rng.choice([2, 0.1, 1e-9, 123456.789])
        labels = [str(at + 1) for at in range(size)] if format in NUMBERED else rng.sample(LABELS, size)
        data = NUMBERED[format](g) if format in NUMBERED else LABELLED[format](g, labels)
        edges = {
            tuple(sorted((labels[u], labels[v]))): None if format == "sif" else weight
            for u, v, weight in g.edges(data="weight")
        }
        assert read(data, format=format) == (set(labels), edges), seed
        if format != "sif":
            assert read(data) == (set(labels), edges), seed


def test_random_edge_lists_are_never_taken_for_anything_else():
    for seed in range(600):
        rng = random.Random(seed)
        size = rng.randint(2, 8)
        name = rng.choice([str, lambda v: str(v + 1), "v{}".format, "abcdefgh".__getitem__, "node {}".format])
        pairs = [
            (name(u), name(v))[:: rng.choice([1, -1])]
            for u, v in nx.gnm_random_graph(size, rng.randint(1, 9), seed).edges
        ]
        rng.shuffle(pairs)
        weights = rng.choice([[None], [1], [1, 2, 3], [0.5, 2]])
        rows = [(*pair, rng.choice(weights)) for pair in pairs]
        separator = rng.choice(",;\t" if " " in name(0) else ",;\t ")
        text = "".join(separator.join(str(cell) for cell in row if cell is not None) + "\n" for row in rows)
        assert read(text)[1] == {tuple(sorted(row[:2])): row[2] for row in rows}, text


@pytest.mark.parametrize("separator", [None, b",", b"\t"])
@given(st.lists(st.sampled_from([b"a", b"12", b" ", b"\t", b",", b"\n", b'"x"', b'""', b"#", b"%"]), max_size=20))
def test_both_ways_of_splitting_agree(separator, parts):
    chunk, dialect = b"".join(parts) + b"\n", Dialect(separator)
    try:
        slow, rest, _ = _split_in_turn(chunk, 1, dialect)
    except InputError:
        return
    (fast,) = split([(1, chunk)], dialect, whole=not rest)
    assert [fast.words(at) for at in range(len(fast))] == [slow.words(at) for at in range(len(slow))]
    assert fast.line.tolist() == slow.line.tolist()


@given(st.lists(st.integers(0, 10**18 - 1).map(str) | st.text("0123456789/:-é", min_size=1, max_size=20), min_size=1))
def test_integers_are_read_eight_digits_at_a_time(texts):
    (rows,) = split([(1, "\n".join([*texts, ""]).encode())], Dialect())
    cells = rows.column(0)
    assert cells.texts() == [text.encode() for text in texts]
    whole = all(text.isdigit() and len(text) < 19 for text in texts)
    typed = whole and all(text == str(int(text)) for text in texts)
    for values, valid in ((cells.integers(), whole), (cells.integers(as_typed=True), typed)):
        assert (values if values is None else values.tolist()) == ([int(text) for text in texts] if valid else None)


DEBRIS = [
    *(bytes([byte]) for byte in b'\0\xff\xe9\n\r\t ,;"#%*[]<>&-.:019e'),
    *(b"nan", b"1e999", b"-1", b"9" * 12, b"9" * 30, b"\n\n", b"source", "²".encode(), b"{'weight': "),
]


def _damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        at, other = sorted(rng.randrange(len(data) + 1) for _ in range(2))
        data = rng.choice(
            [
                data[:at],
                data[:at] + data[other:],
                data[:other] + data[at:],
                data[:at] + rng.choice(DEBRIS) + data[at:],
                data[:at] + rng.choice(DEBRIS) + data[at + 1 :],
                data[:at] + rng.choice(DEBRIS) + data[at + 1 :],
            ]
        )
    return data


def test_damaged_input_gives_a_graph_or_our_error(seeds=range(2500)):
    samples = [text.encode() if isinstance(text, str) else text for text, _ in READABLE]
    samples += [CLEAN.replace(",", separator).encode() for separator in ",;\t "] * 3
    samples += [saved(small_graph(), "gt")] * 4 + [saved(small_graph(), "graphml"), gzip.compress(CLEAN.encode())]
    samples += [workbook(one=[["a", "b", 1]]), CLEAN.encode("utf-16"), b"a b {'weight': 2}\nb c {}\n"]
    options = [{}] * 8 + [{"weight": None}, {"merge": "sum"}, {"columns": "1,3"}, {"header": True}, {"header": False}]
    graphs = 0
    for seed in seeds:
        rng = random.Random(seed)
        data = _damaged(rng.choice(samples), rng)
        chosen = rng.choice(options) | ({"format": rng.choice(FORMATS)} if rng.random() < 0.2 else {})
        try:
            g = read_graph(io.BytesIO(data), **chosen)
        except InputError as error:
            assert str(error).isprintable(), (data, chosen)
            continue
        graphs += 1
        if g.num_vertices() < 1000:
            weights = [weight for weight in contents(g)[1].values() if weight is not None]
            assert all(0 < weight < np.inf for weight in weights), (data, chosen)
    assert 0 < graphs < len(seeds)
