"""Split text into rows and cells."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._types import Integers
from .._limits import MAX_LINE_BYTES
from ._cells import PADDING, Rows

_TAB, _NEWLINE, _SPACE, _QUOTE = b'\t\n "'
_QUOTED = rb'"([^"]*(?:""[^"]*)*)'
_STILL_OPEN = re.compile(rb"[ \t]*" + _QUOTED + rb"\Z")
# Between separators a label may be "Team #1". So there a comment follows a number, or is set off by blanks.
_REMARK = re.compile(rb"\A([-+\d.]+)[ \t]+#|(?:\A|[ \t])#(?=[ \t]|\Z)")


@dataclass(frozen=True)
class Dialect:
    """How a text is punctuated."""

    separator: bytes | None = None  # None is any run of blanks
    comments: bytes = b"#%"  # each of these starts a comment at the start of a line
    remarks: bool = True  # whether "#" after a blank starts a comment
    quotes: bool = True
    empty_rows: bool = False  # whether a line of separators alone is a row, as it is in a matrix


def split(
    chunks: Iterable[tuple[int, bytes]], dialect: Dialect, *, whole: bool = True, comments: list[bytes] | None = None
) -> Iterator[Rows]:
    """The rows of each run of lines, and any ``comments``. Unless the text is ``whole``, it may end inside quotes."""
    rest, rest_line = b"", 0
    for line, chunk in chunks:
        if comments is not None and any(mark in chunk for mark in dialect.comments):
            comments += re.findall(rb"(?m)^[ \t]*([%b].*)" % dialect.comments, chunk)
        if rest:
            line, chunk = rest_line, rest + chunk
        rows, rest = _split_at_once(PADDING + chunk, line, dialect), b""
        if rows is None:
            rows, rest, rest_line = _split_in_turn(chunk, line, dialect)
        if len(rest) > MAX_LINE_BYTES:
            raise _unclosed(rest_line)
        yield rows
    if rest and whole:
        raise _unclosed(rest_line)


def _unclosed(line: int) -> InputError:
    return InputError(f"line {line}: a quote is opened and not closed")


def _split_at_once(data: bytes, line: int, dialect: Dialect) -> Rows | None:
    """Array operations alone. ``None`` if there is a remark, or a quote that does more than wrap a cell."""
    if dialect.remarks and b"#" in data and (b" #" in data or b"\t#" in data):
        return None
    text = np.frombuffer(data, np.uint8)
    if dialect.separator is None:
        start, end, first, width = _between_blanks(text)
        span = width
    else:
        start, end, first, span = _between_separators(text, dialect.separator[0])
        width = span
    rows = Rows(data, start, end, first, width, span, np.arange(len(first)) + (line - len(PADDING)))
    rows = rows[len(PADDING) :]
    if not rows.width.all():
        rows = rows[rows.width > 0]
    if marks := [mark for mark in dialect.comments if mark in data]:
        rows = rows[~np.isin(text[start[rows.first]], marks)]
    if dialect.quotes and b'"' in data:
        wrapped = (end - start > 1) & (text[start] == _QUOTE) & (text[end - 1] == _QUOTE)
        if 2 * np.count_nonzero(wrapped) != data.count(b'"'):
            return None
        start += wrapped
        end -= wrapped
    return rows if dialect.separator is None else _trimmed(rows, dialect)


def _between_blanks(text: Any) -> tuple[Integers, Integers, Integers, Integers]:
    newline = text == _NEWLINE
    blank = (text == _SPACE) | (text == _TAB) | newline
    ends_here = blank[1:] > blank[:-1]
    end = np.flatnonzero(ends_here) + 1
    if np.count_nonzero(blank) == len(end) + len(PADDING):  # the usual case: one blank after each cell
        start = np.concatenate(([len(PADDING)], end[:-1] + 1))[: len(end)]
        after = np.concatenate((np.zeros(len(PADDING), np.int64), np.flatnonzero(newline[end]) + 1))
    else:
        start = np.flatnonzero(blank[1:] < blank[:-1]) + 1
        after = np.searchsorted(start, np.flatnonzero(newline))
    width = np.diff(after, prepend=0)
    return start, end, after - width, width


def _between_separators(text: Any, separator: int) -> tuple[Integers, Integers, Integers, Integers]:
    end = np.flatnonzero((text == separator) | (text == _NEWLINE))
    start = np.concatenate(([0], end[:-1] + 1))
    after = np.flatnonzero(text[end] == _NEWLINE) + 1
    blank = (text == _SPACE) if separator == _TAB else (text == _SPACE) | (text == _TAB)
    if blank[start].any() or blank[end - 1].any():
        solid = np.flatnonzero(~blank)
        start = solid[np.searchsorted(solid, start)]
        end = np.clip(solid[np.searchsorted(solid, end) - 1] + 1, start, end)
    span = np.diff(after, prepend=0)
    return start, end, after - span, span


def _trimmed(rows: Rows, dialect: Dialect) -> Rows:
    """Do not count empty cells at the end of a row, and drop the rows that have no other."""
    filled = rows.end > rows.start
    last = rows.first + rows.span - 1
    if filled[last].all():
        return rows
    reach = np.maximum.accumulate(np.where(filled, np.arange(1, len(filled) + 1), 0))
    width = np.maximum(reach[last] - rows.first, dialect.empty_rows & (rows.span > 1))
    return replace(rows, width=width)[width > 0]


def _split_in_turn(chunk: bytes, line: int, dialect: Dialect) -> tuple[Rows, bytes, int]:
    """One cell at a time. Also returns a last row whose quote is still open, and its line."""
    if dialect.separator is None:
        pattern = rb'[ \t]*(?:"([^"\n]*(?:""[^"\n]*)*)"(?=[ \t\n])|([^ \t\n]*))[ \t]*(\n?)'
    else:
        blanks = b" *" if dialect.separator == b"\t" else b"[ \t]*"
        pattern = b'%b(?:%b"%b|([^%b\n]*))(?:[%b]|(\n))' % (blanks, _QUOTED, blanks, *[dialect.separator] * 2)
    next_cell = re.compile(pattern).match
    indent = re.compile(b" *" if dialect.separator == b"\t" else b"[ \t]*").match
    cells: list[bytes] = []
    spans, lines = [], []
    at = 0
    while at < len(chunk):
        row: list[bytes] | None = []
        if chunk[indent(chunk, at).end()] in dialect.comments:  # type: ignore[union-attr]
            after = chunk.index(b"\n", at) + 1
        else:
            row, after = _row(chunk, at, line, next_cell, dialect)
        if row is None:
            break
        if row:
            cells += row
            spans.append(len(row))
            lines.append(line)
        line += chunk.count(b"\n", at, after)
        at = after
    length = np.fromiter(map(len, cells), np.int64, len(cells))
    end = np.cumsum(length + 1) + (len(PADDING) - 1)
    span = np.array(spans, np.int64)
    data = PADDING + b"\n".join(cells) + b"\n"
    rows = Rows(data, end - length, end, np.cumsum(span) - span, span, span, np.array(lines, np.int64))
    return rows if dialect.separator is None else _trimmed(rows, dialect), chunk[at:], line


def _row(chunk: bytes, at: int, line: int, next_cell: Any, dialect: Dialect) -> tuple[list[bytes] | None, int]:
    """A row's cells and where it ends. ``None`` if the chunk ends inside its quotes."""
    row = []
    while True:
        found = next_cell(chunk, at)
        inside, bare, last = found.groups()
        if inside is not None:
            row.append(inside.replace(b'""', b'"'))
        else:
            remark = dialect.remarks and b"#" in bare and _before_remark(bare, dialect)
            bare = (bare if remark is False else remark).rstrip(b" \t")
            if bare.startswith(b'"') and bare.count(b'"') % 2:
                if dialect.separator is not None and _STILL_OPEN.match(chunk, at):
                    return None, at
                raise _unclosed(line)
            if bare or dialect.separator is not None:
                row.append(bare)
            if remark is not False:
                return row, chunk.index(b"\n", at) + 1
        at = found.end()
        if last:
            return row, at


def _before_remark(cell: bytes, dialect: Dialect) -> Any:
    """What a cell holds before a comment, or ``False`` if none starts in it."""
    if dialect.separator is None:
        return cell.startswith(b"#") and b""
    found = _REMARK.search(cell)
    return found is not None and cell != b"#" and (found[1] or cell[: found.start()])
