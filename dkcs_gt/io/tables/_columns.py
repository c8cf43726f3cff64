"""Which of a table's columns hold the ends and the weight."""

from collections.abc import Sequence
from dataclasses import dataclass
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
    listed,
    weight_rank,
)
from ._dialect import Sample
from ._ends import distinct, reviewed_ends, unnamed_ends
from ._guess import cells_at, is_weight, title
from ._header import Header
from ._numbers import are_times, is_absent, is_number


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
    else:
        if names:
            ends = choose_ends(names, weight, lambda at: _names_rows(rows, at))
        else:
            ends = unnamed_ends(rows) if width > 2 else (0, 1)
        source, target = reviewed_ends(ends, names, rows, request)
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
    return distinct(cells) and (all(map(str.isdigit, cells)) or set(cells).isdisjoint(cells_at(rows, at + 1)))


def _is_unusable(name: str, cells: list[str]) -> bool:
    """A "score" or a "confidence" may be in words, or rare. Only a column named "weight" must be numbers."""
    return bool(weight_rank(name)) and 2 * sum(map(is_number, cells)) < len(cells)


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
    if sample.dialect.separator is None or distinct(cells):
        raise InputError(
            f"line {sample.lines[header.data]}: column {at + 1} holds {quoted(cells[0])}, which is not a number; "
            "--unweighted ignores it, and --columns picks the ends and the weight"
        )
