"""A value for each vertex, from an attribute's name, a property map or a mapping from labels."""

import math
import numbers
import warnings
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np

from ..core._errors import InputError
from ..core._gt import Graph, index_range, is_property_map
from ..core._names import Names
from ..core._text import number, quoted
from ..core._types import Floats
from ..results._region import Region


class PropertyMap(Protocol):
    def key_type(self) -> str: ...


VertexValues: TypeAlias = str | PropertyMap | Mapping[Any, Any]


def is_vertex_values(source: Any) -> bool:
    """A pandas Series counts as a mapping."""
    if is_property_map(source):
        return source.key_type() == "v"
    return isinstance(source, str) or (hasattr(source, "items") and not hasattr(source, "columns"))


def attribute(g: Graph, name: str, option: str) -> Any:
    """The vertex property of this name, or an error that lists the ones there are."""
    if name not in g.vertex_properties:
        known = ", ".join(map(quoted, g.vertex_properties.keys())) or "none"
        raise InputError(
            f"{option} must name a vertex attribute, and the graph has no {quoted(name)} (it has: {known})"
        )
    return g.vertex_properties[name]


def _axes_named(g: Graph, name: str) -> list[tuple[str, int]]:
    """The attributes in ``"pos"`` or ``"x,-y"``, each with -1 if a minus sign turns its axis round, or else 1."""
    if name in g.vertex_properties or name.count(",") != 1:
        return [(name, 1)]
    parts = map(str.strip, name.split(","))
    return [(part[1:], -1) if part[:1] == "-" and part not in g.vertex_properties else (part, 1) for part in parts]


def _coordinate_attributes(g: Graph, name: str) -> list[Any]:
    """One attribute that holds pairs, or the two that ``"x,y"`` names."""
    found = [attribute(g, part, "positions") for part, _ in _axes_named(g, name)]
    if len(found) == 1 and found[0].get_array() is not None:
        raise InputError(f"positions needs two numbers for a vertex, and {quoted(name)} holds one; name two, as in x,y")
    return found


def check_some_position(g: Graph, name: str) -> None:
    """Refuse attributes that place no vertex at all, such as those that hold words."""
    columns = _coordinate_attributes(g, name)
    for index in g.iter_vertices():
        values = [_read(column, index) for column in columns]
        if np.isfinite(_point(values[0] if len(values) == 1 else values)).all():
            return
    raise InputError(f"positions needs two numbers for a vertex, and {quoted(name)} holds them for none")


def graph_of(region: Region, need: str) -> Graph:
    """The graph around a result, which a pickle does not keep."""
    if not hasattr(region, "network"):
        raise InputError(
            f"{need} needs the graph, which a pickled result does not keep; "
            "put a subgraph back into it with subgraph(g, result.labels)"
        )
    region.network.names.check_current()
    return region.network.g


def values_of(source: Any, region: Region, option: str) -> list[Any]:
    """The value of each of the region's vertices, or ``None`` where it has none."""
    if isinstance(source, str):
        source = attribute(graph_of(region, f"{option}={quoted(source)}"), source, option)
    if not is_property_map(source):
        return _looked_up(dict(source.items()), region.labels)
    owner = source.get_graph()
    if owner is None or (hasattr(region, "network") and owner.base is graph_of(region, option).base):
        known = math.inf if owner is None else index_range(owner)  # the others are a second graph's
        return [_read(source, index) if index < known else None for index in region.vertices.tolist()]
    # The indices of another graph, such as a second reading of the same file, need not agree with ours.
    indices = owner.get_vertices().tolist()
    by_label = {label: _read(source, index) for label, index in zip(Names(owner).of(indices), indices, strict=True)}
    return _looked_up(by_label, region.labels)


def in_whole_graph(source: Any, region: Region, option: str) -> list[Any]:
    """The values that the vertices of the region's network have."""
    return [value for value in values_of(source, _everything(region), option) if value is not None]


def names_of(source: Any, region: Region) -> list[str]:
    """What to call each vertex. One for which ``source`` has no name keeps its own."""
    if not is_vertex_values(source):
        return [str(label) for label in region.labels]
    others = values_of(source, region, "labels")
    if all(other is None for other in others) and not in_whole_graph(source, region, "labels"):
        warnings.warn(
            "labels has a name for none of the graph's vertices; a mapping's keys must be their labels, "
            "and names= names modules",
            stacklevel=1,
        )
    return [str(own) if other is None else as_text(other) for own, other in zip(region.labels, others, strict=True)]


def directions_of(source: Any, region: Region) -> Floats:
    """For each axis of a layout, -1 if it is turned round, or else 1."""
    named = _axes_named(graph_of(region, "positions"), source) if isinstance(source, str) else [("", 1)]
    return np.ones(2) * [sign for _, sign in named]


def all_positions(source: Any, region: Region) -> Floats:
    """Every position in a layout, whether or not its vertex is drawn."""
    if isinstance(source, str) or is_property_map(source):
        rows = _points(source, _everything(region))
    else:
        rows = np.array([_point(value) for _, value in source.items()])
    return rows[np.isfinite(rows).all(axis=1)]


def positions_of(source: Any, region: Region) -> Floats:
    """A row of two coordinates for each vertex."""
    rows = _points(source, region)
    lacking = np.flatnonzero(~np.isfinite(rows).all(axis=1))
    if len(lacking):
        more = f", nor for {len(lacking) - 1:,} more" if len(lacking) > 1 else ""
        raise InputError(f"positions has no pair of numbers for the vertex {quoted(region.labels[lacking[0]])}{more}")
    return rows


def as_text(value: object) -> str:
    return number(value) if isinstance(value, float) else str(value)


def _everything(region: Region) -> Region:
    return Region(region.network, region.network.adjacency.ids) if hasattr(region, "network") else region


def _points(source: Any, region: Region) -> Floats:
    if isinstance(source, str):
        found = _coordinate_attributes(graph_of(region, f"positions={quoted(source)}"), source)
        columns = [values_of(column, region, "positions") for column in found]
        values = columns[0] if len(columns) == 1 else list(zip(*columns, strict=True))
    else:
        values = values_of(source, region, "positions")
    return np.array([_point(value) for value in values]).reshape(-1, 2)


def _looked_up(table: dict[Any, Any], labels: Sequence[Hashable]) -> list[Any]:
    """A file's labels are text, so the key 7 also stands for the label "7"."""
    as_written = {str(key): value for key, value in table.items()}
    return [present(table[label] if label in table else as_written.get(str(label))) for label in labels]


def _read(values: Any, index: int) -> Any:
    value = values[index]
    kind = values.value_type()
    return bool(value) if kind == "bool" else present(tuple(value) if kind.startswith("vector") else value)


def present(value: Any) -> Any:
    """``None`` for each of the ways in which a table says that a value is missing."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, numbers.Real):
        return value if math.isfinite(value) else None
    return None if (isinstance(value, str) and not value) or type(value).__name__ in ("NAType", "NaTType") else value


def _point(value: Any) -> tuple[float, float]:
    """Text such as ``"1.5,2"`` is how Graphviz and some GraphML files hold a position."""
    try:
        x, y, *_ = value.strip("()[]!").replace(",", " ").split() if isinstance(value, str) else value
        return float(x), float(y)
    except (TypeError, ValueError):
        return math.nan, math.nan
