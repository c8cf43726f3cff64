"""Where the bytes come from, how they are packed, and the limits on both."""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import zipfile

import pytest
from graph_tool import collection
from io_support import contents, graph, read, refusal

from dkcs_gt import InputError, read_graph
from dkcs_gt.io import _limits

TEXT = b"a b 2\nb c 3\n"
EXPECTED = graph("a-b=2 b-c=3")


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def tarred(members):
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w") as archive:
        for name, data in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return content.getvalue()


PACKERS = [
    gzip.compress,
    bz2.compress,
    lzma.compress,
    lambda data: zipped({"g.txt": data}),
    lambda data: gzip.compress(tarred({"g.txt": data})),
    lambda data: zipped({"g.txt.xz": lzma.compress(data)}),
]


class _Pipe(io.RawIOBase):
    """It cannot seek, and gives a few bytes at a time."""

    def __init__(self, data):
        self._data = io.BytesIO(data)

    def readable(self):
        return True

    def readinto(self, buffer):
        return self._data.readinto(memoryview(buffer)[:7])


@pytest.mark.parametrize("pack", [bytes, *PACKERS])
def test_packed_files_under_any_name_or_through_a_pipe(pack, tmp_path, monkeypatch):
    (tmp_path / "données 1").write_bytes(pack(TEXT))
    assert contents(read_graph(tmp_path / "données 1")) == EXPECTED
    assert contents(read_graph(_Pipe(pack(TEXT)))) == EXPECTED
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(_Pipe(pack(TEXT)))))
    assert contents(read_graph("-")) == EXPECTED


@pytest.mark.parametrize("pack", PACKERS)
def test_a_truncated_packed_file_is_an_error(pack):
    content = pack(b"".join(b"%d %d\n" % (i, i * i) for i in range(500)))
    for size in range(20, len(content), 97):
        assert "truncated" in refusal(content[:size])


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_the_one_graph_in_an_archive(pack):
    for members in (
        {"d/out.d": TEXT, "d/README.d": b"x y\n", "d/meta.d": b"x y\n", "d/ent.d.name": b"x\n"},
        {"edges.csv": TEXT, "nodes.csv": b"x,y\n", "gprops.csv": b"x,y\n", "__MACOSX/._edges.csv": b"\0"},
        {"citation_graph.txt": TEXT, "g_labels.txt": b"x y\n"},
        {"drug_target.csv": TEXT, "CITATION": b"x y\n"},
        {"g.net": TEXT, "g.txt": b"About this graph\n"},
        {"g.edges": TEXT, "readme.html": b"<html>", ".DS_Store": b"\0"},
        {"d/d.mtx": TEXT, "d/d_b.mtx": b"", "d/d_nodename.txt": b"x\n"},
    ):
        assert read(pack(members)) == EXPECTED
    assert "several files that may be graphs ('a.txt', 'b.gml')" in refusal(pack({"a.txt": TEXT, "b.gml": b""}))
    assert "no graph" in refusal(pack({"README": TEXT, "LICENSE": TEXT}))
    assert read(pack({"g.sif": b"a b c\n"})) == graph("a-c")


def test_an_open_text_file_is_read_and_left_open(tmp_path):
    (tmp_path / "g").write_text("é b\n", encoding="utf-16")
    with open(tmp_path / "g", encoding="utf-16") as file:
        assert contents(read_graph(file)) == graph("é-b")
        assert not file.closed
    assert contents(
        read_graph(
            io.StringIO('<?xml version="1.0" encoding="ISO-8859-1"?><graphml><graph><node id="é"/></graph></graphml>')
        )
    ) == graph("", "é")


def test_data_sets(tmp_path, monkeypatch):
    names, edges = contents(read_graph("lesmis"))
    assert (len(names), len(edges), edges["Cosette", "Valjean"]) == (77, 254, 31)
    assert contents(read_graph("karate"))[0] == set(map(str, range(34)))
    with pytest.raises(InputError, match="--merge"):
        read_graph("celegansneural")
    with pytest.raises(InputError, match=r"between .* is infinite"):
        read_graph("cond-mat-2005")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lesmis").write_bytes(TEXT)
    assert contents(read_graph("lesmis")) == EXPECTED


@pytest.mark.parametrize("name", ["dolphins", "polblogs", "netscience", "serengeti-foodweb", "power"])
def test_data_sets_are_what_graph_tool_loads(name):
    pairs = {tuple(sorted(edge)) for edge in collection.data[name].get_edges().tolist() if edge[0] != edge[1]}
    g = read_graph(name)
    assert g.num_vertices() == collection.data[name].num_vertices()
    assert set(map(tuple, g.get_edges().tolist())) == pairs


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("no-such-file", "no-such-file: no such file or data set"),
        ("web-google", "did you mean 'web-Google'"),
        (".", "folder"),
        ("", "no such file"),
        ("a\0b", "no such file"),
        ("x" * 5000, "no such file"),
        (7, "expected a path"),
    ],
)
def test_sources_that_are_not_there(source, message):
    with pytest.raises(InputError, match=message):
        read_graph(source)


HUGE = 10**12
ENTITIES = '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><{0}><graph>&b;</graph></{0}>'


@pytest.mark.parametrize("size", [HUGE, 10**9])
@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate pattern general\n{0} {0} 1\n1 2\n",
        "*Vertices {0}\n*Edges\n1 2\n",
        '*Vertices {0}\n1 "a"\n*Edges\n',
        "p edge {0} 1\ne 1 2\n",
        "{0} 1\n2\n1\n",
    ],
)
def test_a_small_file_cannot_declare_a_huge_graph(text, size):
    assert "vertices are declared; the limit" in refusal(text.format(size))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("⛾ gt".encode() + b"\1\0" + bytes(9) + HUGE.to_bytes(8, "little"), "vertices are declared"),
        ("⛾ gt".encode() + b"\1\0" + bytes(9) + (10**9).to_bytes(8, "little"), "truncated"),
        ("⛾ gt".encode() + b"\1\0" + HUGE.to_bytes(8, "little"), "truncated"),
        ("%%MatrixMarket matrix array real symmetric\n1000000000 1000000000\n1\n", "truncated"),
        (f"p edge 2 {HUGE}\ne 1 2\n", "truncated"),
        (ENTITIES.format("graphml"), "entities"),
        (ENTITIES.format("gexf"), "entities"),
        ("<graphml>" + "<a>" * 1000, "nesting"),
        ("graph [ " + "a [ " * 1000, "nesting"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(gzip.compress(TEXT))))), "layers"),
    ],
    ids=range(10),
)
def test_other_limits(data, message):
    assert message in refusal(data)


def test_a_line_that_does_not_end():
    assert "line 2 is longer than the limit" in refusal(b"a b\n" + b"c" * (_limits.MAX_LINE_BYTES + 2**20))


@pytest.mark.parametrize("pack", PACKERS)
def test_a_file_that_expands_too_far(pack, monkeypatch):
    monkeypatch.setattr(_limits, "FREE_BYTES", 1 << 16)
    assert "expands to more than" in refusal(pack(b"1 2\n" * 2**18))
