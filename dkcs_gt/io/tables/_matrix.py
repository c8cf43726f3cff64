"""Matrices in text, with or without labels along either side."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...core._errors import InputError
from ...core._text import quoted
from ...core._types import Floats, Integers, Mask, Vertices
from .._entries import matrix_advice, one_mode, two_mode
from .._listing import Listing, Numbered, Request, halved
from ..sources._text import Text, decode_labels, spell
from ._cells import Cells, Rows
from ._dialect import Sample
from ._frame import TRUTHS, Frame
from ._numbers import Numbers, is_absent, is_number, value
from ._split import split

_TOTALS = ("all", "sum", "total", "totals", "grand total")


class Entries:
    """Reads the cells of one matrix. ``gap`` is how it first writes a missing entry, such as ``NA``."""

    def __init__(self, request: Request, numbers: Numbers) -> None:
        self._numbers, self._missing = numbers, request.missing
        self._weighted = request.weight is not None
        self.gap = "NaN"

    def read(self, cells: Cells, diagonal: Mask) -> tuple[Integers, Floats]:
        """Which cells are not 0 or empty, and their values, with NaN for a gap. The diagonal may hold anything."""
        length, initials = cells.end - cells.start, cells.initials()
        keep = np.flatnonzero((length > 1) | ((length == 1) & (initials != ord("0"))))
        cells, initials, diagonal = cells[keep], initials[keep], diagonal[keep]
        last = np.frombuffer(cells.data, np.uint8)[cells.end - 1]
        worded = diagonal | (initials > ord("9")) | (last > ord("9")) | (last < ord("0"))
        if self._missing:
            worded |= cells.among(self._missing)
        values = np.empty(len(keep))
        values[worded] = self._words(cells[worded], diagonal[worded])
        values[~worded] = self._numbers.parse(cells[~worded], advice="")
        if self._weighted:
            self._numbers.check(np.where(diagonal | np.isnan(values), 0, values), cells, advice="")
        return keep[values != 0], values[values != 0]

    def _words(self, cells: Cells, diagonal: Mask) -> list[float]:
        """R, pandas and Excel write a logical matrix as TRUE and FALSE."""
        texts = cells.texts()
        known: dict[bytes, float] = {}
        for raw in dict.fromkeys(texts):
            text = TRUTHS.get(spell(raw).lower(), spell(raw))
            if spell(raw) in self._missing or is_number(text):
                known[raw] = 0 if spell(raw) in self._missing else value(text)
            elif is_absent(text):
                known[raw] = np.nan
        for at in np.flatnonzero(~diagonal).tolist():
            if texts[at] not in known:
                raise cells.fault(at, "the entry {} is not a number; where there is no edge, write 0 or nothing")
            if known[texts[at]] != known[texts[at]] and self.gap == "NaN":
                self.gap = spell(texts[at])
        return [known.get(text, np.nan) for text in texts]


def read_matrix(text: Text, sample: Sample, frame: Frame, request: Request) -> Listing:
    size, skip = frame.size, int(frame.row_labels)
    numbers = Numbers(request, commas_are_decimal=sample.dialect.separator == b";")
    records, entries = Numbered(size), Entries(request, numbers)
    across: list[bytes] = []
    down: list[bytes] = []
    done = 0
    for rows in split(text.chunks(), sample.dialect):
        rows = rows[rows.line >= sample.lines[frame.top]]
        if frame.header and not across and len(rows):
            across, rows = rows.row(0).texts()[-size:], rows[1:]
        if frame.margin:
            _check_widths(rows, size + frame.margin + 1, done + frame.margin + 1 + np.arange(len(rows)))
            rows = rows.without(np.minimum(frame.margin, rows.width - 1))
        labels = rows.column(0).texts() if frame.row_labels else []
        row = done + np.arange(len(rows))
        if done + len(rows) > size and request.format is None:
            cause = f"a matrix with {size} columns cannot have more rows"
            raise rows.fault(size - done, f"{cause}; {_advice(across, down + labels, request)}")
        _check_widths(rows, size + skip, row + skip)
        column_of = {label: at for at, label in enumerate(across)}  # the rows may come in another order
        own = np.array([column_of.get(label, at) for at, label in enumerate(labels, done)]) if labels else row
        cells, which, column = rows.flat(skip)
        keep, values = entries.read(cells, (own[which] == column) & (request.format != "two-mode"))
        records.add(row[which[keep]], column[keep], values)
        down += labels
        done += len(rows)
    numbers.finish(request.notes)
    listing = records.listing("an adjacency matrix")
    listing.weight = np.empty(0) if listing.weight is None else listing.weight
    texts = decode_labels(down + across, request.notes)
    left, top = texts[: len(down)], texts[len(down) :]
    if _are_totals(left, listing.source, listing.target, listing.weight):
        request.notes.append(f"the row {quoted(left.pop())} holds totals, and is dropped")
        done -= 1
        listing = listing.records(listing.source < done)
    if _are_totals(top, listing.target, listing.source, listing.weight):
        request.notes.append(f"the column {quoted(top.pop())} holds totals, and is dropped")
        size -= 1
        listing = replace(listing.records(listing.target < size), labels=listing.labels[:size])
    if request.format == "two-mode":
        if 0 < len(top) < size:
            raise InputError(f"the matrix has {size} columns, but labels for {len(top)}")
        return two_mode(listing, left or range(done), top or range(size), request, entries.gap)
    return one_mode(_lined_up(listing, top, left, done, request), request, entries.gap)


def _are_totals(labels: list[str], own: Vertices, across: Vertices, weights: Any) -> bool:
    """Whether the last row, or column, is called so and adds up the others, as in a cross table with margins."""
    if len(labels) < 3 or labels[-1].casefold() not in _TOTALS:
        return False
    last, size, weights = own == len(labels) - 1, int(across.max(initial=0)) + 1, np.nan_to_num(weights)
    stated, added = (np.bincount(across[part], weights[part], size) for part in (last, ~last))
    return bool(np.allclose(stated, added, rtol=1e-3))  # the entries may have been rounded


def _lined_up(listing: Listing, across: list[str], down: list[str], height: int, request: Request) -> Listing:
    """The entries with their labels, and with each row numbered as the column of the same vertex."""
    size, told = len(listing.labels), request.format == "matrix"
    advice = _advice(across, down, request)
    distinct = len(set(across)) == len(across) and len(set(down)) == len(down)
    cut_short = height < size and down == across[:height]
    # R turns the column HLA-A into HLA.A, and 1 into X1, and calls a column with no name V1.
    plain = [[re.sub(r"^X(?![A-Za-z])|^V(?=\d+$)|\W|_", "", label) for label in side] for side in (across, down)]
    shared = distinct and not cut_short and not set(across).isdisjoint(down)
    if shared and (set(across) == set(down) or (told and plain[0] != plain[1])):
        vertex = {label: at for at, label in enumerate(dict.fromkeys(across + down))}
        source = np.array([vertex[label] for label in down], np.int32)[listing.source]
        return _named(replace(listing, source=source), list(vertex), len(vertex), request)
    if height != size:
        raise InputError(f"the matrix has {size} columns but {height} rows, so it is truncated or not square; {advice}")
    if down and set(down) < set(across):
        raise InputError(f"the matrix has no row for {quoted(min(set(across) - set(down)))}")
    differ = across and down and plain[0] != plain[1]
    moved = shared and any(one != other and one in plain[1] for one, other in zip(*plain, strict=False))
    if differ and not told and (halved(listing) is None or moved):
        same = "" if shared else ", and --format matrix as the same vertices in the same order"
        raise InputError(f"the rows and the columns have different labels; {advice}{same}")
    return _named(listing, down or across, size, request)


def _named(listing: Listing, labels: list[str], size: int, request: Request) -> Listing:
    if len(set(labels) - {""}) == size:
        return replace(listing, labels=labels)
    told = request.doubts if labels else request.notes
    told.append("vertices numbered from 0" + ", because some labels are missing or repeated" * bool(labels))
    return replace(listing, labels=np.arange(size))


def _advice(across: list[Any], down: list[Any], request: Request) -> str:
    """The readings of a table that is not a square matrix."""
    apart = set(across).isdisjoint(down) or any(label[:1].isdigit() for label in down) or down == across[: len(down)]
    as_edges = ", and --format edgelist reads each row as an edge" * (not down)
    return "if it is whole, " * apart + matrix_advice(request, shared=not apart) + as_edges


def _check_widths(rows: Rows, width: int, diagonal: Integers) -> None:
    """A row may stop at the diagonal, as those of a lower triangle do."""
    odd = (rows.width > width) | ((rows.span < width) & (rows.span != diagonal) & (rows.span != diagonal + 1))
    if odd.any():
        at = odd.argmax()
        raise rows.fault(at, f"this row of a matrix has {rows.width[at]} cells, not {width}")
