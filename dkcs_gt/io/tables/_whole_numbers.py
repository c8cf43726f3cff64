"""The compiled loop over rows of plain numbers. It stands apart, so that reading a small file imports no numba."""

from typing import Any

import numpy as np

from ...core._jit import kernel

_MAX_DIGITS = 9
_NEWLINE, _ZERO = b"\n0"


@kernel
def whole_numbers(text: Any, one: int, other: int, width: int) -> Any:
    """The cells in order, or none unless each is digits with no leading 0, and then one separator or a newline."""
    values = np.empty(len(text) // 2, np.int32)
    count = column = digits = value = 0
    for byte in text:
        digit = int(byte) - _ZERO
        if 0 <= digit <= 9:
            if digits == _MAX_DIGITS or (digits == 1 and value == 0):
                return values[:0]
            value, digits = 10 * value + digit, digits + 1
            continue
        column += 1
        if digits == 0 or not (byte == _NEWLINE if column == width else byte == one or byte == other):  # noqa: SIM109
            return values[:0]
        values[count] = value
        count, digits, value = count + 1, 0, 0
        column = 0 if column == width else column
    return values[: 0 if column or digits else count]
