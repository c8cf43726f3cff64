"""The PuLP and CBC shim, against enumeration and against stand-ins for a CBC that misbehaves."""

import itertools
import os
import sys
import tempfile
from dataclasses import replace

import numpy as np
import pytest

from dkcs_gt import SolverError, densest_subgraph
from dkcs_gt.core._pulp import Program, _find_cbc, has_cbc, maximise
from dkcs_gt.core._stop import Stopped, supervise
from dkcs_gt.density import _charikar

pytestmark = pytest.mark.cbc


def program(objective, matrix, limit, upper=1.0, integral=True):
    objective = np.array(objective, float)
    matrix = np.array(matrix, float).reshape(len(limit), len(objective))
    row, column = np.nonzero(matrix)
    upper, integral = np.full(len(objective), upper), np.full(len(objective), integral)
    return Program(objective, upper, integral, row, column, matrix[row, column], np.array(limit, float))


KNAPSACK = program([5, 4, 3], [[4, 3, 2]], [6])


@pytest.fixture(autouse=True)
def leaves_no_file(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("scratch with a blank")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert not list(folder.iterdir())


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    def install(script):
        path = tmp_path / "cbc"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("DKCS_CBC", str(path))

    return install


@pytest.mark.parametrize("seed", range(40))
def test_a_milp_equals_enumeration(seed):
    rng = np.random.default_rng(seed)
    objective, matrix, limit = rng.integers(-3, 9, 6), rng.integers(-4, 7, (4, 6)), rng.integers(-3, 12, 4)
    points = np.array(list(itertools.product(range(3), repeat=6)))
    values = points[(points @ matrix.T <= limit).all(axis=1)] @ objective
    outcome = maximise(program(objective, matrix, limit, upper=2.0))
    if len(values):
        assert (outcome.status, outcome.bound) == ("optimal", values.max())
        assert outcome.x @ objective == values.max() and (matrix @ outcome.x <= limit).all()
    else:
        assert (outcome.status, outcome.x) == ("infeasible", None)


@pytest.mark.parametrize("scale", [1e-12, 1, 1e30])
def test_an_lp_at_any_scale_of_objective(scale):
    outcome = maximise(program([scale, scale], [[2, 1], [1, 2]], [1, 1], np.inf, False))
    assert outcome.status == "optimal"
    assert outcome.x == pytest.approx([1 / 3, 1 / 3])
    assert outcome.bound / scale == pytest.approx(2 / 3)
    assert outcome.multipliers / scale == pytest.approx([1 / 3, 1 / 3])


@pytest.mark.parametrize(("integral", "best"), [(True, 8), (False, 8.25)])
def test_the_cutoff_is_strict(integral, best):
    knapsack = replace(KNAPSACK, integral=np.full(3, integral))
    assert maximise(knapsack, above=best - 1e-4).bound == best
    assert maximise(knapsack, above=best).status == "infeasible"
    assert maximise(knapsack, above=best + 1).status == "infeasible"


def test_repeated_cells_add_up():
    twice = replace(KNAPSACK, row=np.zeros(6, int), column=np.tile(range(3), 2), value=np.tile([2, 1.5, 1], 2))
    assert maximise(twice).x.tolist() == [1, 0, 1]


def test_degenerate_programs():
    assert maximise(program([], [], [])).bound == 0
    assert maximise(program([1, 0, -1], [], [])).x[[0, 2]].tolist() == [1, 0]
    assert maximise(program([0, 0], [[-1, -1]], [-2])).x.tolist() == [1, 1]
    assert maximise(program([1], [[0]], [-1])).status == "infeasible"
    assert maximise(program([1], [[-1]], [-2], integral=False)).status == "infeasible"
    assert maximise(program([1], [[2]], [15], upper=np.inf)).x.tolist() == [7]


@pytest.mark.parametrize("seconds", [0, 0.01, 0.05, 0.4])
def test_a_run_that_is_cut_short_proves_nothing_false(seconds):
    """A market split with a planted solution: branching needs hours, and the optimum is known."""
    rng = np.random.default_rng(0)
    matrix = rng.integers(1, 100, (6, 50))
    limit = matrix @ rng.integers(0, 2, 50)
    outcome = maximise(program(matrix.sum(axis=0), matrix, limit), seconds=seconds)
    assert outcome.status == "stopped"
    assert outcome.bound is None or outcome.bound >= limit.sum()
    assert outcome.x is None or (matrix @ outcome.x <= limit).all()


@pytest.mark.parametrize("verdict", ["Optimal", "Infeasible", "Stopped on time"])
def test_no_verdict_counts_after_the_time_is_up(stand_in, verdict):
    stand_in(f"sleep 0.2; echo '{verdict} - objective value -3' > answer; echo 'Lower bound: -3'")
    outcome = maximise(KNAPSACK, seconds=0.2)
    assert (outcome.status, outcome.bound) == ("stopped", None)


@pytest.mark.parametrize("seconds", [0.5, None])
def test_a_cbc_that_does_not_stop_is_killed(stand_in, tmp_path, seconds):
    note = tmp_path / "pid"
    stand_in(f"echo $$ > {note}.part; mv {note}.part {note}; exec sleep 600")
    if seconds:
        assert maximise(KNAPSACK, seconds=seconds).status == "stopped"
    else:
        with pytest.raises(Stopped):
            supervise(lambda: maximise(KNAPSACK), note.exists)
    with pytest.raises(ProcessLookupError):
        os.kill(int(note.read_text()), 0)


@pytest.mark.parametrize(
    "script", ["exit 3", "true", r"printf 'Optimal - objective value -9\n 0 x0000000 1 0\n 1 x0000001 1 0\n' > answer"]
)
def test_a_failed_cbc_is_an_error(stand_in, script):
    stand_in(script)
    with pytest.raises(SolverError, match="CBC"):
        maximise(KNAPSACK)


def test_a_missing_cbc_says_how_to_get_it(monkeypatch, tmp_path):
    assert has_cbc()
    monkeypatch.setenv("DKCS_CBC", str(tmp_path / "absent"))
    assert not has_cbc()
    with pytest.raises(SolverError, match="coinor-cbc"):
        maximise(KNAPSACK)


def test_cbc_is_found_in_the_base_environment_of_a_venv(monkeypatch, tmp_path):
    cbc = tmp_path / "conda" / "bin" / "cbc"
    cbc.parent.mkdir(parents=True)
    cbc.touch(0o755)
    monkeypatch.delenv("DKCS_CBC", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "venv" / "bin" / "python"))
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path / "conda"))
    assert _find_cbc() == str(cbc)


def test_the_densest_set_comes_from_the_lp_s_solution(monkeypatch):
    """A clique of six hangs on a ring that is too dense to be peeled away."""
    ring = [(u, (u + step) % 20) for u in range(20) for step in (1, 2)]
    edges = [*ring, (0, 20), *itertools.combinations(range(20, 26), 2)]
    assert densest_subgraph(edges, method="lp").labels == list(range(20, 26))
    right = _charikar._optimal_y
    monkeypatch.setattr(_charikar, "_optimal_y", lambda graph: -right(graph))
    with pytest.raises(SolverError, match="not optimal"):
        densest_subgraph(edges, method="lp")
