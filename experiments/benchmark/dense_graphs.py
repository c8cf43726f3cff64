"""Seeded graphs that are dense, or long and thin. Each is numbered at random, as a user's file would be."""

import numpy as np
from scipy.spatial import cKDTree

from dkcs_gt.core._gt import Graph

from .graphs import SEED, shuffled


def correlations(variables: int, groups: int = 6, samples: int = 100) -> Graph:
    """Each variable is a noisy copy of its group's signal. The stronger half of the absolute correlations are edges."""
    random = np.random.default_rng(SEED)
    signals = random.standard_normal((groups, samples))
    data = signals[np.arange(variables) % groups] + random.standard_normal((variables, samples))
    low, high = np.triu_indices(variables, 1)
    strength = np.abs(np.corrcoef(data))[low, high]
    kept = strength > np.median(strength)
    return shuffled(low[kept], high[kept], strength[kept].round(6))


def random_graph(size: int, probability: float) -> Graph:
    """G(n, p)."""
    low, high = np.nonzero(np.triu(np.random.default_rng(SEED).random((size, size), np.float32) < probability, 1))
    return shuffled(low, high)


def complete_bipartite(size: int) -> Graph:
    left, right = np.indices((size // 2, size // 2)).reshape(2, -1)
    return shuffled(left, right + size // 2)


def nearest_neighbours(points: int, count: int = 15) -> Graph:
    """Random points in a square, each joined to its nearest. Weights fall with distance, by a Gaussian kernel."""
    places = np.random.default_rng(SEED).random((points, 2))
    distance, nearest = cKDTree(places).query(places, range(2, count + 2))
    weight = np.exp(-((distance / distance[:, -1].mean()) ** 2)).round(6) + 1e-6
    return shuffled(np.repeat(np.arange(points), count), nearest.ravel(), weight.ravel().round(6))


def ring(size: int, reach: int) -> Graph:
    """A ring with each vertex joined to the next ``reach``. Its connectivity is twice that."""
    source = np.repeat(np.arange(size), reach)
    return shuffled(source, (source + np.tile(np.arange(1, reach + 1), size)) % size)


def chain(size: int) -> Graph:
    """A path whose weights rise along it. Its edge blocks are nested ``size - 1`` deep."""
    return shuffled(np.arange(size - 1), np.arange(1, size), np.arange(1.0, size))
