"""Which of a table's columns hold the ends and the weight."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ...core._errors import InputError
from ...core._text import quoted
from .._listing import Request
from .._vocabulary import GUESS, choose_ends, choose_weight, find, is_code, listed, weight_rank
from ._dialect import Sample
from ._header import Header
from ._numbers import are_row_numbers, are_times, is_absent, is_number

_MANY = 20  # rows, before a likeness between two columns of numbers is more than chance


@dataclass(frozen=True)
class Columns:
    """Positions from 0."""

    source: int
    target: int
    weight: int | None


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
    given = [_position(column, names, width) for column in request.columns or ()]
    weight = None
    if request.weight not in (GUESS, None):
        by_number = str(request.weight).isdecimal() and find(names, str(request.weight)) is None
        weight = _position(request.weight, names, width) if by_number else choose_weight(names, request.weight)
    if given:
        source, target = given[:2]
    elif names:
        source, target = choose_ends(names, weight, lambda at: _distinct(_cells(rows, at)))
    else:
        source, target = _unnamed_ends(rows) if width > 2 else (0, 1)
    if request.weight == GUESS:
        others = [name if at not in (source, target) else "" for at, name in enumerate(names)]
        weight = given[2] if len(given) == 3 else choose_weight(others, GUESS)
        if weight is not None and len(given) < 3 and _is_unusable(names[weight], _cells(rows, weight)):
            if given or weight != max(source, target) + 1:  # the column after the ends gets its note below
                request.notes.append(f"{_title(weight, names)} is not numeric, and is ignored")
            weight = None
        if weight is None and not given:
            weight = _third(max(source, target) + 1, sample, header, request.notes)
            _note_unused(weight, max(source, target) + 2, names, rows, request.notes)
    if len({source, target, weight}) < 3:
        raise InputError("the two ends and the weight must be different columns")
    if {source, target} != {0, 1}:
        request.notes.append(f"ends from {_title(source, names)} and {_title(target, names)}")
    if weight is not None:
        request.notes.append(f"weights from {_title(weight, names)}")
    return Columns(source, target, weight)


def _is_unusable(name: str, cells: list[str]) -> bool:
    """A "score" or a "confidence" may be in words, or rare. Only a column named "weight" must be numbers."""
    return bool(weight_rank(name)) and 2 * sum(map(is_number, cells)) < len(cells)


def _unnamed_ends(rows: list[list[str]]) -> tuple[int, int]:
    """The first two of three or more columns, unless the first holds row numbers, times or layers."""
    first, second, third = (_cells(rows, at) for at in range(3))
    if are_times(first) and not are_times(second):
        raise InputError("column 1 looks like a time; name the two ends with --columns, such as 2,3")
    counting = len(rows) > 2 and are_row_numbers(first)
    leading, left, right = set(first), set(second), set(third)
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
    if suspect:
        raise InputError(
            "column 1 may hold row numbers, times or layers; "
            "name the two ends and any weight with --columns, such as 2,3 or 1,2,3"
        )
    return 0, 1


def _position(column: str | int | None, names: list[str], width: int) -> int:
    text = str(column)
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= width:
        return int(text) - 1
    found = find(names, text) if isinstance(column, str) else None
    if found is None:
        known = f", or named {listed(names)}" if names else ""
        raise InputError(f"there is no column {quoted(column)}; they are numbered from 1 to {width}{known}")
    return found


def _third(at: int, sample: Sample, header: Header, notes: list[str]) -> int | None:
    """The column after the ends is the weight, unless its name or its values say otherwise."""
    names, rows, line = header.names, sample.rows[header.data :], sample.lines[header.data]
    cells = [cell for cell in _cells(rows, at) if cell]
    if not cells:
        return None
    name = names[at] if at < len(names) else ""
    numbers = sum(map(is_number, cells))
    if are_times([cell for cell in cells if not is_absent(cell)] or cells):
        reason = "looks like a time"
    elif is_code(name) and weight_rank(name) is None:
        reason = "is not named like a weight"
    elif numbers > len(cells) / 2 or (not name and (numbers or all(map(is_absent, cells)))):
        return at
    elif name or (sample.dialect.separator is not None and not _distinct(cells)):
        reason = "is not numeric"
    elif len(cells) < len(rows) / 2:
        return None  # the few rows that have it are refused for their width
    else:
        # It may be a bad weight, or the second word of a label.
        raise InputError(
            f"line {line}: column {at + 1} holds {quoted(cells[0])}, which is not a number; "
            "--unweighted ignores it, and --columns picks the ends and the weight"
        )
    flag = f" (--weight {at + 1} uses it)" if numbers == len(cells) else ""
    notes.append(f"{_title(at, names)} {reason}, and is ignored{flag}")
    return None


def _note_unused(weight: int | None, first: int, names: list[str], rows: list[list[str]], notes: list[str]) -> None:
    """Where nothing is taken as the weight, say which named columns could be."""
    later = range(first, len(names) if weight is None else 0)
    numeric = [names[at] for at in later if not is_code(names[at]) and all(map(is_number, _cells(rows, at)))]
    if numeric:
        notes.append(f"no column is named like a weight (--weight picks among {listed(numeric, 5)})")


def _cells(rows: list[list[str]], at: int) -> list[str]:
    return [row[at] if at < len(row) else "" for row in rows]


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _title(at: int, names: list[str]) -> str:
    return f"column {quoted(names[at])}" if at < len(names) and names[at] else f"column {at + 1}"
