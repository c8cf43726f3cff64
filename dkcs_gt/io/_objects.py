"""Other libraries' graphs, as graph-tool graphs that carry the user's own labels."""

import math
import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._gt import Graph
from ..core._text import quoted
from ..core._types import Floats, Integers
from ._assemble import labelled_graph
from ._attributes import attributes, by_name, is_gap, without_labels
from ._limits import check_vertices
from ._listing import Listing, Request, warn
from ._vocabulary import (
    GUESS,
    choose_ends,
    choose_weight,
    is_code,
    listed,
    named_ends,
    names_the_ends,
    unknown_weight,
    weight_rank,
)
from .tables._matrix import check_not_entries
from .tables._numbers import are_times, is_number

# The labels, each record's two ends as positions among them, and each record's weight.
Parts = tuple[Sequence[Hashable] | Integers, Integers, Floats | None]

_SAMPLE_ROWS = 300
_ACCEPTED = "a graph-tool, NetworkX or igraph graph, a SciPy sparse matrix, a pandas table or a list of edges"


def convert(obj: Any, weight: str | None = GUESS) -> tuple[Graph, str | None]:
    """Copy another library's graph, and say which edge property holds its weights.

    ``vp["name"]`` holds the user's own label objects. Loops and repeated pairs stay as they were listed,
    except that a symmetric matrix gives each pair once. ``weight`` is ``"weight"`` (used if it is there),
    another attribute's or column's name, or ``None``.

    >>> g, weight = convert([("a", "b", 2), ("b", (0, 1), 0.5)])
    >>> list(g.vp["name"]), g.ep[weight].a.tolist()
    (['a', 'b', (0, 1)], [2.0, 0.5])
    """
    request = Request(weight)
    listing = object_listing(obj, request)
    for doubt in request.doubts:
        warn(doubt)
    return labelled_graph(listing, as_text=False), None if listing.weight is None else "weight"


def copied(obj: Any) -> Graph:
    """As ``convert``, for a writer. No attribute is passed over, so none needs a warning."""
    return labelled_graph(object_listing(obj, Request()), as_text=False)


def object_listing(obj: Any, request: Request) -> Listing:
    weight = request.weight
    if weight is not None and not isinstance(weight, str):
        raise InputError(f"weight must be a name or None for this kind of graph, not {quoted(weight)}")
    networkx, igraph = map(sys.modules.get, ("networkx", "igraph"))
    if networkx and isinstance(obj, networkx.Graph):
        return _from_networkx(obj, request)
    if igraph and isinstance(obj, igraph.Graph):
        return _from_igraph(obj, request)
    labels, ends, weights = _parts(obj, weight)
    return Listing("an object", labels, ends[:, 0].astype(np.int32), ends[:, 1].astype(np.int32), weights)


def _from_networkx(g: Any, request: Request) -> Listing:
    position = {label: at for at, label in enumerate(g)}
    ends: list[int] = []
    data = []
    for u, v, values in g.edges(data=True):
        ends += position[u], position[v]
        data.append(values)
    of_vertices = by_name([values for _, values in g.nodes(data=True)])
    return _attributed("a NetworkX graph", list(position), ends, of_vertices, by_name(data), request)


def _attributed(
    kind: str, labels: Any, ends: Any, of_vertices: dict[Any, Any], of_edges: dict[Any, Any], request: Request
) -> Listing:
    """Only an attribute called ``weight`` is taken unasked, as in NetworkX and igraph themselves."""
    source, target = np.array(ends, np.int32).reshape(-1, 2).T
    weight = request.weight
    if len(source) and weight not in (None, GUESS, *of_edges):
        raise unknown_weight(weight, list(of_edges))
    weights = _numbers(of_edges[weight]) if weight is not None and weight in of_edges else None
    kept = attributes({name: values for name, values in of_edges.items() if name != GUESS or weight != GUESS})
    numeric = [name for name, values in kept.items() if values.dtype.kind in "if" and not is_gap(values).all()]
    numeric = [name for name in numeric if weight_rank(name) is not None or not is_code(name)]
    if weights is None and weight is not None and numeric:
        best = numeric[choose_weight(numeric, GUESS) or 0]
        request.doubts.append(
            f"the graph is taken as unweighted, although its edges have numbers in {listed(numeric, 5)}; "
            f"pass weight={quoted(best, 200)} to use them, or weight=None to silence this warning"
        )
    return Listing(kind, labels, source, target, weights, without_labels(attributes(of_vertices), labels), kept)


def _parts(obj: Any, weight: str | None) -> Parts:
    # An object can only be a library's if that library is already loaded.
    networkx, sparse, pandas = map(sys.modules.get, ("networkx", "scipy.sparse", "pandas"))
    if networkx and isinstance(obj, networkx.reportviews.OutEdgeView):
        return _from_edges((edge[:2] for edge in obj), weight)  # a multigraph's third item is a key
    if sparse and sparse.issparse(obj):
        return _from_matrix(obj, weight)
    if pandas and isinstance(obj, pandas.Series) and obj.index.nlevels == 2:
        obj = obj.to_frame()
    if pandas and isinstance(obj, pandas.DataFrame):
        return _from_table(obj, weight)
    if isinstance(obj, np.ndarray) and obj.ndim == 2:
        return _from_array(np.asarray(obj), weight)
    if isinstance(obj, str | bytes | os.PathLike) or hasattr(obj, "read"):
        raise InputError(f"expected a graph, not {quoted(obj)}; read a file or a data set with read_graph")
    if isinstance(obj, Mapping) or not isinstance(obj, Iterable) or getattr(obj, "ndim", 1) == 0:
        raise InputError(f"expected {_ACCEPTED}, not {type(obj).__name__}")
    if _is_small_matrix(obj):
        raise InputError("these lists are an adjacency matrix, not edges; pass scipy.sparse.csr_matrix(lists)")
    return _from_edges(obj, weight)


def _is_small_matrix(obj: Any) -> bool:
    """Whether these are three rows that mirror each other about a diagonal of zeros, and so pass for edges."""
    if not isinstance(obj, list) or len(obj) != 3 or not all(isinstance(row, list) and len(row) == 3 for row in obj):
        return False
    if not all(isinstance(entry, Real) for row in obj for entry in row):
        return False
    return all(obj[i][j] == (0 if i == j else obj[j][i]) for i in range(3) for j in range(3))


def _from_edges(edges: Iterable[Any], weight: str | None, vertices: Iterable[Hashable] | None = None) -> Parts:
    position = {label: at for at, label in enumerate(vertices or ())}
    ends: list[int] = []
    values: list[Any] = []
    attributes: dict[Any, None] = {}
    for count, edge in enumerate(edges, 1):
        if isinstance(edge, np.ndarray):
            edge = edge.tolist()
        is_edge = isinstance(edge, Sequence) and not isinstance(edge, str | bytes) and len(edge) in (2, 3)
        if not is_edge and not (isinstance(edge, set | frozenset) and len(edge) == 2):
            raise InputError(f"edge {count} is {quoted(edge)}; expected (u, v) or (u, v, weight)")
        u, v, *rest = edge
        for label in (u, v):
            if label is None or (isinstance(label, float) and math.isnan(label)):
                raise InputError(f"edge {count} has a missing end: {quoted(edge)}")
            try:
                ends.append(position.setdefault(label, len(position)))
            except TypeError:
                raise InputError(f"edge {count} has the label {quoted(label)}, which is not hashable") from None
        if rest and isinstance(rest[0], Mapping):
            attributes.update(dict.fromkeys(rest[0]))
            values.append(rest[0].get(weight))
        else:
            attributes.update({GUESS: None} if rest and rest[0] is not None else {})
            values.append(rest[0] if rest else None)
    if ends and weight not in (None, GUESS, *attributes):
        raise unknown_weight(weight, list(attributes))
    weights = _numbers(values) if weight is not None and weight in attributes else None
    return list(position), np.array(ends, np.int64).reshape(-1, 2), weights


def _from_igraph(g: Any, request: Request) -> Listing:
    labels: Any = np.arange(g.vcount())
    for attribute in ("label", "name"):
        names = g.vs[attribute] if attribute in g.vs.attributes() else [None]
        if all(isinstance(name, Hashable) and name is not None for name in names):
            labels = names if len(set(names)) == len(names) else labels
    of_vertices, of_edges = ({name: part[name] for name in part.attributes()} for part in (g.vs, g.es))
    return _attributed("an igraph graph", labels, g.get_edgelist(), of_vertices, of_edges, request)


def _from_matrix(matrix: Any, weight: str | None) -> Parts:
    from scipy import sparse

    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not {' x '.join(map(str, matrix.shape))}")
    if weight not in (None, GUESS):
        raise unknown_weight(weight, [])
    if isinstance(matrix, np.ndarray):
        matrix = sparse.coo_matrix(_numbers(matrix.ravel()).reshape(matrix.shape))
    check_vertices(matrix.shape[0], matrix.nnz)
    rows = sparse.csr_matrix(matrix, copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    entries = (rows if (rows != rows.T).nnz else sparse.triu(rows)).tocoo()
    between = entries.row != entries.col  # a diagonal of NaN or infinity is a common way to write "no loop"
    ends = np.column_stack((entries.row, entries.col))[between].astype(np.int64)
    values = entries.data[between]
    return np.arange(rows.shape[0]), ends, None if weight is None or (values == 1).all() else _numbers(values)


def _from_array(array: Any, weight: str | None) -> Parts:
    rows, width = array.shape
    if array.dtype.kind not in "biuf":
        return _from_edges(array.tolist(), weight)
    if rows == width == 3 and (not array.diagonal().any() or (array[:, :2] % 1).any()):
        raise InputError(
            "a 3 x 3 array may be an adjacency matrix or three weighted edges; "
            "pass scipy.sparse.csr_matrix(array) or array.tolist()"
        )
    if width not in (2, 3):
        return _from_matrix(array, weight)
    if weight not in (None, GUESS):
        raise unknown_weight(weight, [])
    ends = array[:, :2]
    if not ((np.abs(ends) < 2.0**63) & (ends == np.floor(ends))).all():
        return _from_edges(array.tolist(), weight)
    labels, position = np.unique(ends.astype(np.int64).ravel(), return_inverse=True)
    return labels, position.reshape(-1, 2), _numbers(array[:, 2]) if weight and width == 3 else None


def _from_table(table: Any, weight: str | None) -> Parts:
    import pandas

    if table.index.nlevels == 2 and (table.shape[1] < 2 or named_ends(table.index.names)):
        table = table.reset_index(allow_duplicates=True)
    if isinstance(table.columns, pandas.RangeIndex) and len(table) > 2 and list(table.index) == list(table.columns):
        return _from_array(table.to_numpy(), weight)
    if not isinstance(table.columns, pandas.RangeIndex) and (square := _square(table)) is not None:
        return list(square.index), *_from_matrix(square.to_numpy(), weight)[1:]
    source, target, heavy = _table_columns(table, weight)
    columns = [table.iloc[:, source], table.iloc[:, target]]
    if columns[0].dtype != columns[1].dtype:  # a common type would round large integers
        columns = [column.astype(object) for column in columns]
    position, labels = pandas.factorize(pandas.concat(columns, ignore_index=True))
    ends = position.astype(np.int64).reshape(2, -1).T
    if (ends < 0).any():
        raise InputError(f"row {quoted(table.index[(ends < 0).any(axis=1).argmax()])} has a missing end")
    if heavy is None:
        return labels.tolist(), ends, None
    values = table.iloc[:, heavy]
    if values.dtype.kind not in "biuf" or values.isna().any():
        values = values.astype(object).where(values.notna(), None)
    return labels.tolist(), ends, _numbers(values.to_numpy())


def _square(table: Any) -> Any:
    """The table as an adjacency matrix with its labels as the index and its columns in their order, or ``None``."""
    rows, width = table.shape
    if rows < 2 or width - rows not in (0, 1):
        return None
    if width > rows:
        table = table.iloc[:, 1:].set_axis(list(table.iloc[:, 0]))
    # From a file, the index may be numbers and the columns their text.
    position = {str(name): at for at, name in enumerate(table.columns)}
    if len(position) == rows and set(map(str, table.index)) == set(position):
        return table.iloc[:, [position[str(label)] for label in table.index]]
    if rows == width > 3 and list(table.index) == list(range(rows)) and all(t.kind in "biuf" for t in table.dtypes):
        values = table.to_numpy()
        if len(position) == rows and (not values.diagonal().any() or (values == values.T).all()):
            return table.set_axis(table.columns)
    return None


def _table_columns(table: Any, weight: str | None) -> tuple[int, int, int | None]:
    """The positions of an edge table's ends and weight."""
    names, top = list(table.columns), table.head(_SAMPLE_ROWS)

    def texts(at: int) -> list[str]:
        return list(map(str, top.iloc[:, at]))

    heavy = choose_weight(names, weight)
    if heavy is not None and weight == GUESS and weight_rank(names[heavy]) and not any(map(is_number, texts(heavy))):
        heavy = None  # a "score" or a "confidence" may be in words
    source, target = choose_ends(names, heavy, lambda at: table.iloc[:, at].is_unique)
    if not names_the_ends(names):
        rows = [list(map(str, row)) for row in top.itertuples(index=False, name=None)]
        check_not_entries(rows, "if it lists edges, name two columns 'source' and 'target'")
    third = max(source, target) + 1
    if heavy is None and weight is not None and third < len(names) and not is_code(names[third]):
        heavy = third if table.dtypes.iloc[third].kind in "iuf" and not are_times(texts(third)) else None
    return source, target, heavy


def _numbers(values: Any) -> Floats:
    """Weights as doubles. A missing one is NaN, which ``admit`` refuses with the edge's name."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
        if values.dtype.kind == "f" and values.dtype.itemsize < 8:
            # A single-precision 0.1 stands for 0.1, not for 0.10000000149.
            distinct, position = np.unique(values, return_inverse=True)
            return distinct.astype(str).astype(np.float64)[position]
        return values.astype(np.float64)
    if set(map(type, values)) == {float}:
        return np.array(values, np.float64)
    return np.fromiter(map(_number, values), np.float64, len(values))


def _number(value: Any) -> float:
    try:
        if isinstance(value, np.complexfloating | np.datetime64):
            raise TypeError
        return math.nan if value is None else float(str(value) if isinstance(value, np.floating) else value)
    except OverflowError:
        return math.inf
    except (TypeError, ValueError):
        raise InputError(f"the weight {quoted(value)} is not a number") from None
