"""What release 1b7f071 wrote, from each ``graph.csv``, still opens. Never write these files again.

``results.json`` holds the ``to_dict()`` of each result in ``results.pickle``, under the same name.
"""

import csv
import json
import pickle
from pathlib import Path

import pytest

import dkcs_gt as dk

STORED = Path(__file__).with_name("1b7f071")
SAVED = STORED / "exact" / "saved"
WITNESSES = ("separator", "cut", "verification")
both = pytest.mark.parametrize("folder", ["exact", "rounded"])


def stored(folder):
    g = dk.read_graph(STORED / folder / "graph.csv")
    results = pickle.loads((STORED / folder / "results.pickle").read_bytes())
    return g, results, json.loads((STORED / folder / "results.json").read_text())


def edges_of(g):
    return {(frozenset(g.vp["name"][v] for v in e), g.ep["weight"][e]) for e in g.edges()}


def assert_kept(old, new):
    """Later versions may add fields."""
    if isinstance(old, dict):
        for name in old:
            assert_kept(old[name], new[name])
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            assert_kept(*pair)
    else:
        assert old == new


@both
def test_json_and_pickles_verify(folder):
    g, results, fields = stored(folder)
    for name in results.keys() - WITNESSES:
        for form in (results[name], fields[name]):
            check = dk.verify(g, form)
            assert check.valid and check.confirmed and not check.unchecked, name


@pytest.mark.parametrize("name", ["components.json", "around.json"])
def test_json_that_only_commands_print_verifies(name):
    check = dk.verify(stored("exact")[0], json.loads((STORED / "exact" / name).read_text()))
    assert check.valid and check.confirmed and not check.unchecked


@both
def test_pickles_are_whole(folder):
    _, results, fields = stored(folder)
    again = pickle.loads(pickle.dumps(results))
    for name, result in results.items():
        for version in (result, again[name]):
            assert_kept({key: value for key, value in fields[name].items() if key != "note"}, version.to_dict())
        assert repr(result).startswith(type(result).__name__)
        if name not in WITNESSES:
            assert result == again[name] and len(result.to_pandas()) == len(result) and result._repr_html_()


@both
def test_pickles_answer_questions_and_serve_as_graphs(folder):
    g, results, _ = stored(folder)
    best, modules, blocks = results["solve"], results["modules"], results["blocks"]
    assert best == dk.densest_k_connected(g, 2) == modules[0] and results["profile"].at(2).labels == best.labels
    assert (best.resolution is None) == (folder == "exact")
    assert edges_of(best.view()) == edges_of(dk.subgraph(g, best.labels).view())
    assert modules.of("Zoë") == results["module"] and modules.membership.tolist() == [1] * 4 + [0] * 4 + [2] * 3 + [-1]
    assert blocks.around("h").labels == results["block"].labels == best.labels and results["block"].parent.cohesion == 1
    for name in ("whole", "modules", "blocks", "blocks_edge", "densest"):
        assert dk.densest_k_connected(results[name], 2).labels == best.labels
    assert dk.modules(g, 2) == modules and dk.profile(g, connectivity="edge") == results["profile_edge"]


@pytest.mark.parametrize("path", sorted(STORED.rglob("solve.*")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_saved_subgraph_opens_whole(path):
    results = stored(path.relative_to(STORED).parts[0])[1]
    assert edges_of(dk.read_graph(path)) == edges_of(results["solve"].view())


@pytest.mark.parametrize("suffix", ["graphml", "gml", "gt"])
def test_saved_modules_and_blocks_open_whole(suffix):
    g, results, _ = stored("exact")
    expected = {"module": results["modules"].membership + 1, "cohesion": results["blocks"].cohesion}
    for name, attribute in (("modules", "module"), ("blocks", "cohesion")):
        saved = dk.read_graph(SAVED / f"{name}.{suffix}")
        assert edges_of(saved) == edges_of(g)
        assert list(saved.vp["name"]) == list(g.vp["name"]) and list(saved.vp[attribute]) == list(expected[attribute])


@pytest.mark.parametrize("path", sorted(SAVED.glob("members_of_*")), ids=lambda path: path.name)
def test_a_table_of_members_names_the_sets(path):
    g, results, _ = stored("exact")
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="," if path.suffix == ".csv" else "\t"))
    for group, expected in enumerate(results[path.stem.removeprefix("members_of_")], 1):
        members = [row for row in rows if row["group"] == str(group)]
        labels = [row["vertex"].removeprefix("'") for row in members]
        assert labels == expected.labels
        assert dk.verify(g, {"vertices": labels, "density": float(members[0]["density"])}).valid


def test_a_table_of_modules_opens_as_attributes():
    g = dk.read_graph(STORED / "exact" / "graph.csv", nodes=SAVED / "members_of_modules.csv")
    assert list(g.vp["group"])[:11] == [2] * 4 + [1] * 4 + [3] * 3
