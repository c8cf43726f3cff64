"""Guess how a table is punctuated, and look at its first rows."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from ...core._errors import InputError
from .._limits import MAX_COLUMNS
from .._vocabulary import named_ends
from ..sources._text import Text, spell
from ._numbers import is_number
from ._split import Dialect, split

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas"}
_SAMPLE_ROWS = 300
_SAMPLE_CELLS = 50_000
_COMMENT_OR_QUOTED = re.compile(r'(^[ \t]*[#%].*|[ \t]# .*)|(?<![^\s,;])"[^"]*(?:""[^"]*)*"', re.MULTILINE)


@dataclass(frozen=True)
class Sample:
    """The first rows of a table. ``above`` holds the comments just above each row."""

    dialect: Dialect
    rows: list[list[str]]
    lines: list[int]
    above: list[list[str]]
    complete: bool  # whether these are all the rows
    span: int  # the most cells in a row, with the empty ones at its end

    @property
    def comments(self) -> list[str]:
        """The comments at the top."""
        return self.above[0]

    @property
    def width(self) -> int:
        """The usual number of cells in a row. Of equally common ones, the latest: titles come first."""
        return Counter(map(len, reversed(self.rows))).most_common(1)[0][0]


def sample_table(text: Text, format: str, extension: str, *, empty_rows: bool = False) -> Sample:
    """``format`` is ``csv``, ``tsv``, ``blanks`` or ``xlsx``; any other leaves the separator open."""
    top = re.match(rb"(?:[ \t]*(?:[#%].*)?\n){0,100000}", text.sample)
    assert top is not None
    body = re.match(rb"(?:\s*\S.*\n){0,%d}" % _SAMPLE_ROWS, text.sample[top.end() :])
    assert body is not None
    start = text.sample[: top.end() + body.end()]
    if empty_rows and (tabs := re.match(rb"(?:\t+\n)+", text.sample[len(start) :])):
        start += tabs[0]
    dialect = Dialect(b"\t", remarks=False) if format == "xlsx" else _guess(spell(body[0]), format, extension)
    if empty_rows and dialect.separator is None and b"\t" in start and b" " not in start:
        dialect = Dialect(b"\t")  # tabs that seemed to align the columns mark empty cells
    dialect = replace(_allowing_hashtags(dialect, start), empty_rows=empty_rows)
    whole = text.complete and not text.sample[len(start) :].strip()
    (rows,) = split([(1, start)], dialect, whole=whole)
    if rows.width.max(initial=0) > MAX_COLUMNS:
        raise InputError(f"line {rows.line[rows.width.argmax()]} is past the limit of {MAX_COLUMNS:,} columns")
    if re.match(rb'"?sep=.?"?\s*\n', start):  # Excel's hint
        rows = rows[1:]
    shown = rows[: max(int((rows.width.cumsum() < _SAMPLE_CELLS).sum()), 5)]
    lines = shown.line.tolist()
    texts = [line.strip() for line in spell(start).split("\n")]
    above = [
        [line for line in texts[before : after - 1] if line.startswith(("#", "%"))]
        for before, after in pairwise([0, *lines])
    ]
    words, span = list(map(shown.words, range(len(shown)))), int(shown.span.max(initial=0))
    return Sample(dialect, words, lines, above, whole and len(shown) == len(rows), span)


def _allowing_hashtags(dialect: Dialect, start: bytes) -> Dialect:
    """Where targets are hashtags, so are sources, and a line that starts with one is no comment."""
    separator = dialect.separator
    if separator is None or re.search(rb"(?m)^#\s", start):
        return dialect
    hashtags = re.search(rb"(?m)^[^%b\n]+[%b] *#\w" % (separator, separator), start)
    return Dialect(separator, b"%", remarks=False) if hashtags else dialect


def _guess(text: str, format: str, extension: str) -> Dialect:
    if format in ("blanks", "tsv"):
        return Dialect(b"\t" if format == "tsv" else None)
    if hint := re.match(r'"?sep=([\t;,|])"?\s*\n', text):
        return Dialect(hint[1].encode())
    masked = _COMMENT_OR_QUOTED.sub(lambda found: "" if found[1] else "Q", text)
    lines = [line[:10_000].strip(" ") for line in masked.split("\n") if line.strip(" \t,;")]
    named = [s for s in SEPARATORS if any(s in line and named_ends(line.split(s)) for line in lines[:30])]
    shares = {s: sum(s in line.rstrip("\t") for line in lines) / max(len(lines), 1) for s in SEPARATORS}
    if format == "csv":
        return Dialect(max(",;", key=lambda s: (s in named, shares[s], s == ";" and shares[s] > 0)).encode())
    common = [
        s
        for s in SEPARATORS
        if shares[s] > 0.5 or s in named or (shares[s] and lines[-1].count(s) and extension == ".csv")
    ]
    if len(common) > 1 and not re.search(r"[^,;\s] *\t+ *[^,;\s]", masked):  # tabs only pad the others
        common = [s for s in common if s != "\t"]
    if not named and any(named_ends(line.split("|")) for line in lines[:30]):
        return Dialect(b"|")
    if not common:
        return Dialect(b"|" if _bars_separate(lines) else None)
    separator = max(common, key=lambda s: (s in named, len({line.count(s) for line in lines[1:]}) <= 1))
    words = [line.split() for line in lines]
    if separator == "\t":
        return Dialect(None if _tabs_are_blanks(lines, words) else b"\t")
    if separator not in named and _labels_or_numbers_hold(separator, words, extension):
        return Dialect()
    return Dialect(separator.encode())


def _bars_separate(lines: list[str]) -> bool:
    """Labels such as ``sp|P04637`` hold bars too, but then blanks part every row."""
    counts = {line.count("|") for line in lines}
    return len(counts) == 1 and counts != {0} and any(" " not in line or " | " in line for line in lines)


def _tabs_are_blanks(lines: list[str], words: list[list[str]]) -> bool:
    """Whether tabs are mixed with spaces, or repeated to align the columns."""
    if len({len(row) for row in words}) > 1 or lines[0].startswith("\t") != lines[-1].startswith("\t"):
        return False
    if any("\t\t" in line.rstrip("\t") or line.startswith("\t") for line in lines):
        # Unless a whole column is empty, and the next would move up into its place.
        gaps = {tuple(map(len, re.findall("\t+", line))) for line in lines}
        if len(gaps) == 1 and len(set(min(gaps))) > 1:
            return False
        return not any(is_number(word) and not word.isdigit() for row in words for word in row[:2])
    return any("\t" not in line for line in lines) or all(is_number(word) for row in words[-50:] for word in row)


def _labels_or_numbers_hold(separator: str, words: list[list[str]], extension: str) -> bool:
    """Whether blanks part the cells, and the commas or semicolons are inside them."""
    rows = words[len(words) // 4 :]
    if min(map(len, rows)) < 2:
        return False
    if all(is_number(row[0]) and is_number(row[1]) and separator not in row[0] + row[1] for row in rows):
        return len(rows[0]) > 2 and not rows[0][2].startswith(separator)
    if all(all(map(is_number, row)) for row in rows):
        return True
    if all(len(row) > 2 and separator not in row[0] + row[1] and all(map(is_number, row[2:])) for row in rows):
        return True
    alike = all(
        len(row) == len(rows[0])
        and row[0].count(separator) == row[0].strip(separator).count(separator) == row[1].count(separator) > 0
        and all(map(is_number, row[2:]))
        for row in words
    )
    if alike and extension != ".csv":
        raise InputError(
            f"the {SEPARATORS[separator]} may separate the columns or be part of the labels; "
            "say which with --format csv or --format blanks"
        )
    return False
