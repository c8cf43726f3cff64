"""The flags of --plot, read back from the figure that is saved."""

import shlex
from pathlib import Path

import pytest
from plot_support import bars, caption, colours, key, part, places, points

from dkcs_gt.cli import main

NODES = "id,gene,kind,score,x,y\na,A,p,1.5,0,0\nb,B,q,2,4,0\nc,C,p,3,4,3\nd,D,q,4,0,3\ne,E,r,5,7,5\nf,F,r,6,9,9\n"


@pytest.fixture
def plot(tmp_path, monkeypatch):
    """Run a command on a clique with a tail, and give its status and the axes that it drew."""
    monkeypatch.chdir(tmp_path)
    Path("g.txt").write_text("a b 1\na c 2\na d 3\nb c 4\nb d 5\nc d 6\nd e 1\ne f 2\nd f 3\n")
    Path("nodes.csv").write_text(NODES)
    axes = []
    monkeypatch.setattr("dkcs_gt.plot._save.save_figure", lambda figure, path: axes.extend(figure.axes))

    def run(line, flags="--plot out.png"):
        axes.clear()
        command, *rest = shlex.split(f"{line} {flags}")
        return main([command, "g.txt", "--nodes", "nodes.csv", *rest]), list(axes)

    return run


def test_labels_positions_context_colour_and_title(plot):
    status, (ax,) = plot("solve -k 3 --labels gene --positions x,y --context --color kind --title '$5 & up'")
    assert status == 0 and ax.get_title("left") == "$5 & up"
    assert places(ax) == {"A": (0, 0), "B": (4, 0), "C": (4, 3), "D": (0, 3)}
    assert points(ax, "context") == {(7, 5), (9, 9)} and key(ax)[:2] == ["p", "q"]


def test_style_mark_and_no_labels(plot):
    (ax,) = plot("solve -k 3 --style matrix --color score")[1]
    assert part(ax, "matrix") is not None and set(bars(ax)) == {"weight", "score"}
    (ax,) = plot("solve -k 3 --mark cut --no-labels")[1]
    assert len(part(ax, "cut").get_segments()) == 3 and not places(ax)


def test_no_caption(plot):
    assert caption(plot("solve -k 3 --no-caption")[1][0]) == "Densest 3-vertex-connected subgraph"


def test_modules_and_blocks(plot):
    assert part(plot("modules -k 3")[1][0], "module-0") is not None
    assert part(plot("blocks")[1][0], "hierarchy") is not None


def test_panels_have_letters_one_weight_scale_and_one_meaning_of_the_colours(plot):
    left, right = plot("components -k 2 --color score")[1]
    assert [caption(ax)[:3] for ax in (left, right)] == ["(a)", "(b)"]
    assert key(left) == key(right) == ["weight scale: 0–6"]
    assert sorted(part(left, "edges").get_linewidths())[:3] == sorted(part(right, "edges").get_linewidths())
    assert colours(left)["d"] == colours(right)["d"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve -k 3 --color knid", "no 'knid'"),
        ("solve -k 3 --labels gnee", "no 'gnee'"),
        ("solve -k 3 --positions x", "name two, as in x,y"),
        ("solve -k 3 --positions gene,kind", "holds them for none"),
        ("solve -k 3 --style matrix --context", "does not apply to a matrix"),
        ("blocks --color kind", "does not apply to the hierarchy"),
    ],
)
def test_a_bad_flag_is_refused_before_the_solve(plot, capsys, line, message):
    assert plot(line) == (2, [])
    out, err = capsys.readouterr()
    assert not out and message in err


def test_a_missing_position_is_named(plot, capsys):
    Path("nodes.csv").write_text(NODES.replace("4,3\n", ",\n"))
    assert plot("solve -k 3 --positions x,y") == (2, [])
    assert "for the vertex 'c'" in capsys.readouterr().err


def test_a_figure_flag_needs_plot(plot, capsys):
    assert plot("solve -k 3 --context", flags="") == (2, [])
    assert "add --plot FILE" in capsys.readouterr().err
