"""Whether a table is a matrix, and where its labels and its entries are."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...core._errors import InputError
from .._listing import Request
from .._vocabulary import named_ends, names_a_vertex, names_the_ends, paired_ends, weight_rank, words
from ._dialect import Sample
from ._guess import cells_at
from ._numbers import are_row_numbers, is_absent, is_number, value

TRUTHS = {"true": "1", "false": "0"}
WIDE = 10  # an edge list without a header has fewer columns
_MARGIN = 4  # rows or columns, among which the labels are looked for


@dataclass(frozen=True)
class Frame:
    """Where the entries are. ``top`` is the sample's first row that is not a title."""

    top: int
    size: int
    header: bool
    row_labels: bool
    margin: int = 0  # columns before the labels, such as row numbers


def evident_frame(sample: Sample, request: Request) -> Frame | None:
    """The frame of a matrix whose shape alone shows what it is."""
    headers = (False, True) if request.header is None else (request.header,)
    frames = (find(sample, header, request) for find in (_blank_diagonal, _triangle, _inner) for header in headers)
    return next(filter(None, frames), None)


def _blank_diagonal(sample: Sample, header: bool, request: Request) -> Frame | None:
    """No row labels, and an empty, NaN or infinite diagonal. The first cell is then no corner."""
    head, body = sample.rows[0], sample.rows[header:]
    size = len(body) if sample.complete else sample.span
    diagonal = {"".join(row[at : at + 1]) for at, row in enumerate(body)}
    fits = len(body) > 2 and max(map(len, body)) <= size == sample.span and (not header or len(head) == size)
    blank = len(diagonal) == 1 and (is_absent(min(diagonal)) or math.isinf(value(min(diagonal))))
    # A variable that never varies has no correlation, and leaves its whole row empty.
    blank |= len(diagonal) == 2 and [""] in body and 3 < len(body) <= size
    if not (fits and blank and all(is_number(cell) or is_absent(cell) for row in body for cell in row)):
        return None
    if request.header is None and not head[0] and len(set(head)) == size and all(map(str.isdigit, head[1:])):
        if not are_row_numbers(head[1:]) and [row[0] for row in body[1:]] != head[1 : len(body)]:
            request.doubts.append("the first row and column are read as labels; --no-header reads them as entries")
        return None
    return Frame(0, size, header, False)


def _triangle(sample: Sample, header: bool, _: Request) -> Frame | None:
    """Labels down the left, no corner, and one triangle left out."""
    head, body = sample.rows[0], sample.rows[header:]
    left, size = [row[0] for row in body], len(body) if sample.complete else sample.span - 1
    if len(body) < 3 or size != sample.span - 1 or len(set(left)) < len(left) or any(map(is_number, left)):
        return None
    above = [cell for at, row in enumerate(body) for cell in row[at + 2 :]]
    below = [cell for at, row in enumerate(body) for cell in row[1 : at + 1]]
    for gaps, entries in ((above, below), (below, above)):
        if all(map(is_absent, gaps)) and all(map(is_number, entries)) and len(entries) >= len(body):
            return Frame(0, size, header, True) if not header or (len(head) == size and {*left} <= {*head}) else None
    return None


def _inner(sample: Sample, header: bool, _: Request) -> Frame | None:
    """Further rows above the labels and columns beside them, as Circos and R write."""
    for top, margin in product(range(min(len(sample.rows) - 2, _MARGIN) * header), range(1, _MARGIN)):
        names, body = sample.rows[top][margin + 1 :], sample.rows[top + 1 :]
        left = cells_at(body, margin)
        fits = len(names) > 2 and len(set(left) & set(names) - {""}) == len(left) and not any(map(is_number, left))
        if fits and mostly_numbers([TRUTHS.get(cell.lower(), cell) for row in body for cell in row[margin + 1 :]]):
            return Frame(top, len(names), True, True, margin)
    return None


def first_row(sample: Sample) -> int:
    """The first row that is not a title."""
    first, *rest = sample.rows
    size = value(first[0]) if len(first) == 1 else 0  # of a matrix, as PHYLIP writes it above the rows
    square = 3 < size <= sample.width <= size + 1 and all(len(row) == sample.width for row in rest)
    if square and (len(rest) == size or not sample.complete):
        return 1
    titles = (len(row) == 1 < sample.width and not is_number(row[0]) for row in sample.rows[:-1])
    return [*titles, False].index(False)


def lists_edges(names: list[str]) -> bool:
    """Whether a header names two ends. ``gene1`` and ``gene2`` do, unless ``gene3`` follows."""
    stems = [tuple(word for word in words(name) if len(word) > 1 and not word.isdigit()) for name in names]
    pair = paired_ends(names)
    alone = pair is not None and Counter(stems)[stems[pair[0]]] == 2 and names_a_vertex(names[pair[0]])
    leading = len(names) > 1 and all(map(names_a_vertex, names[:2])) and Counter(stems)[stems[1]] < 3
    return named_ends(names) is not None or (names_the_ends(names) and alone) or leading


def find_frame(sample: Sample, header: bool | None, *, certain: bool) -> Frame | None:
    """The frame of the table as a matrix. Unless that is ``certain``, ``None`` if it is an edge list."""
    top = first_row(sample)
    head, *below = rows = [[TRUTHS.get(cell.lower(), cell) for cell in row] for row in sample.rows[top:]]
    firsts = [row[0] for row in below]
    second = [cell for row in below for cell in row[1:2]]
    worded = len(second) > 1 and not any(is_number(cell) or is_absent(cell) for cell in second)
    if not certain and (worded or not mostly_numbers([cell for row in below for cell in row[1:]])):
        return None
    if header is not False and below and len(set(firsts)) == len(firsts):
        for names in (head[1:], head):
            if set(firsts) <= set(names) and max(map(len, below)) <= len(names) + 1:
                cornered = names is not head
                marked = not is_number(head[0]) and head[0] not in names if cornered else len(below[0]) > len(head) > 2
                worded = not head[0] or not any(map(is_number, names))
                if len(below) > 1 and (marked or (certain and header)) and (worded or len(names) > 2):
                    return Frame(top, len(names), True, True)

    counting = are_row_numbers(head)
    if header is None:
        # Numbers head a matrix only if they are distinct, and a row more than a square has.
        numbered = counting and len(head) > 3 and (len(below) == len(head) or not sample.complete)
        if is_hollow(below) and len(set(head)) == len(head) == len(below) and all(map(str.isdigit, head)):
            numbered |= len(head) > 3 or below == list(map(list, zip(*below, strict=True)))
        cornered = not head[0] and all(firsts) and len(set(head)) == len(head) > 2
        header = numbered or cornered or _are_labels(head[1:])
    body = below if header else rows
    left = [row[0] for row in body]
    numbered_rows = sample.complete and len(head) - 1 == len(body) >= WIDE and are_row_numbers(left)
    numbered_rows |= header and are_row_numbers(left) and all(len(row) == len(head) + 1 > 4 for row in body)
    row_labels = (header and not head[0]) or numbered_rows or _are_labels(left)
    size = max(map(len, rows)) - row_labels
    frame = Frame(top, size, header, row_labels)
    if certain:
        return frame
    if header and (lists_edges(head) or any(weight_rank(name) is not None for name in head)):
        # Among many vertices, one may well be called Count.
        diagonal = [cell for at, row in enumerate(body, row_labels) for cell in row[at : at + 1]]
        if len(diagonal) < WIDE or any(map(value, diagonal)) or (sample.complete and len(body) != size):
            return None
    if sample.dialect.separator is None and len({len(row) for row in body}) > 1 and not is_triangle(body):
        return None
    return frame if size > 2 and len(body) > 1 and _is_matrix(body, frame, sample.complete) else None


def is_triangle(rows: list[list[str]]) -> bool:
    """Whether each row is one longer than the last, and ends in the same entry: that on the diagonal."""
    growing = all(len(row) == len(rows[0]) + at for at, row in enumerate(rows))
    return len(rows) > 2 and growing and len(rows[0]) < 3 and len({row[-1] for row in rows}) == 1


def is_hollow(rows: list[list[str]]) -> bool:
    """Whether the rows are a square of numbers with only zeros on its diagonal."""
    square = len(rows) > 2 and all(len(row) == len(rows) for row in rows)
    return square and all(is_number(row[at]) and not value(row[at]) for at, row in enumerate(rows))


def mostly_numbers(cells: list[str]) -> bool:
    """A stray word among many numbers is a bad entry, to be refused with its line."""
    return sum(not is_number(cell) and not is_absent(cell) for cell in cells) <= len(cells) // 10


def _are_labels(cells: list[str]) -> bool:
    """Among numbers with decimals, a word is a bad entry even if there are few of them."""
    decimals = sum(is_number(cell) and not cell.lstrip("-").isdigit() for cell in cells)
    return not mostly_numbers(cells) and 2 * decimals <= len(cells)


def _is_matrix(body: list[list[str]], frame: Frame, complete: bool) -> bool:
    size = frame.size
    grid = np.zeros((len(body), size))
    for at, row in enumerate(body):
        grid[at, : len(row) - frame.row_labels] = list(map(value, row[frame.row_labels :]))
    corner = grid[: min(grid.shape), : min(grid.shape)]
    hollow, symmetric = not corner.diagonal().any(), np.array_equal(corner, corner.T)
    ends = grid[:, :2]
    # Labels are not fractions, and a list of edges has more than two of them.
    fractions = bool((ends != np.floor(ends)).any()) and (not frame.row_labels or (frame.header and size > 3))
    binary = len(body) > 2 and bool(np.isin(grid, (0, 1)).all()) and (frame.header or not frame.row_labels)
    if not complete or len(body) != size:
        hollow &= len(corner) > 3 or (len(corner) > 1 and size >= WIDE)
        wide = size >= WIDE and not frame.header
        return hollow or wide or ((fractions or binary) and size + frame.row_labels > 3)
    if (hollow and symmetric) or fractions or binary or (size > 3 and (hollow or symmetric)) or size > 5:
        return True
    if hollow or (size > 3 and not frame.header and not frame.row_labels and 0 in grid):
        raise InputError(
            f"a table of {size} by {size} numbers may be a matrix or an edge list; "
            "say which with --format matrix or --format edgelist"
        )
    return False
