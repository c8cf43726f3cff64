"""What a drawing shows: a subgraph's edges, the witness to its connectivity, and the sides that it parts."""

from dataclasses import dataclass

import numpy as np

from ..core._gt import component_labels, new_graph
from ..core._types import Floats, Integers, Mask
from ..results._subgraph import Subgraph

SEPARATOR = -1
_MOST_SIDES = 5


@dataclass(frozen=True)
class Scene:
    """Vertices are numbered by their place in ``Subgraph.vertices``."""

    ends: Integers  # a row for each edge
    weights: Floats | None
    side: Integers  # for each vertex: SEPARATOR, or its side, of which 0 is the largest

    @property
    def size(self) -> int:
        return len(self.side)

    @property
    def separator(self) -> Mask:
        return self.side == SEPARATOR

    @property
    def side_sizes(self) -> list[int]:
        return np.bincount(self.side[~self.separator]).tolist()

    @property
    def cut(self) -> Mask:
        """The edges from one side to another."""
        sides = self.side[self.ends]
        return (sides[:, 0] != sides[:, 1]) & (sides.min(axis=1) != SEPARATOR)


def stage(subgraph: Subgraph, mark: str) -> Scene:
    """The scene that marks a minimum ``"separator"``, a minimum ``"cut"``, or ``"none"``."""
    vertices = subgraph.vertices
    ends = np.searchsorted(vertices, subgraph.edges)
    side = np.zeros(len(vertices), np.int64)
    witness = subgraph.separator if mark == "separator" else subgraph.cut if mark == "cut" else None
    if witness is not None:
        side[:] = SEPARATOR
        for number, members in enumerate(reversed(witness.sides)):
            side[np.searchsorted(vertices, members)] = number
        _split_further(side, ends)
    return Scene(ends, subgraph.weights, side)


def components(size: int, ends: Integers) -> Integers:
    """A number for each vertex, equal within a connected component."""
    return component_labels(new_graph(size, ends[:, 0], ends[:, 1]))


def _split_further(side: Integers, ends: Integers) -> None:
    """Make each piece that the witness leaves a side of its own, if the colours suffice."""
    outside = side != SEPARATOR
    piece = components(len(side), ends[side[ends[:, 0]] == side[ends[:, 1]]])[outside]
    _, piece, sizes = np.unique(piece, return_inverse=True, return_counts=True)
    if len(sizes) <= _MOST_SIDES:
        side[outside] = np.argsort(np.argsort(-sizes, kind="stable"))[piece]
