"""Labels go to graph-tool, and come back for the fingerprint, all at once."""

import random

import pytest
from graph_tool import Graph, GraphView

import dkcs_gt as dk
from dkcs_gt.core._names import Names, text_property

TEXTS = ["a", "", "Zoë", "name\6", "x" * 300, "tab\tand\nline", "权重", "007", "\0"]


@pytest.mark.parametrize("count", [0, 1, len(TEXTS), 70_000])
def test_each_vertex_gets_its_text(count):
    g, texts = Graph(), random.Random(0).choices(TEXTS, k=count)
    g.add_vertex(count)
    values = text_property(g, texts)
    assert [values[v] for v in range(count)] == texts
    assert values[g.add_vertex()] == ""


@pytest.mark.parametrize("viewed", [False, True])
@pytest.mark.parametrize(("kind", "labels"), [(None, []), ("string", TEXTS), ("int64_t", range(-4, 5))])
def test_the_fingerprint_is_that_of_the_labels_taken_one_by_one(kind, labels, viewed, monkeypatch):
    g = Graph(directed=False)
    g.add_edge_list([(v, (v + step) % 9) for v in range(9) for step in (1, 3)])
    if kind:
        g.vp["name"] = g.new_vertex_property(kind, vals=list(labels))
    g = GraphView(g, vfilt=lambda v: int(v) != 2) if viewed else g
    assert Names(g).packed() is not None
    at_once = dk.subgraph(g).to_dict()["graph"]["fingerprint"]
    monkeypatch.setattr(Names, "packed", lambda _: None)
    assert dk.subgraph(g).to_dict()["graph"]["fingerprint"] == at_once
