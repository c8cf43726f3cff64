"""``subgraph``, and any result in place of the graph."""

import graph_tool
import numpy as np
import pytest
from brute import KINDS, mask, small

import dkcs_gt as dk


@pytest.fixture
def g():
    return dk.read_graph("lesmis")


def test_any_set_gets_the_figures_of_the_definitions():
    for seed in range(200):
        case = small(seed)
        chosen = np.flatnonzero(np.random.default_rng(seed).random(case.size) < 0.7)
        mine, s = dk.subgraph(case.g, indices=chosen), mask(chosen)
        assert mine == dk.subgraph(case.g, set(chosen.tolist()))
        assert mine.density == (float(case.density(s)) if s else 0)
        assert [mine.vertex_connectivity, mine.edge_connectivity] == [float(case.connectivity[k][s]) for k in KINDS]


def test_labels_are_tested_as_they_are_or_by_their_text(g):
    best = dk.densest_k_connected(g, 5)
    assert "Marius" in best and "Myriel" not in best and [] not in best
    assert dk.subgraph([("1", "2"), ("2", "3")], [1, 2, 2]).labels == ["1", "2"]
    assert dk.subgraph([(1, "1"), ("1", 2)], [1, "2"]).labels == [1, 2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"labels": ["Valjean", "marius"]}, "no vertex has the label 'marius'; did you mean 'Marius'"),
        ({"labels": "Valjean"}, "must be a collection"),
        ({"labels": ["Valjean"], "indices": [0]}, "not both"),
        ({"indices": [77]}, "no vertex with the index 77"),
        ({"indices": [-1]}, "no vertex with the index -1"),
        ({"indices": [1.5]}, "whole number"),
        ({"indices": np.ones(77, bool)}, "whole number"),
    ],
)
def test_a_bad_set_is_refused(g, arguments, message):
    with pytest.raises(dk.InputError, match=message):
        dk.subgraph(g, **arguments)


def test_a_label_of_two_vertices_is_refused(g):
    g.vp["name"][0] = "Valjean"
    with pytest.raises(dk.InputError, match="several vertices"):
        dk.subgraph(g, ["Valjean"])


def test_indices_are_those_of_the_graph_under_a_filter(g):
    view = graph_tool.GraphView(g, vfilt=np.arange(77) >= 10)
    assert dk.subgraph(view, indices=[11, g.vertex(26)]).labels == ["Valjean", "Cosette"]
    assert dk.modules(view, 2).membership.shape == dk.cohesive_blocks(view).cohesion.shape == (77,)
    with pytest.raises(dk.InputError, match="index 3"):
        dk.subgraph(view, indices=[3])


def test_a_result_as_the_graph_copies_nothing_out_of_graph_tool(g, monkeypatch):
    results = dk.subgraph(g), dk.profile(g), dk.modules(g, 2), dk.cohesive_blocks(g), dk.densest_subgraph(g)
    expected = [dk.densest_k_connected(source, 2) for source in (g, g, g, g, results[-1].view())]
    unweighted = dk.densest_subgraph(g, weight=None)
    monkeypatch.setattr(graph_tool.Graph, "get_edges", lambda *_: pytest.fail("the edges were copied"))
    assert [dk.densest_k_connected(result, 2) for result in results] == expected
    assert dk.densest_subgraph(results[0], weight=None) == unweighted
    assert dk.densest_subgraph(results[0]).view().base is g


def test_a_frame_has_a_row_for_each_vertex_with_its_attributes(g):
    g.vp["age"] = g.new_vertex_property("int", vals=range(77))
    g.vp["vertex"] = g.new_vertex_property("bool", val=True)
    frame = dk.subgraph(dk.subgraph(g, indices=range(30)), ["Cosette", "Valjean"]).to_pandas()
    assert frame[["vertex", "age", "vertex_1"]].values.tolist() == [["Valjean", 11, True], ["Cosette", 26, True]]
    profile = dk.profile(g)
    assert profile.to_pandas()["k"].tolist() == [step.k for step in profile] and profile[-1] is profile.steps[-1]
