"""Small instances with their truth by brute force, and proofs as lists."""

import json
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from brute import KINDS, Small, random_edges

WEIGHTS = (None, (1, 2, 3), (0.1, 0.2, 0.7, 1.25), (1, 1, 1, 2, 20))


@dataclass(frozen=True)
class Case:
    """Density is that in ``g``, and connectivity that in ``h``, which may be the same."""

    g: Small
    h: Small
    kind: str

    @property
    def second(self):
        return None if self.h is self.g else self.h.g

    @property
    def tables(self):
        return [table(graph.size, graph.edges, graph.exact) for graph in dict.fromkeys((self.g, self.h))]

    def witnesses(self, k, density):
        return [s for s in self.h.feasible(self.kind, k) if density is None or self.g.density(s) > density]

    def holds(self, claims):
        aside = 0
        for claim in claims:
            aside |= sum({1 << int(label) for label in claim.aside})
            if any(not s & aside for s in self.witnesses(claim.k, claim.density)):
                return False
        return True


def graph(rng, size, choices):
    edges = random_edges(rng, size) or [(0, 1)]
    return Small(size, edges, choices and [rng.choice(choices) for _ in edges])


@cache
def case(seed, smallest=6, largest=9, weights=WEIGHTS):
    rng = random.Random(seed)
    size = rng.randint(smallest, largest)
    g = graph(rng, size, rng.choice(weights))
    return Case(g, graph(rng, size, rng.choice(weights)) if seed % 3 == 0 else g, KINDS[seed % 2])


def table(size, edges, weights=None):
    rows = [(str(u), str(v), repr(float(w))) for (u, v), w in zip(edges, weights or [1] * len(edges), strict=True)]
    return rows + [(str(v), str(v), "0") for v in range(size)]


def heading(size, kind="vertex", graphs=1):
    return ["proof", 1, kind, graphs, list(map(str, range(size)))]


def text(steps):
    lines = [json.dumps(step, default=lambda value: str(Fraction(value))) for step in steps]
    return ("[" + ",\n".join(lines) + "]\n").encode()


def changed(rng, instance, steps):
    """The instance and the text of its proof, after a few random changes to the claims, the steps or the graphs."""
    steps = json.loads(json.dumps(steps))
    for _ in range(rng.randint(1, 3)):
        at, what = rng.randrange(1, len(steps)), rng.randrange(7)
        if what == 0:
            instance = _other_graph(rng, instance.g, instance.h, instance.kind)
        elif what == 1:
            instance = Case(instance.g, instance.h, rng.choice(KINDS))
            steps[0][2] = instance.kind
        elif what == 2:  # every density alike, so that the change gets as far as the sums
            factor = Fraction(rng.choice((80, 99, 110)), 100)
            for step in steps:
                if step[:1] in (["claim"], ["lemma"], ["ceiling"]) and str(step[-1])[0].isdigit():
                    step[-1] = str(Fraction(step[-1]) * factor)
        elif what == 3:
            steps[at:at] = rng.choice(([steps[at]], [["end"]], [rng.choice(steps)]))
            del steps[rng.choice((at + 1, len(steps) - 1, at)) : at + rng.randint(1, 2)]
        else:
            _change_a_value(rng, steps[at], instance.g.size)
    return instance, text(steps)


def _other_graph(rng, g, h, kind):
    old = rng.choice((g, h))
    weights = dict(zip(old.edges, map(float, old.exact), strict=True))
    pair = tuple(sorted(rng.sample(range(old.size), 2)))
    weights[pair] = weights.get(pair, 0) + 1
    new = Small(old.size, list(weights), list(weights.values()))
    return Case(new if g is old else g, new if h is old else h, kind)


def _change_a_value(rng, values, size):
    at = rng.randrange(len(values)) if values else 0
    value = values[at] if values else None
    if isinstance(value, list) and rng.random() < 0.9:
        _change_a_value(rng, value, size)
    elif isinstance(value, int) and rng.random() < 0.7:
        values[at] = rng.choice((0, value + 1, value - 1, value // 2, 2 * value, rng.randrange(size)))
    elif isinstance(value, str) and value[0].isdigit():
        values[at] = rng.choice((str(Fraction(value) / 2), str(max(Fraction(value) - 1, 0)), None))
    else:
        values[at : at + rng.randint(0, 1)] = [rng.randrange(size)] * rng.randint(0, 1)
