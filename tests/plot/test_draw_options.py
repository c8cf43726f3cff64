"""What is marked by default, and the options context, color, labels, positions and style."""

import dataclasses
import pickle
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from matplotlib import colormaps
from matplotlib.colors import to_rgba
from plot_support import (
    bars,
    caption,
    cliques,
    colours,
    graph,
    key,
    legends,
    named,
    names,
    names_at,
    part,
    places,
    points,
)

import dkcs_gt as dk

LAYOUT = {"a": (0, 0), "b": (4, 0), "c": (4, 3), "d": (0, 3), "e": (7, 5), "f": (9, 9)}


@pytest.fixture
def g():
    """A clique on a to d, with the tail d, e, f."""
    g = named(cliques(range(4), (3, 4), (4, 5)), "abcdef")
    g.vp["kind"] = g.new_vertex_property("string", vals=["x", "y", "x", "", "w", "w"])
    g.vp["score"] = g.new_vertex_property("double", vals=[0.5, 1.5, 2.5, np.nan, 9, 9])
    g.vp["gene"] = g.new_vertex_property("string", vals=["A1", "B2", "", "D4", "E5", "F6"])
    g.vp["x"], g.vp["y"] = (g.new_vertex_property("double", vals=each) for each in zip(*LAYOUT.values(), strict=True))
    g.vp["pos"] = g.new_vertex_property("vector<double>", vals=list(LAYOUT.values()))
    return g


@pytest.fixture
def best(g):
    return dk.densest_k_connected(g, 3)


def clique_and_one_more(size, neighbours):
    return graph([*combinations(range(size), 2), *((other, size) for other in range(neighbours))])


def test_a_separator_that_only_cuts_off_a_vertex_is_stated_and_moves_nothing():
    g = clique_and_one_more(8, 5)
    ax = dk.draw(g)
    assert part(ax, "separator") is None and "vertex connectivity 5" in caption(ax)
    assert places(dk.draw(g, title="")) == places(dk.draw(g, title="", mark="none"))
    assert names_at(dk.draw(g, mark="separator"), "separator") == set("01234")
    assert len(part(dk.draw(g, mark="cut"), "cut").get_segments()) == 5


@pytest.mark.parametrize(("g", "size"), [(clique_and_one_more(8, 3), 3), (cliques(range(11), range(6, 17)), 5)])
def test_a_separator_that_is_very_small_or_parts_real_sides_is_marked(g, size):
    assert len(points(dk.draw(g), "separator")) == size


def test_an_unproved_answer_shows_its_gap(best):
    loose = dataclasses.replace(best, status="feasible", upper_bound=2.0)
    assert "not proved optimal: upper bound 2.00, gap 33%" in caption(dk.draw(loose))
    assert "not proved" not in caption(dk.draw(best))


def test_context_is_the_rest_of_the_network_in_grey(best):
    ax = dk.draw(best, context=True, positions=LAYOUT)
    assert points(ax, "context") == {LAYOUT["e"], LAYOUT["f"]}
    assert [len(part(ax, name).get_segments()) for name in ("edges", "context-edges")] == [6, 2]
    assert set(places(ax)) == set("abcd") and "the network's other 2 vertices" in caption(ax)
    assert "magnified" not in caption(ax) + caption(dk.draw(best, context=True))


def test_the_context_in_a_large_network_is_the_best_linked_neighbours():
    once, twice = range(5, 605), range(605, 615)
    edges = [*combinations(range(5), 2), *((0, v) for v in (*once, *twice)), *((1, v) for v in twice)]
    ax = dk.draw(dk.subgraph(graph(edges, size=6000), indices=range(5)), context=True)
    assert len(points(ax, "context")) == 500
    assert len(part(ax, "context-edges").get_segments()) == 490 + 2 * 10
    assert "500 best-linked of 610 neighbours" in caption(ax) and "other 5,495 vertices" in caption(ax)
    assert "magnified" in caption(ax)


@pytest.mark.parametrize("form", ["name", "map", "dict", "series"])
def test_categories_get_a_key_in_every_form(g, best, form):
    table = {"a": "x", "b": "y", "c": "x", "d": None}
    ax = dk.draw(best, color={"name": "kind", "map": g.vp["kind"], "dict": table, "series": pd.Series(table)}[form])
    assert key(ax) == ["x", "y", "no value"] and not bars(ax)
    x, y, none = (to_rgba(line.get_color()) for line in ax.get_legend().get_lines())
    assert colours(ax) == {"a": x, "b": y, "c": x, "d": none} and len({x, y, none}) == 3


def test_an_attributes_name_heads_only_its_categories(g):
    ax = dk.draw(g, color="kind")
    upper, lower = legends(ax)
    assert [legend.get_title().get_text() for legend in (upper, lower)] == ["kind", ""]
    assert [text.get_text() for text in lower.get_texts()] == ["separator: 1 vertex"]
    ax.figure.draw_without_rendering()
    assert 0 <= lower.get_window_extent().y0 < lower.get_window_extent().y1 <= upper.get_window_extent().y0


@pytest.mark.parametrize("result", [dk.subgraph, lambda g: dk.modules(g, 1, max_size=3)], ids=["sides", "modules"])
def test_a_colour_has_one_meaning_along_a_matrix(g, result):
    ax = dk.draw(result(g), color="kind", style="matrix")
    groups, _, kinds, _ = ({*map(tuple, image.get_array().reshape(-1, 4).tolist())} for image in ax.images[1:])
    assert len(groups) > 1 and len(kinds) > 1 and not groups & kinds


def test_a_category_keeps_its_colour_between_drawings(g, best):
    assert colours(dk.draw(best, color="kind"))["b"] == colours(dk.draw(g, color="kind"))["b"]


def test_rare_categories_are_pooled():
    ax = dk.draw(graph((v, v + 1) for v in range(29)), color={v: f"group {v % 20}" for v in range(30)}, mark="none")
    assert len(key(ax)) == 14 and "7 others" in key(ax)
    assert {f"group {v}" for v in range(10)} < set(key(ax))


def test_numbers_get_a_colour_bar(best):
    ax = dk.draw(best, color="score")
    assert bars(ax)["score"].get_xlim() == (0.5, 2.5)
    viridis = colormaps["viridis"]
    assert colours(ax) == {"a": viridis(0.0), "b": viridis(0.5), "c": viridis(1.0), "d": to_rgba("white")}


@pytest.mark.parametrize(
    ("values", "limits"), [((-0.5, 0, 1, 2), (-2, 2)), ((1, 2, 2, 4), (0.5, 4.5)), ((0.5,) * 4, (0.25, 0.75))]
)
def test_a_bar_is_centred_on_zero_or_has_steps_for_whole_numbers(best, values, limits):
    (bar,) = bars(dk.draw(best, color=dict(zip("abcd", values, strict=True)))).values()
    assert bar.get_xlim() == limits


def test_a_map_of_another_graph_is_matched_by_label(best):
    other = named(graph([], size=4), "dcba")
    upper = other.new_vertex_property("string", vals=list("DCBA"))
    assert places(dk.draw(best, labels=upper, positions=LAYOUT)) == {name.upper(): LAYOUT[name] for name in "abcd"}


@pytest.mark.parametrize("form", ["name", "map", "dict"])
def test_other_labels_replace_those_that_they_cover(g, best, form):
    labels = {"name": "gene", "map": g.vp["gene"], "dict": {"a": "A1", "b": "B2", "d": "D4"}}[form]
    expected = {"A1": LAYOUT["a"], "B2": LAYOUT["b"], "c": LAYOUT["c"], "D4": LAYOUT["d"]}
    assert places(dk.draw(best, labels=labels, positions=LAYOUT)) == expected
    assert {text.get_text() for text in names(dk.draw(best, labels=labels, style="matrix"))} == set(expected)


@pytest.mark.parametrize("form", ["pair", "name", "map", "dict"])
def test_positions_are_kept_and_not_stretched(g, best, form):
    ax = dk.draw(best, positions={"pair": "x,y", "name": "pos", "map": g.vp["pos"], "dict": LAYOUT}[form])
    assert places(ax) == {name: LAYOUT[name] for name in "abcd"}
    across, up = np.subtract(*ax.transData.transform([(1, 1), (0, 0)]))
    assert across == pytest.approx(up)


def test_panels_with_one_layout_have_one_frame(g, best):
    _, (left, right) = dk.panels(2)
    dk.draw(best, left, positions=LAYOUT, context=True)
    dk.draw(dk.subgraph(g, list("def")), right, positions=LAYOUT, context=True)
    assert left.axis() == pytest.approx(right.axis())


@pytest.mark.parametrize("seed", range(3))
def test_a_matrix_has_a_cell_for_each_edge_and_darkens_with_the_weight(seed):
    random = np.random.default_rng(seed)
    weight = {pair: random.integers(1, 9) for pair in combinations(range(12), 2) if random.random() < 0.5}
    ax = dk.draw(graph(weight, 12, list(weight.values())), style="matrix")
    rows = [int(text.get_text()) for text in names(ax) if not text.get_rotation()]
    assert [int(text.get_text()) for text in names(ax) if text.get_rotation()] == rows
    ink = (1 - np.asarray(part(ax, "matrix").get_array())).sum(axis=2)[np.ix_(np.argsort(rows), np.argsort(rows))]
    assert (ink == ink.T).all() and {pair for pair in combinations(range(12), 2) if ink[pair]} == set(weight)
    assert all(ink[one] < ink[other] for one in weight for other in weight if weight[one] < weight[other])


def test_a_matrix_puts_a_group_side_by_side():
    ax = dk.draw(cliques(range(0, 12, 2), range(1, 12, 2), (0, 1)), style="matrix", mark="none")
    parity = [int(text.get_text()) % 2 for text in names(ax) if not text.get_rotation()]
    assert np.count_nonzero(np.diff(parity)) == 1


def test_the_matrix_is_the_default_only_for_a_blot():
    blot = clique_and_one_more(40, 20)
    assert part(dk.draw(blot), "matrix") is not None
    assert part(dk.draw(blot, style="lines", labels=False), "matrix") is None
    assert part(dk.draw(cliques(range(10))), "matrix") is None


def test_a_huge_matrix_says_what_a_cell_stands_for():
    ax = dk.draw(graph((v, v + 1) for v in range(3499)), style="matrix", mark="none")
    assert part(ax, "matrix").get_array().shape[:2] == (700, 700) and "5 × 5 pairs" in caption(ax)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"color": "knid"}, r"color must name a vertex attribute.*no 'knid'.*'kind'"),
        ({"labels": "gnee"}, r"labels must name a vertex attribute.*no 'gnee'"),
        ({"positions": "x,z"}, r"positions must name a vertex attribute.*no 'z'"),
        ({"positions": "x"}, "needs two numbers"),
        ({"positions": {"a": (0, 0), "b": (1, 1)}}, "for the vertex 'c', nor for 1 more"),
        ({"positions": {**LAYOUT, "b": (np.nan, 1)}}, "for the vertex 'b'$"),
        ({"positions": {**LAYOUT, "f": None}, "context": True}, "for the vertex 'f'$"),
        ({"color": {"nobody": 1}}, "a value for none"),
        ({"color": [1, 2, 3, 4]}, "color must be a vertex attribute's name"),
        ({"context": "yes"}, "context must be True or False"),
        ({"style": "table"}, "style must"),
        ({"style": "matrix", "context": True}, "context does not apply to a matrix"),
        ({"style": "matrix", "positions": LAYOUT}, "positions does not apply to a matrix"),
    ],
)
def test_an_option_that_cannot_be_used_names_the_cause(best, options, message):
    with pytest.raises(dk.InputError, match=message):
        dk.draw(best, **options)


def test_a_pickled_result_takes_mappings_and_says_when_it_needs_its_graph(best):
    stored = pickle.loads(pickle.dumps(best))
    assert key(dk.draw(stored, color=dict.fromkeys("abcd", "x"), positions=LAYOUT)) == ["x"]
    for options in ({"context": True}, {"color": "kind"}):
        with pytest.raises(dk.InputError, match="needs the graph"):
            dk.draw(stored, **options)


def test_max_weight_may_be_the_maximum_of_a_property_map():
    g = graph([(0, 1), (1, 2)], weights=[1, 8])
    assert "weight scale: 0–8" in key(dk.draw(g, max_weight=g.ep["weight"].a.max()))
