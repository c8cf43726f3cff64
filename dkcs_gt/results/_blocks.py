"""Cohesive blocks: the maximal k-connected subgraphs for every k, nested in a forest."""

from __future__ import annotations

from collections.abc import Container, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ..connectivity._hierarchy import Hierarchy
from ..core._errors import InputError
from ..core._text import counted, number, rounded_down
from ..core._types import Floats, Integers, Vertices
from ._display import FORMAT, some_labels, texts
from ._parting import parting_separator
from ._region import Region, read_only
from ._sequence import Subgraphs
from ._subgraph import Subgraph
from ._table import Columns
from ._witness import Separator


@dataclass(frozen=True, eq=False, repr=False)
class Block(Subgraph):
    """A :class:`Subgraph` that is a maximal k-connected subgraph for some k.

    Attributes:
        cohesion: its own connectivity, which is the largest such k.
    """

    cohesion: float
    _blocks: Blocks
    _position: int

    @property
    def parent(self) -> Block | None:
        """The smallest block that strictly holds it, or ``None``."""
        parent = int(self._blocks._tree.parent[self._position])
        return None if parent < 0 else self._blocks[parent]

    @property
    def children(self) -> tuple[Block, ...]:
        """The blocks whose parent it is, largest first."""
        return tuple(self._blocks[child] for child in self._blocks._children[self._position])

    @cached_property
    def separator(self) -> Separator | None:
        """A minimum separator, or ``None`` for a clique. One that parts two of its children is preferred."""
        childless = self._blocks.connectivity == "vertex" and len(self._blocks._children[self._position]) < 2
        return self._region.separator if childless else parting_separator(self._region)

    @property
    def vertex_connectivity(self) -> int:
        """The size of a minimum separator, for which any will do; n − 1 for a clique on n vertices."""
        found = self._region.separator
        return self.num_vertices - 1 if found is None else found.size

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"k": self.cohesion, "connectivity": self._blocks.connectivity}

    def __reduce__(self) -> tuple[Any, ...]:
        return Blocks._item, (self._blocks, self._position)

    def __repr__(self) -> str:
        return f"Block(cohesion={number(self.cohesion)}, {self._size_text()})"

    def _rows(self) -> list[tuple[str, object]]:
        return [("cohesion", number(self.cohesion)), *super()._rows()]


@dataclass(frozen=True, eq=False, repr=False)
class Blocks(Subgraphs[Block]):
    """A sequence of :class:`Block`. Each is followed by its descendants, and siblings come largest first.

    Attributes:
        connectivity: ``"vertex"`` or ``"edge"``.
    """

    _region: Region
    _tree: Hierarchy
    _cohesions: Floats | Integers  # for each block, in the caller's terms
    _densities: Floats
    _vertex_cohesions: Floats | Integers  # in the order of the region's vertices
    connectivity: str
    _built: dict[int, Block] = field(default_factory=dict)

    @property
    def cohesion(self) -> Floats | Integers:
        """For each vertex index of the graph, the highest cohesion of a block that holds it, or 0."""
        values = np.zeros(self._region.graph_size, self._cohesions.dtype)
        values[self._region.vertices] = self._vertex_cohesions
        return read_only(values)

    def around(self, *labels: Hashable) -> Block | None:
        """The most cohesive block that holds all these vertices, or ``None``. Of equals, it is the densest."""
        held = self._holding(labels).tolist()
        return self[max(held, key=lambda at: (self._cohesions[at], self._densities[at]))] if held else None

    def to_dict(self) -> dict[str, Any]:
        """The blocks as JSON values, as ``dkcs blocks --json`` prints them."""
        return self._fields(range(len(self)))

    def _fields(self, chosen: Sequence[int]) -> dict[str, Any]:
        """The JSON of these blocks alone, which include the parent of each."""
        labels, columns = texts(self._region.labels), self._columns()
        place = {position: at for at, position in enumerate(chosen)}
        listed = [
            {name: values[position] for name, values in columns.items()}
            | {
                "parent": place.get(columns["parent"][position]),
                "own_vertices": [labels[vertex] for vertex in self._own_vertices(position, place).tolist()],
            }
            for position in chosen
        ]
        heading = {"format": FORMAT, "graph": dict(self._region.description)}
        return heading | {"connectivity": self.connectivity, "blocks": listed}

    def _own_vertices(self, position: int, chosen: Container[int]) -> Vertices:
        """A block's vertices that are in none of its chosen children."""
        tree, children = self._tree, self._children[position]
        others = [tree.vertices(child) for child in children if child not in chosen]
        if not others:
            return tree.own_vertices(position)
        own = np.unique(np.concatenate([tree.own_vertices(position), *others]))
        if self.connectivity == "vertex":  # only then can siblings overlap
            for child in filter(chosen.__contains__, children):
                own = np.setdiff1d(own, tree.vertices(child), assume_unique=True)
        return own

    def to_pandas(self) -> Any:
        """A data frame with a row for each block, in order. ``parent`` is a row's position. It needs pandas."""
        return super().to_pandas().astype({"parent": "Int64"})

    def _holding(self, labels: Sequence[Hashable]) -> Integers:
        """The positions of the blocks that hold all these vertices."""
        if not labels:
            raise InputError("name at least one vertex")
        return reduce(np.intersect1d, [self._tree.holding(self._region.lookup.position(label)) for label in labels])

    def _holds(self, label: Hashable) -> bool:
        return label in self._region.lookup and self.around(label) is not None

    @cached_property
    def _children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in range(len(self) + 1)]  # the roots go last
        for child, parent in enumerate(self._tree.parent.tolist()):
            children[parent].append(child)
        return children

    def _vertex_columns(self) -> dict[str, Any]:
        return {"cohesion": self._vertex_cohesions}

    def _item(self, position: int) -> Block:
        if position not in self._built:
            cohesion, tree = self._cohesions.item(position), self._tree
            self._built[position] = Block(
                _region=_BlockRegion(self._region, tree, position, self.connectivity),
                num_vertices=tree.size.item(position),
                num_edges=tree.num_edges.item(position),
                density=self._densities.item(position),
                guarantee=f"a maximal {number(cohesion)}-{self.connectivity}-connected subgraph",
                cohesion=cohesion,
                _blocks=self,
                _position=position,
            )
        return self._built[position]

    def _columns(self) -> Columns:
        return {
            "cohesion": self._cohesions.tolist(),
            "parent": [None if parent < 0 else parent for parent in self._tree.parent.tolist()],
            "num_vertices": self._tree.size.tolist(),
            "num_edges": self._tree.num_edges.tolist(),
            "density": self._densities.tolist(),
        }

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_built": {}}

    def __len__(self) -> int:
        return len(self._tree)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Blocks) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, ...]:
        arrays = self._cohesions, self._densities, self._tree.parent, self._tree.size, self.cohesion
        return self.connectivity, *(array.tobytes() for array in arrays)

    def __repr__(self) -> str:
        highest = number(self._cohesions.max(initial=0))
        return f"Blocks(connectivity={self.connectivity!r}, blocks={len(self)}, highest_cohesion={highest})"

    def _repr_html_(self) -> str:
        parents = self._tree.parent
        rows = [
            (
                at + 1,
                "" if parents[at] < 0 else parents[at] + 1,
                rounded_down(block.cohesion),
                f"{len(block):,}",
                f"{block.density:.6g}",
                some_labels(block.labels),
            )
            for at, block in enumerate(self._first())
        ]
        header = ("block", "parent", "cohesion", "vertices", "density", "members")
        return self._html(counted(len(self), f"{self.connectivity}-cohesive block"), header, rows)


class _BlockRegion(Region):
    """A block's vertices are listed only when they are asked for, since all the lists together can be quadratic."""

    def __init__(self, whole: Region, tree: Hierarchy, position: int, connectivity: str) -> None:
        self._whole, self._tree, self._position = whole, tree, position
        if hasattr(whole, "network"):
            self.network = whole.network
        if not whole.grid.rounded:
            units = tree.cohesion.item(position)
            self.known = (units, 0) if connectivity == "vertex" else (0, units)
        self.grid, self.graph_size, self.asked = whole.grid, whole.graph_size, whole.asked

    @cached_property
    def ids(self) -> Any:  # type: ignore[override]
        return self._tree.vertices(self._position)

    @cached_property
    def part(self) -> Any:
        return self._whole.part.induced(self.ids)

    @cached_property
    def original(self) -> Any:
        return self._whole.original and self._whole.original.induced(self.ids)

    @cached_property
    def vertices(self) -> Integers:
        return self._whole.vertices[self.ids]

    @cached_property
    def labels(self) -> tuple[Hashable, ...]:
        return tuple(map(self._whole.labels.__getitem__, self.ids.tolist()))

    @cached_property
    def description(self) -> dict[str, Any]:
        return self._whole.description
