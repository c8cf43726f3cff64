"""The short cuts for large files give what the general way gives."""

import io

import numpy as np
import pytest
from io_support import refusal

from dkcs_gt import read_graph
from dkcs_gt.cli import _reading, main
from dkcs_gt.io.tables import _plain

ROWS = 60_000  # several pieces


def lines(separator, weighted):
    rng = np.random.default_rng(0)
    rows = np.column_stack((np.arange(ROWS), rng.integers(0, 10**9, ROWS), rng.integers(0, 9, ROWS)))
    return [separator.join(map(str, row[: 2 + weighted])) for row in rows.tolist()]


def arrays(text, **options):
    g = read_graph(io.BytesIO(text.encode()), **options)
    return list(g.vp["name"]), g.get_edges().tolist(), g.ep["weight"].a.tolist() if "weight" in g.ep else None


@pytest.mark.filterwarnings("ignore:column 3 is taken")
@pytest.mark.parametrize(
    ("separator", "weighted", "odd"),
    [
        ("\t", False, "5 6"),
        (",", True, "5,6,0.5"),
        (" ", True, "# a comment"),
        (" ", False, "007 7"),
        (";", False, "a;7"),
        (" ", False, "12345678901 7"),
        (",", False, '"5\n1,2\n",6'),
    ],
)
def test_plain_numbers_among_other_rows(monkeypatch, separator, weighted, odd):
    rows = lines(separator, weighted)
    rows.insert(ROWS * 2 // 3, odd.replace(" ", separator) if odd[0] == "5" else odd)
    text = "\n".join(rows)
    monkeypatch.setattr(_plain, "_HEAD_BYTES", len(text) + 1)
    general = arrays(text)
    monkeypatch.setattr(_plain, "_HEAD_BYTES", 0)
    assert arrays(text) == general


@pytest.mark.parametrize("odd", ["5", "5,6,7,8", "5,"])
def test_a_bad_row_among_plain_numbers_is_named(monkeypatch, odd):
    monkeypatch.setattr(_plain, "_HEAD_BYTES", 0)
    assert f"line {ROWS + 1}:" in refusal("\n".join([*lines(",", False), odd, "1,2"]))


@pytest.mark.parametrize("flags", [[], ["--unweighted"], ["--min-weight", "0.5"]])
@pytest.mark.parametrize("command", ["info", "solve -k 2", "modules -k 2", "blocks", "profile", "densest --method lp"])
def test_commands_say_the_same_without_edges_in_graph_tool(monkeypatch, tmp_path, capsys, command, flags):
    rng = np.random.default_rng(1)
    pairs = {tuple(sorted(pair)) for pair in rng.integers(0, 14, (40, 2)).tolist()}
    (tmp_path / "g.txt").write_text("".join(f"v{u} v{v} {rng.random()}\n" for u, v in sorted(pairs)))
    (tmp_path / "n.csv").write_text("id,age\n" + "".join(f"v{v},{v * 3}\n" for v in range(14)))
    name, *rest = command.split()
    members = tmp_path / "m.csv"
    rest += ["--members", str(members)] * (name not in ("info", "profile")) + ["--nodes", str(tmp_path / "n.csv")]
    found = []
    for large in (10**9, 0):
        monkeypatch.setattr(_reading, "_LARGE", large)
        assert main([name, str(tmp_path / "g.txt"), "--json", *rest, *flags]) == 0
        found.append((capsys.readouterr().out, members.exists() and members.read_text()))
    assert found[0] == found[1]


def test_a_large_file_is_still_written_with_its_edges_and_never_replaced(monkeypatch, tmp_path):
    monkeypatch.setattr(_reading, "_LARGE", 0)
    source, target = tmp_path / "g.csv", tmp_path / "out.graphml"
    source.write_text("a,b\nb,c\nc,a\n")
    assert main(["modules", str(source), "-k", "2", "-o", str(target)]) == 0
    assert read_graph(target).num_edges() == 3
    assert main(["modules", str(source), "-k", "2", "--members", str(source)]) == 2
