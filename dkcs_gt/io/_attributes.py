"""The attributes of vertices and edges, each as one array.

An array holds truth values, integers, floats or text. A missing value is NaN or the empty text, so integers
and truth values that have gaps are held as floats. A gap never becomes a 0 or a ``False``.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain, count
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core._errors import InputError
from ..core._text import quoted
from ..core._types import Floats, Integers, Vertices

Attribute = NDArray[Any]
Attributes = dict[str, Attribute]

_EXACT = 2**53  # floats hold every integer up to this


def attribute(values: Sequence[Any]) -> Attribute | None:
    """Python's values as an array, or ``None`` unless they are numbers, truth values, text or ``None``.

    >>> attribute([1, None]).tolist(), attribute(["a", None, 7]).tolist(), attribute([[1], [2]])
    ([1.0, nan], ['a', '', '7'], None)
    """
    kinds = set(map(type, values))
    gaps = {kind for kind in kinds if kind.__name__ in ("NoneType", "NAType", "NaTType")}  # the last two are pandas's
    if gaps:
        values, kinds = [None if type(value) in gaps else value for value in values], kinds - gaps
    if not all(issubclass(kind, str | Real | Decimal | np.bool_) for kind in kinds):
        return None
    if kinds == {str} and not gaps:
        return np.array(values, object)
    if not any(issubclass(kind, str) for kind in kinds):
        if kinds and kinds <= {bool, np.bool_} and not gaps:
            return np.array(values, np.bool_)
        integers = [kind for kind in kinds if issubclass(kind, Integral)]
        largest = max((abs(int(value)) for value in values if type(value) in integers), default=0) if integers else 0
        if len(integers) == len(kinds) and not gaps and largest < 2**63:
            return np.array(values, np.int64)
        if largest <= _EXACT:
            return np.array([math.nan if value is None else value for value in values] if gaps else values, np.float64)
    return np.array(["" if value is None or value != value else str(value) for value in values], object)


def numbers(array: Any) -> Attribute:
    """An array of any numeric type as truth values, 64-bit integers or doubles."""
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        # A single-precision 0.1 stands for 0.1, not for 0.10000000149.
        distinct, position = np.unique(array, return_inverse=True)
        return distinct.astype(str).astype(np.float64)[position].reshape(array.shape)
    with np.errstate(all="ignore"):
        return array.astype({"b": np.bool_, "f": np.float64}.get(array.dtype.kind, np.int64))


def attributes(columns: Mapping[Any, Sequence[Any]]) -> Attributes:
    """The columns that ``attribute`` can hold."""
    kept: Attributes = {}
    for name, values in columns.items():
        if (array := attribute(values)) is not None:
            kept[free_name(str(name), kept)] = array
    return kept


def by_name(records: Sequence[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """A column for each key of any record."""
    return {name: [record.get(name) for record in records] for name in dict.fromkeys(chain.from_iterable(records))}


def is_vector(values: Attribute) -> bool:
    """Whether these are tuples, as from a caller's property map of vectors. Only a .gt file holds them."""
    return values.dtype == object and len(values) > 0 and isinstance(values[0], tuple)


def picked(values: Attribute, at: Integers) -> Attribute:
    """The values at these positions, with a gap for each -1."""
    if (at >= 0).all():
        return values[at]
    gap = np.empty(1, object)
    gap[0] = () if is_vector(values) else ""
    if values.dtype == object:
        return np.concatenate((values, gap))[at]
    if values.dtype.kind == "i" and np.abs(values).max(initial=0) > _EXACT:
        return np.concatenate((values.astype(str).astype(object), gap))[at]
    return np.append(values.astype(np.float64), math.nan)[at]


def is_gap(values: Attribute) -> NDArray[np.bool_]:
    return np.asarray(values == "" if values.dtype == object else values != values)


def edge_positions(source: Vertices | Integers, target: Vertices | Integers, low: Vertices, high: Vertices) -> Integers:
    """Which of the edges ``low``, ``high`` each record lists, or -1."""
    edges = low.astype(np.int64) << 32 | high
    records = np.minimum(source, target).astype(np.int64) << 32 | np.maximum(source, target)
    if not len(edges):
        return np.full(len(records), -1)
    order = np.argsort(edges, kind="stable")
    at = order[np.searchsorted(edges, records, sorter=order).clip(max=len(edges) - 1)]
    return np.where(edges[at] == records, at, -1)


def merged(columns: Attributes, edge: Integers, size: int) -> tuple[Attributes, list[str]]:
    """Each edge's attributes from those of its records, and the names of those on which some records disagree.

    ``edge`` comes from ``edge_positions``. An edge whose records disagree gets a gap.
    """
    kept, disputed = {}, []
    for name, values in columns.items():
        records = np.flatnonzero((edge >= 0) & ~is_gap(values))
        chosen = np.full(size, -1)
        chosen[edge[records]] = records
        differing = records[values[records] != values[chosen[edge[records]]]]
        chosen[edge[differing]] = -1
        disputed += [name] if len(differing) else []
        kept[name] = picked(values, chosen)
    return kept, disputed


def free_name(name: str, taken: Collection[str]) -> str:
    """The name itself, or else the first of ``name_1``, ``name_2``, ... that is not taken."""
    return next(other for other in chain([name], (f"{name}_{n}" for n in count(1))) if other not in taken)


def avoiding(columns: Attributes, reserved: Iterable[str]) -> tuple[Attributes, dict[str, str]]:
    """The attributes, with other names in place of the reserved ones, and each new name by the old."""
    taken = {*columns, *reserved}
    changes = {name: free_name(name, taken) for name in reserved if name in columns}
    return {changes.get(name, name): values for name, values in columns.items()}, changes


def without_labels(columns: Attributes, labels: Iterable[object]) -> Attributes:
    """Leave out a ``name`` or ``label`` that only repeats the labels."""
    repeats = [name for name in columns if name.lower() in ("name", "label")]
    texts = list(map(str, labels)) if repeats else []
    return {
        name: values
        for name, values in columns.items()
        if name not in repeats or list(map(str, values.tolist())) != texts
    }


def as_weights(values: Any) -> Floats:
    """Weights as doubles. A missing one is NaN, which is refused later with the edge's name."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return (numbers(values) if values.dtype.kind == "f" else values).astype(np.float64, copy=False)
    if set(map(type, values)) == {float}:
        return np.array(values, np.float64)
    return np.fromiter(map(_number, values), np.float64, len(values))


def _number(value: Any) -> float:
    try:
        if isinstance(value, np.complexfloating | np.datetime64):
            raise TypeError
        return math.nan if value is None else float(str(value) if isinstance(value, np.floating) else value)
    except OverflowError:
        return math.inf
    except (TypeError, ValueError):
        raise InputError(f"the weight {quoted(value)} is not a number") from None
