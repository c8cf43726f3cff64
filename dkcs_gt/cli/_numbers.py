"""Numbers as they are typed after a flag, and as a summary shows them."""

import argparse
import math
from decimal import Decimal, InvalidOperation

from ..core._text import quoted, rounded


def as_decimal(text: str) -> Decimal:
    """Not a float, so that the threshold is the number that was typed."""
    try:
        if not (value := Decimal(text)).is_nan():
            return value
    except InvalidOperation:
        pass
    raise argparse.ArgumentTypeError(f"{quoted(text)} is not a number")


def as_float(text: str) -> float:
    return float(as_decimal(text))


def bound_text(bound: float, density: float) -> str:
    """With more digits where it would otherwise look equal to the density."""
    return f"{bound:.8g}" if bound != density and rounded(bound) == rounded(density) else rounded(bound)


def gap_text(share: float | None) -> str:
    if share == math.inf:
        return "infinite"
    return "under 0.01%" if share and 0 < share < 1e-4 else f"{max(share or 0, 0):.2%}"
