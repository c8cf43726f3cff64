import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
from brute import KINDS, Small, batches, build, cliques, mask, plain, random_edges, small

import dkcs_gt as dk
from dkcs_gt.api._graphs import network_of
from dkcs_gt.api._instance import Instance
from dkcs_gt.connectivity._kinds import Kind
from dkcs_gt.exact import _milp, _solver
from dkcs_gt.exact._solver import ExactSolver, Plan
from dkcs_gt.exact.search import _products, _queue, _search, _worker
from dkcs_gt.exact.search._certificate import Certificate
from dkcs_gt.exact.search._model import Model
from dkcs_gt.exact.search._relaxation import Point
from dkcs_gt.exact.search._separation import violated_cuts

SEARCH_ALONE = Plan(bounds=False, search_work=math.inf)
MILP_ALONE = Plan(bounds=False, search_work=0)


def every_k(case, kind):
    """Each connectivity that some set has, and for weights a value just above the one before."""
    levels = case.levels(kind)
    return levels if kind == "vertex" else [*levels, *(k + Fraction(1, 100) for k in levels[:-1][::3])]


def solver_for(case, kind, k, plan):
    instance = Instance(network_of(case.g), Kind(kind))
    solver = ExactSolver(instance.network.adjacency, instance.kind, instance.units(Fraction(k)), plan=plan)
    return solver, instance.network.grid.unit


def assert_optimal(case, kind, k, vertices):
    s = mask(vertices)
    assert case.connectivity[kind][s] >= k
    assert case.density(s) == case.optimum(kind, k)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_the_optimum_equals_brute_force_for_every_k(seeds, kind):
    for case in map(small, seeds):
        for k in every_k(case, kind):
            found = dk.densest_k_connected(case.g, plain(k), connectivity=kind)
            assert (found.status, found.upper_bound, found.gap) == ("optimal", found.density, 0)
            assert found.density == float(case.optimum(kind, k))
            assert_optimal(case, kind, k, found.vertices)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_the_profile_equals_brute_force(seeds, kind):
    for case in map(small, seeds):
        last = {case.optimum(kind, k): k for k in case.levels(kind)}
        profile = dk.profile(case.g, connectivity=kind)
        assert [(step.k, step.density) for step in profile] == [(float(k), float(d)) for d, k in last.items()]
        for step, k in zip(profile, last.values(), strict=True):
            assert (step.status, step.upper_bound) == ("optimal", step.density)
            assert_optimal(case, kind, k, step.vertices)
            assert profile.at(float(k)) is step
        assert profile.at(profile.steps[-1].k + 1) is None


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", batches(2))
def test_the_search_alone_finds_the_optimum_and_is_never_wrong_on_the_way(seeds, kind, monkeypatch):
    # With no heuristic to hand it the optimum, a bound that cuts off too much changes the answer.
    monkeypatch.setattr(_worker.Worker, "_improve", lambda *_: iter(()))
    monkeypatch.setattr(_worker.Worker, "_round", lambda *_: None)
    for case in map(small, seeds):
        for k in case.levels(kind)[-3:]:
            (solver, unit), optimum = solver_for(case, kind, k, SEARCH_ALONE), case.optimum(kind, k)
            for _ in solver.steps():
                assert case.connectivity[kind][mask(solver.current.best.ids)] >= k
                assert solver.current.best.density * unit <= optimum <= solver.current.bound * unit
            assert solver.current.proof == "search"
            assert_optimal(case, kind, k, solver.current.best.ids)


def two_heavy_parts(seed):
    """Two heavy cliques that only light vertices hold together, so that degree rows are not enough."""
    rng = random.Random(seed)
    heavy = cliques(range(4), range(4 - seed % 2, 8 - seed % 2))
    light = {(u, v) for v in range(8 - seed % 2, 10) for u in rng.sample(range(v), 4)}
    edges = sorted({*heavy, *light})
    return Small(10, edges, [rng.randint(4, 5) if edge in heavy else rng.randint(1, 2) for edge in edges])


@pytest.mark.cbc
@pytest.mark.parametrize("kind", KINDS)
def test_the_milp_alone_finds_the_optimum_with_its_cut_rows(kind, monkeypatch):
    rows = []

    def recorded(*arguments):
        found = violated_cuts(*arguments)
        rows.extend(found)
        return found

    monkeypatch.setattr(_milp, "violated_cuts", recorded)
    # Each of CBC's answers counts only if it is itself k-connected.
    monkeypatch.setattr(
        _milp.Incumbent, "consider", lambda self, graph: self.kind.connectivity(graph) >= self.k and self.offer(graph)
    )
    for case in [*map(small, range(40)), *map(two_heavy_parts, range(10))]:
        levels = case.levels(kind)
        for k in {levels[len(levels) // 3], levels[-1]}:
            solver, _ = solver_for(case, kind, k, MILP_ALONE)
            solver.run()
            assert solver.current.proof == "milp"
            assert_optimal(case, kind, k, solver.current.best.ids)
    assert rows


@pytest.mark.parametrize("kind", KINDS)
def test_any_multipliers_give_a_valid_certificate(kind):
    rng, cuts, fixed = np.random.default_rng(0), 0, 0
    for case in [*map(small, range(200)), *map(two_heavy_parts, range(20))]:
        instance, levels = Instance(network_of(case.g), Kind(kind)), case.levels(kind)
        k, unit = levels[rng.integers(len(levels))], instance.network.grid.unit
        sets = case.feasible(kind, k)
        forced = rng.random(case.size) < 0.15
        model = Model(instance.network.adjacency, instance.kind, instance.units(Fraction(k)), forced)
        y = np.where(rng.random(case.size) < 0.6, 1.0, 0.05)
        cutsets = violated_cuts(model, y, 0, case.size - 1)
        cuts += len(cutsets)
        d = case.density(sets[rng.integers(len(sets))]) / unit
        rates = rng.exponential(0.3, case.size) * (rng.random(case.size) < 0.3)
        rows = model.cut_rows(cutsets) + _products.product_rows(model, rng.integers(case.size, size=(8, 2)), y)
        point = Point(np.column_stack((y, rates)), rng.random((len(case.edges), 3)), rng.random(len(rows.limit)))
        proof = Certificate(model, rows, d, point)
        inside, outside = (mask(np.flatnonzero(which)) for which in proof.implied())
        must = mask(np.flatnonzero(forced))
        for s in sets:
            if s & must == must and case.density(s) > d * unit:
                assert not proof.closed
                assert (s & inside, s & outside) == (inside, 0)
                assert case.density(s) <= proof.ceiling() * unit
                fixed += bool(inside | outside)
    assert cuts > 20 and fixed > 20


@pytest.mark.parametrize("kind", KINDS)
def test_every_feasible_set_meets_every_product_row(kind):
    rng, tight = np.random.default_rng(1), 0
    for case in map(small, range(150)):
        instance, levels = Instance(network_of(case.g), Kind(kind)), case.levels(kind)
        k, forced = levels[rng.integers(len(levels))], rng.random(case.size) < 0.25
        model = Model(instance.network.adjacency, instance.kind, instance.units(Fraction(k)), forced)
        pairs = np.argwhere(np.ones((case.size, case.size)))
        rows = _products.product_rows(model, pairs, (rng.random(case.size) < 0.2).astype(float))
        for s in case.feasible(kind, k):
            y = s >> np.arange(case.size) & 1
            if y[forced].all():
                excess = rows.excess(np.append(y, y[model.low] * y[model.high]))
                assert excess.max() < 1e-12
                tight += np.count_nonzero((excess > -1e-12) & (rows.limit < 0) & (y[pairs[:, 1]] == 0))
    assert tight > 50


@pytest.mark.cbc
@pytest.mark.parametrize("seed", range(6))
def test_the_search_agrees_with_the_milp_past_brute_force(seed):
    rng = random.Random(seed)
    edges = [(u, v) for u, v in cliques(range(22)) if rng.random() < 0.4] if seed % 2 else random_edges(rng, 22)
    case = Small(22, edges, [rng.choice([1, 1, 2, 9]) for _ in edges])
    k = dk.most_connected_subgraph(case.g).vertex_connectivity - 1
    solvers = [solver_for(case, "vertex", k, plan)[0] for plan in (SEARCH_ALONE, MILP_ALONE)]
    for solver in solvers:
        solver.run()
    assert [solver.current.proof for solver in solvers] == ["search", "milp"]
    assert solvers[0].current.best.density == solvers[1].current.best.density


@pytest.mark.parametrize("memory", [0, 12_000])
def test_a_search_that_is_short_of_memory_keeps_to_it_and_finds_the_same_optimum(memory, monkeypatch):
    monkeypatch.setattr(_worker.Worker, "_improve", lambda *_: iter(()))
    monkeypatch.setattr(_worker.Worker, "_round", lambda *_: None)
    push, stored = _queue.OpenNodes.push, []
    monkeypatch.setattr(_queue.OpenNodes, "push", lambda self, node: (push(self, node), stored.append(self.stored)))
    for case in map(small, range(60)):
        solver, unit = solver_for(case, "vertex", case.levels("vertex")[-1], replace(SEARCH_ALONE, memory=memory))
        for _ in solver.steps():
            assert case.optimum("vertex", case.levels("vertex")[-1]) <= solver.current.bound * unit
        assert max(stored, default=0) <= memory / 2
        assert_optimal(case, "vertex", case.levels("vertex")[-1], solver.current.best.ids)


@pytest.mark.parametrize("kind", KINDS)
def test_a_tiny_time_limit_leaves_the_optimum_between_the_density_and_the_bound(kind):
    for case in map(small, range(100)):
        for k in case.levels(kind)[-2:]:
            found = dk.densest_k_connected(case.g, plain(k), connectivity=kind, time_limit=1e-9)
            assert case.connectivity[kind][mask(found.vertices)] >= k
            assert found.density <= float(case.optimum(kind, k)) <= found.upper_bound


@pytest.fixture(scope="module")
def hard():
    """A random graph with a few heavy edges, which no stage settles soon."""
    rng = random.Random(1)
    edges = [pair for pair in cliques(range(250)) if rng.random() < 0.12]
    return build(250, edges, [round(rng.paretovariate(1.2), 2) for _ in edges])


def test_at_the_time_limit_the_answer_is_feasible_and_beats_the_papers(hard):
    seen = []
    found = dk.densest_k_connected(hard, 12, time_limit=1, progress=seen.append)
    assert (found.status, found.proof) == ("feasible", None)
    assert found.vertex_connectivity >= 12
    assert found.gap == found.upper_bound / found.density - 1 > 0
    assert "time limit" in found.notes[0]
    assert seen and all(step.density <= found.density < found.upper_bound <= step.upper_bound for step in seen)
    for method in ("bicriteria", "matula"):
        assert found.density >= dk.densest_k_connected(hard, 12, method=method).density


def test_an_unfinished_profile_covers_every_k(hard):
    profile = dk.profile(hard, time_limit=1)
    assert profile.steps[-1].k == dk.most_connected_subgraph(hard).vertex_connectivity
    assert {step.status for step in profile} == {"optimal", "feasible"}
    assert all(step.vertex_connectivity == step.k and step.density <= step.upper_bound for step in profile)
    bounds = [step.upper_bound for step in profile]
    assert bounds == sorted(bounds, reverse=True)


@pytest.mark.parametrize("solve", [lambda g, **o: dk.densest_k_connected(g, 12, **o), dk.profile])
def test_ctrl_c_hands_over_the_best_answer_so_far(hard, solve):
    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(dk.Interrupted) as caught:
        solve(hard, progress=interrupt)
    result = caught.value.result
    answer = result.at(12) if isinstance(result, dk.Profile) else result
    assert (answer.status, answer.notes) == ("feasible", ("interrupted",))
    assert answer.vertex_connectivity >= 12


def test_without_cbc_the_search_still_proves_and_a_gap_comes_with_a_note(hard, monkeypatch):
    monkeypatch.setenv("DKCS_CBC", "no-such-solver")
    solver, _ = solver_for(small(1), "vertex", 2, MILP_ALONE)
    solver.run()
    assert solver.current.proof == "search"
    found = dk.densest_k_connected(hard, 12, time_limit=0.5)
    assert found.status == "feasible"
    assert any("CBC" in note and "weaker" in note for note in found.notes)


@pytest.mark.cbc
def test_a_milp_that_times_out_proves_nothing(hard, monkeypatch):
    monkeypatch.setattr(_solver, "_MILP_SECONDS", 0.3)
    solver = ExactSolver(network_of(hard).adjacency, Kind("vertex"), 12, plan=MILP_ALONE)
    list(islice(solver.steps(), 3))
    assert solver.current.proof is None
    assert solver.current.bound > solver.current.best.density


def test_the_search_takes_the_same_course_on_one_thread_and_on_two(hard, monkeypatch):
    courses = []
    for edges in (0, math.inf):
        monkeypatch.setattr(_search, "THREADED_EDGES", edges)
        solver = ExactSolver(network_of(hard).adjacency, Kind("vertex"), 12)
        steps = islice(solver.steps(), 40)
        courses.append([(work, solver.current.bound, solver.current.best.ids.tolist()) for work in steps])
    assert courses[0] == courses[1]
    assert max(work for work, *_ in courses[0]) >= 2 * _search._SHORTEST_SLICE


def test_a_long_weighted_cycle_is_proved_although_its_densest_part_is_a_short_path():
    rng = random.Random(0)
    best = dk.densest_k_connected([(v, (v + 1) % 3000, rng.randint(1, 9)) for v in range(3000)], 2)
    assert (best.status, len(best)) == ("optimal", 3000)
