"""Exact weights: every weight as a whole number of one unit."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational

import numpy as np

from ._types import Floats, Integers

# A flow capacity is at most a few times (vertices x total weight). This keeps it inside 63 bits.
CAPACITY = 2**58
_DIGITS = 15  # a double holds this many decimal digits; further ones are the noise of arithmetic
_EXACT_POWER = 22  # the largest power of ten that a double holds exactly


# Arithmetic leaves this much noise, as a share, in a weight. A sum of such weights may have twice as much.
NOISE = 2.0**-51
# Every claim holds for the caller's own weights to this share, which leaves room within the promised 1e-6.
TOLERANCE = 5e-7
NEGLIGIBLE = 1e-9  # a rounding error that is not worth a finer grid
_WITH_NOISE, _WITH_TOLERANCE = 1 + Fraction(4 * NOISE), 1 + Fraction(TOLERANCE)


@dataclass(frozen=True)
class Grid:
    """The unit in which weights are counted, and what rounding them up to it added, if that was needed."""

    unit: Fraction = Fraction(1)
    rounded: bool = False
    added: float = 0.0  # units, over all weights together
    added_share: float = 0.0  # the most, as a share of one weight

    def ceiling(self, bound: Fraction) -> Fraction:
        """A bound on the rounded weights, as one on the caller's own, which still have their noise."""
        return bound * _WITH_NOISE if self.rounded else bound

    def meets(self, density: Fraction, bound: Fraction) -> bool:
        """Whether a density counts as reaching a bound. Only on a rounded grid is there a tolerance."""
        return bound <= density or (self.rounded and bound <= density * _WITH_TOLERANCE)

    def refines(self, other: "Grid") -> bool:
        return other.rounded and not (self.rounded and self.unit >= other.unit)


def exact(value: float) -> Fraction:
    """The number that the user typed: a float stands for its shortest decimal form."""
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(str(value))


def to_units(weights: Floats, budget: int) -> tuple[Integers, Grid]:
    """Write positive weights as integers whose sum is at most ``budget``, exactly where they fit.

    Otherwise they are rounded up, so that no cut loses weight, except that noise is dropped.
    """
    if len(weights) == 0:
        return np.empty(0, np.int64), Grid()
    found = exact_units(weights, budget)
    if found is not None:
        return found
    largest = float(weights.max())
    room = math.log10(max(budget - len(weights), 1)) - math.log10((weights / largest).sum())
    power = math.floor(min(room, _DIGITS) - math.log10(largest))
    half = power // 2  # 10**power alone can overflow
    scaled = weights * np.longdouble(10) ** half * np.longdouble(10) ** (power - half)
    units = np.maximum(np.ceil(scaled * (1 - NOISE)), 1)
    with np.errstate(divide="ignore", over="ignore"):
        share = float((units / scaled).max() - 1)
    added = float(np.maximum(units - scaled, 0).sum())
    return units.astype(np.int64), Grid(Fraction(10) ** -power, True, added, share)


def exact_units(weights: Floats, budget: int) -> tuple[Integers, Grid] | None:
    """Positive weights as integers with no rounding at all, or ``None`` if their digits do not fit."""
    found = _short_decimals(weights) or _distant_decimals(weights)
    if found is None:
        return None
    units, grid = _reduced(*found)
    return (units, grid) if units.sum(dtype=np.float64) <= budget else None


def _reduced(units: Integers, grid: Grid) -> tuple[Integers, Grid]:
    """Divide out the common factor, so that rescaled weights give the same integers."""
    if units.min() == 1:
        return units, grid
    divisor = int(np.gcd.reduce(units))
    return units // divisor, Grid(grid.unit * divisor)


def _short_decimals(weights: Floats) -> tuple[Integers, Grid] | None:
    """The usual case, without a Python loop: few digits, and a moderate exponent."""
    largest = float(weights.max())
    for power in range(_EXACT_POWER + 1):
        factor = 10.0**power
        if largest * factor > (10**_DIGITS if power else 2**53):
            break
        # A correctly rounded quotient equals the weight only if units / 10**power is its decimal form.
        if all((np.rint(part * factor) / factor == part).all() for part in (weights[:64], weights)):
            return np.rint(weights * factor).astype(np.int64), Grid(Fraction(1, 10**power))
    return None


def _distant_decimals(weights: Floats) -> tuple[Integers, Grid] | None:
    """Weights such as 3e-40 or 2e30, from the text of each distinct value."""
    if any(_decimal(value) is None for value in weights[:64].tolist()):
        return None
    distinct, position = np.unique(weights, return_inverse=True)
    decimals = []
    for value in distinct.tolist():
        decimal = _decimal(value)
        if decimal is None:
            return None
        decimals.append(decimal)
    exponent = min(int(decimal.as_tuple().exponent) for decimal in decimals)
    if decimals[-1].scaleb(-exponent) >= 2**63:
        return None
    units = np.array([int(decimal.scaleb(-exponent)) for decimal in decimals], np.int64)
    return units[position], Grid(Fraction(10) ** exponent)


def _decimal(value: float) -> Decimal | None:
    decimal = Decimal(repr(value)).normalize()
    whole = value.is_integer() and value <= 2**53
    return decimal if whole or len(decimal.as_tuple().digits) <= _DIGITS else None


def threshold(k: Fraction, grid: Grid, lightest: Fraction) -> int:
    """The least number of units that counts as weighing ``k``."""
    if k <= lightest:
        return 1
    if not grid.rounded:
        need = math.ceil(k / grid.unit)
        if exact(float(k)) == k:  # a cut can have more digits than a float, and it meets the float that it is shown as
            least = math.ceil((Fraction(float(k)) - Fraction(math.ulp(k)) / 2) / grid.unit)
            need = min(need, least + (float(least * grid.unit) < float(k)))
        return need
    return math.ceil(k / grid.unit * (1 - Fraction(2 * NOISE)))


def rounded_down(weights: Floats, d: float, max_neighbours: int) -> tuple[Integers, int]:
    """Weights and a positive ``d`` on a fine grid, where only a degree that is truly above ``d`` counts as above."""
    scale = min(2**50, CAPACITY // max_neighbours)
    with np.errstate(over="ignore"):
        return (np.minimum(weights / d, 2) * scale).astype(np.int64), math.ceil(scale * (1 + 2 * NOISE))
