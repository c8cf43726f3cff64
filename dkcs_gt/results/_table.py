"""A result as rows and columns, for pandas and for the table of members."""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..core._gt import Graph
from ..core._types import Integers

if TYPE_CHECKING:
    import pandas

Columns = dict[str, Sequence[Any]]


def vertex_attributes(g: Graph, indices: Integers) -> dict[str, list[Any]]:
    """The attributes that a saved file would hold, but for vectors. A gap is ``None`` in text and NaN in numbers."""
    from ..io._attributes import is_vector
    from ..io._properties import _values

    found = {
        name: _values(values, indices, indices.tolist) for name, values in g.vertex_properties.items() if name != "name"
    }
    return {
        name: [None if value == "" else value for value in values.tolist()]
        for name, values in found.items()
        if values is not None and not is_vector(values)
    }


def free_names(names: Collection[str], reserved: Collection[str]) -> list[str]:
    """The user's columns, where one with the name of a column of ours is renamed as in a saved file."""
    from ..io._attributes import free_name

    return [free_name(name, {*names, *reserved}) if name in reserved else name for name in names]


def frame(columns: Mapping[str, Any]) -> "pandas.DataFrame":
    try:
        import pandas
    except ModuleNotFoundError:
        raise ModuleNotFoundError("to_pandas() needs pandas; get it with `pip install pandas`", name="pandas") from None
    return pandas.DataFrame(dict(columns))
