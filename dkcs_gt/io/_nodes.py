"""What further files say about the vertices: a list of their names, and a table of their attributes."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any
from unicodedata import normalize

import numpy as np

from ..core._errors import InputError
from ..core._text import counted, quoted
from ._attributes import Attributes, attributes, avoiding, free_name, picked, without_labels
from ._limits import attribute_limit
from ._listing import Listing, Request
from ._properties import distinct_texts
from ._spreadsheet import as_typed
from ._vocabulary import names_a_vertex, words
from .sources._locate import open_source
from .sources._text import Text, decode_labels, open_text
from .sources._unpack import unpack
from .tables._columns import column_position
from .tables._dialect import sample_table
from .tables._labels import plain_form
from .tables._numbers import column_values, is_absent, is_number
from .tables._split import Dialect, split

_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.'’\s]\d{2,3})*[,.'’\s]\d{3}([.,]\d+)?")  # with thousands separators
_HEADINGS = {"name", "names", "label", "labels", "region", "regions", "roi", "node", "nodes", "gene", "id", "x", "0"}
_BY_ORDER = "; --names labels the vertices in their order"

Layout = tuple[Dialect, int, list[str]]  # of a text: its punctuation, its first line, and the cells of a comment above


@dataclass(frozen=True)
class NodeTable:
    """``rows`` begin with any header. ``comment`` holds the cells of a comment just above them."""

    title: str
    path: str | None
    rows: list[list[Any]]
    comment: list[str] | None = None  # an object has none, and its cells are not text


def read_nodes(source: Any, encoding: str | None) -> NodeTable:
    """A file or a data frame."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(source, pandas.DataFrame | pandas.Series):
        frame = pandas.DataFrame(source)
        if frame.index.name is not None or frame.index.dtype.kind != "i" or frame.shape[1] == 1:
            frame = frame.reset_index(allow_duplicates=True)
        return NodeTable("the node table", None, [list(frame.columns), *frame.astype(object).to_numpy().tolist()])
    return _read(source, encoding, _table_layout)


def read_names(source: Any, encoding: str | None) -> NodeTable:
    """A file or a sequence."""
    if isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read"):
        return _read(source, encoding, _list_layout)
    if not isinstance(source, Iterable) or isinstance(source, Mapping | Set):
        raise InputError(f"names must be a file or a sequence, not {type(source).__name__}")
    rows = np.asarray(source).tolist() if getattr(source, "ndim", 1) == 2 else [list(source)]
    return NodeTable("the sequence", None, rows)


def _read(source: Any, encoding: str | None, layout: Callable[[Text, str], Layout]) -> NodeTable:
    with ExitStack() as stack:
        found = open_source(source, stack, None, data_sets=False)
        try:
            stream = unpack(found.file, found.path or "", stack, [])
            if stream.name.lower().endswith(".xlsx"):
                from .formats._xlsx import node_sheet

                text = node_sheet(stream)
            else:
                text = open_text(stream, "utf-8" if found.decoded else encoding, [])
            dialect, top, comment = layout(text, os.path.splitext(stream.name)[1].lower())
            # Only a line can be a comment here: a cell may well be a colour such as #ff0000.
            parts = [part[part.line >= top] for part in split(text.chunks(), replace(dialect, remarks=False))]
            texts = iter(decode_labels([cell for part in parts for cell in part.flat()[0].texts()], []))
        except InputError as error:
            raise InputError(f"{found.title}: {error}") from error.__cause__
    rows = [[as_typed(next(texts)) for _ in range(width)] for part in parts for width in part.width.tolist()]
    return NodeTable(found.title, found.path, rows, comment)


def _table_layout(text: Text, extension: str) -> Layout:
    sample = sample_table(text, "xlsx" if extension == ".xlsx" else "edgelist", extension)
    if not sample.rows:
        raise InputError("the node table is empty")
    separator = (sample.dialect.separator or b"").decode() or None
    comment = sample.comments[-1].lstrip("#% ").split(separator) if sample.comments else []
    return sample.dialect, sample.lines[0], [name.strip() for name in comment]


def _list_layout(text: Text, _: str) -> Layout:
    """Names hold blanks and commas, so only what parts every line is a separator."""
    lines = [line for line in re.sub(rb'(?m)^#.*|"[^"\n]*"', b"", text.sample).split(b"\n") if line.strip()]
    found = [separator for separator in (b"\t", b";", b",") if lines and all(separator in line for line in lines)]
    single = len(re.findall(rb"(?m)^[ \t]*[^#\s]", text.sample)) == 1
    return Dialect(found[0] if found else None if single else b"\t", b"#"), 1, []


def add_names(listing: Listing, table: NodeTable, notes: list[str]) -> None:
    if len(table.rows) > 1 and max(map(len, table.rows)) > 1:
        raise InputError(f"{table.title}: the names must be one row or one column; --nodes takes a table")
    names, size = [name for row in table.rows for name in row if name is not None and str(name)], len(listing.labels)
    if table.comment is not None and len(names) == size + 1 and _HEADINGS.issuperset(words(names[0])):
        del names[0]
    if len(names) != size:
        raise InputError(f"{table.title} has {counted(len(names), 'name')} for {counted(size, 'vertex', 'vertices')}")
    listing.labels, listing.origins["list of names"] = distinct_texts(names), table.path
    notes.append(f"labels from {table.title}")


def add_nodes(listing: Listing, table: NodeTable, key: str | int | None, request: Request) -> None:
    """Give the listing's vertices the table's attributes. A vertex that has no row gets gaps."""
    try:
        vertex = _vertices(listing)
        names, rows = _header(table, vertex, request)
        if len(names) > attribute_limit(max(len(rows), len(listing.labels)), sum(map(len, rows)) + len(listing.labels)):
            raise InputError(f"its {len(names):,} columns are past the limit for so few values")
        cells = [[row[at] if at < len(row) else "" for row in rows] for at in range(len(names))]
        at = _key_column(names, cells, vertex, request) if key is None else column_position(key, names, len(names))
        _renumber(listing, cells[at], request)
        row_of = _matched(cells[at], rows, listing)
    except InputError as error:
        raise InputError(f"{table.title}: {error}") from None
    columns: dict[str, list[Any]] = {}
    for other, name in enumerate(names):
        if other != at and (name or other):
            title = free_name(name or f"column_{other + 1}", columns)
            columns[title] = cells[other] if table.comment is None else _typed(title, cells[other], request)
    added = {name: picked(values, row_of) for name, values in attributes(columns).items()}
    added = without_labels(added, listing.labels)
    listing.vertex_attributes = _joined(listing.vertex_attributes, added, request.notes)
    listing.origins["node table"] = table.path
    matched = int((row_of >= 0).sum())
    request.notes.append(
        f"{counted(len(added), 'attribute')} from {table.title} for {counted(matched, 'vertex', 'vertices')}"
    )
    if 2 * matched < min(len(row_of), len(rows)):
        request.doubts.append(f"{table.title}: only {matched:,} of its {len(rows):,} rows name a vertex")


def _vertices(listing: Listing) -> Callable[[object], int]:
    """What finds a label's vertex, as typed or in another form, or else -1."""
    labels = list(map(str, listing.labels))
    vertex = {label: at for form in (map(plain_form, labels), labels) for at, label in enumerate(form)}
    return lambda label: vertex[text] if (text := str(label)) in vertex else vertex.get(plain_form(text), -1)


def _header(table: NodeTable, vertex: Callable[[object], int], request: Request) -> tuple[list[str], list[list[Any]]]:
    """The columns' names, and the rows below them."""
    rows = table.rows
    if table.comment is None:
        return list(map(str, rows[0])), rows[1:]
    width = max(map(len, rows))
    if width < 2:
        raise InputError("a node table needs a column of labels and at least one column of attributes")
    # The data start with a vertex in the first column, or failing that in any.
    starts = (at for end in (1, width) for at, row in enumerate(rows) if max(map(vertex, row[:end])) >= 0)
    first = next(starts, len(rows))
    # The header is the first of the widest rows above the data, and narrower ones are titles.
    top = max(range(first), key=lambda at: len(rows[at]), default=0)
    if len(table.comment) == width and (first == 0 or not names_a_vertex(rows[top][0])):
        return table.comment, rows
    if width > 2 and all(len(row) == len(rows[0]) + 1 for row in rows[1:]):
        top = 0
    if first == 0 and not (names_a_vertex(rows[0][0]) and rows[0][0].isalpha()):
        request.doubts.append(f"{table.title} has no header, so its columns are named column_2 and so on")
        return [""] * width, rows
    names, rows = rows[top], rows[top + 1 :]
    if rows and all(len(row) == len(names) + 1 for row in rows):  # R gives its row names no name
        return ["", *names], rows
    if wide := next((row for row in rows if len(row) > len(names)), None):
        raise InputError(
            f"the row of {quoted(wide[0])} has {len(wide)} cells, but the header names {len(names)}; "
            "put text that holds a separator in quotes"
        )
    return names, rows


def _key_column(names: list[str], cells: list[list[Any]], vertex: Callable[[object], int], request: Request) -> int:
    """The first column, or the second after the row numbers of R or pandas."""

    def hits(at: int) -> int:
        return len(set(map(vertex, cells[at])) - {-1})

    numbered = not names[0] and len(names) > 2 and all(str(cell).isdigit() for cell in cells[0])
    # Where the labels are numbers too, row numbers match them by chance, and the next column's name must decide.
    key = int(numbered and (hits(1) > hits(0) or (names_a_vertex(names[1]) and 2 * hits(1) > hits(0))))
    own = hits(key)
    best = max(range(len(names)), key=hits) if own < len(cells[key]) else key
    called = names[best] or best + 1
    advice = f"; pass {request.flag('nodes-key', called)}, or put the column {quoted(called)} first" * (best != key)
    if not own:
        example = f" (such as {quoted(cells[0][0])})" if cells[0] else ""
        raise InputError(f"no label in the node table's first column{example} names a vertex{advice or _BY_ORDER}")
    if hits(best) > 2 * own:
        request.doubts.append(f"the node table's first column names only {counted(own, 'vertex', 'vertices')}{advice}")
    return key


def _renumber(listing: Listing, keys: list[Any], request: Request) -> None:
    """Number a matrix's rows as the table does: we count them from 0, and an atlas from 1."""
    texts = (map(plain_form, map(str, side)) for side in (listing.labels, keys))
    own, numbers = ({int(text) for text in side if text.isdecimal() and len(text) < 19} for side in texts)
    if not numbers or not 0 < len(own) == len(listing.labels) or min(own) > 1 or max(own) - min(own) >= len(own):
        return
    step = -1 if min(own) else 1
    other = {number + step for number in own}
    told = f"it counts from {min(numbers)} to {max(numbers)}, and the graph from {min(own)} to {max(own)}"
    advice = "number them alike, or give the labels in their order with --names"
    if listing.matrix and not numbers <= own and (numbers <= other or (other <= numbers and 0 not in numbers)):
        listing.labels = np.array([int(plain_form(str(label))) + step for label in listing.labels])
        request.notes.append(f"renumbered from {min(other)}, as the node table counts")
    elif numbers == other or (listing.matrix and step > 0 and 0 not in numbers and not numbers <= own):
        raise InputError(f"{told}; {advice}")
    elif listing.matrix and step > 0 and not (0 in numbers and numbers <= own):
        request.doubts.append(f"the node table's 0 is taken for the matrix's first row, but {told}; if not, {advice}")


def _matched(keys: list[Any], rows: list[list[Any]], listing: Listing) -> Any:
    """Each vertex's row, or -1."""
    row_of, vertex = np.full(len(listing.labels), -1), _vertices(listing)
    for at, found in enumerate(map(vertex, keys)):
        if found >= 0:
            if row_of[found] >= 0 and list(map(str, rows[row_of[found]])) != list(map(str, rows[at])):
                raise InputError(f"{quoted(keys[at])} has two different rows in the node table; keep one")
            row_of[found] = at
    if (row_of < 0).all():
        raise InputError("no label in that column names a vertex")
    return row_of


def _typed(name: str, cells: list[str], request: Request) -> list[Any]:
    values = column_values(cells)
    filled = [cell for cell in cells if not is_absent(cell)] if values is cells else []
    text = [cell for cell in filled if not (_GROUPED.fullmatch(cell) or is_number(normalize("NFKC", cell)))]
    odd = text or [cell for cell in filled if _GROUPED.fullmatch(cell) or not is_number(cell)]
    if odd and 4 * len(text) <= len(filled):
        why = "may have a thousands separator" if _GROUPED.fullmatch(odd[0]) else "is not a plain number"
        advice = "save it as plain numbers" + ", with empty cells for gaps" * bool(text)
        request.doubts.append(f"the attribute {quoted(name)} is kept as text, since {quoted(odd[0])} {why}; {advice}")
    return values


def _joined(own: Attributes, added: Attributes, notes: list[str]) -> Attributes:
    """The table's attributes keep their names, because the user will ask for them by those."""
    own = {
        name: old for name, old in own.items() if name not in added or repr(old.tolist()) != repr(added[name].tolist())
    }
    own, changes = avoiding(own, added)
    notes += [f"the graph's own attribute {quoted(old)} is now {quoted(new)}" for old, new in changes.items()]
    return own | added
