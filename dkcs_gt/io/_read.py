"""Read a graph: find its bytes, choose a reader, make the records simple, and say what was done."""

import logging
import math
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from numbers import Real
from pathlib import Path, PurePosixPath
from typing import IO, Any

import numpy as np

from ..core._errors import InputError
from ..core._gt import Graph
from ..core._records import Edges, check_merge, simplify
from ..core._text import counted, number, quoted
from ._assemble import labelled_graph
from ._columns import parse_columns
from ._detect import detect
from ._dimacs import read_dimacs
from ._gexf import read_gexf
from ._gml import read_gml
from ._graphml import read_graphml
from ._gt import MAGIC, read_gt
from ._listing import Listing, Request
from ._metis import read_metis
from ._mtx import read_mtx
from ._names import FORMATS
from ._origin import remember
from ._pajek import read_pajek
from ._sif import read_sif
from ._snap import Progress
from ._source import open_source
from ._table import read_table
from ._text import Text, check_encoding, open_text
from ._unpack import unpack
from ._xlsx import read_xlsx

_READERS: dict[str | None, Callable[[Text, Request], Listing]] = {
    "dimacs": read_dimacs,
    "gexf": read_gexf,
    "gml": read_gml,
    "graphml": read_graphml,
    "metis": read_metis,
    "mtx": read_mtx,
    "pajek": read_pajek,
    "sif": read_sif,
}
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_log = logging.getLogger("dkcs_gt.io")


def read_graph(
    source: str | os.PathLike[str] | IO[Any],
    *,
    format: str | None = None,
    weight: str | None = "weight",
    merge: str | None = None,
    min_weight: float | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Graph:
    """Read a file or a data set as a simple undirected graph.

    The graph has the labels as strings in ``vp["name"]``, and ``ep["weight"]`` if it is weighted. One line
    on what was read, guessed and dropped is logged at INFO. docs/formats.md has the formats and the rules.

    Args:
        source: a path, ``"-"`` for standard input, an open file, or the name of a graph in
            ``graph_tool.collection`` or of one of the paper's SNAP graphs.
        format: a name that ``dkcs info --help`` lists, such as ``"csv"``. By default the content shows it.
        weight: ``"weight"`` guesses, another name picks that column or attribute, ``None`` ignores weights.
        merge: ``"sum"``, ``"max"``, ``"min"`` or ``"mean"``, to combine all the records of a pair.
            In a file without weights, ``"sum"`` counts them.
        min_weight: drop the edges that are lighter, after merging.
        columns: a table's two ends and, if wanted, its weight: positions from 1 or names, as a sequence or
            as text such as ``"1,2,4"``.
        header: whether a table's first row names its columns.
        encoding: the text's encoding. By default UTF-8, UTF-16 or Windows-1252.
        progress: called with the bytes done and the total, or ``None``, during a download.

    Raises:
        InputError: the source cannot be read as a graph. The message names the line and the cause.

    >>> import io
    >>> g = read_graph(io.StringIO("Source;Target;Weight\\nZoë;007;0,5\\n007;7;2\\n"))
    >>> list(g.vp["name"]), g.ep["weight"].a.tolist()
    (['Zoë', '007', '7'], [0.5, 2.0])
    >>> read_graph("lesmis", min_weight=10).num_edges()
    13
    """
    _check_options(format, weight, min_weight, header)
    check_merge(merge)
    check_encoding(encoding)
    request = Request(weight, parse_columns(columns), header)
    with ExitStack() as stack:
        found = open_source(source, stack, progress)
        try:
            listing = _listing(
                found.file, found.path or "", format, "utf-8" if found.decoded else encoding, request, stack
            )
            kind, labels = listing.kind, listing.labels
            edges = _edges(listing, merge, min_weight, request)
        except InputError as error:
            raise InputError(f"{found.title}: {error}") from error.__cause__
    del listing  # the records take as much memory as the edges
    g = labelled_graph(labels, edges.low, edges.high, edges.weight)
    if found.path is not None:
        remember(g, found.path)
    size = f"{counted(len(labels), 'vertex', 'vertices')}, {counted(len(edges.low), 'edge')}"
    weighted = "unweighted" if edges.weight is None else "weighted"
    _log.info("%s", "; ".join([f"read {found.title} as {kind}: {size}, {weighted}", *request.notes]))
    return g


def count_records(path: Path) -> tuple[int, int]:
    """The numbers of vertices and of records in a file."""
    with ExitStack() as stack:
        listing = _listing(stack.enter_context(open(path, "rb")), "", None, None, Request(), stack)
    return len(listing.labels), len(listing.source)


def _check_options(format: Any, weight: Any, min_weight: Any, header: Any) -> None:
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {quoted(format)}")
    if weight is not None and not isinstance(weight, str):
        raise InputError(f"weight must be a name or None, not {quoted(weight)}")
    if min_weight is not None and not (isinstance(min_weight, Real) and 0 <= float(min_weight) < math.inf):
        raise InputError(f"--min-weight must be a finite number that is not negative, not {quoted(min_weight)}")
    if min_weight is not None and weight is None:
        raise InputError("--min-weight needs weights, so it cannot go with --unweighted")
    if header is not None and not isinstance(header, bool):
        raise InputError(f"header must be True, False or None, not {quoted(header)}")


def _listing(
    file: Any, name: str, format: str | None, encoding: str | None, request: Request, stack: ExitStack
) -> Listing:
    stream = unpack(file, name, stack, request.notes)
    start, extension = stream.peek(len(MAGIC)), PurePosixPath(stream.name).suffix.lower()
    if not start:
        raise InputError("the file is empty")
    if start.startswith(_OLD_EXCEL):
        raise InputError("it is an old or encrypted Excel workbook; save it as .xlsx or CSV")
    if format == "xlsx" or (extension == ".xlsx" and (format is None or start.startswith(b"PK"))):
        return read_xlsx(stream, format if format in ("edgelist", "matrix") else None, request)
    if format == "gt" or (format is None and (start == MAGIC or extension == ".gt")):
        _check_no_columns("gt", request)
        return read_gt(stream, request)
    text = open_text(stream, encoding, request.notes)
    if format is None:
        format = detect(text, extension)
        if format == "metis" and (request.columns or request.header is not None):
            format = "edgelist"  # only numbers suggested METIS, and the user knows better
    if format not in _READERS:
        return read_table(text, format, extension, request)
    _check_no_columns(format, request)
    return _READERS[format](text, request)


def _check_no_columns(format: str | None, request: Request) -> None:
    if request.columns is not None:
        raise InputError(f"--columns is for edge lists, and this is {format}; --format edgelist reads it as one")


def _edges(listing: Listing, merge: str | None, min_weight: float | None, request: Request) -> Edges:
    notes, weights, labels = request.notes, listing.weight, listing.labels
    if weights is None and merge == "sum" and request.weight is not None:
        weights = np.ones(len(listing.source))
        notes.append("each weight counts a pair's records")
    edges = simplify(listing.source, listing.target, weights, merge, labels.__getitem__)
    dropped = [
        counted(count, name) for count, name in ((edges.loops, "self-loop"), (edges.zeros, "zero weight")) if count
    ]
    if min_weight is not None:
        if edges.weight is None:
            raise InputError("--min-weight needs weights, and the file has none")
        keep = edges.weight >= float(min_weight)
        dropped.append(f"{counted(int((~keep).sum()), 'edge')} lighter than {number(min_weight)}")
        edges = Edges(edges.low[keep], edges.high[keep], edges.weight[keep], edges.loops, edges.zeros, edges.repeats)
    if edges.repeats:
        how = f" by {merge}" if merge and weights is not None else ""
        notes.append(f"{counted(edges.repeats, 'repeated or reversed record')} merged{how}")
    if dropped:
        notes.append(f"dropped {', '.join(dropped)}")
    return edges
