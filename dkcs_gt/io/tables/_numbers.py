"""Weights from text."""

import math
import re
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._text import quoted
from ...core._types import Floats
from .._listing import Request
from ..sources._text import spell
from ._cells import Cells

_NUMBER = re.compile(r"[-+\u2212]?((\d+\.?|\d*[.,]\d+)(e[-+]?\d+)?|inf(inity)?)", re.IGNORECASE | re.ASCII)
_ABSENT = re.compile(r"|[-?.\u2013\u2014]+|n/?a|nan|\\n|null|none|<na>|#.*[!?]|#n/a", re.IGNORECASE)
_THOUSANDS = re.compile(rb"[1-9]\d{0,2},\d{3}")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}|\d\d?:\d\d")
_DAY = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{6})?")
_MINUS = "\u2212"  # as typeset, in a table that was copied from a paper
_UNIX_TIMES = (3e8, 2.2e9)  # 1979 to 2039, in seconds


def is_number(text: str) -> bool:
    return len(text) < 400 and _NUMBER.fullmatch(text) is not None


def is_absent(text: str) -> bool:
    """Whether this is one of the ways to write "no value"."""
    return _ABSENT.fullmatch(text) is not None


def value(text: str) -> float:
    """A number, for a guess. Anything else is 0."""
    return float(text.replace(",", ".").replace(_MINUS, "-")) if is_number(text) else 0.0


def are_times(cells: list[str]) -> bool:
    """Dates, or Unix times in seconds or a thousandth, millionth or billionth of one."""
    if all(_DATE.match(cell) or _DAY.fullmatch(cell) for cell in cells):
        return True
    values = list(map(value, cells))
    return any(
        all(_UNIX_TIMES[0] * unit <= time <= _UNIX_TIMES[1] * unit for time in values)
        and any(time % (1e6 * unit) for time in values)  # round numbers are weights on a large scale
        for unit in (1, 1e3, 1e6, 1e9)
    )


def are_row_numbers(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(all(cell == str(at) for at, cell in enumerate(cells, first)) for first in (0, 1))


def column_values(cells: list[str]) -> list[Any]:
    """A column of a node table as truth values or numbers, with ``None`` for gaps, or else as text.

    >>> column_values(["1", "NA"]), column_values(["0,5", "2"]), column_values(["007", "7"])
    ([1, None], [0.5, 2], ['007', '7'])
    """
    filled = {cell for cell in cells if not is_absent(cell)}
    if filled and all(cell.lower() in ("true", "false") for cell in filled):
        return [cell.lower() == "true" if cell in filled else None for cell in cells]
    commas = [cell.lstrip("+-").encode() for cell in filled if "," in cell]
    unclear = commas and (all(map(_THOUSANDS.fullmatch, commas)) or any("." in cell for cell in filled))
    if not filled or unclear or not all(is_number(cell) and not re.match(r"0\d", cell) for cell in filled):
        return cells
    return [None if cell not in filled else int(cell) if cell.lstrip("+-").isdigit() else value(cell) for cell in cells]


def weight_fault(weight: float, text: str, request: Request, advice: str | None = None) -> str | None:
    """What is wrong with the weight that was read from this text, and what to do about it."""
    if not math.isfinite(weight):
        fault = (
            f"{quoted(text)} is {'infinite' if math.isinf(weight) else 'not a number'}"
            if text.strip()
            else "is missing"
        )
        advice = f"; {request.if_guessed or '--unweighted ignores the weights'}" if advice is None else advice
        return f"the weight {fault}{advice}"
    if weight < 0 and not request.signed:
        return f"the weight {quoted(text)} is negative; {request.negative_advice}{request.otherwise}"
    return None


class Numbers:
    """Reads one file's numbers, which may have decimal points or decimal commas but not both."""

    def __init__(self, request: Request, *, commas_are_decimal: bool = False) -> None:
        self._request = request
        self._decimal = commas_are_decimal
        self._point = False
        self._comma: InputError | None = None  # raised in the end, unless the commas prove decimal

    def weights(self, cells: Cells) -> Floats:
        return self.check(self.parse(cells), cells)

    def check(self, weights: Floats, cells: Cells, advice: str | None = None) -> Floats:
        valid = np.isfinite(weights) & (self._request.signed or weights >= 0)
        if not valid.all():
            raise self.fault(cells, valid.argmin(), weights[valid.argmin()], advice)
        return weights

    def fault(self, cells: Cells, at: Any, weight: float, advice: str | None) -> InputError:
        fault = weight_fault(weight, spell(cells[at : at + 1].texts()[0]), self._request, advice)
        return InputError(f"line {cells.line[at]}: {fault}")

    def parse(self, cells: Cells, advice: str | None = None) -> Floats:
        whole = cells.integers()
        if whole is not None:
            return whole.astype(np.float64)
        texts = cells.texts()
        joined = b" ".join(texts)
        if not joined.isascii():
            texts = [text.replace(_MINUS.encode(), b"-") for text in texts]
        self._point |= b"." in joined
        if b"," in joined:
            if self._comma is None:
                at = next(at for at, text in enumerate(texts) if b"," in text)
                self._comma = cells.fault(
                    at, "the comma in {} may mark decimals or thousands; save the weights as plain numbers"
                )
            self._decimal = self._decimal or any(b"," in text and not _THOUSANDS.fullmatch(text) for text in texts)
            texts = [text.replace(b",", b".") for text in texts]
        try:
            if b"_" not in joined:  # Python alone reads 1_000 as a number
                return np.fromiter(map(float, texts), np.float64, len(texts))
        except ValueError:
            pass
        at = next(at for at, text in enumerate(texts) if not is_number(text.decode("latin-1").strip(" ")))
        raise self.fault(cells, at, math.nan, advice)

    def finish(self, notes: list[str]) -> None:
        if self._comma is not None:
            if self._point or not self._decimal:
                raise self._comma
            notes.append("decimal commas")
