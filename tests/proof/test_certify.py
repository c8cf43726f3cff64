"""True claims get a proof that passes, false ones get none, and a proof certifies only what it shows."""

import itertools
import json
import math
import random
from collections import Counter
from fractions import Fraction

import pytest
from brute import KINDS, build, cliques, plain
from proof_support import case, changed

import dkcs_gt as dk
from dkcs_gt import checker
from dkcs_gt.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:the weights span")
ROUNDED = ((0.1, 0.2, 0.1 + 0.2, 1 / 3, 2 / 3), (1e-20, 1, 2, 2.5, 1e20 / 3), (1 / 7,))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.json"


def certified(g, result, path, h=None):
    dk.certify(g, result, path, connected_in=h)
    found = dk.verify(g, result, certificate=path, connected_in=h)
    assert found.certified, found.failures
    return json.loads(path.read_bytes())


def results(instance, k):
    g, options = instance.g.g, {"connectivity": instance.kind, "connected_in": instance.second}
    yield from (dk.densest_k_connected(g, k, **options), dk.modules(g, k, **options), dk.profile(g, **options))
    if instance.second is None:
        yield dk.densest_k_connected(g, k, connectivity=instance.kind, method="bicriteria", gamma=2).to_dict()


@pytest.mark.parametrize("seeds", [range(30), range(30, 60)], ids=["exact", "rounded"])
def test_every_kind_of_result_is_certified_and_its_claims_are_true(seeds, path):
    for seed in seeds:
        instance = case(seed) if seed < 30 else case(seed, weights=ROUNDED)
        for result in results(instance, plain(random.Random(seed).choice([*instance.h.levels(instance.kind), 9]))):
            certified(instance.g.g, result, path, instance.second)
            assert instance.holds(checker.check(path, *instance.tables)[1]), seed


def test_a_set_is_certified_exactly_when_it_is_the_optimum(path):
    outcomes = Counter()
    for seed in range(60):
        instance, rng = case(seed) if seed < 30 else case(seed, weights=ROUNDED), random.Random(seed)
        k = rng.choice((1, 2)) if instance.kind == "vertex" else 0.0625
        for s in sorted(instance.witnesses(k, None), key=instance.g.density)[-2:]:
            claim = {"vertices": [v for v in range(instance.g.size) if s >> v & 1], "k": k}
            claim["connectivity"], optimum = instance.kind, not instance.witnesses(k, instance.g.density(s))
            outcomes[optimum] += 1
            if optimum:
                certified(instance.g.g, claim, path, instance.second)
                path.unlink()
            else:
                with pytest.raises(dk.SolverError, match="a denser set"):
                    dk.certify(instance.g.g, claim, path, connected_in=instance.second)
                assert not list(path.parent.iterdir())
    assert min(outcomes.values()) > 20


def clustered(seed, size=24):
    rng = random.Random(seed)
    edges = cliques(*(sorted(rng.sample(range(size), rng.choice((2, 3, 3, 4, 5)))) for _ in range(size * 2 // 3)))
    return build(size, edges, [rng.choice((1, 1, 1, 2, 20)) for _ in edges])


def test_every_step_and_row_is_written_and_accepted(path):
    missing = set(checker.FIELDS)
    for seed in range(100):
        g = clustered(seed)
        for step in certified(g, dk.profile(g, connectivity=KINDS[seed % 2]), path):
            missing -= {step[0], *(row[0] for row in (step[4] if step[0] == "bound" else ()))}
        if not missing and seed > 8:
            break
    assert not missing


def test_whatever_passes_after_a_random_change_is_true(path):
    outcomes = Counter()
    for seed in range(40):
        instance, rng = case(seed), random.Random(seed)
        result = rng.choice(list(results(instance, plain(rng.choice(instance.h.levels(instance.kind))))))
        dk.certify(instance.g.g, result, path, connected_in=instance.second)
        steps = json.loads(path.read_bytes())
        for _ in range(60):
            other, content = changed(rng, instance, steps)
            path.write_bytes(content)
            try:
                kind, claims = checker.check(path, *other.tables)
            except checker.Refused:
                outcomes["refused"] += 1
                continue
            assert kind == other.kind and other.holds(claims), seed
            outcomes["passed"] += 1
    assert min(outcomes["passed"], outcomes["refused"]) > 300


@pytest.fixture(scope="module")
def lesmis():
    return dk.read_graph("lesmis")


def test_a_proof_certifies_only_the_claims_that_it_implies(lesmis, path):
    best, found = dk.densest_k_connected(lesmis, 5), dk.modules(lesmis, 5)
    assert not dk.verify(lesmis, best).certified
    certified(lesmis, best, path)
    assert dk.verify(lesmis, {"vertices": best.labels, "k": 5, "upper_bound": 25}, certificate=path).certified
    others = (
        {"vertices": best.labels, "k": 4},
        {"vertices": best.labels, "k": 5, "connectivity": "edge"},
        {"vertices": best.labels, "density": best.density},
        {"vertices": found[1].labels, "k": 5},
        dk.profile(lesmis),
        dk.cohesive_blocks(lesmis),
        found,
    )
    for other in others:
        outcome = dk.verify(lesmis, other, certificate=path)
        assert (outcome.causes, outcome.certified, outcome.valid) == (("certificate",), False, False)
    assert not dk.verify(lesmis, best.to_dict() | {"num_edges": 1}, certificate=path).certified
    assert "certificate" in dk.verify(lesmis, {"vertices": best.labels, "k": 5}, weight=None, certificate=path).causes
    certified(lesmis, found, path)
    assert not dk.verify(lesmis, {"vertices": found[1].labels, "k": 5}, certificate=path).certified
    certified(lesmis, dk.profile(lesmis), path)
    assert all(dk.verify(lesmis, dk.densest_k_connected(lesmis, k), certificate=path).certified for k in (1, 5, 10))


def test_a_bound_that_is_printed_just_under_its_fraction_is_certified(path):
    g = build(3, [(0, 1), (1, 2)])
    assert Fraction(str(2 / 3)) < Fraction(2, 3)
    steps = certified(g, {"vertices": [0, 1], "k": 1, "upper_bound": 2 / 3}, path)
    assert steps[1] == ["claim", "1", [], "2/3"]


def test_a_set_that_is_denser_only_by_noise_is_reported_with_advice_that_works(path):
    g, claim = build(4, [(0, 1), (2, 3)], [0.3, 0.1 + 0.2]), {"vertices": [0, 1], "k": 1}
    with pytest.raises(dk.SolverError, match=r"higher by 2e-17.*upper_bound"):
        dk.certify(g, claim, path)
    certified(g, claim | {"upper_bound": 0.15 * (1 + 1e-6)}, path)


def test_a_size_limit_is_certified_only_where_it_does_not_matter(lesmis, path):
    certified(lesmis, dk.densest_k_connected(lesmis, 5, max_size=9), path)
    with pytest.raises(dk.SolverError, match="depends on the max_size of 7"):
        dk.certify(lesmis, dk.densest_k_connected(lesmis, 5, max_size=7), path)


def test_a_failure_leaves_the_old_file(lesmis, path, monkeypatch):
    path.write_text("old")
    found = dk.modules(lesmis, 3).to_dict()
    with pytest.raises(dk.SolverError, match="there is no 3-vertex-connected subgraph outside"):
        dk.certify(lesmis, found | {"modules": found["modules"][:-1]}, path)
    monkeypatch.setattr("dkcs_gt.proof._certify.steps", lambda *_: itertools.repeat(b""))
    with pytest.raises(dk.SolverError, match="time limit"):
        dk.certify(lesmis, found, path, time_limit=0)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_results_with_no_bounds_are_refused(lesmis, path):
    found = dk.modules(lesmis, 3).to_dict()
    refused = {
        "only a densest subgraph": dk.cohesive_blocks(lesmis),
        "another graph": dk.densest_subgraph(dk.read_graph("karate")),
        "unknown vertex": {"vertices": ["nobody"], "k": 2},
        "has no k": {"modules": [{"vertices": ["Valjean", "Javert"]}]},
        "leaves out some modules": found | {"modules": [found["modules"][1] | {"module": 2}]},
    }
    for message, result in refused.items():
        with pytest.raises(dk.InputError, match=message):
            dk.certify(lesmis, result, path)


def test_equal_labels_and_graphs_with_no_edge(path):
    g = build(5, cliques(range(4)))
    g.vp["name"] = g.new_vertex_property("string", ["a", "a#2", "a", "a", "b"])
    assert len(set(certified(g, dk.densest_k_connected(g, 3), path)[0][4])) == 5
    for g in (build(0, []), build(2, [])):
        for result in (dk.densest_subgraph(g), dk.profile(g), dk.modules(g, 1), dk.densest_k_connected(g, 1)):
            certified(g, result, path)


def test_the_commands(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["solve", "lesmis", "-k", "5", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    (tmp_path / "a.json").write_text(json.dumps(answer))
    (tmp_path / "false.json").write_text(json.dumps(answer | {"k": 2}))
    assert main(["certify", "lesmis", "false.json", "-o", "p.json.gz"]) == 1
    assert "a denser set" in "".join(capsys.readouterr()) and not (tmp_path / "p.json.gz").exists()
    assert main(["certify", "lesmis", "a.json", "-o", "a.json"]) == 2
    assert main(["verify", "lesmis", "a.json", "--certificate", "p.json.gz"]) == 2
    assert main(["certify", "lesmis", "a.json", "-o", "p.json.gz"]) == 0
    capsys.readouterr()
    assert main(["verify", "lesmis", "a.json", "--certificate", "p.json.gz", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["certified"] is True
    assert main(["verify", "lesmis", "false.json", "--certificate", "p.json.gz", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["causes"] == ["certificate"]


def test_a_proof_for_one_k_does_not_certify_a_later_module_of_a_lower_one(tmp_path):
    edges = [*cliques("abcd", "efgh"), *((u, v) for u in "xy" for v in "0123456789")]  # the last part has 5/3
    first = {"vertices": list("abcd"), "k": 3, "status": "optimal"}
    dk.certify(edges, first, proof := tmp_path / "proof.json")
    false = {"modules": [first, {"vertices": list("efgh"), "k": 2, "status": "optimal", "upper_bound": 1.5}]}
    assert not dk.verify(edges, false, certificate=proof).certified


def test_a_step_just_above_another_is_held_to_its_own_k(tmp_path):
    edges = [*(("x", v, 4.0) for v in "abcdefghi"), ("s", "t", 6.0), ("p", "q", math.pi / 10)]

    def profile(*steps):
        return {"connectivity": "edge", "steps": [{"k": k, "vertices": list(s), "status": "optimal"} for k, s in steps]}

    dk.certify(edges, profile((4, "xabcdefghi"), (6, "st")), proof := tmp_path / "proof.json")
    false = profile((math.nextafter(4, 0), "xabcdefghi"), (4, "st"), (6, "st"))
    assert not dk.verify(edges, false, certificate=proof).certified
    with pytest.raises(dk.SolverError, match="denser"):
        dk.certify(edges, false, proof)


def test_a_ratio_that_the_proof_does_not_give_is_left_unchecked(tmp_path):
    edges = cliques("abc", "0123456789")
    dk.certify(edges, dk.densest_k_connected(edges, 2), proof := tmp_path / "proof.json")
    claim = {
        "vertices": list("abc"),
        "k": 2,
        "status": "feasible",
        "upper_bound": 4.5,
        "method": "matula",
        "ratio": 0.3,
    }
    assert any("ratio" in text for text in dk.verify(edges, claim, certificate=proof).unchecked)
