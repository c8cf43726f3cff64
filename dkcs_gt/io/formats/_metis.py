"""METIS and Chaco: a line of counts, then each vertex's neighbours on a line. A blank line is a vertex."""

import re

import numpy as np

from ...core._errors import InputError
from .._listing import Listing, Numbered, Request, halved, wrong_count
from ..sources._text import Text, spell
from ..tables._numbers import Numbers
from ..tables._split import Dialect, split
from ._attributed import Values

_HEADER = re.compile(
    rb"(?:[ \t]*(?:%.*)?\n){0,10000}"
    rb"[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,4}))?)?[ \t]*\n"
)


def _layout(header: re.Match[bytes]) -> tuple[int, int, int, int]:
    """The counts of vertices, of edges, of cells before a vertex's neighbours, and of cells to each."""
    sizes, vertex_weights, edge_weights = map(int, (header[3] or b"").decode().zfill(3))
    return (int(header[1]), int(header[2]), sizes + vertex_weights * max(int(header[4] or 1), 1), 1 + edge_weights)


def looks_like_metis(text: Text, *, named: bool) -> bool:
    """Whether the first vertices list each other. If the file is ``named`` as METIS, less proof will do."""
    header = _HEADER.match(text.sample)
    if header is None:
        return False
    size, edges, skip, step = _layout(header)
    *lines, rest = text.sample[header.end() :].split(b"\n", 2000)
    rows = [line.split() for line in lines if not line.lstrip().startswith(b"%")]
    if not all(cell.isdigit() and len(cell) < 19 for row in rows for cell in row[skip::step]):
        return False
    arcs = {(u, int(v)) for u, row in enumerate(rows, 1) for v in row[skip::step]}
    uneven = len({len(row) for row in rows if row}) > 1
    if named and (uneven or not arcs):
        return True
    inner = [(u, v) for u, v in arcs if v <= len(rows)]
    if not all(0 < v <= size >= u != v for u, v in arcs) or not all((v, u) in arcs for u, v in inner):
        return False
    if named or (uneven and inner):
        return True
    return len(arcs) == 2 * edges > 0 if text.complete and not rest else bool(inner) or uneven


def read_metis(text: Text, request: Request) -> Listing:
    header = _HEADER.match(text.sample)
    if header is None:
        raise InputError("a METIS file starts with the numbers of vertices and edges")
    size, edges, skip, step = _layout(header)
    weighted = request.wants_weights(step == 2)
    records, numbers = Numbered(size), Numbers(request)
    passed = header[0].count(b"\n")  # lines that are not vertices
    top, last = passed, 0
    sized = int((header[3] or b"").zfill(3)[0] == ord("1"))
    names = ["size"] * sized + ["vertex_weight" + f"_{at}" * (at > 0) for at in range(skip - sized)]
    about = Values()
    for line, chunk in text.chunks():
        (rows,) = split([(line, chunk)], Dialect(None, b"", remarks=False, quotes=False))
        rows = rows[rows.line > top]
        comment = rows.column(0).initials() == ord("%")
        vertex = (rows.line - passed - np.cumsum(comment) - 1)[~comment]
        passed += int(comment.sum())
        last = line + chunk.count(b"\n") - 1
        rows = rows[~comment]
        rows.check(vertex >= size, f"there are more lines than the {size:,} vertices declared")
        rows.check((rows.width < skip) | ((rows.width - skip) % step > 0), "a weight is missing")
        for at, name in enumerate(names if len(rows) else ()):
            about.columns[name].update(zip(vertex.tolist(), map(spell, rows.column(at).texts()), strict=True))
        cells, row, _ = rows.flat(skip)
        weights = numbers.weights(cells[1::2]) if weighted else None
        records.add(vertex[row[::step]], cells[::step].vertices(size), weights)
    numbers.finish(request.notes)
    listing = records.listing("METIS")
    loops = int(np.count_nonzero(listing.source == listing.target))
    if records.count + loops != 2 * edges and records.count != 2 * edges:
        raise wrong_count(edges, (records.count + loops) // 2, "edge")
    if last - passed < size:
        # Editors trim the blank lines at the end, and the count of edges shows that nothing else is lost.
        request.notes.append("the last vertices have no line, and are taken to have no edge")
    once = halved(listing)
    if once is None:
        raise InputError("an edge is not listed at both of its ends with one weight, as METIS requires")
    once.vertex_attributes = about.attributes(size, request, infer=True)
    return once
