"""The files of the real graphs, and seeded graphs of any size: a power law, and shapes that break local methods."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dkcs_gt.core._gt import Graph, new_graph
from dkcs_gt.core._records import simplify
from dkcs_gt.core._types import Floats, Integers
from dkcs_gt.io.sources._registry import DATASETS

from .._data import data_paths

Ends = tuple[Integers, Integers]
SEED = 1


def paths_of(names: Iterable[str]) -> list[Path]:
    """The files of data sets in the registry."""
    return data_paths(DATASETS[name].file_name for name in names)


def path_of(name: str) -> Path:
    return paths_of([name])[0]


def shuffled(source: Integers, target: Integers, weight: Floats | None = None) -> Graph:
    """The simple graph of these pairs, numbered at random, since numbers that follow a shape flatter every method."""
    name = np.random.default_rng(SEED + 1).permutation(max(source.max(), target.max()) + 1)
    simple = simplify(name[source], name[target], weight, None if weight is None else "max", str)
    g = new_graph(len(name), simple.low, simple.high)
    if weight is not None:
        g.edge_properties["weight"] = g.new_edge_property("double", vals=simple.weight)
    return g


def power_law(edges: int, size: int = 0, seed: int = SEED) -> Ends:
    """Degrees with exponent 2.5, and a twentieth of the edges in overlapping dense parts of 30 to 120 vertices."""
    random, size = np.random.default_rng(seed), size or edges // 10
    planted, count = [], 0
    members = random.choice(size, 10, replace=False)
    while count < edges // 20:
        members = np.append(members[-random.integers(1, 10) :], random.choice(size, random.integers(30, 120)))
        pairs = members[np.array(np.triu_indices(len(members), 1))]
        planted.append(pairs[:, random.random(pairs.shape[1]) < random.uniform(0.5, 0.9)])
        count += planted[-1].shape[1]
    name = random.permutation(size)
    background = name[(size * random.random((2, edges - count)) ** 3).astype(np.int64)]
    source, target = np.concatenate([background, *planted], axis=1)
    return source, target


def path(edges: int) -> Ends:
    return np.arange(edges), np.arange(1, edges + 1)


def cycle(edges: int) -> Ends:
    return np.arange(edges), np.arange(1, edges + 1) % edges


def grid(edges: int, width: int = 0, closed: bool = False) -> Ends:
    """A square grid, or a strip of the given width. ``closed`` joins the ends of its rows and long columns."""
    width = width or round((edges / 2) ** 0.5)
    cells = np.arange(edges // (2 * width - 1) * width).reshape(-1, width)
    pairs = [(cells[:-1], cells[1:]), (cells[:, :-1], cells[:, 1:])]
    if closed:
        pairs += [(cells[0], cells[-1]), (cells[:, 0], cells[:, -1])]
    source, target = (np.concatenate([pair[end].ravel() for pair in pairs]) for end in (0, 1))
    return source, target


def cliques(edges: int, order: int, stride: int) -> Ends:
    """Cliques whose first vertices are ``stride`` apart. They overlap if that is less than their order."""
    low, high = np.triu_indices(order, 1)
    first = stride * np.arange(edges // len(low))[:, None]
    return (first + low).ravel(), (first + high).ravel()


def regular(edges: int, degree: int = 6) -> Ends:
    """The union of random Hamiltonian cycles. The few that share an edge leave some vertices one short."""
    random = np.random.default_rng(SEED)
    tours = np.array([random.permutation(2 * edges // degree) for _ in range(degree // 2)])
    return tours.ravel(), np.roll(tours, 1, axis=1).ravel()


def small_components(edges: int) -> Ends:
    """Random graphs on 8 vertices."""
    source, target = cliques(edges * 10 // 7, 8, 8)
    kept = np.random.default_rng(SEED).random(len(source)) < 0.7
    return source[kept], target[kept]


@dataclass(frozen=True)
class Shape:
    """A family of graphs, and for each kind of connectivity the values of k that peeling alone does not settle."""

    name: str
    ends: Callable[[int], Ends]
    vertex: tuple[int, ...]
    edge: tuple[int, ...]

    def build(self, edges: int) -> Graph:
        return shuffled(*self.ends(edges))


SHAPES = (
    Shape("power law", power_law, (5, 12, 40), (5, 12, 40)),
    Shape("path", path, (1,), (1,)),
    Shape("cycle", cycle, (2,), (2,)),
    Shape("ladder", lambda edges: grid(edges, 2), (2,), (2,)),
    Shape("closed ladder", lambda edges: grid(edges, 2, closed=True), (3,), (3,)),
    Shape("grid", grid, (2,), (2,)),
    Shape("torus", lambda edges: grid(edges, closed=True), (4,), (4,)),
    Shape("chain of cliques", lambda edges: cliques(edges, 10, 7), (3, 4), (9,)),
    Shape("random regular", regular, (5,), (5,)),
    Shape("small components", small_components, (3,), (3,)),
)
