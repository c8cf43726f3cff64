"""A minimum cut by weights that fit no one grid."""

import math
from fractions import Fraction

import numpy as np

from ..core._adjacency import Adjacency
from ..core._cut_grids import cap_above, capped
from ..core._types import Mask
from ..core._weights import exact
from ._kinds import EDGE


def lightest_cut(original: Adjacency) -> tuple[Mask, Fraction]:
    """One side and the weight of a minimum cut, in a graph of two or more vertices whose weights are bits of floats.

    No edge of a minimum cut outweighs a known cut. So the weights can be capped there, for a finer grid.
    The last grid is as fine as the one that tests the cut's weight as k, so the set passes that test.
    """
    weights, tails = original.weight.view(np.float64), original.tails()

    def weight_around(side: Mask) -> Fraction:
        return exact(math.fsum(weights[side[tails] & ~side[original.head]]))

    side = np.arange(original.size) == np.bincount(tails, weights, original.size).argmin()
    weight, cap = weight_around(side), 2 * Fraction(weights.max())
    while weight and (lower := min(cap_above(weight), Fraction(weights.max()))) < cap:
        cap = lower
        split = EDGE.minimum_split(capped(original, float(cap))[0])
        assert split is not None
        side, weight = split.side, weight_around(split.side)
    return side, weight
