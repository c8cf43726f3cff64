"""Read a graph: find its bytes, choose a reader, make the records simple, and say what was done."""

import logging
import math
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from numbers import Real
from typing import Any, Literal

import numpy as np

from ..core._errors import InputError
from ..core._gt import Graph
from ..core._options import checked_choice
from ..core._records import check_merge
from ..core._text import counted, quoted
from ._assemble import labelled_graph
from ._listing import Listing, Request, warn
from ._names import FORMATS, NEGATIVES
from ._properties import distinct_texts, graph_listing, is_result, whole_graph
from ._simplify import simplified
from .sources._origin import origins, remember

_log = logging.getLogger("dkcs_gt.io")

Found = tuple[str, dict[str, str | None], Listing]  # a title for messages, the files that were read, and the graph


def read_graph(
    source: Any,
    *,
    format: str | None = None,
    weight: str | None = "weight",
    merge: str | None = None,
    min_weight: float | None = None,
    negative: Literal["drop", "absolute"] | None = None,
    missing: str | Sequence[str] | None = None,
    variable: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    nodes: Any = None,
    progress: Callable[[int, int | None], object] | None = None,
) -> Graph:
    """Read a file, a data set or another library's graph as a simple undirected graph.

    The graph has the labels as strings in ``vp["name"]``, and ``ep["weight"]`` if it is weighted. The source's
    other attributes are property maps of the same names. One line on what was read, guessed and dropped is
    logged at INFO, and a weak guess gives a warning. docs/formats.md has the formats and the rules.

    Args:
        source: a path, ``"-"`` for standard input, an open file, or the name of a graph in
            ``graph_tool.collection`` or of one of the paper's SNAP graphs. Or any object that the
            algorithms take, such as a correlation matrix or a data frame.
        format: a name that ``dkcs info --help`` lists, such as ``"csv"``. By default the content shows it.
        weight: ``"weight"`` guesses, another name picks that column or attribute, ``None`` ignores weights.
        merge: ``"sum"``, ``"max"``, ``"min"`` or ``"mean"``, to combine all the records of a pair.
            In a file without weights, ``"sum"`` counts them.
        min_weight: drop the edges that are lighter, after merging. Above 0, this drops negative ones too.
        negative: ``"drop"`` or ``"absolute"``, for the records whose weight is negative, before merging.
        missing: the text, or texts, that stand for no vertex at an edge's end, or for no edge in a matrix.
        variable: the array to take from a ``.mat`` or ``.npz`` file. ``"A:3"`` is the third matrix of a stack.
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
    request = new_request(weight, columns, header, min_weight, negative, missing, variable)
    listing, paths = read_listing(source, request, format, merge, encoding, nodes, progress)
    g = labelled_graph(listing)
    remember(g, paths)
    return g


def new_request(
    weight: Any, columns: Any, header: Any, min_weight: Any, negative: Any, missing: Any, variable: Any
) -> Request:
    from .tables._columns import parse_columns

    return Request(weight, parse_columns(columns), header, None, min_weight, negative, _texts(missing), variable)


def read_listing(
    source: Any, request: Request, format: Any, merge: Any, encoding: Any, nodes: Any, progress: Any
) -> tuple[Listing, dict[str, str | None]]:
    """The simple graph that ``read_graph`` returns, as arrays, and the files that it came from."""
    from .sources._text import check_encoding

    _check_options(format, request)
    check_merge(merge)
    check_encoding(encoding)
    if nodes is not None:
        from ._nodes import add_nodes, read_nodes

        table = read_nodes(nodes, encoding)
    if isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read"):
        title, paths, listing = _read_file(source, format, encoding, progress, request, merge)
    else:
        title, paths, listing = _read_object(source, format, request, merge)
    if nodes is not None:
        add_nodes(listing, table, request.notes)
        paths["node table"] = table.path
    size = f"{counted(len(listing.labels), 'vertex', 'vertices')}, {counted(len(listing.source), 'edge')}"
    weighted = "unweighted" if listing.weight is None else "weighted"
    _log.info("%s", "; ".join([f"read {title} as {listing.kind}: {size}, {weighted}", *request.notes]))
    for doubt in request.doubts:
        warn(doubt)
    return listing, paths


def _read_file(
    source: Any, format: str | None, encoding: str | None, progress: Any, request: Request, merge: str | None
) -> Found:
    from ._parse import parse
    from .sources._locate import open_source

    with ExitStack() as stack:
        found = open_source(source, stack, progress)
        try:
            encoding = "utf-8" if found.decoded else encoding
            listing = simplified(parse(found.file, found.path or "", format, encoding, request, stack), request, merge)
        except InputError as error:
            raise InputError(f"{found.title}: {_explained(error, request)}") from error.__cause__
    return found.title, {"input file": found.path}, listing


def _read_object(source: Any, format: str | None, request: Request, merge: str | None) -> Found:
    from ._objects import check_unweighted, in_python, is_accepted, object_listing

    if format not in (None, "edgelist", "matrix", "two-mode") or request.variable or request.header is not None:
        raise InputError("an object takes no variable= or header=, and no format= but edgelist, matrix or two-mode")
    if not isinstance(source, Graph) and not is_result(source) and not is_accepted(source):
        raise InputError(f"expected a path, an open file, a data set's name or a graph, not {type(source).__name__}")
    request.format = format
    try:
        if isinstance(source, Graph) or is_result(source):
            listing = graph_listing(source, request.weight)
            check_unweighted(listing, request)
        else:
            listing = object_listing(source, request, square_is_matrix=True)
        listing = simplified(listing, request, merge)
    except InputError as error:
        raise InputError(in_python(_explained(error, request))) from None
    request.doubts = list(map(in_python, request.doubts))
    if not isinstance(listing.labels, np.ndarray):
        listing = replace(listing, labels=distinct_texts(listing.labels))
    return f"the {type(source).__name__}", origins(whole_graph(source)), listing


def _explained(error: InputError, request: Request) -> str:
    """Advice on weights misleads where they are something else, such as times."""
    other, text = request.if_guessed, str(error)
    said = other is not None and "--unweighted" in other and "--unweighted" in text
    return f"{text}; or, {other}" if other and "weight" in text and not said else text


def _texts(missing: Any) -> tuple[str, ...]:
    several = isinstance(missing, list | tuple | set | frozenset)
    return () if missing is None else tuple(map(str, missing if several else [missing]))


def _check_options(format: Any, request: Request) -> None:
    weight, min_weight, header = request.weight, request.min_weight, request.header
    if format is not None and format not in FORMATS:
        raise InputError(f"format must be one of {', '.join(FORMATS)}, not {quoted(format)}")
    if weight is not None and not isinstance(weight, str):
        raise InputError(f"weight must be a name or None, not {quoted(weight)}")
    if min_weight is not None and not (isinstance(min_weight, Real) and 0 <= float(min_weight) < math.inf):
        raise InputError(f"--min-weight must be a finite number that is not negative, not {quoted(min_weight)}")
    if request.negative is not None:
        checked_choice("negative", request.negative, NEGATIVES)
    for name, value in (("--min-weight", min_weight), ("--negative", request.negative)):
        if value is not None and weight is None:
            raise InputError(f"{name} needs weights, so it cannot go with --unweighted")
    if request.variable is not None and not isinstance(request.variable, str):
        raise InputError(f"variable must be a name, not {quoted(request.variable)}")
    if header is not None and not isinstance(header, bool):
        raise InputError(f"header must be True, False or None, not {quoted(header)}")
