"""The evaluation: what it measures, how it scores, and that it resumes and redraws."""

import csv
import dataclasses
import shutil
from pathlib import Path

import pytest

import dkcs_gt as dk
from experiments.evaluation import command as evaluation
from experiments.evaluation import runs as evaluation_runs
from experiments.evaluation.data import METHODS, Facts, Record, Run
from experiments.evaluation.tables import by_method, write_tables

GRAPHS = ["--graphs", "karate", "lesmis"]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def answers(folder):
    runs = Record.load(folder / "evaluation.json").runs
    return sorted(repr(dataclasses.replace(run, seconds=0)) for run in runs)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("evaluation")
    assert evaluation.main([*GRAPHS, "--out", str(folder), "--time-limit", "60"]) == 0
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    shutil.copy(finished / "evaluation.json", tmp_path)
    return tmp_path


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(evaluation, "write_figures", lambda record, folder: None)


def test_every_method_runs_on_every_instance_and_keeps_its_guarantee(finished):
    with open(finished / "evaluation.csv", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == (4 + 4 + 5 + 5) * len(METHODS)
    for row in rows:
        assert row["optimum_proved"] == "True"
        assert float(row["ratio"]) >= float(row["guarantee"] or 1)
        assert float(row["ratio"]) <= 1 + 1e-9 or row["status"] == "relaxed"
    karate = {(row["method"], row["gamma"]): row["guarantee"] for row in rows if row["graph"] == "karate"}
    assert float(karate["bicriteria", "1.5"]) == 1.5 / 4
    assert float(karate["matula", ""]) == pytest.approx(6 / 19)


def test_the_record_holds_the_profiles_the_versions_and_the_seed(finished):
    record = Record.load(finished / "evaluation.json")
    assert {"graph-tool", "numpy", "pulp", "dkcs_gt"} <= set(record.conditions["versions"])
    assert (record.conditions["seed"], record.conditions["time_limit"]) == (0, 60)
    assert (record.curves[0].k, record.curves[0].density) == ([3, 4], [2.625, 2.5])


def test_a_second_run_solves_nothing_and_gives_the_same_files(finished, copy, monkeypatch):
    monkeypatch.setattr(evaluation, "read", lambda name: pytest.fail("a graph was read"))
    assert evaluation.main([*GRAPHS, "--out", str(copy)]) == 0
    assert contents(copy) == contents(finished)
    assert {"evaluation.pdf", "profiles.png", "evaluation.tex", "evaluation_graphs.md"} <= set(contents(copy))


def test_an_interrupted_run_resumes_where_it_stopped(finished, tmp_path, monkeypatch, no_figures):
    calls, timed = [], evaluation_runs._timed

    def interrupt_once(call):
        calls.append(call)
        if len(calls) == 8:
            raise KeyboardInterrupt
        return timed(call)

    monkeypatch.setattr(evaluation_runs, "_timed", interrupt_once)
    with pytest.raises(KeyboardInterrupt):
        evaluation.main([*GRAPHS, "--out", str(tmp_path), "--time-limit", "60"])
    assert len(answers(tmp_path)) == 7
    assert evaluation.main([*GRAPHS, "--out", str(tmp_path)]) == 0
    assert answers(tmp_path) == answers(finished)
    assert len(calls) == len(answers(finished)) + 4 + 1  # four profiles, and the interrupted call


def test_an_absent_graph_is_skipped_with_a_note(copy, monkeypatch, capsys, no_figures):
    monkeypatch.setenv("DKCS_SHARED", str(copy / "absent"))
    assert evaluation.main(["--graphs", "facebook", "karate", "--out", str(copy)]) == 0
    assert "facebook: skipped" in capsys.readouterr().err
    assert "facebook" not in (copy / "evaluation.csv").read_text()
    assert evaluation.main(["--graphs", "facebook", "--out", str(copy / "other")]) == 1


def test_measurements_under_other_conditions_are_not_mixed(copy, monkeypatch, no_figures):
    with pytest.raises(dk.InputError, match=r"time limit.*--fresh"):
        evaluation.main([*GRAPHS, "--out", str(copy), "--time-limit", "1"])
    monkeypatch.setattr(evaluation, "hardware", lambda: "another machine")
    with pytest.raises(dk.InputError, match=r"hardware.*--fresh"):
        evaluation.main(["--graphs", "dolphins", "--out", str(copy)])
    assert evaluation.main(["--graphs", "karate", "--out", str(copy), "--fresh"]) == 0
    assert [facts.graph for facts in Record.load(copy / "evaluation.json").graphs] == ["karate"]


def test_a_damaged_record_is_named(tmp_path):
    (tmp_path / "evaluation.json").write_text('{"format": 1}')
    with pytest.raises(dk.InputError, match=r"evaluation\.json.*--fresh"):
        evaluation.main(["--redraw", "--out", str(tmp_path)])


def test_a_broken_guarantee_fails_the_run(copy, capsys, no_figures):
    record = Record.load(copy / "evaluation.json")
    at = next(at for at, run in enumerate(record.runs) if run.method == "matula")
    record.runs[at] = dataclasses.replace(record.runs[at], density=0.1)
    record.save(copy / "evaluation.json")
    assert evaluation.main(["--redraw", "--out", str(copy)]) == 1
    assert "Below its guarantee" in capsys.readouterr().err


def test_an_unproved_optimum_is_scored_by_its_upper_bound():
    runs = [Run("g", "vertex", 2, *method, "feasible", 5, 8.0, 10.0, None, 1.0) for method in METHODS]
    scores = Record({}, [Facts("g", False, 9, 20, {"vertex": 2})], runs).scores()
    assert [(score.ratio, score.proved) for score in scores] == [(0.8, False)] * len(METHODS)
    assert [row[3] for row in by_method(scores)] == ["0"] * len(METHODS)


def test_the_committed_tables_follow_from_the_committed_data(tmp_path):
    figures = Path(__file__).parents[2] / "figures"
    write_tables(Record.load(figures / "evaluation.json"), tmp_path)
    assert contents(tmp_path) == {name: (figures / name).read_bytes() for name in contents(tmp_path)}
