"""Adjacency matrices, with or without labels along either side."""

from dataclasses import dataclass

import numpy as np

from ...core._errors import InputError
from ...core._text import quoted
from ...core._types import Floats, Integers
from .._listing import Listing, Numbered, Request, halved
from .._vocabulary import named_ends, weight_rank
from ..sources._text import Text, decode_labels, spell
from ._cells import Cells, Rows
from ._dialect import Sample
from ._numbers import Numbers, are_row_numbers, check_weights, is_absent, is_number, value
from ._split import split

_WIDE = 10  # an edge list without a header has fewer columns
_TRUTHS = {"true": "1", "false": "0"}
_OTHERWISE = "if it is an edge list, pass --format edgelist"


@dataclass(frozen=True)
class Frame:
    """Where the entries are. ``top`` is the sample's first row that is not a title."""

    top: int
    size: int
    header: bool
    row_labels: bool


def find_frame(sample: Sample, header: bool | None, *, certain: bool) -> Frame | None:
    """The frame of the table as a matrix. Unless that is ``certain``, ``None`` if it is an edge list."""
    top = 0
    while (
        len(sample.rows[top]) == 1 < sample.width and not is_number(sample.rows[top][0]) and top + 1 < len(sample.rows)
    ):
        top += 1
    head, *below = rows = [[_TRUTHS.get(cell.lower(), cell) for cell in row] for row in sample.rows[top:]]
    firsts = [row[0] for row in below]
    if not certain and not _mostly_numbers([cell for row in below for cell in row[1:]]):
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
        cornered = not head[0] and all(firsts) and len(set(head)) == len(head) > 2
        header = numbered or cornered or not _mostly_numbers(head[1:])
    body = below if header else rows
    left = [row[0] for row in body]
    numbered_rows = sample.complete and len(head) - 1 == len(body) >= _WIDE and are_row_numbers(left)
    row_labels = (header and not head[0]) or numbered_rows or not _mostly_numbers(left)
    size = max(map(len, rows)) - row_labels
    frame = Frame(top, size, header, row_labels)
    if certain:
        return frame
    if header and (named_ends(head) or any(weight_rank(name) is not None for name in head)):
        # Among many vertices, one may well be called Count.
        diagonal = [cell for at, row in enumerate(body, row_labels) for cell in row[at : at + 1]]
        if len(diagonal) < _WIDE or any(map(value, diagonal)):
            return None
    if sample.dialect.separator is None and len({len(row) for row in body}) > 1:
        return None
    return frame if size > 2 and len(body) > 1 and _is_matrix(body, frame, sample.complete) else None


def _mostly_numbers(cells: list[str]) -> bool:
    """A stray word among many numbers is a bad entry, to be refused with its line."""
    return sum(not is_number(cell) and not is_absent(cell) for cell in cells) <= len(cells) // 10


def check_not_entries(rows: list[list[str]], advice: str) -> None:
    """Refuse to take two columns of a matrix, too irregular to be recognised, for the ends of edges."""
    skip = int(not _mostly_numbers([row[0] for row in rows]))
    ends = [row[skip : skip + 2] for row in rows if len(row) > 3 + skip]
    pairs = [(value(u), value(v)) for u, v in ends if is_number(u) and is_number(v)]
    if len(pairs) > max(len(rows) / 2, 2):
        loops = sum(u == v for u, v in pairs) > len(pairs) / 3
        if loops or max(map(len, rows)) >= _WIDE or any(number % 1 for pair in pairs for number in pair[: 2 - skip]):
            raise InputError(
                f"the table looks like a matrix, but not a square one with the same labels along both sides; {advice}"
            )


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
        hollow &= len(corner) > 3 or (len(corner) > 1 and size >= _WIDE)
        wide = size >= _WIDE and not frame.header
        return hollow or wide or ((fractions or binary) and size + frame.row_labels > 3)
    if (hollow and symmetric) or fractions or binary or (size > 3 and (hollow or symmetric)) or size > 5:
        return True
    if hollow or (size > 3 and not frame.header and not frame.row_labels and 0 in grid):
        raise InputError(
            f"a table of {size} by {size} numbers may be a matrix or an edge list; "
            "say which with --format matrix or --format edgelist"
        )
    return False


def read_matrix(text: Text, sample: Sample, frame: Frame, request: Request) -> Listing:
    weighted = request.wants_weights(True)
    size, skip = frame.size, int(frame.row_labels)
    numbers = Numbers(commas_are_decimal=sample.dialect.separator == b";")
    records = Numbered(size)
    across: list[bytes] = []
    down: list[bytes] = []
    done = 0
    for rows in split(text.chunks(), sample.dialect):
        rows = rows[rows.line >= sample.lines[frame.top]]
        if frame.header and not across and len(rows):
            across, rows = rows.row(0).texts()[-size:], rows[1:]
        labels = rows.column(0).texts() if frame.row_labels else []
        row = done + np.arange(len(rows))
        if set(labels) <= set(across) and labels:  # the rows may come in another order than the columns
            position = {label: at for at, label in enumerate(across)}
            row = np.array([position[label] for label in labels], np.int64)
        if done + len(rows) > size:
            raise rows.fault(size - done, f"a matrix with {size} columns cannot have more rows; {_OTHERWISE}")
        _check_widths(rows, size + skip)
        cells, which, column = rows.flat(skip)
        records.add(*entries(cells, row[which], column, numbers, weighted))
        down += labels
        done += len(rows)
    if done != size:
        raise InputError(
            f"the matrix has {size} columns but {done} rows, so it is truncated or not square; {_OTHERWISE}"
        )
    numbers.finish(request.notes)
    listing = records.listing("an adjacency matrix", _labels(across, down, size, request.notes))
    symmetric = halved(listing)
    if across and down and set(across) != set(down) and symmetric is None:
        raise InputError("the rows and the columns have different labels, so this is not an adjacency matrix")
    return unweighted_if_ones(symmetric or listing)


def entries(
    cells: Cells, row: Integers, column: Integers, numbers: Numbers, weighted: bool
) -> tuple[Integers, Integers, Floats | None]:
    """The edges among a matrix's entries. An empty entry is 0, and the diagonal may hold anything."""
    length = cells.end - cells.start
    initials = cells.initials()
    zero = (length == 0) | ((length == 1) & (initials == ord("0")))
    keep = np.flatnonzero(~zero & (row != column))
    worded = initials[keep] >= ord("A")
    values = np.empty(len(keep))
    values[worded] = _truths(cells[keep[worded]])
    values[~worded] = numbers.parse(cells[keep[~worded]])
    check_weights(values if weighted else np.where(np.isnan(values), values, 1), cells[keep])
    keep = keep[values != 0]
    return row[keep], column[keep], values[values != 0] if weighted else None


def _truths(cells: Cells) -> Floats:
    """Entries that are words. R, pandas and Excel write a logical matrix as TRUE and FALSE."""
    texts = [_TRUTHS.get(text, text) for text in map(str.lower, map(spell, cells.texts()))]
    for at, text in enumerate(texts):
        if not is_number(text):
            raise cells.fault(at, "the entry {} is not a number; where there is no edge, write 0 or nothing")
    return np.array(texts, np.float64)


def unweighted_if_ones(listing: Listing) -> Listing:
    if listing.weight is not None and (listing.weight == 1).all():
        listing.weight = None
    return listing


def _check_widths(rows: Rows, width: int) -> None:
    odd = (rows.width > width) | (rows.span < width)
    if odd.any():
        at = odd.argmax()
        raise rows.fault(at, f"this row of a matrix has {rows.width[at]} cells, not {width}; {_OTHERWISE}")


def _labels(across: list[bytes], down: list[bytes], size: int, notes: list[str]) -> list[str] | Integers:
    if set(down) < set(across) and down:
        raise InputError(f"the matrix has no row for {quoted(spell(min(set(across) - set(down))))}")
    labels = across if not down or set(across) == set(down) else down
    if len(set(labels) - {b""}) == size:
        return decode_labels(labels, notes)
    notes.append("vertices numbered from 0" + (", because some labels are missing or repeated" if labels else ""))
    return np.arange(size)
