"""Cells of a CSV or TSV file, written so that a spreadsheet shows them as they are."""

import math
import re
from numbers import Integral, Real

import numpy as np

from ..core._text import number

# A spreadsheet runs a cell that starts like this, unless it is a plain number. An apostrophe disarms it.
_FORMULA = re.compile(r"'*(?![+-]\d+(\.\d+)?\Z)\s*[=+\-@\t]")
_NEEDS_QUOTES = re.compile(r'[\s",;#%{\[*\ufeff]')


def disarmed(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def as_typed(text: str) -> str:
    """The text that ``disarmed`` was given."""
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


def wrapped(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def cell(value: object) -> str:
    """``None`` and NaN are empty.

    >>> [cell(value) for value in ("=1+1", "a,b", -1e-7, 2.0, True, None)]
    ["'=1+1", '"a,b"', '-1e-07', '2', 'True', '']
    """
    if value is None or isinstance(value, bool | np.bool_ | Integral):
        return "" if value is None else str(value)
    if isinstance(value, Real):
        text = "" if math.isnan(value) else number(float(value))
        return disarmed(text) if math.isinf(value) else text
    return wrapped(disarmed(str(value)))
