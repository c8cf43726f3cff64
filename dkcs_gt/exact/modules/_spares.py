"""Good sets beside the best one of a large piece, so that a sketch takes many modules from one solve."""

import math
from fractions import Fraction

import numpy as np

from ...core._order import peeling_order
from ...core._types import Vertices
from ...density._greedy import greedy
from .._incumbent import Incumbent
from .._problem import Problem
from ..small._few import densest_of_each, subsets
from ..small._seeds import neighbourhoods

_SHARE = Fraction(3, 4)  # of the best set's density
_PASSES = 150  # over the edges, for the small sets


def spares_of(problem: Problem, best: Fraction) -> list[tuple[Fraction, Vertices]]:
    """k-connected sets that are nearly as dense as ``best``, each with its density, the densest last.

    They come from many small neighbourhoods, and from the pieces of what peeling leaves at that density.
    """
    graph = problem.graph
    least = Fraction(math.floor(best * _SHARE * graph.size), graph.size)
    members, bounds = neighbourhoods(problem, graph, least, _PASSES)
    members, bounds = subsets(members, bounds, densest_of_each(problem, graph, members, bounds, least)[0])
    small = problem.pieces_of_each(graph, members, bounds)
    sets = {ids.tobytes(): ids for ids in (graph.ids[small.vertices(at)] for at in range(len(small)))}
    order = peeling_order(graph)
    gains = np.cumsum(order.degree[::-1] - float(least))
    for piece in problem.pieces(graph.induced(np.sort(order.vertices[::-1][: gains.argmax() + 1]))):
        incumbent = Incumbent(problem)
        incumbent.offer(piece)
        incumbent.decompose(greedy(piece))
        if incumbent.best is not None:
            sets[incumbent.best.ids.tobytes()] = incumbent.best.ids
    found = [(problem.network.true_density(ids), ids) for ids in sets.values()]
    return sorted((spare for spare in found if spare[0] >= least), key=lambda spare: float(spare[0]))
