"""The usual large file, whose rows are whole numbers and nothing else, is read by one compiled loop."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from ...core._jit import kernel

_HEAD_BYTES = 1 << 20  # these take the general way, so that a small file compiles nothing
_MAX_DIGITS = 9
_TAB, _NEWLINE, _SPACE, _ZERO = b"\t\n 0"


def other_chunks(
    chunks: Iterable[tuple[int, bytes]],
    separator: bytes | None,
    first_line: int,
    width: int,
    take: Callable[[Any], bool],
) -> Iterator[tuple[int, bytes]]:
    """Offer ``take`` each run of lines that is only rows of ``width`` plain numbers, and yield the other runs.

    ``first_line`` is the first row of data. After a quote nothing is offered, since a cell may be open.
    """
    separators = (separator[0],) * 2 if separator else (_SPACE, _TAB)
    done, quoted = 0, False
    for line, chunk in chunks:
        if done >= _HEAD_BYTES and line > first_line and not quoted:
            values = _whole_numbers(np.frombuffer(chunk, np.uint8), *separators, width)
            if len(values) and take(values.reshape(-1, width)):
                continue
        done += len(chunk)
        quoted = quoted or b'"' in chunk
        yield line, chunk


@kernel
def _whole_numbers(text: Any, one: int, other: int, width: int) -> Any:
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
