"""Weights from text."""

import re

import numpy as np

from ..core._errors import InputError
from ..core._types import Floats
from ._cells import Cells

_NUMBER = re.compile(r"[-+]?((\d+\.?|\d*[.,]\d+)(e[-+]?\d+)?|inf(inity)?)", re.IGNORECASE | re.ASCII)
_ABSENT = re.compile(r"|[-?.]+|n/?a|nan|null|none|<na>|#.*[!?]|#n/a", re.IGNORECASE)
_THOUSANDS = re.compile(rb"[1-9]\d{0,2},\d{3}")


def is_number(text: str) -> bool:
    return len(text) < 400 and _NUMBER.fullmatch(text) is not None


def is_absent(text: str) -> bool:
    """Whether this is one of the ways to write "no value"."""
    return _ABSENT.fullmatch(text) is not None


def value(text: str) -> float:
    """A number, for a guess. Anything else is 0."""
    return float(text.replace(",", ".")) if is_number(text) else 0.0


def check_weights(weights: Floats, cells: Cells) -> Floats:
    valid = (weights >= 0) & (weights < np.inf)
    if not valid.all():
        at = valid.argmin()
        fault = "not a number" if np.isnan(weights[at]) else "negative" if weights[at] < 0 else "infinite"
        raise cells.fault(at, f"the weight {{}} is {fault}; --unweighted ignores the weights")
    return weights


class Numbers:
    """Reads one file's numbers, which may have decimal points or decimal commas but not both."""

    def __init__(self, *, commas_are_decimal: bool = False) -> None:
        self._decimal = commas_are_decimal
        self._point = False
        self._comma: InputError | None = None  # raised in the end, unless the commas prove decimal

    def weights(self, cells: Cells) -> Floats:
        return check_weights(self.parse(cells), cells)

    def parse(self, cells: Cells) -> Floats:
        whole = cells.integers()
        if whole is not None:
            return whole.astype(np.float64)
        texts = cells.texts()
        joined = b" ".join(texts)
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
        fault = "the weight {} is not a number" if texts[at] else "the weight is missing"
        raise cells.fault(at, f"{fault}; --unweighted ignores the weights")

    def finish(self, notes: list[str]) -> None:
        if self._comma is not None:
            if self._point or not self._decimal:
                raise self._comma
            notes.append("decimal commas")
