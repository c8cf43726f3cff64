"""What the first release wrote, from ``graph.csv``, still opens."""

import json
import pickle
from pathlib import Path

import pytest

import dkcs_gt as dk

STORED = Path(__file__).with_name("format1")
BEST = ["Zoë", "b", "c", "d"]


@pytest.fixture
def g():
    return dk.read_graph(STORED / "graph.csv")


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.name)
def test_stored_json_verifies(g, path):
    assert dk.verify(g, json.loads(path.read_text())).valid


def test_the_fields_of_stored_json_keep_their_values(g):
    stored = json.loads((STORED / "solve.json").read_text())
    assert stored.items() <= dk.densest_k_connected(g, 2).to_dict().items()


@pytest.mark.parametrize("path", sorted(STORED.glob("saved.*")), ids=lambda path: path.name)
def test_a_saved_subgraph_opens_whole(path):
    saved = dk.read_graph(path)
    assert (sorted(saved.vp["name"]), saved.num_edges(), saved.ep["weight"].a.sum()) == (BEST, 6, 13.5)


def test_pickled_results_load_and_work(g):
    stored = pickle.loads((STORED / "results.pickle").read_bytes())
    best = stored["solution"]
    assert best == dk.densest_k_connected(g, 2) and stored["profile"] == dk.profile(g)
    assert best.to_dict() == dk.densest_k_connected(g, 2).to_dict()
    assert (best.labels, best.vertex_connectivity, best.view().num_edges()) == (BEST, 3, 6)
    assert dk.densest_k_connected(stored["subgraph"], 2).labels == BEST
    assert (stored["cut"].weight, stored["separator"].size, stored["verification"].valid) == (1, 1, True)
