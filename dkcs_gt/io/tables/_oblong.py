"""Matrices that are not square: how to tell one from a list of edges, and where its labels are."""

from itertools import pairwise

from ...core._errors import InputError
from .._entries import matrix_advice
from .._listing import Request
from .._vocabulary import is_code, is_series, names_a_vertex, names_row_numbers, names_the_ends, weight_rank, words
from ._adjlist import ADVICE, lists_neighbours
from ._dialect import Sample
from ._frame import TRUTHS, WIDE, Frame, first_row, lists_edges, mostly_numbers
from ._numbers import are_row_numbers, is_number, value

_MANY = 5  # rows, before it is more than chance that no number starts two of them


def two_mode_frame(sample: Sample, request: Request) -> Frame:
    """Where there are two modes, the labels along one side say nothing about those along the other."""
    rows, top, header = sample.rows, first_row(sample), request.header
    head, *below = rows[top:]
    if header is not False and _has_row_numbers(head, below):
        return Frame(top, len(head) - 2, True, True, margin=1)
    if header is None:
        numbered = len(set(head[1:])) == len(head) - 1 > 1 and all(map(str.isdigit, head[1:]))
        entries = {cell for row in below for cell in row[1:]}
        cornered = numbered and (not head[0] or names_the_rows(head))
        if numbered and not cornered and not is_number(head[0]) and not set(head[1:]) <= entries:
            cornered = head[1:] == sorted(head[1:], key=value)  # as years or numbered sites would be
            if len(head) > 3 or cornered:
                reading = "the columns' labels" if cornered else "entries"
                request.doubts.append(
                    f"line {sample.lines[top]} is read as {reading}; say which it holds with --header or --no-header"
                )
        header = cornered or not mostly_numbers(head[1:]) or (len(head) > 2 and are_row_numbers(head))
    body = below if header else rows[top:]
    left, width = [row[0] for row in body], max(map(len, rows[top:]))
    corner = header and (not head[0] or width > len(head) or names_the_rows(head) or _numbers_the_rows(head, left))
    row_labels = corner or not mostly_numbers(left)
    if not body or (header and lists_edges(head)) or (row_labels and len(set(left)) < len(left)):
        raise InputError("--format two-mode is for a matrix with one row to a vertex; a list of edges needs no flag")
    return Frame(top, width - row_labels, header, row_labels)


def _has_row_numbers(head: list[str], below: list[list[str]]) -> bool:
    """Whether R's or pandas's row numbers come before a column of labels and three or more of entries."""
    if len(head) < 5 or head[0] or len(below) < 2 or not all(len(row) > 1 and row[0].isdigit() for row in below):
        return False
    labels = [row[1] for row in below]
    worded = len(set(labels)) == len(labels) and not any(map(is_number, labels))
    return worded and mostly_numbers([row[2] for row in below if len(row) > 2])


def names_the_rows(head: list[str]) -> bool:
    """Whether the first name is such as ``id`` or ``species``, and not the first of ``gene1``, ``gene2``."""
    return (is_code(head[0]) or names_a_vertex(head[0])) and not any(map(str.isdigit, words(head[0])))


def _numbers_the_rows(names: list[str], left: list[str]) -> bool:
    """Whether whole numbers in the first column are the rows' labels, as under ``site, sp1, sp2, sp3``."""
    if len(names) < 4 or not all(map(str.isdigit, left)) or len(set(left)) < len(left):
        return False
    if names[0] and is_series(names[1:]):
        return not is_series(names)
    return len(left) >= _MANY and are_row_numbers(left) and not names_row_numbers(names[0])


def check_not_entries(names: list[str], rows: list[list[str]], request: Request) -> None:
    """Refuse to take two columns of a matrix that is not square, or too irregular, for the ends of edges."""
    stepped = len(rows) > 3 and {len(one) - len(other) for one, other in pairwise(rows)} in ({1}, {-1})
    if stepped and mostly_numbers([cell for row in rows for cell in row[1:]]):
        raise InputError(
            "the table looks like one triangle of a matrix; save the whole square, with NA or 0 in the other"
        )
    if names and _has_row_numbers(names, rows):
        names, rows = names[1:], [row[1:] for row in rows]
    if names and names[0] and is_series(names[1:]) and lists_neighbours(rows):
        lists = f"{ADVICE}, and if not" if request.call is None else "if each row is an edge"
        raise InputError(
            f"the table has one row for each vertex; {lists}, name the ends with {request.flag('columns')}"
        )
    left = [row[0] for row in rows if row]
    unnamed = len(names) > 4 and not names[0] and is_series(names[1:])
    skip = int(not mostly_numbers(left) or _numbers_the_rows(names, left) or unnamed)
    if _has_unlikely_ends(names, rows, skip) or (skip and _has_a_row_each(names, rows)):
        advice = matrix_advice(request, shared=bool(skip) and not unnamed and not set(left).isdisjoint(names))
        raise InputError(
            "the table looks like a matrix, but not a square one with the same labels along both sides; "
            f"{advice}, and if each row is an edge, name its ends with {request.flag('columns')}"
        )


def _has_unlikely_ends(names: list[str], rows: list[list[str]], skip: int) -> bool:
    """Whether the two columns after the first ``skip`` look more like entries than like vertices."""
    ends = [row[skip : skip + 2] for row in rows if len(row) > 3 + skip]
    pairs = [(value(u), value(v)) for u, v in ends if is_number(u) and is_number(v)]
    if len(pairs) <= max(len(rows) / 2, 2) or names_the_ends(names):
        return False
    loops = sum(u == v for u, v in pairs) > len(pairs) / 3
    fractions = any(number % 1 for pair in pairs for number in pair[: 2 - skip])
    # Vertex 0 is seldom each end of so many edges, and of a loop, but a table of counts is full of zeros.
    zeros = [sum(not value(row[at]) for row in rows if len(row) > at) for at in range(skip, skip + 3)]
    counts = (0, 0) in pairs and min(zeros) > max(len(pairs) / 4, 1)
    return loops or fractions or counts or max(map(len, rows)) >= WIDE


def _has_a_row_each(names: list[str], rows: list[list[str]]) -> bool:
    """A label for each row, and then only numbers: they cannot all be a second end, a weight and times."""
    left, tails = [row[0] for row in rows if row], [row[1:3] for row in rows]
    if len(names) < 2 or not len(set(left)) == len(left) > 1 or lists_edges(names[not names[0] :]):
        return False
    # R leaves out the corner above the rows' labels. Under pandas's empty one, two columns may yet be ends.
    repeats = any(len(set(tail)) < 2 for tail in tails) or len(set(map(frozenset, tails))) < len(tails)
    if mostly_numbers(left):
        crowded = ["0", "0"] in tails and 2 * len(set(map(frozenset, tails))) < len(tails) + _MANY
        if not is_series(names[1:]) or (names_row_numbers(names[0]) and not crowded):
            return False
    if len(names) < 4 and min(map(len, rows)) <= len(names) and (names[0] or not repeats):
        return False
    described = any(weight_rank(name) is not None or is_code(name) for name in names[1:])
    described |= is_code(names[0]) and not is_series(names[1:])
    return not described and mostly_numbers([TRUTHS.get(cell.lower(), cell) for row in rows for cell in row[1:]])
