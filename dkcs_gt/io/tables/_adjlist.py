"""Rows that list a vertex and then any number of its neighbours."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from ...core._errors import InputError
from .._listing import Listing, Request, halved
from .._vocabulary import is_series, names_a_vertex, names_row_numbers
from ..sources._text import Text, spell
from ._cells import Cells, Rows
from ._dialect import Sample
from ._labels import Ends
from ._numbers import is_absent, is_number
from ._split import Dialect, split

ADVICE = "if each row lists a vertex and its neighbours, pass --format adjlist"
NETWORKX = re.compile(rb"#.*\n# GMT .*\n#.*\n")  # the three lines that it writes at the top
_INNER = (b",", b";", b"|", b" ")
_LOOKED_AT = 300  # rows
_MANY = 5  # rows, before numbers that all happen to be labels are more than chance


def read_adjlist(text: Text, request: Request) -> Listing:
    """A colon may follow the vertex."""
    request.wants_weights(False)
    lines = [line.strip() for line in text.sample.split(b"\n") if not line.lstrip().startswith((b"#", b"%"))]
    if any(b" {" in line or line.startswith(b"{") for line in lines):
        raise InputError("this adjacency list has attributes or several lines to a vertex; save it as GraphML")
    colons = all(re.match(rb"[^:]+:(\s|$)|\d+:[\d,]+$|$", line) for line in lines)
    separator, chunks = _separator(lines, colons), text.chunks()
    if NETWORKX.match(text.sample):
        # It quotes nothing, and gives each vertex one row. So a label that fell apart shows.
        blocks = [rows[rows.line > 3] for rows in split(chunks, Dialect(separator, b"", remarks=False, quotes=False))]
        listing = neighbour_listing("an adjacency list", blocks, 1, request)
        heads = {head for rows in blocks for head in rows.column(0).texts()}
        if not len(heads) == sum(map(len, blocks)) == len(listing.labels):
            raise InputError("not each vertex has one row, so it is truncated or a label holds a blank; save GraphML")
        return halved(listing) or listing
    if colons:
        chunks = ((line, re.sub(rb"(?m)^([^:\n]+):", rb"\1" + (separator or b" "), chunk)) for line, chunk in chunks)
    (first,) = split([(1, text.sample)], Dialect(separator), whole=False)
    inner = _inner_separator(*(first.column(at).texts() for at in (0, 1))) if first.width.max(initial=0) == 2 else b""
    rows = map(partial(_unpacked, inner), _without_header(split(chunks, Dialect(separator)), request))
    listing = neighbour_listing("an adjacency list", rows, 1, request)
    return halved(listing) or listing


def _separator(lines: list[bytes], colons: bool) -> bytes | None:
    """Tabs if there are any. Labels may hold the others, so it is the one by which most neighbours have a row."""

    def fit(separator: bytes | None) -> tuple[float, float]:
        rows = [[cell.strip(b' "') for cell in line.split(separator)] for line in lines if line]
        heads, later = {row[0] for row in rows}, [cell for row in rows for cell in row[1:] if cell]
        parted = 0.5 if separator is None else sum(len(row) > 1 for row in rows) / max(spaced, 1)
        return sum(cell in heads for cell in later) / max(len(later), 1), parted

    found = [separator for separator in (b"\t", b";", b",") if any(separator in line for line in lines)]
    spaced = sum(b" " in line for line in lines)
    return found[0] if found and (colons or found[0] == b"\t") else max([*found, None], key=fit)


def _without_header(blocks: Iterator[Rows], request: Request) -> Iterator[Rows]:
    for rows in filter(len, blocks):
        header = _has_header(rows, request) if request.header is None else request.header
        if header:
            request.notes.append(f"line {rows.line[0]} is the header")
        yield rows[1:] if header else rows
        yield from blocks


def _has_header(rows: Rows, request: Request) -> bool:
    """Whether the first row is such as ``node, neighbours`` or ``id, choice1, choice2``, and names no vertex."""
    names = rows.words(0)
    if len(names) < 2 or len(rows) < 2 or re.search(r"\d", names[0]):
        return False
    if not names[0]:  # above pandas's or R's row names
        return True
    if rows[1:].flat()[0].among(names).any():
        return False
    if all(map(names_a_vertex, names[:2])):
        return True
    below = [rows.words(at) for at in range(1, min(len(rows), _LOOKED_AT))]
    mentions = Counter(cell for row in below for cell in row)
    if len(names) < 3 or len(below) < _MANY or not all(max(map(mentions.__getitem__, row)) > 1 for row in below):
        return False
    if not is_series(names[1:]):  # it may yet be the only star that stands apart
        request.doubts.append(f"line {rows.line[0]} is read as a header; --no-header reads it as a vertex's row")
    return True


def _inner_separator(vertices: list[bytes], lists: list[bytes]) -> bytes:
    """What parts the neighbours where one cell holds them all. It cannot be something that labels hold."""
    return next((s for s in _INNER if s in b"\n".join(lists) and s not in b"\n".join(vertices[1:])), b"")


def _unpacked(inner: bytes, rows: Rows) -> Rows:
    """Rows of a vertex and a list, which may be written as Python's, with a cell for each item."""
    if not inner:
        return rows
    pairs = zip(rows.column(0).texts(), rows.column(1).texts(), strict=True)
    lines = [b"\t".join([vertex, *_items(cell, inner)]) + b"\n" for vertex, cell in pairs]
    (unpacked,) = split([(int(rows.line[:1].sum()), b"".join(lines))], Dialect(b"\t", b"", remarks=False, quotes=False))
    return unpacked


def _items(cell: bytes, inner: bytes) -> list[bytes]:
    if cell[:1] + cell[-1:] == b"[]":
        return [item.strip(b" '\"") for item in cell[1:-1].split(inner)]
    return [item.strip() for item in cell.split(inner)]


def neighbour_listing(kind: str, blocks: Iterable[Rows], skip: int, request: Request) -> Listing:
    """A record from each row's first cell to each cell after its first ``skip``."""
    ends = Ends()
    real = [np.empty(0, np.bool_)]
    for rows in blocks:
        sources = rows.column(0)
        rows.check(sources.start == sources.end, "expected a vertex at the start of {}")
        # Each row names its source once, as a loop that is taken out below: it may have no neighbour.
        cells, row, position = rows.flat()
        keep = ((position == 0) | (position >= skip)) & (cells.end > cells.start)
        left, right = sources[row[keep]], cells[keep]
        start, end = (np.column_stack(parts).ravel() for parts in ((left.start, right.start), (left.end, right.end)))
        ends.add(Cells(rows.data, start, end, right.line.repeat(2)))
        real.append(position[keep] > 0)
    labels, pairs = ends.finish(request)
    return Listing(kind, labels, pairs[::2], pairs[1::2], None).records(np.concatenate(real))


def one_row_each(rows: list[list[str]]) -> bool:
    """Whether each vertex has one row, which names no neighbour twice. Its nearest neighbour may be itself."""
    return 2 < len({row[0] for row in rows}) == len(rows) and all(len(set(row[1:])) == len(row) - 1 for row in rows)


def lists_neighbours(rows: list[list[str]]) -> bool:
    """Whether each of these rows is a vertex's, and three or more further columns name most of the vertices."""
    rows = [[cell for cell in row if not is_absent(cell)] or [""] for row in rows]
    if len(rows) < _MANY or max(map(len, rows)) < 4 or not one_row_each(rows):
        return False
    vertices, later = {row[0] for row in rows}, {cell for row in rows for cell in row[1:]}
    return later <= vertices and 2 * len({row[-1] for row in rows}) > len(vertices)


def doubt_edges(listing: Listing, names: list[str], rows: list[list[str]], request: Request, *, unnamed: bool) -> None:
    """The first rows of an adjacency list may not show what it is. With all the labels known, they do."""
    if not one_row_each(rows):
        return
    labels, later = set(map(str, listing.labels)), {cell for row in rows for cell in row[2:]}
    lists = unnamed and not names and len(listing.source) == len(labels) and 2 * len(later) >= len(rows)
    lists = lists and np.bincount(listing.source).max() == 1 and later <= labels
    if all(len(row) == 2 for row in rows):  # a second cell whose parts are vertices is no label
        vertices, cells = ([row[at].encode() for row in rows] for at in (0, 1))
        inner = _inner_separator(vertices, cells)
        items = [spell(item) for cell in cells if inner and inner in cell for item in _items(cell, inner)]
        lists = 2 * sum(map(labels.__contains__, items)) > len(items)
    if lists or (not "".join(names[:1]) and is_series(names[1:]) and lists_neighbours(rows)):
        request.if_guessed = ADVICE
        request.doubts.append(f"each row is read as one edge; {ADVICE}, and if not, --format edgelist")


def _has_row_numbers(rows: list[list[str]]) -> bool:
    """Whether the first column numbers the rows of a table of edges, by its name or because the ends are words."""
    headed = names_row_numbers(rows[0][0])
    named = headed and len(rows[0]) > 3 and any(is_number(row[1]) != is_number(row[-1]) for row in rows[1:])
    return all(row[0].isdigit() and (named or not is_number(row[1])) for row in rows[headed:])


def check_not_adjlist(sample: Sample) -> None:
    """Refuse rows whose further cells are more likely neighbours than weights or times."""
    rows, widths = sample.rows, {len(row) for row in sample.rows}
    later = [cell for row in rows for cell in row[2:]]
    cells = [cell for row in rows for cell in row]
    neighbours = {row[0]: row[1:] for row in rows}
    numbered = all(map(str.isdecimal, cells))
    if not later or "" in cells or not (numbered or 2 * sum(map(is_number, later)) < len(later)):
        return
    if not one_row_each(rows) or (len(widths) == 1 and _has_row_numbers(rows)):
        return
    labels = {cell for row in rows for cell in row[:2]}
    known = sum(cell in labels for cell in later) / len(later)
    if numbered and not sample.complete:  # most rows are still to come, so go by how varied the numbers are
        known = max(known, len(set(later)) / max(len({row[1] for row in rows if row[1:]}), 1) * (max(widths) > 4))
    back = [(u, v) for u in neighbours for v in neighbours[u] if v in neighbours]
    mutual = len(back) > len(rows) / 2 and known > 0 and all(u in neighbours[v] for u, v in back)
    ragged = len(widths) > 2 and (numbered or known > 0 or max(widths) > 5)
    alike = known > 0.5 and (len(widths) > 1 or not numbered)
    alike |= known >= 1 and max(widths) > 3 and len(rows) >= _MANY
    if mutual or ragged or alike:
        line = next(line for line, row in zip(sample.lines, rows, strict=True) if len(row) > 2)
        other = "--format edgelist reads each row as one edge"
        if len(widths) > 1:
            other = "in a list of edges a label that holds a separator needs quotes"
        raise InputError(
            f"line {line} and the other rows look like an adjacency list; "
            f"--format adjlist reads each as a vertex and its neighbours, and {other}"
        )
