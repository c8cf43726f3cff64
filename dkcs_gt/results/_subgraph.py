"""An induced subgraph of the caller's graph."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core._gt import GraphView
from ..core._text import number
from ..core._types import Floats, Integers
from ._display import html_table, some_labels, texts
from ._region import Region, read_only
from ._table import frame, free_names
from ._witness import Cut, Separator

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False)
class Subgraph:
    """An induced subgraph. Its connectivities and their witnesses are computed on first use.

    ``len`` counts its vertices, and ``in`` tests a label.

    Attributes:
        num_vertices, num_edges: its size.
        density: the total weight of its edges, divided by the number of its vertices.
        guarantee: in words, what is proved about it.
    """

    _region: Region
    num_vertices: int
    num_edges: int
    density: float
    guarantee: str

    @property
    def vertices(self) -> Integers:
        """Increasing indices into the graph."""
        return read_only(self._region.vertices)

    @property
    def labels(self) -> list[Hashable]:
        """The vertices' names, in the order of ``vertices``."""
        return list(self._region.labels)

    @property
    def edges(self) -> Integers:
        """One row of two indices into the graph for each edge."""
        return self._region.vertices[np.column_stack(self._region.edges()[:2])]

    @property
    def weights(self) -> Floats | None:
        """The weight of each row of ``edges``, or ``None`` if the graph is unweighted."""
        return self._region.edges()[2]

    @property
    def min_degree(self) -> float:
        """The least weighted degree."""
        return self._region.min_degree

    @property
    def separator(self) -> Separator | None:
        """A minimum separator, or ``None`` for a clique."""
        return self._region.separator

    @property
    def cut(self) -> Cut | None:
        """A minimum cut, or ``None`` with fewer than two vertices."""
        return self._region.cut

    @property
    def vertex_connectivity(self) -> int:
        """The size of a minimum separator; n − 1 for a clique on n vertices."""
        return max(self.num_vertices - 1, 0) if self.separator is None else self.separator.size

    @property
    def edge_connectivity(self) -> float:
        """The weight of a minimum cut."""
        return 0 if self.cut is None else self.cut.weight

    @property
    def resolution(self) -> float | None:
        """The grid to which the weights were rounded, or ``None`` if they were used exactly."""
        grid = self._region.grid
        return float(grid.unit) if grid.rounded else None

    def view(self) -> GraphView:
        """The subgraph as a view of the graph. After pickling, the view keeps only names and weights."""
        return self._region.view()

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON values, as ``dkcs --json`` prints it."""
        return self._region.heading() | self._fields()

    def to_pandas(self) -> "pandas.DataFrame":
        """A data frame with a row for each vertex: its label, in ``vertex``, and its attributes. It needs pandas."""
        theirs = self._region.attributes()
        return frame({"vertex": self.labels} | dict(zip(free_names(theirs, ["vertex"]), theirs.values(), strict=True)))

    def __contains__(self, label: object) -> bool:
        return label in self._region.lookup

    def _fields(self) -> dict[str, Any]:
        figures = {"min_degree": self.min_degree} | self._connectivities()
        return self._size_fields() | figures | {"guarantee": self.guarantee, "resolution": self.resolution}

    def _connectivities(self) -> dict[str, float | None]:
        """Each is ``None`` if a time limit leaves too little time to find it."""
        return {
            "vertex_connectivity": self.vertex_connectivity if self._region.finds("separator") else None,
            "edge_connectivity": self.edge_connectivity if self._region.finds("cut") else None,
        }

    def _size_fields(self) -> dict[str, Any]:
        """The fields that cost no connectivity computation."""
        return {
            "vertices": texts(self._region.labels),
            "num_vertices": self.num_vertices,
            "num_edges": self.num_edges,
            "density": self.density,
        }

    def _key(self) -> tuple[Any, ...]:
        return type(self), self._region.vertices.tobytes(), self.num_edges, self.density

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Subgraph) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __len__(self) -> int:
        return self.num_vertices

    def __repr__(self) -> str:
        return f"Subgraph({self._size_text()})"

    def _size_text(self) -> str:
        return f"num_vertices={self.num_vertices}, num_edges={self.num_edges}, density={self.density:.6g}"

    def _rows(self) -> list[tuple[str, object]]:
        return [
            ("vertices", f"{self.num_vertices:,}"),
            ("edges", f"{self.num_edges:,}"),
            ("density", f"{self.density:.6g}"),
            ("minimum degree", number(self.min_degree)),
            ("labels", some_labels(self._region.labels)),
            ("guarantee", self.guarantee),
        ]

    def _repr_html_(self) -> str:
        return html_table(type(self).__name__, self._rows())
