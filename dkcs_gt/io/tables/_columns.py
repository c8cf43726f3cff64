"""Which of a table's columns hold the ends and the weight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from numbers import Integral
from typing import Any

from ...core._errors import InputError
from ...core._text import quoted
from .._listing import Request
from .._vocabulary import (
    GUESS,
    choose_ends,
    choose_weight,
    find,
    is_measure,
    is_significance,
    listed,
    named_ends,
    weight_rank,
)
from ._dialect import Sample
from ._guess import cells_at, is_weight, title
from ._header import Header
from ._numbers import are_row_numbers, are_times, is_absent, is_number, value

_MANY = 20  # rows, before a likeness between two columns of numbers is more than chance
_FEW = 4  # pairs that never share an end, before that is more than chance
_TICK = 5  # the least step of a clock that is unlikely to be common to the gaps between ids


@dataclass(frozen=True)
class Columns:
    """Positions from 0."""

    source: int
    target: int
    weight: int | None
    guessed: bool  # whether only its place suggests the weight


def parse_columns(columns: Any) -> list[str | int] | None:
    """Two or three positions from 1, or names.

    >>> parse_columns("1, 2,score")
    ['1', '2', 'score']
    """
    if columns is None:
        return None
    parts = [part.strip() for part in columns.split(",")] if isinstance(columns, str) else columns
    if not isinstance(parts, Sequence) or len(parts) not in (2, 3) or "" in parts:
        raise InputError(
            f"--columns takes the two ends and, if wanted, the weight, such as 1,2,4; not {quoted(columns)}"
        )
    return [int(part) if isinstance(part, Integral) else str(part) for part in parts]


def choose_columns(sample: Sample, header: Header, request: Request) -> Columns:
    names, rows = header.names, sample.rows[header.data :]
    width = max(len(names), *map(len, rows))
    given = [column_position(column, names, width) for column in request.columns or ()]
    weight, guessed = None, False
    if request.weight not in (GUESS, None):
        by_number = str(request.weight).isdecimal() and find(names, str(request.weight)) is None
        weight = column_position(request.weight, names, width) if by_number else choose_weight(names, request.weight)
    if given:
        source, target = given[:2]
    elif names:
        source, target = choose_ends(names, weight, lambda at: _names_rows(rows, at))
    else:
        source, target = _unnamed_ends(rows) if width > 2 else (0, 1)
    if request.weight == GUESS:
        others = [name if at not in (source, target) else "" for at, name in enumerate(names)]
        weight = given[2] if len(given) == 3 else choose_weight(others, GUESS)
        if weight is not None and len(given) < 3 and _is_unusable(names[weight], cells_at(rows, weight)):
            if given or weight != max(source, target) + 1:  # the column after the ends gets its note below
                request.notes.append(f"{title(weight, names)} is not numeric, and is ignored")
            weight = None
        if weight is None and not given:
            third = max(source, target) + 1
            _check_third(third, sample, header)
            guessed = is_weight(third, names, rows, request)
            weight = third if guessed else None
    if not given and (source, target) == (0, 1) and not named_ends(names):
        _check_two_ends(rows, names, request)
    if len({source, target, weight}) < 3:
        raise InputError("the two ends and the weight must be different columns")
    if {source, target} != {0, 1}:
        request.notes.append(f"ends from {title(source, names)} and {title(target, names)}")
    if weight is not None:
        request.notes.append(f"weights from {title(weight, names)}")
    return Columns(source, target, weight, guessed)


def _names_rows(rows: list[list[str]], at: int) -> bool:
    """Whether a column may hold the rows' own names. Words that come again in the next column are vertices."""
    cells = cells_at(rows, at)
    return _distinct(cells) and (all(map(str.isdigit, cells)) or set(cells).isdisjoint(cells_at(rows, at + 1)))


def _is_unusable(name: str, cells: list[str]) -> bool:
    """A "score" or a "confidence" may be in words, or rare. Only a column named "weight" must be numbers."""
    return bool(weight_rank(name)) and 2 * sum(map(is_number, cells)) < len(cells)


def _unnamed_ends(rows: list[list[str]]) -> tuple[int, int]:
    """The first two of three or more columns, unless the first holds row numbers, times or layers."""
    first, second, third = (cells_at(rows, at) for at in range(3))
    if are_times(first) and not are_times(second):
        raise InputError("column 1 looks like a time; --columns 2,3 takes the ends from the next two")
    counting = len(rows) > 2 and are_row_numbers(first)
    leading, left, right = set(first), set(second), set(third)
    ticking = _are_ticks(first) and all(map(str.isdecimal, third))
    ticking = ticking and (not _are_ticks(sorted(second, key=value)) or len(left & right) > 2 * len(leading & left))
    if counting and not any(is_number(cell) or is_absent(cell) for cell in left | right):
        if left & right:
            return 1, 2
        suspect = len(right) > 2
    else:
        # Weights that happen to be labels too would now and then equal the label beside them.
        alike = len(right) >= _MANY / 2 and 3 * len(left & right) > max(len(left), len(right))
        alike = alike and len(rows) >= _MANY and not _distinct(second) and not any(map(str.__eq__, second, third))
        if counting:
            suspect = alike and len(set(zip(second, third, strict=True))) == len(rows) > len(left | right)
        else:
            apart = len(leading) == 1 or 4 * len(leading & (left | right)) < len(leading)
            suspect = alike and apart and len(set(zip(first, second, strict=True))) < len(rows)
    if suspect or ticking:
        raise InputError(
            "column 1 may hold row numbers, times or layers; "
            "--columns 2,3 passes over it, and --columns 1,2,3 reads two ends and a weight"
        )
    return 0, 1


def _are_ticks(cells: list[str]) -> bool:
    """Whether these numbers never fall, and rise by multiples of one step, as a sensor's clock does."""
    if not all(cell.isdecimal() and len(cell) < 19 for cell in cells):
        return False
    steps = [later - earlier for earlier, later in pairwise(map(int, cells)) if later != earlier]
    return len(steps) >= 3 and min(steps) > 0 and math.gcd(*steps) >= _TICK


def column_position(column: str | int | None, names: list[str], width: int) -> int:
    text = str(column)
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= width:
        return int(text) - 1
    found = find(names, text) if isinstance(column, str) else None
    if found is None:
        known = f", or named {listed(names)}" if names else ""
        raise InputError(f"there is no column {quoted(column)}; they are numbered from 1 to {width}{known}")
    return found


def _check_third(at: int, sample: Sample, header: Header) -> None:
    """A word after the ends, in a column with no name, may be a bad weight or the second word of a label."""
    rows = sample.rows[header.data :]
    cells = [cell for cell in cells_at(rows, at) if cell]
    if not cells or "".join(header.names[at : at + 1]) or len(cells) < len(rows) / 2:
        return  # where few rows have it, they are refused for their width
    if any(map(is_number, cells)) or all(map(is_absent, cells)) or are_times([c for c in cells if not is_absent(c)]):
        return
    if sample.dialect.separator is None or _distinct(cells):
        raise InputError(
            f"line {sample.lines[header.data]}: column {at + 1} holds {quoted(cells[0])}, which is not a number; "
            "--unweighted ignores it, and --columns picks the ends and the weight"
        )


def _check_two_ends(rows: list[list[str]], names: list[str], request: Request) -> None:
    """Two columns that always go together are more likely the id and the name of one vertex than an edge's ends."""

    def pairs(at: int) -> int:
        """How many pairs this column and the next make, or 0 unless they always go together."""
        one, other = cells_at(rows, at), cells_at(rows, at + 1)
        count = len(set(zip(one, other, strict=True)))
        return count if 1 < count == len(set(one)) == len(set(other)) and set(one).isdisjoint(other) else 0

    own, thirds = pairs(0), cells_at(rows, 2)
    if len(rows) < 3 or not own or not all(thirds):
        return
    numeric = [all(map(is_number, cells_at(rows, at))) for at in range(5)]
    doubt = "columns 1 and 2 look like the id and the name of one end"
    shared = own < len(rows) or not set(cells_at(rows, 0)).isdisjoint(thirds)
    if shared and pairs(2) and not all(numeric[:2]) and not all(numeric[2:4]):
        name = "".join(names[4:5])
        weight = ",5" * (numeric[4] and (not name or is_measure(name)) and not is_significance(name))
        one, other = (4, 3) if numeric[:2] != numeric[2:4] == numeric[1::-1] else (3, 4)
        raise InputError(f"{doubt}; take the ends with --columns 1,{one}{weight} or --columns 2,{other}{weight}")
    if _FEW <= own < len({tuple(row[:3]) for row in rows}) * 2 / 3 and not all(numeric[:2]):
        request.if_guessed = f"since {doubt}, take the ends with --columns 1,3 or --columns 2,3"
        otherwise = "--columns 1,2" + ",3" * numeric[2]
        request.doubts.append(f"{doubt}; if so, pass --columns 1,3 or --columns 2,3, and if not, {otherwise}")


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)
