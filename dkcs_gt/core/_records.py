"""From records as they were listed to the edges of a simple graph."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._errors import InputError
from ._options import MERGES
from ._text import number, quoted
from ._types import Floats, Integers, Vertices
from ._weights import exact_units

MAX_VERTICES = 2**31 - 2
_NEGATIVE_ADVICE = "read_graph(graph, negative='drop') leaves such edges out, and negative='absolute' takes their size"


@dataclass(frozen=True)
class Edges:
    """Distinct pairs with ``low < high`` in lexicographic order, and counts of what was left out."""

    low: Vertices
    high: Vertices
    weight: Floats | None
    loops: int
    zeros: int
    repeats: int


def check_merge(merge: str | None) -> None:
    """Refuse an unknown rule for repeated pairs."""
    if merge is not None and merge not in MERGES:
        raise InputError(f"merge must be one of {', '.join(MERGES)}, not {quoted(merge)}")


def simplify(
    source: Vertices | Integers,
    target: Vertices | Integers,
    weight: Floats | None,
    merge: str | None,
    label: Callable[[int], object],
    *,
    negative: str | None = _NEGATIVE_ADVICE,
) -> Edges:
    """Ignore direction, drop loops and zero weights, and combine each pair's records.

    ``label`` names a vertex in an error message. Negative weights are refused with the advice ``negative``, if any.
    """
    check_merge(merge)

    def pair(u: int, v: int) -> str:
        return f"{quoted(label(int(u)))} and {quoted(label(int(v)))}"

    keep = source != target
    loops = len(keep) - int(np.count_nonzero(keep))
    if weight is not None:
        bad = np.flatnonzero(~(np.isfinite(weight) & (negative is None or weight >= 0)))
        if len(bad):
            value = float(weight[bad[0]])
            fault = "missing" if math.isnan(value) else "infinite" if math.isinf(value) else f"negative; {negative}"
            raise InputError(f"the weight of the edge between {pair(source[bad[0]], target[bad[0]])} is {fault}")
        keep &= weight != 0
        weight = weight[keep]
    key = np.minimum(source, target).astype(np.int64, copy=False)
    key <<= 32
    key |= np.maximum(source, target)
    if not keep.all():
        key = key[keep]
    records = len(key)

    if weight is None:
        key.sort()
    else:
        order = np.argsort(key, kind="stable")
        key, weight = key[order], weight[order]
    first = np.ones(records, np.bool_)
    first[1:] = key[1:] != key[:-1]
    if not first.all():
        if weight is not None and merge is None:
            clash = np.flatnonzero(~first[1:] & (weight[1:] != weight[:-1]))
            if len(clash):
                at = clash[0]
                raise InputError(
                    f"the pair {pair(*divmod(int(key[at]), 2**32))} is listed with different weights "
                    f"({number(weight[at])} and {number(weight[at + 1])}); "
                    "say how to combine them with --merge sum|max|min|mean (merge= in Python)"
                )
        if weight is not None:
            weight = _combined(weight, np.flatnonzero(first), merge or "max")
        key = key[first]
    with np.errstate(over="ignore"):
        if weight is not None and not np.isfinite(2 * np.abs(weight).sum()):
            raise InputError("the weights add up to more than a float can hold; scale them down")
    high = key.astype(np.int32)
    key >>= 32
    return Edges(key.astype(np.int32), high, weight, loops, len(keep) - loops - records, records - len(key))


def _combined(weight: Floats, starts: Integers, merge: str) -> Floats:
    if merge in ("max", "min"):
        return (np.maximum if merge == "max" else np.minimum).reduceat(weight, starts)
    count = np.diff(starts, append=len(weight)) if merge == "mean" else 1.0
    found = exact_units(np.abs(weight), 2**53)
    if found is None or max(found[1].unit.as_integer_ratio()) > 10**22:
        with np.errstate(over="ignore"):
            return np.add.reduceat(weight, starts) / count
    # Added as integers, 0.1 and 0.7 make 0.8.
    units, grid = found
    return (
        np.add.reduceat(np.where(weight < 0, -units, units), starts)
        * float(grid.unit.numerator)
        / (float(grid.unit.denominator) * count)
    )
