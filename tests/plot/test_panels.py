"""Figures of several panels: their size, their letters, and what the panels share."""

import dataclasses

import numpy as np
import pytest
from plot_support import bars, caption, cliques, graph, key, named, part, places

import dkcs_gt as dk

LAYOUT = {"a": (0, 0), "b": (4, 0), "c": (4, 3), "d": (0, 3), "e": (7, 5), "f": (9, 19)}


@pytest.fixture
def g():
    g = named(cliques(range(4), (3, 4), (4, 5)), "abcdef")
    g.vp["x"], g.vp["y"] = (g.new_vertex_property("double", vals=each) for each in zip(*LAYOUT.values(), strict=True))
    return g


@pytest.mark.parametrize("width", [85, 180])
def test_panels_have_their_width_and_letters_and_room_for_a_chart(g, width):
    with dk.figure_style():
        figure, axes = dk.panels(4, width=width)
        dk.draw(g, axes[0], title="Ours")
        dk.draw(dk.profile(g), axes[1])
        axes[2].plot([0, 1], [10_000, 90_000])
        axes[2].set(title="Theirs", xlabel="across", ylabel="up")
        dk.draw(g, axes[3], title="(z) Own")
    figure.draw_without_rendering()
    assert figure.get_figwidth() * 25.4 == pytest.approx(width)
    assert [ax.get_title("left") for ax in axes] == ["(a) Ours", "(b)", "(c) Theirs", "(z) Own"]
    boxes = [ax.get_tightbbox().padded(-1) for ax in axes]
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert [box.count_overlaps(boxes) for box in boxes] == [1] * 4


@pytest.mark.parametrize("option", [{"count": 0}, {"columns": 1.5}, {"width": 7}, {"height": "tall"}])
def test_a_bad_size_is_named(option):
    with pytest.raises(dk.InputError, match=f"^{next(iter(option))} must"):
        dk.panels(**{"count": 2} | option)


def test_a_figure_that_was_built_in_the_style_is_saved_with_truetype_after_it(g, tmp_path):
    with dk.figure_style():
        figure, (ax, _) = dk.panels(2)
        dk.draw(g, ax)
    figure.savefig(tmp_path / "late.pdf")
    assert b"/FontFile2" in (saved := (tmp_path / "late.pdf").read_bytes()) and b"/Type3" not in saved


def test_without_a_caption_the_title_and_the_doubt_stay(g):
    best = dk.densest_k_connected(g, 3)
    assert caption(dk.draw(best, caption=False)) == "Densest 3-vertex-connected subgraph"
    loose = dataclasses.replace(best, status="feasible", upper_bound=3.0)
    expected = "A dense 3-vertex-connected subgraph not proved optimal: upper bound 3.00, gap 100%"
    assert caption(dk.draw(loose, caption=False)) == expected


@pytest.mark.parametrize("positions", [LAYOUT, "x,y"])
def test_one_layout_has_one_scale_whatever_is_drawn_and_however_tall_the_key(g, positions):
    _, axes = dk.panels(3, columns=3)
    dk.draw(dk.subgraph(g, list("ab")), axes[0], positions=positions, caption=False)
    dk.draw(g, axes[1], positions=positions, color={name: f"a long category {name}" for name in LAYOUT})
    dk.draw(dk.modules(g, 3), axes[2], positions=positions)
    assert axes[0].axis() == pytest.approx(axes[1].axis()) and axes[0].axis() == pytest.approx(axes[2].axis())


@pytest.mark.parametrize(("positions", "signs"), [("x,y", [1, 1]), ("x,-y", [1, -1]), ("-x, -y", [-1, -1])])
def test_a_minus_sign_turns_an_axis_round(g, positions, signs):
    ax = dk.draw(g, positions=positions)
    assert places(ax) == LAYOUT and all(ax.bbox.contains(*at) for at in ax.transData.transform([*LAYOUT.values()]))
    assert np.sign(np.subtract(*ax.transData.transform([(1, 1), (0, 0)]))).tolist() == signs


@pytest.mark.parametrize(
    ("titles", "names", "title"),
    [
        ((None, None), ["vertex connectivity", "edge connectivity"], ""),
        (("Both", "Both"), ["vertex connectivity", "edge connectivity"], "Both"),
        (("_before", "after"), ["_before", "after"], ""),
    ],
)
def test_profiles_on_one_axes_have_their_own_colours_and_a_key(g, titles, names, title):
    ax = dk.draw(dk.profile(g), title=titles[0])
    dk.draw(dk.profile(cliques(range(9)), connectivity="edge"), ax, title=titles[1])
    assert (key(ax), ax.get_title("left"), ax.get_xlabel()) == (names, title, "required connectivity k")
    assert len({line.get_color() for line in ax.lines}) == 2
    assert ax.get_ylim()[0] < 1.5 and ax.get_ylim()[1] > 4


def test_whole_numbers_get_whole_ticks(g):
    chart = part(
        dk.draw(dk.cohesive_blocks(cliques(range(36), *((at, at + 1) for at in range(40, 52, 2))))), "hierarchy"
    )
    (bar,) = bars(dk.draw(graph([(0, 1)]), color={0: 3, 1: 3})).values()
    assert all(text.get_text().isdigit() for text in chart.get_yticklabels()) and "square" in chart.get_ylabel()
    assert [text.get_text() for text in bar.get_xticklabels()] == ["3"]
