"""Lines of a summary that are easy to misread."""

import pytest

from dkcs_gt.cli import main


@pytest.mark.parametrize(
    ("flags", "heading"),
    [
        ("-k 3", "4 modules, each 3-vertex-connected, with 32 of the 77 vertices; all are proved optimal"),
        ("-k 3 --count 1", "One 3-vertex-connected module, with 12 of the 77 vertices; it is proved optimal"),
        ("-k 3 --max-size 3", "No 3-vertex-connected module of at most 3 vertices"),
    ],
)
def test_the_number_of_modules_stands_apart_from_k(flags, heading, capsys):
    assert main(["modules", "lesmis", *flags.split()]) == 0
    assert capsys.readouterr().out.splitlines()[0] == heading


def test_a_coarse_grid_does_not_put_the_figures_in_doubt(tmp_path, capsys):
    path = tmp_path / "outlier.txt"
    path.write_text("a b 0.55\nb c 0.55\nc a 0.55\nx y 1e20\n")
    assert main(["solve", str(path), "-k", "2"]) == 0
    out = capsys.readouterr().out
    assert " 0.55\n" in out and "the figures above hold for the original weights" in " ".join(out.split())


def test_a_cohesion_is_never_shown_above_its_value(tmp_path, capsys):
    path = tmp_path / "pair.txt"
    path.write_text("a b 28.365889\n")
    assert main(["blocks", str(path), "--connectivity", "edge"]) == 0
    assert capsys.readouterr().out.count("28.3658") == 2


def test_vertices_that_share_no_block(tmp_path, capsys):
    path = tmp_path / "apart.txt"
    path.write_text("a b\nc d\n")
    assert main(["blocks", str(path), "--around", "a", "--around", "c"]) == 0
    assert capsys.readouterr().out == "2 vertex-cohesive blocks, of which none holds a, c\n"


def test_an_attribute_s_value_leads_to_its_vertex(tmp_path, capsys):
    edges, nodes = tmp_path / "edges.txt", tmp_path / "nodes.csv"
    edges.write_text("YPL210C YLR075W\n")
    nodes.write_text("orf,gene\nYLR075W,RPL10\n")
    assert main(["blocks", str(edges), "--nodes", str(nodes), "--around", "RPL10"]) == 2
    assert "did you mean 'YLR075W', which has it as its 'gene'?" in capsys.readouterr().err
