"""Names are legible or absent."""

import re
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.textpath import TextPath
from plot_support import assert_legible, caption, cliques, dots, graph, named, names

import dkcs_gt as dk
from dkcs_gt.plot import _lettering
from dkcs_gt.plot.network._labels import shortened


def proteins(size, share):
    """A random graph on a ring, with names as long as those of yeast's proteins."""
    random = np.random.default_rng(size)
    edges = [(a, b) for a, b in combinations(range(size), 2) if b - a in (1, size - 1) or random.random() < share]
    return named(graph(edges, weights=random.uniform(0.3, 1, len(edges))), (f"YMR{v:03}W" for v in range(size)))


@pytest.mark.parametrize("own_figure", [True, False])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9, 1])
def test_thirty_proteins_are_all_named(share, own_figure):
    g = proteins(30, share)
    ax = dk.draw(g, None if own_figure else dk.panels(1)[1][0])
    assert {text.get_text() for text in names(ax)} == set(g.vp["name"])
    assert_legible(ax, names(ax))


@pytest.mark.parametrize("seed", range(3))
def test_a_leader_line_runs_through_no_other_vertex(seed):
    """In a crowd it may graze a rim, which is better than leaving the name out."""
    g = named(cliques(range(8), range(8, 16), (0, 8)), (f"State College {v}" for v in range(16)))
    ax = dk.draw(g, seed=seed)
    leaders = [line for line in ax.lines if line.get_gid() == "leader"]
    assert leaders and len(names(ax)) == 16
    for each in dots(ax):
        centres = ax.transData.transform(each.get_offsets())
        radius = np.sqrt(each.get_sizes()[0]) / 2 * ax.figure.dpi / 72
        for line in leaders:
            along = np.linspace(*line.get_transform().transform(line.get_xydata()), 100)
            assert np.linalg.norm(along[:, None] - centres, axis=2).min() > 0.8 * radius


def test_names_that_find_no_place_are_counted():
    ax = dk.draw(proteins(150, 0.02), dk.panels(1)[1][0], labels=True)
    assert int(re.search(r"there is room for (\d+) of 150 names", caption(ax))[1]) == len(names(ax)) > 0
    assert_legible(ax, names(ax))


def test_names_do_not_collide_where_the_vertices_do():
    g = proteins(20, 0.2)
    ax = dk.draw(g, positions={name: (at // 10, 0) for at, name in enumerate(g.vp["name"])})
    assert names(ax)
    assert_legible(ax, names(ax))


def test_a_matrix_without_room_for_names_says_so():
    ax = dk.draw(proteins(60, 0.8), dk.panels(1)[1][0], labels=True)
    assert not names(ax) and "no room to name the vertices" in caption(ax)


def test_long_names_that_differ_in_the_middle_show_where():
    short = shortened([f"ribosomal protein of the large subunit {n}, mitochondrial precursor" for n in ("L17", "L23")])
    assert "L17" in short[0] and "L23" in short[1] and max(map(len, short)) <= 24


@given(st.lists(st.lists(st.sampled_from(["a", "b", " ", "…", "a" * 11, "ab" * 7]), max_size=8).map("".join)))
def test_shortening_never_makes_two_names_the_same(full):
    short = shortened(full)
    assert len(set(short)) == len(set(full)) == len(set(zip(full, short, strict=True)))
    assert all(len(cut) <= len(name) for name, cut in zip(full, short, strict=True))


@pytest.mark.parametrize("style", ["auto", "lines"])
def test_the_yeast_modules_of_about_thirty_proteins_are_named(shared, style):
    module = min(dk.modules(dk.read_graph(shared / "data" / "collins2007.txt"), 5), key=lambda m: abs(len(m) - 30))
    ax = dk.draw(module, style=style)
    assert {text.get_text() for text in names(ax)} == set(module.labels)
    assert_legible(ax, names(ax))


@pytest.mark.parametrize("seed", range(3))
def test_hubs_are_named_before_leaves(seed):
    random, edges = np.random.default_rng(seed), [(0, 1)]
    for vertex in range(2, 150):
        edges += [(other, vertex) for other in set(random.choice(np.ravel(edges), 2))]
    ax = dk.draw(graph(edges), dk.panels(1)[1][0], labels=True, mark="none")
    degree, shown = np.bincount(np.ravel(edges)), [int(text.get_text()) for text in names(ax)]
    assert set(np.argsort(-degree)[:3]) <= set(shown) and np.delete(degree, shown).max() <= 2 * degree[shown].min()
    assert_legible(ax, names(ax))


@pytest.mark.parametrize("style", ["lines", "matrix"])
def test_a_small_panel_admits_the_names_that_it_drops(style):
    left, right = dk.panels(2, width=85)[1]
    assert "room" in caption(dk.draw(proteins(45, 0.1), left, style=style))
    with pytest.warns(UserWarning, match="room .*; draw it larger"):
        dk.draw(proteins(45, 0.1), right, style=style, caption=False)


def test_right_to_left_text_is_in_order_or_warned_of(monkeypatch):
    def corners_from_the_left(text):
        return [len(shape) for shape in sorted(TextPath((0, 0), text).to_polygons(), key=lambda s: s[:, 0].min())]

    in_order = corners_from_the_left("דל") == corners_from_the_left("ל") + corners_from_the_left("ד")
    assert in_order == _lettering._ORDERS_TEXT
    monkeypatch.setattr(_lettering, "_ORDERS_TEXT", False)
    with pytest.warns(UserWarning, match="right-to-left"):
        dk.draw([("דנה", "Dana")])
