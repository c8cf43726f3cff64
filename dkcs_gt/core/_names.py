"""The labels of a graph's vertices."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

from ._errors import InputError
from ._gt import Graph, index_range


class Names:
    """``vp["name"]``, else ``vp["label"]`` if its values are all there and distinct, else the indices.

    Labels are read on demand: reading a large graph's takes longer than most algorithms here.
    """

    def __init__(self, g: Graph) -> None:
        self._g = g
        self._range = index_range(g)

    @property
    def current(self) -> bool:
        """Whether indices still mean what they did. Removing a vertex renumbers the others."""
        return index_range(self._g) >= self._range

    def check_current(self) -> None:
        if not self.current:
            raise InputError("vertices were removed from the graph after this result was computed")

    def of(self, indices: Sequence[int]) -> list[Hashable]:
        self.check_current()
        names = self._property
        if names is None:
            return list(indices)
        if names.value_type().startswith("vector"):
            return [tuple(names[index]) for index in indices]
        return [names[index] for index in indices]

    @cached_property
    def _property(self) -> Any:
        properties = self._g.vertex_properties
        if "name" in properties:
            return properties["name"]
        if "label" in properties and properties["label"].value_type() == "string":
            labels = properties["label"]
            distinct = {labels[index] for index in self._g.get_vertices().tolist()}
            if "" not in distinct and len(distinct) == self._g.num_vertices():
                return labels
        return None
