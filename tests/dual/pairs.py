"""Seeded pairs of small graphs, and the definition applied to every vertex set of them."""

import random
from functools import cache

from brute import Small, random_edges

import dkcs_gt as dk

SEEDS = range(520)
WEIGHTS = [None, (1, 2, 3), (0.1, 0.2, 0.3, 0.7, 1.25), (1, 1, 1, 2, 20)]


class Pair(Small):
    """The densities of one graph with the connectivities of another, ``h``."""

    def __init__(self, size, edges, weights, wired):
        super().__init__(size, edges, weights)
        self.wired, self.connectivity = wired, wired.connectivity
        self.g, self.h = dk.subgraph(self.g), dk.subgraph(wired.g)  # prepared once, for many calls


def edges_of_both(rng, size, shape):
    """A first graph that is unrelated to the second, sparse, its complement, a part of it or close to it."""
    wires, other = random_edges(rng, size) or [(0, 1)], random_edges(rng, size)
    edges = [
        other,
        rng.sample(other, min(len(other), rng.randint(0, 3))),
        set(other) - set(wires),
        rng.sample(wires, len(wires) // 2),
        set(wires) ^ set(other[::4]),
    ][shape]
    return sorted(edges), wires


def drawn(rng, choices, edges):
    return choices and [rng.choice(choices) for _ in edges]


@cache
def pair(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 5) if seed % 11 == 0 else rng.randint(6, 9)
    edges, wires = edges_of_both(rng, size, seed % 5)
    wired = Small(size, wires, drawn(rng, rng.choice([None, *WEIGHTS]), wires))
    return Pair(size, edges, drawn(rng, WEIGHTS[seed % 4], edges), wired)


@cache
def wild_pair(seed):
    """One graph or both have weights that fit no grid."""
    rng = random.Random(seed)
    size = rng.randint(5, 8)
    edges, wires = edges_of_both(rng, size, seed % 5)
    draws = [
        lambda: 10 ** rng.uniform(-30, 30),
        lambda: rng.random() * (1e17 if rng.random() < 0.1 else 1),
        lambda: rng.choice([0.55, 0.99, 0.7, 0.25, 0.3, 1e15, 1e-20]),
        lambda: rng.choice([1, 2, 3, 4]) / 3,
        rng.random,
        lambda: rng.randint(1, 3),
    ]
    one, other = draws[seed % 6], rng.choice(draws)
    return Pair(size, edges, [one() for _ in edges], Small(size, wires, [other() for _ in wires]))
