"""A pandas table: a matrix with labels, or a list of edges whose columns are chosen as in a file."""

from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._text import quoted
from ._arrays import matrix_listing
from ._attributes import as_weights
from ._listing import Listing, Request
from ._vocabulary import GUESS, choose_ends, choose_weight, named_ends, weight_rank
from .tables._columns import column_position
from .tables._ends import reviewed_ends
from .tables._guess import cells_at, is_weight, review
from .tables._numbers import is_number
from .tables._oblong import check_not_entries

_SAMPLE_ROWS = 300


def is_bare_square(table: Any) -> bool:
    """Whether the table is a square array that was given no labels."""
    numbered = type(table.columns).__name__ == "RangeIndex"
    return numbered and len(table) > 2 and list(table.index) == list(table.columns)


def frame_listing(table: Any, request: Request) -> Listing:
    import pandas

    if table.index.nlevels == 2 and (table.shape[1] < 2 or named_ends(table.index.names)):
        table = table.reset_index(allow_duplicates=True)
    if request.columns is None and request.format != "edgelist":
        numbered = isinstance(table.columns, pandas.RangeIndex)
        if request.format != "two-mode" and not numbered and (square := _square(table)) is not None:
            return _matrix(square, request)
        if request.format is not None:
            return _matrix(_cross_table(table, request), request)
    return _edges(table, request)


def _matrix(table: Any, request: Request) -> Listing:
    values = table.to_numpy()
    if values.dtype.kind not in "biuf":
        values = _weights(type(table)(values.ravel())[0]).reshape(values.shape)
    return matrix_listing(values, request, list(table.index), list(table.columns))


def _cross_table(table: Any, request: Request) -> Any:
    """The table with its labels as the index. As an adjacency matrix, it gets a row and a column for each label."""
    if table.shape[1] > 1 and table.dtypes.iloc[0].kind not in "biuf":
        table = table.iloc[:, 1:].set_axis(list(table.iloc[:, 0]))
    if request.format == "two-mode" or (len(table) == table.shape[1] and set(table.index).isdisjoint(table.columns)):
        return table
    if not (table.index.is_unique and table.columns.is_unique):
        raise InputError("two rows or two columns of the matrix have the same label")
    labels = list(dict.fromkeys((*table.columns, *table.index)))
    return table.reindex(index=labels, columns=labels, fill_value=0)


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
        values = np.nan_to_num(table.to_numpy(np.float64, na_value=np.nan))
        if len(position) == rows and (not values.diagonal().any() or np.allclose(values, values.T, atol=0)):
            return table.set_axis(table.columns)
    return None


def _edges(table: Any, request: Request) -> Listing:
    import pandas

    names = list(map(str, table.columns))
    rows = [list(map(str, row)) for row in table.head(_SAMPLE_ROWS).itertuples(index=False, name=None)]
    source, target, heavy = _columns(table, names, rows, request)
    third = max(source, target) + 1
    open_to_guess = heavy is None and request.weight is not None and request.columns is None and third < len(names)
    if guessed := open_to_guess and table.dtypes.iloc[third].kind in "iuf" and is_weight(third, names, rows, request):
        heavy = third
    columns = [table.iloc[:, source], table.iloc[:, target]]
    if columns[0].dtype != columns[1].dtype:  # a common type would round large integers
        columns = [column.astype(object) for column in columns]
    position, labels = pandas.factorize(pandas.concat(columns, ignore_index=True))
    ends = position.astype(np.int32).reshape(2, -1)
    whole = (ends >= 0).all(axis=0)
    if not whole.all() and not request.missing:
        row = quoted(table.index[whole.argmin()])
        raise InputError(f"row {row} has a missing end; --missing NaN reads such a row as no edge")
    weights = None if heavy is None else _weights(table.iloc[:, heavy])
    request.notes += [] if heavy is None else [f"weights from column {quoted(names[heavy])}"]
    listing = Listing("an edge list", labels.tolist(), ends[0], ends[1], weights)
    listing = listing if whole.all() else listing.records(whole)
    if guessed:
        review(listing, third, names, rows, request)
    return listing


def _columns(table: Any, names: list[str], rows: list[list[str]], request: Request) -> tuple[int, int, int | None]:
    """The positions of an edge table's ends, and of a weight that is asked for or named like one."""
    weight = request.weight
    given = [column_position(column, names, len(names)) for column in request.columns or ()]
    heavy = choose_weight([name if at not in given[:2] else "" for at, name in enumerate(names)], weight)
    if len(given) > 2 and weight == GUESS:
        heavy = given[2]
    elif heavy is not None and weight == GUESS and weight_rank(names[heavy]):  # a "confidence" may be in words
        heavy = heavy if any(map(is_number, cells_at(rows, heavy))) else None
    if given:
        return given[0], given[1], heavy
    if request.format is None:
        labelled = table.index.dtype.kind not in "iu" and table.index.nlevels == 1
        left = [[str(label)] * labelled for label in table.index[:_SAMPLE_ROWS]]
        check_not_entries([""] * labelled + names, [label + row for label, row in zip(left, rows, strict=True)])
    ends = choose_ends(names, heavy, lambda at: table.iloc[:, at].is_unique)
    return *reviewed_ends(ends, names, rows, request), heavy


def _weights(values: Any) -> Any:
    if values.dtype.kind not in "biuf" or values.isna().any():
        values = values.astype(object).where(values.notna(), None)
    return as_weights(values.to_numpy())
