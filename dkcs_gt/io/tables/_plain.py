"""The usual large file, whose rows are whole numbers and nothing else, is read by one compiled loop."""

import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

# So many bytes take the general way first, since loading the loop must pay for itself. Importing numba costs more.
_HEAD_BYTES, _HEAD_BYTES_WITHOUT_NUMBA = 1 << 20, 1 << 25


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
    separators = (separator[0],) * 2 if separator else (ord(" "), ord("\t"))
    head = _HEAD_BYTES if "numba" in sys.modules else _HEAD_BYTES_WITHOUT_NUMBA
    done, quoted = 0, False
    for line, chunk in chunks:
        if done >= head and line > first_line and not quoted:
            from ._whole_numbers import whole_numbers

            values = whole_numbers(np.frombuffer(chunk, np.uint8), *separators, width)
            if len(values) and take(values.reshape(-1, width)):
                continue
        done += len(chunk)
        quoted = quoted or b'"' in chunk
        yield line, chunk
