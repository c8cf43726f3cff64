"""The weight of a table in which no column is named like one. The guess is weak, so it comes with its doubts."""

from collections.abc import Sequence

import numpy as np

from ...core._text import quoted
from ...core._types import Floats
from .._listing import Listing, Request, flag
from .._vocabulary import is_code, is_measure, is_significance, listed, weight_rank
from ._numbers import are_times, is_absent, is_number, value

_VARIED = 5  # distinct values, before their order or their range is more than chance
_LOOKED_AT = 10_000  # rows, spread over the file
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


def _use(at: int, names: Sequence[str]) -> str:
    return flag("weight", names[at] if at < len(names) and names[at] else at + 1)


def _unless_weight(at: int, names: Sequence[str]) -> str:
    return f"if {title(at, names)} is not a weight, --unweighted ignores it"


def _are_flags(cells: list[str]) -> bool:
    return all(is_number(cell) and value(cell) in (0, 1) for cell in cells)


def _others(at: int, names: Sequence[str], rows: Sequence[Sequence[str]]) -> list[int]:
    """The later named columns that could be the weight, the likeliest first."""
    later = {other: cells_at(rows, other) for other in range(at + 1, len(names)) if _name(other, names)}
    return [
        other
        for other, cells in sorted(later.items(), key=lambda item: not is_measure(names[item[0]]))
        if all(map(is_number, cells))
        and not (_are_flags(cells) or is_code(names[other]) or is_significance(names[other]))
    ]


def is_weight(at: int, names: Sequence[str], rows: Sequence[Sequence[str]], request: Request) -> bool:
    """Whether the column after the ends may be the weight, by its name and its first cells."""
    cells, name = [cell for cell in cells_at(rows, at) if cell], _name(at, names)
    numbers, others = sum(map(is_number, cells)), _others(at, names, rows)
    ignored, use = f"{title(at, names)} {{}}, and is ignored", f" ({_use(at, names)} uses it)" * (numbers == len(cells))
    if cells and is_significance(name) and numbers:
        choices = [f"{_use(other, names)} uses {title(other, names)}" for other in others[:3]]
        advice = ", and ".join([*choices, "--unweighted says that there is none"])
        request.doubts.append(
            f"{title(at, names)} is not the weight, since its strongest edges are its smallest; {advice}"
        )
        return False
    if not cells:
        reason = None
    elif are_times([cell for cell in cells if not is_absent(cell)] or cells):
        reason = "looks like a time"
    elif numbers and is_code(name) and weight_rank(name) is None:
        reason = "is not named like a weight"
    elif numbers > len(cells) / 2 or (not name and (numbers or all(map(is_absent, cells)))):
        if not is_measure(name):
            request.if_guessed = request.if_guessed or _unless_weight(at, names)
        return True
    else:
        reason = "is not numeric"
    request.notes += [ignored.replace("{}", reason) + use] if reason else []
    if measures := [other for other in others if is_measure(names[other])][:3]:
        choices = [f"{_use(other, names)} uses {title(other, names)}" for other in measures]
        request.doubts.append(f"the graph is read as unweighted; {', '.join(choices)}, and --unweighted confirms it")
    elif others:
        among = listed([names[other] for other in others], 5)
        request.notes.append(f"no column is named like a weight (--weight picks among {among})")
    return False


def review(listing: Listing, at: int, names: Sequence[str], rows: Sequence[Sequence[str]], request: Request) -> None:
    """With all of a guessed column read, take it back if it holds flags, and warn if it may be something else."""
    weights, column, use = listing.weight, title(at, names), _use(at, names)
    others = _others(at, names, rows)[:3]
    assert weights is not None
    if (weights == 1).all():
        return
    if ((weights == 0) | (weights == 1)).all():
        size = len(listing.labels)
        every_pair = size > 3 and 2 * len(weights) >= size * (size - 1)  # a matrix, written as a list
        several = _are_flags(cells_at(rows, at + 1))
        if several or ((_name(at, names) or not weights.any()) and not every_pair):
            listing.weight = None
            request.notes.remove(f"weights from {column}")
            request.notes.append(f"{column} holds only 0 and 1, and is ignored")
        if not several and not every_pair:
            now = "every row is an edge" if listing.weight is None else "the rows with 0 are dropped"
            advice = "--unweighted keeps every row" + f", and {use} keeps those with 1" * bool(weights.any())
            advice += "".join(f"; {_use(other, names)} takes the weights from another column" for other in others)
            request.doubts.append(f"{column} holds only 0 and 1, and {now}; {advice}")
        return
    request.if_guessed = request.if_guessed or _unless_weight(at, names)
    if is_measure(_name(at, names)):
        doubt = any(is_measure(names[other]) for other in others) and "is not the only measure"
    else:
        doubt = lookalike(weights, len(listing.labels)) or (_name(at, names) and "is not named like a weight")
    if not doubt:
        return
    choices = "".join(f", {_use(other, names)} uses another" for other in others)
    advice = f"{use} confirms it{choices}, and --unweighted ignores it"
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
