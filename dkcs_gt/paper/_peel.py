"""Algorithm 1: Peel."""

import math
from fractions import Fraction

from ..core._adjacency import Adjacency
from ..core._cores import core
from ..core._weights import CAPACITY


def peel(graph: Adjacency, d: Fraction) -> Adjacency | None:
    """Algorithm 1: the maximal subgraph whose minimum weighted degree is greater than ``d``, or ``None``.

    The order in which vertices of degree at most ``d`` are removed does not change what is left.
    """
    rest = core(graph, min(math.floor(d) + 1, 2 * CAPACITY))
    return rest if rest.size else None
