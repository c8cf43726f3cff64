"""Find a table's header, and any title above it."""

import re
from dataclasses import dataclass

from ...core._errors import InputError
from .._listing import Request
from .._vocabulary import named_ends, names_a_vertex, paired_ends, weight_rank, words
from ._dialect import Sample
from ._numbers import are_row_numbers, is_absent, is_number

_TITLE_ROWS = 30
_MANY = 10  # distinct numbers in a column, before they are taken to name the rows
_RULE = re.compile(r":?[-=]{2}[-=+:|]*")


@dataclass(frozen=True)
class Header:
    """``names`` is empty if the columns have none. ``data`` is the sample's first row of data."""

    names: list[str]
    data: int
    titles: int = 0
    commented: bool = False


def find_header(sample: Sample, request: Request) -> Header:
    rows, header, wanted = sample.rows, request.header, request.names
    chosen = request.columns is not None and not wanted
    if header is False:
        return Header([], 0)
    for at in range(min(len(rows), _TITLE_ROWS)):
        names = _commented(sample, at, wanted)
        if names and all(_unlike(row, rows[at:]) and not _is_plainly_header(row) for row in rows[:at]):
            row, below = rows[at], rows[at + 1 :]
            repeats = list(map(words, names)) == list(map(words, row)) or _names_the_weights(row, below)
            if not repeats and (header is None or not _is_header(row, below, wanted)):
                return Header(names, at, at, commented=True)
        if _like_data(rows[at], sample):
            break
    for at in range(min(len(rows), _TITLE_ROWS)):
        # A title can pass for a header, but then the real one follows it.
        last = _is_plainly_header(rows[at]) or not any(map(_is_plainly_header, rows[at + 1 : at + 9]))
        if last and _may_be_titles(sample, at) and _is_header(rows[at], rows[at + 1 :], wanted):
            return _header_at(at, sample, chosen)
    titles = _titles(sample)
    return _header_at(titles, sample, chosen) if header else Header([], titles, titles)


def _header_at(row: int, sample: Sample, chosen: bool) -> Header:
    """A table that was printed for the eye has a line of dashes under its header."""
    printed = sample.dialect.separator in (None, b"|")
    ruled = any(all(map(_RULE.fullmatch, filter(None, below))) for below in sample.rows[row + 1 : row + 2])
    data = row + 1 + (printed and ruled)
    return Header(_fitted(sample.rows[row], sample, data, chosen), data, row)


def _commented(sample: Sample, row: int, wanted: list[str]) -> list[str]:
    """Names in a comment, as SNAP and STRING write them."""
    separator = sample.dialect.separator
    for comment in reversed(sample.above[row][-_TITLE_ROWS:]):
        text = comment.lstrip("#% \t")
        for way in dict.fromkeys((separator and separator.decode(), "\t", ",", None)):
            names = [name.strip() for name in text.split(way or None)]
            fits = len(names) == sample.width or (separator is not None and way and len(names) > sample.width)
            if fits and not any(map(is_number, names)):
                ends = named_ends(names) or paired_ends(names)
                pair = all(len(words(name)) < 3 and names_a_vertex(name) for name in names[:2])
                if ends or pair or (wanted and set(wanted) <= set(names)):
                    return names
    return []


def _like_data(row: list[str], sample: Sample) -> bool:
    """Whether a row has the usual width, and a number wherever the last row has one."""
    last = sample.rows[-1]
    return len(row) == sample.width and all(is_number(a) or not is_number(b) for a, b in zip(row, last, strict=False))


def _may_be_titles(sample: Sample, count: int) -> bool:
    """Whether the first rows can be passed over, if the row after them reads as a header."""
    rows = sample.rows
    if count == 0 or _is_plainly_header(rows[count]):
        return all(_unlike(row, rows[count + 1 :]) for row in rows[:count])
    apart = sample.lines[count] > sample.lines[count - 1] + 1
    for row in rows[:count]:
        weighs = len(row) > 2 and is_number(row[2]) and _like_data(row, sample)
        if (len(row) == sample.width and any(row[:2]) and not apart) or weighs or not _unlike(row, rows[count + 1 :]):
            return False
    return True


def _titles(sample: Sample) -> int:
    """The number of rows of prose above data that has no header."""
    rows, width = sample.rows, sample.width
    count = next(at for at, row in enumerate(rows) if len(row) == width)
    if not 0 < count <= _TITLE_ROWS or not all(_unlike(row, rows[count:]) for row in rows[:count]):
        return 0
    apart = sample.lines[count] > sample.lines[count - 1] + 1
    return count if apart or all(is_number(cell) for row in rows[count:] for cell in row[:2]) else 0


def _unlike(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row is words, and does not start with a label of the rows below."""
    labels = {cell for other in below for cell in other[:2]} - {""}
    leading = [cell for cell in (row[:2] if any(row[:2]) else row) if cell and not is_number(cell)]
    return bool(leading) and labels.isdisjoint(leading)


def _is_plainly_header(row: list[str]) -> bool:
    split = list(map(words, row))
    # pandas calls a column without a name 0.
    return ["source"] in split and ["target"] in split and not any(is_number(cell) and cell != "0" for cell in row)


def _names_the_weights(row: list[str], below: list[list[str]]) -> bool:
    return len(row) > 2 and any(
        weight_rank(cell) is not None and _heads_numbers(at, below) for at, cell in enumerate(row)
    )


def _heads_numbers(at: int, below: list[list[str]]) -> bool:
    cells = [row[at] for row in below if at < len(row) and row[at]]
    return sum(map(is_number, cells)) > len(cells) / 2


def _is_header(row: list[str], below: list[list[str]], wanted: list[str]) -> bool:
    if len(row) < 2:
        return False
    if _is_plainly_header(row) or (wanted and set(wanted) <= set(row)):
        return True
    below = [other for other in below if other != row]
    bare = len(row) == 3 and not any(row[:2]) and (row[2] == "0" or _heads_numbers(2, below[:1]))
    if bare or row[-3:-1] == ["level_0", "level_1"]:
        return True  # pandas's, for a matrix that was stacked
    if not row[0] and len(row) > 2 and all(other[0] for other in below):  # above pandas's or R's row numbers
        return all(row[1:]) and (row[1] == "0" or not any(map(is_number, row)))
    if row == list(map(str, range(len(row)))):  # pandas's names for unnamed columns
        return bool(below) and not any(is_number(cell) for other in below for cell in other[:2])
    if any(is_number(cell) and cell != "0" for cell in row[:3]) or any(map(is_number, row[:2])):
        return False
    if _names_the_weights(row, below):
        return True
    labels = {cell for other in below for cell in other[:2]}
    stems = set(map(_stem, labels))
    if any(cell in labels or _stem(cell) in stems or is_absent(cell) for cell in row[:2]):
        return False
    if not below:
        return named_ends(row) is not None or any(weight_rank(cell) is not None for cell in row[2:])
    pair = paired_ends(row)
    if named_ends(row) or all(map(names_a_vertex, row[:2])) or (pair and names_a_vertex(row[pair[0]])):
        return True
    if pair and not any(re.search(r"\d", label) and len(label) < 4 for label in labels):
        return True
    numeric = [at for at in range(len(row)) if _heads_numbers(at, below)]
    if numeric and numeric[0] < 2 and not all(is_number(other[numeric[0]]) for other in below if len(other) > 1):
        numeric = [at for at in numeric if at > 1]  # labels that mix numbers and words prove nothing
    return bool(numeric) and not any(is_absent(row[at]) or re.search(r"(^|\W)\d", row[at]) for at in numeric)


def _stem(label: str) -> tuple[str, ...]:
    """What ``node 7`` shares with ``node1``, and ``u`` with ``a``, but not with ``7``."""
    split = words(label)
    return tuple(word for word in split if len(word) > 1 and not word.isdigit()) or tuple(
        "0" if word.isdigit() else "a" for word in split
    )


def _have_row_names(rows: list[list[str]]) -> bool:
    """Whether the first column numbers the rows. A table that was sorted or filtered keeps its old numbers."""
    firsts = [row[0] for row in rows]
    if len(rows) > 1 and firsts[0] == "1" and are_row_numbers(firsts):
        return True
    if len(rows) < 2 or len(set(firsts)) < len(rows) or not all(map(str.isdigit, firsts)):
        return False
    ends = [cell for row in rows for cell in row[1:3]]
    return not any(map(is_number, ends)) or (len(rows) >= _MANY and all(map(str.isdigit, ends)))


def _fitted(names: list[str], sample: Sample, data: int, chosen: bool) -> list[str]:
    """The names, lined up with the columns. Empty, if names with blanks in them have fallen apart."""
    below = sample.rows[data:]
    width = max(map(len, below), default=len(names))
    if any(map(is_number, names[:2])) and sample.dialect.separator is None:
        return []
    if len(names) == 3 and not any(names[:2]):
        return []
    if width == len(names) + 1 and _have_row_names(below):  # R and pandas give their row numbers no name
        if width == 3 and all(is_number(row[-1]) for row in below) and not chosen:
            raise InputError(
                f"line {sample.lines[data - 1]} names two of three columns; "
                "say whether the first holds row numbers, with --columns 2,3 or --columns 1,2,3"
            )
        return [] if width == 3 and chosen else ["", *names]
    if sample.dialect.separator is not None or width == len(names):
        return names
    return names if len(names) == 3 and weight_rank(names[2]) is not None else []
