"""A table of vertex attributes, whose first column holds the labels."""

import sys
import unicodedata
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._text import counted, quoted
from ._attributes import Attributes, attributes, avoiding, free_name, picked, without_labels
from ._listing import Listing, warn
from ._spreadsheet import as_typed
from ._vocabulary import names_a_vertex
from .sources._locate import open_source
from .sources._text import Text, decode_labels, open_text
from .sources._unpack import unpack
from .tables._dialect import sample_table
from .tables._numbers import column_values
from .tables._split import split


@dataclass(frozen=True)
class NodeTable:
    """``rows`` begin with any header. ``comment`` holds the cells of a comment just above them."""

    title: str
    path: str | None
    rows: list[list[Any]]
    comment: list[str] | None = None  # a data frame has none, and its cells are not text


def read_nodes(source: Any, encoding: str | None) -> NodeTable:
    """A file or a data frame. It is read before the graph, so that a mistyped name costs no waiting."""
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(source, pandas.DataFrame | pandas.Series):
        frame = pandas.DataFrame(source)
        if frame.index.name is not None or frame.index.dtype.kind != "i" or frame.shape[1] == 1:
            frame = frame.reset_index(allow_duplicates=True)
        return NodeTable("the node table", None, [list(frame.columns), *frame.astype(object).to_numpy().tolist()])
    with ExitStack() as stack:
        found = open_source(source, stack, None, data_sets=False)
        try:
            stream = unpack(found.file, found.path or "", stack, [])
            if stream.name.lower().endswith(".xlsx"):
                from .formats._xlsx import node_sheet

                rows, comment = _rows(node_sheet(stream), "xlsx", ".xlsx")
            else:
                text = open_text(stream, "utf-8" if found.decoded else encoding, [])
                rows, comment = _rows(text, "edgelist", stream.name[-4:].lower())
        except InputError as error:
            raise InputError(f"{found.title}: {error}") from error.__cause__
    return NodeTable(found.title, found.path, rows, comment)


def _rows(text: Text, format: str, extension: str) -> tuple[list[list[str]], list[str]]:
    sample = sample_table(text, format, extension)
    if not sample.rows:
        raise InputError("the node table is empty")
    cells: list[bytes] = []
    widths: list[int] = []
    separator = (sample.dialect.separator or b"").decode() or None
    # Only a line can be a comment here: a cell may well be a colour such as #ff0000.
    for part in split(text.chunks(), replace(sample.dialect, remarks=False)):
        part = part[part.line >= sample.lines[0]]
        cells += part.flat()[0].texts()
        widths += part.width.tolist()
    texts = iter(decode_labels(cells, []))
    rows = [[as_typed(next(texts)) for _ in range(width)] for width in widths]
    comment = sample.comments[-1].lstrip("#% ").split(separator) if sample.comments else []
    return rows, [name.strip() for name in comment]


def add_nodes(listing: Listing, table: NodeTable, notes: list[str]) -> None:
    """Give the listing's vertices the table's attributes. A vertex that has no row gets gaps."""
    labels = listing.labels.tolist() if isinstance(listing.labels, np.ndarray) else listing.labels
    vertex = {_key(label): at for at, label in enumerate(labels)}
    try:
        names, rows = _header(table, vertex)
        row_of = _matched(names, rows, vertex, len(labels))
    except InputError as error:
        raise InputError(f"{table.title}: {error}") from None
    columns: dict[str, list[Any]] = {}
    for at, name in enumerate(names[1:], 1):
        cells = [row[at] if at < len(row) else "" for row in rows]
        title = free_name(name or f"column_{at + 1}", columns)
        columns[title] = cells if table.comment is None else column_values(cells)
    added = without_labels({name: picked(values, row_of) for name, values in attributes(columns).items()}, labels)
    listing.vertex_attributes = _joined(listing.vertex_attributes, added, notes)
    matched = int((row_of >= 0).sum())
    notes.append(f"{counted(len(added), 'attribute')} from {table.title} for {counted(matched, 'vertex', 'vertices')}")
    if 2 * matched < min(len(labels), len(rows)):
        warn(f"{table.title}: only {matched:,} of its {len(rows):,} rows name a vertex")


def _key(label: object) -> str:
    return unicodedata.normalize("NFC", str(label))


def _header(table: NodeTable, vertex: dict[str, int]) -> tuple[list[str], list[list[Any]]]:
    """The columns' names, and the rows below them."""
    rows = table.rows
    if table.comment is None:
        return list(map(str, rows[0])), rows[1:]
    width = max(map(len, rows))
    if width < 2:
        raise InputError("a node table needs a column of labels and at least one column of attributes")
    first = next((at for at, row in enumerate(rows) if _key(row[0]) in vertex), len(rows))
    # The header is the first of the widest rows above the data, and narrower ones are titles.
    top = max(range(first), key=lambda at: len(rows[at]), default=0)
    if len(table.comment) == width and (first == 0 or not names_a_vertex(rows[top][0])):
        return table.comment, rows
    if first == 0 and not (names_a_vertex(rows[0][0]) and rows[0][0].isalpha()):
        warn(f"{table.title} has no header, so its columns are named column_2 and so on")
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


def _matched(names: list[str], rows: list[list[Any]], vertex: dict[str, int], size: int) -> Any:
    """Each vertex's row, or -1. Row numbers that R or pandas put before the labels are taken out."""

    def hits(at: int) -> int:
        return len({_key(row[at]) for row in rows if at < len(row)} & vertex.keys())

    numbered = not names[0] and len(names) > 2 and all(str(row[0]).isdigit() for row in rows)
    # Where the labels are numbers too, row numbers match them by chance, and the next column's name must decide.
    if numbered and (hits(1) > hits(0) or (names_a_vertex(names[1]) and 2 * hits(1) > hits(0))):
        for row in (names, *rows):
            del row[0]
    if not hits(0):
        example = f" (such as {quoted(rows[0][0])})" if rows else ""
        others = [name for at, name in enumerate(names) if 2 * hits(at) > min(size, len(rows))]
        advice = f"; put the column {quoted(others[0])} first" if others else ""
        known = f" (such as {quoted(next(iter(vertex)))})" if vertex else ""
        raise InputError(f"no label in the node table's first column{example} names a vertex{known}{advice}")
    row_of = np.full(size, -1)
    for at, row in enumerate(rows):
        if row and (found := vertex.get(_key(row[0]))) is not None:
            if row_of[found] >= 0 and list(map(str, rows[row_of[found]])) != list(map(str, row)):
                raise InputError(f"{quoted(row[0])} has two different rows in the node table; keep one")
            row_of[found] = at
    return row_of


def _joined(own: Attributes, added: Attributes, notes: list[str]) -> Attributes:
    """The table's attributes keep their names, because the user will ask for them by those."""
    own = {
        name: old for name, old in own.items() if name not in added or repr(old.tolist()) != repr(added[name].tolist())
    }
    own, changes = avoiding(own, added)
    notes += [f"the graph's own attribute {quoted(old)} is now {quoted(new)}" for old, new in changes.items()]
    return own | added
