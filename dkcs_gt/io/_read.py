"""Read a graph: find its bytes, choose a reader, make the records simple, and say what was done."""

import logging
import math
import os
from collections.abc import Sequence
from contextlib import ExitStack
from numbers import Real
from typing import IO, Any

import numpy as np

from ..core._errors import InputError
from ..core._gt import Graph
from ..core._records import Edges, check_merge, simplify
from ..core._text import counted, number, quoted
from ._assemble import labelled_graph
from ._attributes import edge_positions, merged
from ._listing import Listing, Request
from ._names import FORMATS
from ._nodes import add_nodes, read_nodes
from ._parse import parse
from ._vocabulary import listed
from .sources._datasets import Progress
from .sources._locate import open_source
from .sources._origin import remember
from .sources._text import check_encoding
from .tables._columns import parse_columns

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
    nodes: Any = None,
    progress: Progress | None = None,
) -> Graph:
    """Read a file or a data set as a simple undirected graph.

    The graph has the labels as strings in ``vp["name"]``, and ``ep["weight"]`` if it is weighted. The file's
    other attributes are property maps of the same names. One line on what
    was read, guessed and dropped is logged at INFO. docs/formats.md has the formats and the rules.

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
        nodes: a table of vertex attributes whose first column holds the labels: a file, or a data frame.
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
    table = None if nodes is None else read_nodes(nodes, encoding)
    with ExitStack() as stack:
        found = open_source(source, stack, progress)
        try:
            listing = parse(
                found.file, found.path or "", format, "utf-8" if found.decoded else encoding, request, stack
            )
            listing = _simple(listing, merge, min_weight, request)
        except InputError as error:
            raise InputError(f"{found.title}: {error}") from error.__cause__
    if table is not None:
        add_nodes(listing, table, request.notes)
    g = labelled_graph(listing)
    remember(g, {"input file": found.path, "node table": table.path if table else None})
    size = f"{counted(len(listing.labels), 'vertex', 'vertices')}, {counted(len(listing.source), 'edge')}"
    weighted = "unweighted" if listing.weight is None else "weighted"
    _log.info("%s", "; ".join([f"read {found.title} as {listing.kind}: {size}, {weighted}", *request.notes]))
    return g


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


def _simple(listing: Listing, merge: str | None, min_weight: float | None, request: Request) -> Listing:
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
    columns = listing.edge_attributes
    if columns:
        edge = edge_positions(listing.source, listing.target, edges.low, edges.high)
        columns, disputed = merged(
            columns, edge if weights is None else np.where(weights == 0, -1, edge), len(edges.low)
        )
        notes += [f"no value of {listed(disputed, 5)} where a pair's records disagree"] if disputed else []
    return Listing(listing.kind, labels, edges.low, edges.high, edges.weight, listing.vertex_attributes, columns)
