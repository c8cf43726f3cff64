"""Mader subgraphs: Algorithm 2 and its edge form."""

import heapq
import itertools
import math
from collections.abc import Iterable
from fractions import Fraction

from ..connectivity._kinds import EDGE, VERTEX, Kind, components
from ..core._adjacency import Adjacency
from ._peel import peel


def tau(d: Fraction, w_max: int) -> int:
    """The vertex connectivity that Theorem 2 guarantees in a graph of density ``d``."""
    return math.ceil(d / w_max) // 2 + 1


def mader_connectivity(kind: Kind, d: Fraction, w_min: int, w_max: int) -> int:
    """The connectivity that Theorem 2 guarantees, or for edges Corollary 1."""
    return tau(d, w_max) * (1 if kind.by_vertex else w_min)


def mader_subgraph(graph: Adjacency, kind: Kind, w_min: int, w_max: int) -> Adjacency:
    """Either form. The vertex form takes w_max from ``graph`` itself, as Algorithm 3 says."""
    return vertex_form(graph) if kind.by_vertex else edge_form(graph, w_min, w_max)


def vertex_form(graph: Adjacency) -> Adjacency:
    """Algorithm 2: a τ-vertex-connected subgraph whose weighted degrees all exceed d(V) (Theorem 3)."""
    d = graph.density
    threshold = tau(d, graph.heaviest)
    peeled = peel(graph, d)
    assert peeled is not None  # Theorem 2
    new = [part for part in components(peeled) if part.size >= threshold + 1]
    family = _Family()
    while True:
        for part in new:
            if part.is_clique:
                return part
        family.add(new)
        part = family.take()
        separator = VERTEX.minimum_split(part, below=threshold)
        if separator is None:
            return part
        between = part.ids[separator.between]
        # A component of one vertex is left out: with the separator it has at most τ vertices.
        sides = components(part.induced(~separator.between))
        pieces = (peel(part.restricted(side.ids, between), d) for side in sides)
        new = [piece for piece in pieces if piece is not None and piece.size >= threshold + 1]


def edge_form(graph: Adjacency, w_min: int, w_max: int) -> Adjacency:
    """A (w_min·τ)-edge-connected subgraph whose weighted degrees all exceed d(V) (Corollary 1)."""
    d = graph.density
    threshold = w_min * tau(d, w_max)
    family = _Family()
    new: Iterable[Adjacency] = [graph]
    while True:
        family.add(piece for piece in (peel(side, d) for side in new) if piece is not None)
        part = family.take()
        cut = EDGE.minimum_split(part, below=threshold)
        if cut is None:
            return part
        # All the empty cuts of a disconnected piece are made at once.
        new = components(part) if cut.value == 0 else (part.induced(cut.side), part.induced(cut.other))


class _Family:
    """The paper takes an arbitrary element. The smallest is the cheapest to test."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, Adjacency]] = []
        self._arrivals = itertools.count()

    def add(self, parts: Iterable[Adjacency]) -> None:
        for part in parts:
            heapq.heappush(self._heap, (part.size, next(self._arrivals), part))

    def take(self) -> Adjacency:
        return heapq.heappop(self._heap)[2]
