"""Rows and cells of text, as offsets into its bytes, so that no Python loop runs over them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._text import quoted
from ...core._types import Integers
from ..sources._text import spell

PADDING = b"\n" * 24  # before the text, so that the three words that end at any cell can be loaded
_MAX_DIGITS = 18
# The high bytes of a little-endian word: the last characters of the text that it holds.
_LAST = np.array([(1 << 64) - (1 << 64 - 8 * count) for count in range(9)], np.uint64)
_SHORTEST = np.array([0, 0, *(10**power for power in range(1, _MAX_DIGITS))], np.int64)


def _each_byte(value: int) -> np.uint64:
    return np.uint64(value * 0x0101010101010101)


@dataclass(frozen=True)
class Cells:
    """Cell ``i`` is ``data[start[i]:end[i]]``, on line ``line[i]``."""

    data: bytes
    start: Integers
    end: Integers
    line: Integers

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, which: Any) -> Cells:
        return Cells(self.data, self.start[which], self.end[which], self.line[which])

    def texts(self) -> list[bytes]:
        length = self.end - self.start
        width = int(length.max(initial=0))
        if not 0 < width <= len(PADDING) * 2 or b"\0" in self.data:
            return list(map(self.data.__getitem__, map(slice, self.start.tolist(), self.end.tolist())))
        # NumPy makes bytes objects three times as fast, from cells padded with NUL to one width.
        windows: Any = np.ndarray(len(self.data) + 1, f"S{width}", self.data + bytes(width), strides=(1,))
        padded = windows[self.start]
        padded.view(np.uint8).reshape(-1, width)[...] *= np.arange(width) < length[:, None]
        return padded.tolist()

    def among(self, texts: Iterable[str]) -> Any:
        """Which cells are one of these."""
        wanted = {text.encode("utf-8", "surrogateescape") for text in texts}
        return np.fromiter(map(wanted.__contains__, self.texts()), np.bool_, len(self))

    def initials(self) -> Any:
        """The first byte of each cell."""
        return np.frombuffer(self.data, np.uint8)[self.start]

    def integers(self, *, as_typed: bool = False) -> Integers | None:
        """The values, if every cell is only digits. With ``as_typed``, ``007`` does not count as a number."""
        length = self.end - self.start
        if len(length) and not (length.min() > 0 and length.max() <= _MAX_DIGITS):
            return None
        words: Any = np.ndarray(len(self.data) - 7, "<u8", self.data, strides=(1,))
        values = np.zeros(len(length), np.int64)
        for done in range(0, int(length.max(initial=0)), 8):
            # Eight characters at once: check that each is a digit, then add up pairs, fours and eights.
            digits = words[self.end - (done + 8)]
            digits ^= _each_byte(ord("0"))
            digits &= _LAST.take(length - done, mode="clip")
            if np.bitwise_or.reduce(digits + _each_byte(0x76) | digits) & _each_byte(0x80):
                return None
            for bits, mask in ((8, 0x00FF00FF00FF00FF), (16, 0x0000FFFF0000FFFF), (32, 0xFFFFFFFF)):
                digits *= np.uint64((10 ** (bits // 8) << bits) + 1)
                digits >>= np.uint64(bits)
                digits &= np.uint64(mask)
            values += digits.view(np.int64) * 10**done
        return None if as_typed and (values < _SHORTEST[length]).any() else values

    def counts(self, what: str) -> Integers:
        """The values of cells that must be whole numbers."""
        values = self.integers()
        if values is None:
            texts = enumerate(self.texts())
            at = next(at for at, text in texts if not text.isdigit() or len(text) > _MAX_DIGITS)
            raise self.fault(
                at, f"expected {what}, not {{}}" if self.end[at] > self.start[at] else f"{what} is missing"
            )
        return values

    def vertices(self, size: int, first: int = 1) -> Integers:
        """Positions from 0, for cells that must number vertices from ``first``."""
        values = self.counts("a vertex number") - first
        outside = (values < 0) | (values >= size)
        if outside.any():
            raise self.fault(outside.argmax(), f"vertex {{}} is not between {first} and {first + size - 1}")
        return values

    def fault(self, at: Any, message: str) -> InputError:
        """An error that names a cell's line. ``{}`` in the message stands for the cell."""
        text = quoted(spell(self.data[self.start[at] : self.end[at]]))
        return InputError(f"line {self.line[at]}: {message.replace('{}', text)}")


@dataclass(frozen=True)
class Rows:
    """The rows that are neither blank nor comments. Row ``i`` begins at cell ``first[i]``.

    ``width`` counts a row's cells up to its last one that is not empty, and ``span`` counts them all.
    """

    data: bytes
    start: Integers
    end: Integers
    first: Integers
    width: Integers
    span: Integers
    line: Integers

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, which: Any) -> Rows:
        first, width, span, line = (part[which] for part in (self.first, self.width, self.span, self.line))
        return replace(self, first=first, width=width, span=span, line=line)

    def column(self, at: int) -> Cells:
        """One cell of each row. It is empty where the row is too short."""
        if self.width.min(initial=at + 1) > at:
            index = self.first + at
            return Cells(self.data, self.start[index], self.end[index], self.line)
        index = self.first + np.minimum(at, self.width - 1)
        end = self.end[index]
        return Cells(self.data, np.where(self.width > at, self.start[index], end), end, self.line)

    def pairs(self, one: int, other: int) -> Cells:
        """Two cells of each row, in turn."""
        if (one, other) == (0, 1) and len(self) and (self.width == 2).all() and (np.diff(self.first) == 2).all():
            cells = slice(self.first[0], self.first[-1] + 2)  # there are no others between them
            return Cells(self.data, self.start[cells], self.end[cells], self.line.repeat(2))
        left, right = self.column(one), self.column(other)
        start, end = np.empty((2, 2 * len(self)), np.int64)
        start[::2], start[1::2], end[::2], end[1::2] = left.start, right.start, left.end, right.end
        return Cells(self.data, start, end, self.line.repeat(2))

    def flat(self, skip: int = 0) -> tuple[Cells, Integers, Integers]:
        """Every cell after each row's first ``skip``, with its row and its position among them."""
        count = np.maximum(self.width - skip, 0)
        row = np.repeat(np.arange(len(self)), count)
        position = np.arange(len(row)) - (np.cumsum(count) - count)[row]
        index = self.first[row] + skip + position
        return Cells(self.data, self.start[index], self.end[index], self.line[row]), row, position

    def row(self, at: int) -> Cells:
        return self[at : at + 1].flat()[0]

    def words(self, at: int) -> list[str]:
        """A row's cells, for a guess or a message."""
        cells = slice(self.first[at], self.first[at] + self.width[at])
        bounds = zip(self.start[cells].tolist(), self.end[cells].tolist(), strict=True)
        return [spell(self.data[start:end]) for start, end in bounds]

    def fault(self, at: Any, message: str) -> InputError:
        """An error that names a row's line. ``{}`` in the message stands for the row."""
        text = quoted(" ".join(self.words(int(at))))
        return InputError(f"line {self.line[at]}: {message.replace('{}', text)}")

    def check(self, odd: Any, message: str) -> None:
        """Refuse the first of the rows that are ``odd``."""
        if odd.any():
            raise self.fault(odd.argmax(), message)

    def without(self, leading: Any) -> Rows:
        """The rows without their first ``leading`` cells, which must leave each row one."""
        return replace(self, first=self.first + leading, width=self.width - leading, span=self.span - leading)
