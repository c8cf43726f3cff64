"""The weight of a table in which no column is named like one. The guess is weak, so it comes with its doubts."""

from collections.abc import Sequence

import numpy as np

from ...core._text import quoted
from ...core._types import Floats
from .._listing import Listing, Request
from .._vocabulary import is_code, is_measure, is_significance, listed, weight_rank
from ._numbers import are_times, is_absent, is_number, value

_VARIED = 5  # distinct values, before their order or their range is more than chance
_LOOKED_AT = 10_000  # rows, spread over the file
_COLUMNS = 300  # among which another weight is looked for
_YEARS = (1800, 2100)
_SIGNIFICANT = 0.05
_DAY = 86_400  # seconds


def cells_at(rows: Sequence[Sequence[str]], at: int) -> list[str]:
    return [row[at] if at < len(row) else "" for row in rows]


def title(at: int, names: Sequence[str]) -> str:
    return f"column {quoted(names[at])}" if at < len(names) and names[at] else f"column {at + 1}"


def _name(at: int, names: Sequence[str]) -> str:
    """pandas calls a column without a name by its number."""
    return names[at] if at < len(names) and not names[at].isdigit() else ""


def _called(at: int, names: Sequence[str]) -> str | int:
    return names[at] if at < len(names) and names[at] else at + 1


def _are_flags(cells: list[str]) -> bool:
    return all(is_number(cell) and value(cell) in (0, 1) for cell in cells)


def _is_p_value(name: str, cells: list[str]) -> bool:
    """Signed numbers under a name such as ``p.corr`` are partial correlations."""
    return is_significance(name) and not -1 <= min(map(value, cells), default=0) < 0


def _others(at: int, names: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str | int]:
    """The names or numbers of the later columns that could be the weight, the likeliest first."""
    later = range(at + 1, min(max(map(len, rows), default=0), _COLUMNS))
    found = [
        _called(other, names)
        for other, name, cells in ((other, _name(other, names), cells_at(rows, other)) for other in later)
        if all(map(is_number, cells))
        and not (_are_flags(cells) or is_code(name) or _is_p_value(name, cells) or (not name and are_times(cells)))
    ]
    return sorted(found, key=lambda name: not is_measure(name))


def _uses(others: list[str | int], request: Request) -> str:
    return "".join(f", {request.flag('weight', other)} uses another" for other in others[:3])


def is_weight(at: int, names: Sequence[str], rows: Sequence[Sequence[str]], request: Request) -> bool:
    """Whether the column after the ends may be the weight, by its name and its first cells."""
    cells, name, column = [cell for cell in cells_at(rows, at) if cell], _name(at, names), title(at, names)
    numbers, others = sum(map(is_number, cells)), _others(at, names, rows)
    use = f" ({request.flag('weight', _called(at, names))} uses it)" * (numbers == len(cells))
    if numbers and _is_p_value(name, cells):
        request.doubts.append(
            f"{column} is not the weight, since its strongest edges are its smallest{use * is_measure(name)}; "
            f"{request.unweighted} says that there is none{_uses(others, request)}"
        )
        return False
    if not cells:
        reason = None
    elif are_times([cell for cell in cells if not is_absent(cell)] or cells):
        reason = "looks like a time"
    elif numbers and is_code(name) and weight_rank(name) is None:
        reason = "is not named like a weight"
    elif numbers > len(cells) / 2 or (not name and (numbers or all(map(is_absent, cells)))):
        if not is_measure(name) and not request.if_guessed:
            request.if_guessed = f"if {column} is not a weight, {request.unweighted} ignores it"
        return True
    else:
        reason = "is not numeric"
    request.notes += [f"{column} {reason}, and is ignored{use}"] if reason else []
    request.doubt_unweighted(list(filter(is_measure, others)))
    if others and not is_measure(others[0]):
        request.notes.append(
            f"no column is named like a weight ({request.flag('weight')} picks among {listed(others, 5)})"
        )
    return False


def review(listing: Listing, at: int, names: Sequence[str], rows: Sequence[Sequence[str]], request: Request) -> None:
    """With all of a guessed column read, take it back if it holds flags, and warn if it may be something else."""
    weights, column, name, others = listing.weight, title(at, names), _name(at, names), _others(at, names, rows)
    use, size = request.flag("weight", _called(at, names)), len(listing.labels)
    assert weights is not None
    flags = ((weights == 0) | (weights == 1)).all()
    if flags and not weights.all():
        every_pair = size > 3 and 2 * len(weights) >= size * (size - 1) and weights.any()  # a matrix, as a list
        several = _are_flags(cells_at(rows, at + 1))
        if several or ((name or not weights.any()) and not every_pair):
            listing.weight = None
        if others or not (several or every_pair):
            now = "every row is an edge" if listing.weight is None else "the rows with 0 are dropped"
            advice = f"{request.unweighted} keeps every row" + f", {use} keeps those with 1" * bool(weights.any())
            request.doubts.append(f"{column} holds only 0 and 1, and {now}; {advice}{_uses(others, request)}")
    ignored = listing.weight is None
    request.notes.append(f"{column} holds only 0 and 1, and is ignored" if ignored else f"weights from {column}")
    if flags:
        return
    request.if_guessed = request.if_guessed or f"if {column} is not a weight, {request.unweighted} ignores it"
    if is_measure(name):
        doubt = any(map(is_measure, others)) and "is not the only measure"
    else:
        doubt = lookalike(weights, size) or (name and "is not named like a weight")
    if doubt:
        advice = f"{use} confirms it{_uses(others, request)}, and {request.unweighted} ignores it"
        request.doubts.append(f"{column} is taken as the weight, although it {doubt}; {advice}")


def lookalike(weights: Floats, size: int) -> str | None:
    """What else numbers like these often are. ``size`` counts the vertices."""
    steps = np.diff(weights)
    if (steps >= 0).all() and np.count_nonzero(steps) >= _VARIED - 1:
        return "only rises, as a time would"
    some = np.unique(weights[:: len(weights) // _LOOKED_AT + 1])
    if len(weights) >= 2 * _VARIED and not (some % 1).any():
        if len(some) == 1 and some[0] >= _YEARS[0]:
            return "never varies, as a year or a species' code would"
        counted_from_0 = 2 < len(some) == some[-1] + 1 and not some[0]
        if counted_from_0 and 2 * len(weights) < size * (size - 1):
            return "looks like kinds numbered from 0, and a row with 0 is no edge"
    if len(some) < _VARIED:
        return None
    least, middle, most = some[0], some[len(some) // 2], some[-1]
    if not (some % 1).any():
        if _YEARS[0] <= least and most <= _YEARS[1]:
            return "looks like years"
        if middle > _DAY and most < 4 * middle:  # large amounts have a long tail, and times have none
            return "is spread as seconds since a start would be"
    cut_off = _SIGNIFICANT * 0.9 < most <= _SIGNIFICANT
    return "looks like p-values" if least >= 0 and (cut_off or (most <= 1 and least < 1e-6 and middle < 0.01)) else None
