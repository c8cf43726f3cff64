"""Weights from Python's values."""

import math
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._text import quoted
from ..core._types import Floats
from ._attributes import numbers


def as_weights(values: Any) -> Floats:
    """Weights as doubles. A missing one is NaN, which is refused later with the edge's name."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        return (numbers(values) if values.dtype.kind == "f" else values).astype(np.float64)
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
