"""Rounded weights, counted finely enough to tell whether a cut weighs k.

An edge that outweighs k makes any cut heavy enough by itself. So the weights can be capped just above
k, and one huge weight does not coarsen the grid on which the light cuts are measured.
"""

import math
import warnings
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ._adjacency import Adjacency
from ._types import Floats
from ._weights import CAPACITY, TOLERANCE, Grid, exact, threshold, to_units


def capped(original: Adjacency, cap: float) -> tuple[Adjacency, Grid]:
    """A graph whose weights are the bits of floats, in the finest units that hold them once capped."""
    units, grid = to_units(np.minimum(original.weight.view(np.float64), cap), CAPACITY)
    return Adjacency(original.start, original.head, units, original.ids), grid


def cap_above(k: Fraction) -> Fraction:
    """The power of ten at which weights are capped to tell whether a cut weighs ``k``."""
    return Fraction(10) ** math.ceil(math.log10(k.numerator) - math.log10(k.denominator) + 0.01)


class CutGrids:
    """The grids for one graph, whose weights are the bits of the caller's floats."""

    def __init__(self, original: Adjacency) -> None:
        self._original, self._weights = original, original.weight.view(np.float64)
        self.lightest, self.heaviest = float(self._weights.min()), float(self._weights.max())
        self.capped = lru_cache(maxsize=1)(lambda cap: capped(original, cap))

    def at(self, k: Fraction) -> tuple[Adjacency, int]:
        """The graph on a grid that suits ``k``, and the least number of its units that counts as ``k``."""
        graph, grid = self._suiting(k)
        if (error := self.blur(k)) > TOLERANCE:
            text = f"the weights span too many digits for k = {float(k):g}"
            warnings.warn(f"{text}: a cut that is lighter by {error:.0e} of k may pass", stacklevel=2)
        # The grid may be exact after capping, but k can still be a sum of floats, with their noise.
        return graph, min(threshold(k, replace(grid, rounded=True), exact(self.lightest)), 2 * CAPACITY)

    def blur(self, k: Fraction) -> float:
        """The share of ``k`` by which a cut can be lighter and still pass for it."""
        return self.error(self._suiting(k)[1], float(k))

    def _suiting(self, k: Fraction) -> tuple[Adjacency, Grid]:
        cap = cap_above(k)
        return self.capped(self.heaviest if cap > self.heaviest else max(float(cap), self.lightest))

    def error(self, grid: Grid, weight: float) -> float:
        """The largest share of a cut of this weight that rounding up to ``grid`` can have added."""
        if grid.added_share <= TOLERANCE / 100 or weight <= self.lightest:
            return grid.added_share * (weight > self.lightest)
        return min(grid.added_share, float(self.added(grid, weight)) / weight)

    def added(self, grid: Grid, weight: Any) -> Any:
        """The most that rounding adds to a cut of this weight: a unit for each of as many edges as it can have."""
        edges = np.searchsorted(self._lightest_totals, weight, side="right")
        return np.minimum(edges, grid.added) * float(grid.unit)

    @cached_property
    def _lightest_totals(self) -> Floats:
        return np.sort(self._weights)[::2].cumsum()
