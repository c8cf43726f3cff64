"""Table 1 and Figure 1, on small stand-ins for the four web graphs and on the one that is at hand."""

import csv
import gzip
import re
from itertools import combinations
from pathlib import Path

import pytest

import dkcs_gt as dk
from dkcs_gt.cli._terminal import Terminal
from experiments import demo_figure, figure1, paper, table1
from experiments._web_graphs import NAMES, survey

FILES = {"table1.csv", "table1.md", "table1.tex", "figure1.pdf", "figure1.png"}


def stand_in_row(size):
    """Two cliques of this size that share one vertex, by formula."""
    vertices, edges = 2 * size - 1, size * (size - 1)
    return str(vertices), str(edges), f"{edges / vertices:.2f}", "1", str(size - 1), str(size - 1)


def rows(folder):
    with open(folder / "table1.csv", newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """A stand-in for each graph, with a tail, a loop and reversed arcs, and published rows to match."""
    folder = tmp_path / "cache"
    folder.mkdir()
    for size, name in enumerate(NAMES, 4):
        arcs = [*combinations(range(size), 2), *combinations(range(size - 1, 2 * size - 1), 2)]
        arcs += [(1, 0), (2, 2), (0, 99)]
        text = "# Directed graph\r\n" + "".join(f"{u}\t{v}\r\n" for u, v in arcs)
        (folder / f"{name}.txt.gz").write_bytes(gzip.compress(text.encode()))
        monkeypatch.setitem(table1.PUBLISHED, name, stand_in_row(size))
    monkeypatch.setenv("DKCS_DATA", str(folder))
    return folder


@pytest.fixture
def out(tmp_path):
    return tmp_path / "new" / "out"


@pytest.fixture
def no_figure(monkeypatch):
    """For the tests that look only at the table."""
    monkeypatch.setattr(figure1, "write", lambda *_: None)


def test_four_graphs_are_read_once_and_give_the_same_files_twice(cache, out, capsys, monkeypatch):
    read, real = [], dk.read_graph
    monkeypatch.setattr(dk, "read_graph", lambda name, **options: read.append(name) or real(name, **options))
    assert paper.main(["--out", str(out)]) == 0
    assert read == list(NAMES)
    assert re.sub(r"\d+\.\d\d s", "T", capsys.readouterr().out).splitlines() == [
        *(f"{name}: Charikar's LP T, Goldberg on graph-tool T, our flow T" for name in NAMES),
        *(f"{name}: agrees with the paper" for name in NAMES),
    ]
    assert [row["graph"] for row in rows(out)] == list(NAMES)
    assert rows(out)[0] == {
        "graph": "web-BerkStan",
        "num_vertices": "7",
        "num_edges": "12",
        "density": repr(12 / 7),
        "vertex_connectivity": "1",
        "edge_connectivity": "3",
        "min_degree": "3",
    }
    first = {file.name: file.read_bytes() for file in out.iterdir()}
    assert set(first) == FILES
    assert table1.main(["--out", str(out)]) == figure1.main(["--out", str(out)]) == 0
    assert {file.name: file.read_bytes() for file in out.iterdir()} == first


def test_the_panels_stand_two_by_two_as_in_the_paper(cache):
    axes = figure1.compose(survey(NAMES)).axes
    assert [ax.get_title("left") for ax in axes] == [f"({c}) {n}" for c, n in zip("abcd", NAMES, strict=True)]
    corners = [(ax.get_position().x0 > 0.5, ax.get_position().y0 > 0.5) for ax in axes]
    assert corners == [(False, True), (True, True), (False, False), (True, False)]


@pytest.mark.parametrize("script", [table1, paper])
def test_a_row_that_differs_fails_and_is_written_as_measured(cache, out, no_figure, capsys, monkeypatch, script):
    monkeypatch.setitem(table1.PUBLISHED, "web-Google", ("123", *stand_in_row(5)[1:]))
    assert script.main(["--out", str(out), "--graphs", "web-Google"]) == 1
    assert "web-Google: differs from the paper: num_vertices is 9, published 123\n" in capsys.readouterr().out
    assert [row["num_vertices"] for row in rows(out)] == ["9"]
    assert "123" not in (out / "table1.md").read_text() + (out / "table1.tex").read_text()


def test_a_missing_graph_is_named_and_gets_no_row_and_no_panel(cache, out, capsys):
    for name in ("web-BerkStan", "web-Google", "web-Stanford"):
        (cache / f"{name}.txt.gz").unlink()
    assert [script.main(["--out", str(out)]) for script in (table1, figure1, paper)] == [1, 1, 0]
    printed = capsys.readouterr()
    assert printed.out.count("Not measured: web-BerkStan, web-Google, web-Stanford\n") == 3
    assert str(cache / "web-Google.txt.gz") in printed.err
    assert [row["graph"] for row in rows(out)] == ["web-NotreDame"]
    assert [ax.get_title("left") for ax in figure1.compose(survey(NAMES)).axes] == ["(c) web-NotreDame"]


def test_a_graph_that_cannot_be_had_fails_the_run_unless_offline(cache, out, no_figure, monkeypatch):
    (cache / "web-Google.txt.gz").write_bytes(b"")
    monkeypatch.setenv("DKCS_SNAP_URL", cache.as_uri())
    monkeypatch.delenv("DKCS_OFFLINE")
    assert paper.main(["--out", str(out), "--graphs", "web-Google", "web-Stanford"]) == 1
    assert [row["graph"] for row in rows(out)] == ["web-Stanford"]


def test_a_graph_that_was_named_must_be_had_even_offline(cache, out, no_figure):
    (cache / "web-Google.txt.gz").unlink()
    assert paper.main(["--out", str(out), "--graphs", "web-Google", "web-Stanford"]) == 1


@pytest.mark.parametrize("wrong", ["lp", "goldberg", "flow"])
def test_methods_that_differ_fail_the_run_and_write_nothing(cache, out, monkeypatch, wrong):
    def solve(g, method, real=dk.densest_subgraph):
        return real([(0, 1)] if method == wrong else g, method=method)

    monkeypatch.setattr(dk, "densest_subgraph", solve)
    with pytest.raises(dk.SolverError, match="the three methods differ on web-BerkStan"):
        paper.main(["--out", str(out)])
    assert list(out.iterdir()) == []


@pytest.mark.parametrize("script", [table1, figure1, paper])
def test_a_partial_run_replaces_a_fuller_one_only_when_asked(cache, out, script):
    assert table1.main(["--out", str(out), "--graphs", "web-Google", "web-Stanford"]) == 0
    before = {file.name: file.read_bytes() for file in out.iterdir()}
    with pytest.raises(dk.InputError, match=r"also cover web-Stanford.*--replace"):
        script.main(["--out", str(out), "--graphs", "web-Google"])
    assert {file.name: file.read_bytes() for file in out.iterdir()} == before
    assert script.main(["--out", str(out), "--graphs", "web-Google", "--replace"]) == 0
    assert {file.name: file.read_bytes() for file in out.iterdir()} != before


def test_with_nothing_measured_nothing_is_written(tmp_path, out, monkeypatch):
    monkeypatch.setenv("DKCS_DATA", str(tmp_path))
    assert paper.main(["--out", str(out)]) == 1
    assert list(out.iterdir()) == []


def test_another_graph_is_measured_but_not_compared(out, capsys):
    assert table1.main(["--out", str(out), "--graphs", "lesmis"]) == 0
    assert "no such row" in capsys.readouterr().out
    assert "| lesmis | 11 | 42 | 27.18 | 2 | 33 |" in (out / "table1.md").read_text()


def test_a_download_moves_a_progress_bar(monkeypatch):
    seen = []

    def download(name, progress, real=dk.read_graph):
        for done in (10, 4, 30):  # the second attempt starts again
            progress(done * 10**6, 30 * 10**6)
        return real("karate")

    monkeypatch.setattr(Terminal, "progress", lambda _, activity: seen.append(activity))
    monkeypatch.setattr(dk, "read_graph", download)
    survey(["web-Google"])
    bars = ["downloading: 10.0 of 30.0 MB [######              ]", "downloading: 4.0 of 30.0 MB [##                  ]"]
    assert seen[1:3] == bars and seen[0] == "reading web-Google"
    assert not seen[3].startswith("downloading")


def test_an_output_folder_that_is_a_file_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(dk.InputError, match="cannot use the folder"):
        table1.main(["--out", str(tmp_path / "file")])


def test_the_readme_figure(out):
    assert demo_figure.main(["--out", str(out)]) == 0
    assert {file.name for file in out.iterdir()} == {"lesmis.pdf", "lesmis.png"}


def test_web_notredame_agrees_with_the_paper_and_the_committed_table(shared, out, monkeypatch, capsys):
    monkeypatch.setenv("DKCS_DATA", str(shared / "data"))
    assert paper.main(["--out", str(out), "--graphs", "web-NotreDame"]) == 0
    assert "web-NotreDame: agrees with the paper" in capsys.readouterr().out
    assert rows(out)[0] in rows(Path(__file__).parents[2] / "figures")
    assert (out / "figure1.pdf").stat().st_size < 2_000_000


@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_is_shown_each_slow_step(cache, out, capsys, monkeypatch, terminal):
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    assert paper.main(["--graphs", "web-Google", "--out", str(out)]) == 0
    shown = set(re.findall(r"\r\d+ s: ([^\r]+?) \S *(?=\r)", capsys.readouterr().err))
    assert shown >= {"web-Google: Charikar's LP", "laying out figure1", "saving figure1"} if terminal else not shown
