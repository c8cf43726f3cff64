"""Good sets beside the best one of a large piece, so that a sketch takes many modules from one solve."""

import math
from fractions import Fraction

from ...core._cores import core
from ...core._types import Vertices
from ...density._goldberg import compiled_cut
from .._incumbent import Incumbent
from .._problem import Problem
from ..small._few import densest_of_each, subsets
from ..small._seeds import neighbourhoods

_SHARE = Fraction(4, 5)  # of the best set's density
_PASSES = 300  # over the edges, for the small sets


def spares_of(problem: Problem, best: Fraction) -> list[tuple[Fraction, Vertices]]:
    """k-connected sets that are nearly as dense as ``best``, each with its density, the densest last.

    They are the best of many small neighbourhoods, and of each piece of the set that gains most at that density.
    """
    graph = problem.graph
    least = Fraction(math.floor(best * _SHARE * graph.size), graph.size)
    members, bounds = neighbourhoods(problem, graph, least, _PASSES)
    members, bounds = subsets(members, bounds, densest_of_each(problem, graph, members, bounds, least)[0])
    small = problem.pieces_of_each(graph.ids[members], bounds)
    sets = {ids.tobytes(): ids for ids in map(small.vertices, range(len(small)))}
    dense = core(graph, math.floor(least) + 1)
    for piece in problem.pieces(dense.induced(compiled_cut(dense, least))):
        incumbent = Incumbent(problem)
        incumbent.consider(piece)
        if incumbent.best is not None:
            sets[incumbent.best.ids.tobytes()] = incumbent.best.ids
    found = [(problem.network.true_density(ids), ids) for ids in sets.values()]
    return sorted((spare for spare in found if spare[0] >= least), key=lambda spare: float(spare[0]))
