"""No step that the checker accepts loses a witness, and with any one rule broken, some step does."""

import io
import random
import sys
import types
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path

import pytest
from brute import Small, cliques, mask
from proof_support import Case, case, heading, text

from dkcs_gt import checker

END, K4 = ["end"], cliques(range(4))
TRIANGLES = Small(6, cliques(range(3), range(3, 6)), [5, 5, 5, 1, 1, 1])
TWINS = Small(4, [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)], [1, 1, 1, 1, 10])
SPIKED = Small(8, [*((v, v + 4) for v in range(4)), *cliques(range(4, 8))])


def claim(k, density, *steps, aside=()):
    return [["claim", str(k), aside, density], ["open", 0], *([["ceiling", 1, density]] if density else []), *steps]


# Each is a false claim, whose proof has one flaw.
FORGERIES = {
    "k falls": (Small(4, K4), [*claim(4, None, END), ["claim", "2", [], None]]),
    "a ceiling is too high": (Small(4, K4), [["claim", "3", [], "1"], ["open", 0], ["ceiling", 1, "2"], END]),
    "a ceiling is no infeasibility": (Small(4, K4), [["claim", "3", [], None], ["open", 0], ["ceiling", 1, "2"], END]),
    "a region is overwritten": (
        TRIANGLES,
        [
            *(["claim", "2", [], "9"], ["open", 0], ["split", [0, 1, 2]], *[["ceiling", 1, "9"], END] * 2),
            *(["claim", "2", [], "1"], ["open", 1], ["ceiling", 2, "1"], END),
        ],
    ),
    "a state is left open": (TRIANGLES, claim(2, "1", ["split", [3, 4, 5]], END)),
    "a lemma is false": (
        Small(3, cliques(range(3))),
        [
            *(["claim", "2", [], "1/2"], ["lemma", 1, [0, 1, 2], "1/2"], END, ["open", 0], ["ceiling", 1, "1/2"]),
            [
                "bound",
                [0, 1, 2],
                2,
                [0] * 3,
                [["cover", 9, v, [0, 1, 2], [], [], [], 1] for v in range(3)],
                2,
                [1] * 3,
                [],
                [],
            ],
            END,
        ],
    ),
    "the better vertex is gone": (Small(5, cliques(range(5))), claim(3, "1", ["branch", 4, [0]], END, END, aside=[4])),
    "the lesser vertex is forced": (TWINS, claim(2, "18/5", ["branch", 0, [1]], ["branch", 1, [0]], END, END, END)),
    "a share is above the whole": (
        SPIKED,
        claim(1, "7/5", ["bound", [*range(8)], 10, [0] * 8, [], 10, [11] * 4 + [5] * 6, [], []], END),
    ),
    "a multiplier is negative": (
        Small(4, K4),
        claim(1, "1", ["bound", [*range(4)], 2, [-1] * 4, [], 2, [1] * 6, [], []], END),
    ),
}


def forged(module, path):
    for name, (graph, steps) in FORGERIES.items():
        path.write_bytes(text([heading(graph.size), *steps, ["qed"]]))
        instance = Case(graph, graph, "vertex")
        try:
            claims = module.check(path, *instance.tables)[1]
        except module.Refused:
            continue
        assert not instance.holds(claims)
        yield name


class Trial:
    """Random steps on random states of one small instance."""

    def __init__(self, module, seed):
        self.rng, self.case = rng, instance = random.Random(seed), case(seed, 3, 6)
        self.module, self.size, self.tables = module, instance.g.size, instance.tables
        start = text([heading(self.size, instance.kind, len(self.tables)), ["qed"]])
        reader = module.Reader(io.BufferedReader(io.BytesIO(start)), 10**6)
        self.checker = module.Checker(reader, *[*self.tables, None][:2])
        k = rng.choice(instance.h.levels(instance.kind))
        self.checker.ask(k if rng.random() < 0.8 else k * Fraction(9, 10))
        self.densities = {s: instance.g.density(s) / self.checker.unit for s in instance.h.feasible(instance.kind, k)}

    def some(self, share=0.4, among=None):
        return [v for v in among or range(self.size) if self.rng.random() < share]

    def witnesses(self, allowed, forced, density):
        allowed, forced = mask(allowed), mask(forced)
        return {s for s, own in self.densities.items() if s | allowed == allowed and s | forced == s and own > density}

    def held(self, state):
        return self.witnesses(state.allowed, state.forced, state.density)

    def step(self, name):
        """Whether a random step loses a witness. One set is barely a witness, so that a bound can be tight."""
        rng, vertex = self.rng, lambda: self.rng.randrange(self.size)
        chosen = rng.choice(list(self.densities))
        members = [v for v in range(self.size) if chosen >> v & 1]
        allowed, forced = {*members, *self.some(0.7)}, set(self.some(rng.choice((0, 0.3, 0.8)), members))
        density = max(self.densities[chosen] - Fraction(1, len(members) * rng.choice((1, 1, 2, 7))), Fraction(0))
        before, state = self.witnesses(allowed, forced, density), self.checker.state(allowed, forced, density)
        if name == "end":
            self.checker.end(state)
            return bool(before)
        if name == "split":
            first = self.checker.split(state, self.some(0.6))
            return before != self.held(first) | self.held(state)
        if name == "branch":
            first = self.checker.branch(state, vertex(), [vertex() for _ in range(rng.randint(1, 2))])
            return not self.held(first) and before != self.held(state)
        if name == "bound":
            rates = [rng.choice((0, 0, 0, 1, 3)) for _ in range(self.size)]
            shares = [rng.randint(0, 2) for _ in {*self.case.g.edges, *self.case.h.edges}]
            rows = [[row, *self.row(row, state)] for row in ("cut", "product", "cover") if rng.random() < 0.25]
            fixed = rng.choice((([], []), ([vertex()], []), ([], [vertex()])))
            self.checker.bound(state, [*range(self.size)], rng.choice((2, 8)), rates, rows, 2, shares, *fixed)
            return before != self.held(state)
        terms = defaultdict(int)
        getattr(self.checker, name)(state, terms, *self.row(name, state))
        masks = {key: 0 if key is None else 1 << key if type(key) is int else mask(set(key)) for key in terms}
        return any(sum(terms[key] for key, need in masks.items() if s & need == need) < 0 for s in before)

    def row(self, name, state):
        rng, vertex = self.rng, lambda: self.rng.randrange(self.size)
        times, side = rng.randint(1, 9), self.some() or [vertex()]
        rest = [v for v in range(self.size) if v not in side]
        if name == "cut":
            return times, side, self.some(0.6, rng.choice((side, side, None))), self.some(0.5, rng.choice((rest, None)))
        if name == "product":
            return times, rng.choice([*sorted(state.forced), vertex()]), vertex(), self.some(rng.choice((0, 0.5)))
        pairs = [(vertex(), vertex()) for _ in range(rng.randint(0, 4))]
        vertices, density = set(self.some(0.7)), state.density + rng.choice((0, 0, 99))
        self.checker.lemmas = {} if self.witnesses(vertices, (), density) else {1: (vertices, density)}
        forest = [leaf for leaf, _ in pairs], [stem for _, stem in pairs]
        return times, rng.choice([*side, vertex()]), side, self.some(0.3, rest), *forest, rng.choice((None, 1))


def faults(module, path, accepted):
    yield from forged(module, path)
    for seed in range(150):
        trial = Trial(module, seed)
        for name in ("end", "split", "cut", "product", *["branch", "cover", "bound"] * 3) * 12:
            try:
                if trial.step(name):
                    yield f"{name} with seed {seed}"
                accepted[name] += 1
            except module.Refused:
                pass


def test_no_step_loses_a_witness(tmp_path):
    accepted = Counter()
    assert not list(faults(checker, tmp_path / "proof.json", accepted))
    assert min(accepted[name] for name in ("split", "branch", "bound", "cut", "product", "cover")) > 100


UNCHECKED = (
    "k must be positive, and must not fall",
    "the region's number is in use",
    "the split is not under k",
    "the two vertices cannot change places",
    "a lesser vertex has an edge that the other does not match",
    "some vertices are left, and may hold a denser set",
    "a share is not a part of the whole",
    "a vertex need not be in",
    "a vertex may be in",
    "the cut does not part its ends",
    "the product is not of a forced vertex with a need",
    "the vertex is not in the pocket, or the gate is not under k",
    "the pocket needs a lemma",
    "the lemma is not about this pocket",
    "the edges may not be a forest",
)
BREAKS = [
    *(("    if not condition:", f"    if not condition and otherwise != {message!r}:") for message in UNCHECKED),
    ("min(value) >= 0 and ", ""),
    ("density is None or -self.ceilings[0][0] > density", "self.ceilings[0][1] == 0 and 0 in self.regions"),
    ("                stack.pop()", "                stack.clear()"),
    ("self.prove(self.state(set(vertices), set(), bound / self.unit))", "self.reader.step('end')"),
    ("math.ceil(k if", "1 + math.floor(k if"),
    ("if degree < self.k", "if degree <= self.k"),
    ("if allowed[u] < self.k", "if allowed[u] <= self.k"),
    ("- self.links[v][u] < self.k", "- self.links[v][u] <= self.k"),
    ("values())) < self.k", "values())) <= self.k"),
    ("part - border", "part"),
    ("v in state.allowed and u not in state.forced", "v in state.allowed"),
    ("v in state.allowed and u not in state.forced", "u not in state.forced"),
    ("in (self.weights, self.links)", "in (self.weights,)"),
    ("in (self.weights, self.links)", "in (self.links,)"),
    ("if amount > 0 or v in state.forced", "if True"),
    ("if amount > 0 or v in forced", "if True"),
    ("most <= 0", "most <= 2"),
    ("if most < least", "if most <= least"),
    ("most = p * terms[None] + ", "most = "),
    ("max(math.gcd(p, q * common), 1)", "max(p, 1)"),
    ("min(link.get(v, 0), k)", "min(link.get(v, 0), k - 1)"),
    ("gain = max(worth * w + p * bonus, 0)", "gain = worth * w + p * bonus"),
    ("excess[v] += gain - at_u", "excess[v] += gain - at_u - 1"),
    ("min(excess[other], others)", "excess[other]"),
    ("min(excess[other], others)", "others"),
    ("min(-excess[other], own)", "-excess[other]"),
    ("min(-excess[other], own)", "own"),
    ("ones <= side and ", ""),
    ("others & (side | separator)", "others & side"),
    ("others & (side | separator)", "others & separator"),
    ("u in state.forced and need > 0", "need > 0"),
    ("u in state.forced and need > 0", "u in state.forced"),
    ("v in pocket and ", ""),
    ("toll < self.k", "toll <= self.k"),
    ("pocket.union(gate if self.by_vertex else ())", "pocket"),
    ("within <= vertices and ", ""),
    (" and density <= (state.density or 0)", ""),
]


@pytest.mark.parametrize(("right", "wrong"), BREAKS, ids=[wrong.split("!=")[-1] or right for right, wrong in BREAKS])
def test_a_broken_rule_is_noticed(right, wrong, tmp_path, monkeypatch):
    source, broken = Path(checker.__file__).read_text(encoding="utf-8"), types.ModuleType("broken")
    assert source.count(right) == 1
    monkeypatch.setitem(sys.modules, "broken", broken)
    exec(source.replace(right, wrong), vars(broken))
    assert next(faults(broken, tmp_path / "proof.json", Counter()), None)
