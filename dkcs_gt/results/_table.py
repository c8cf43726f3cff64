"""A result as rows and columns, for pandas and for the table of members."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..core._gt import Graph
from ..core._types import Integers

if TYPE_CHECKING:
    import pandas

Columns = dict[str, Sequence[Any]]


def vertex_attributes(g: Graph, indices: Integers) -> dict[str, list[Any]]:
    """Each vertex property that holds numbers, truth values or text, but for the names."""
    found = {}
    for name, values in g.vertex_properties.items():
        kind = values.value_type()
        if name == "name" or kind.startswith(("vector", "python")):
            continue
        if kind == "string":
            found[name] = [values[index] for index in indices.tolist()]
        else:
            array = values.get_array()[indices]
            found[name] = (array.astype(bool) if kind == "bool" else array).tolist()
    return found


def joined(own: Mapping[str, Sequence[Any]], attributes: Mapping[str, Sequence[Any]]) -> Columns:
    """Our columns and then the user's. One of the user's whose name is taken gets underscores after it."""
    columns = dict(own)
    for name, values in attributes.items():
        if name in own:
            while name in columns or name in attributes:
                name += "_"
        columns[name] = values
    return columns


def frame(columns: Mapping[str, Any]) -> "pandas.DataFrame":
    try:
        import pandas
    except ModuleNotFoundError:
        raise ModuleNotFoundError("to_pandas() needs pandas; get it with `pip install pandas`", name="pandas") from None
    return pandas.DataFrame(dict(columns))
