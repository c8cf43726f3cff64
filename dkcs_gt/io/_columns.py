"""Which of a table's columns hold the ends and the weight."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ..core._errors import InputError
from ..core._text import quoted
from ._dialect import Sample
from ._header import Header
from ._listing import Request
from ._numbers import is_absent, is_number, value
from ._vocabulary import GUESS, choose_ends, choose_weight, find, is_code, listed, weight_rank

_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}|\d\d?:\d\d")
_DAY = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{6})?")
_UNIX_TIMES = (3e8, 2.2e9)  # 1979 to 2039, in seconds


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
        source, target = 0, 1
        if width > 2 and _are_times(_cells(rows, 0)) and not _are_times(_cells(rows, 1)):
            raise InputError("column 1 looks like a time; name the two ends with --columns, such as 2,3")
    if request.weight == GUESS:
        others = [name if at not in (source, target) else "" for at, name in enumerate(names)]
        weight = given[2] if len(given) == 3 else choose_weight(others, GUESS)
        if weight is not None and len(given) < 3 and weight_rank(names[weight]):
            # A "score" or a "confidence" may be in words. Only a column named "weight" must be numbers.
            weight = weight if any(map(is_number, _cells(rows, weight))) else None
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
    if _are_times(cells):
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


def _are_times(cells: list[str]) -> bool:
    """Dates, or Unix times in seconds or a thousandth, millionth or billionth of one."""
    if all(_DATE.match(cell) or _DAY.fullmatch(cell) for cell in cells):
        return True
    values = list(map(value, cells))
    return any(
        all(_UNIX_TIMES[0] * unit <= time <= _UNIX_TIMES[1] * unit for time in values)
        and any(time % (1e6 * unit) for time in values)  # round numbers are weights on a large scale
        for unit in (1, 1e3, 1e6, 1e9)
    )


def _cells(rows: list[list[str]], at: int) -> list[str]:
    return [row[at] if at < len(row) else "" for row in rows]


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _title(at: int, names: list[str]) -> str:
    return f"column {quoted(names[at])}" if at < len(names) and names[at] else f"column {at + 1}"
