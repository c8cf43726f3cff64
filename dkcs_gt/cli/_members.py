"""The table of ``--members``: a row for each vertex of each set."""

import codecs
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core._files import atomic_write
from ..core._types import Integers, Vertices
from ..io._spreadsheet import cell
from ..results._blocks import Blocks
from ..results._region import Region
from ..results._subgraph import Subgraph
from ..results._table import free_names

SIZES = ("num_vertices", "num_edges", "density")
PROOF = ("status", "upper_bound")


@dataclass(frozen=True)
class Members:
    """Some vertex sets of one graph.

    Attributes:
        figures: columns with a row for each set. The first is ``group``.
        vertices: gives a set's vertices by its row, as positions in the graph, so that only one is held at a time.
    """

    figures: Mapping[str, Sequence[Any]]
    vertices: Callable[[int], Vertices]

    def __iter__(self) -> Any:
        return map(self.vertices, range(len(self.figures["group"])))


def of_subgraphs(parts: Sequence[Subgraph], names: Iterable[str] = SIZES, groups: Iterable[int] = ()) -> Members:
    """The sets are numbered from 1, unless ``groups`` gives their numbers."""
    figures = {name: [getattr(part, name) for part in parts] for name in names}
    return Members({"group": list(groups or range(1, len(parts) + 1)), **figures}, lambda at: parts[at]._region.ids)


def of_blocks(found: Blocks, chosen: Sequence[int]) -> Members:
    """Here a parent is named by its group, since the rows have no positions."""
    figures = {name: [values[at] for at in chosen] for name, values in found._columns().items()}
    figures["parent"] = [None if parent is None else parent + 1 for parent in figures["parent"]]
    return Members({"group": [at + 1 for at in chosen], **figures}, lambda at: found._tree.vertices(chosen[at]))


def save_members(members: Members, path: str, graph: Region) -> None:
    """Write set by set. A deep hierarchy has far more rows than vertices, so each cell is formatted only once."""
    separator = "\t" if path.lower().endswith(".tsv") else ","

    def joined(values: Iterable[object]) -> str:
        return "".join(separator + cell(value) for value in values)

    listed = np.zeros(graph.part.size, np.bool_)
    for vertices in members:
        listed[vertices] = True
    ids: Integers = np.flatnonzero(listed)
    attributes, own = graph.attributes(ids), ["vertex", *members.figures]
    header = joined([*own, *free_names(attributes, own)])[1:] + "\n"
    starts = [cell(label) for label in graph.network.labels(ids.astype(np.int32))]
    ends = [joined(row) + "\n" for _, *row in zip(ids, *attributes.values(), strict=True)]
    place = listed.cumsum() - 1
    with atomic_write(os.path.expanduser(path)) as file:
        if not all(map(str.isascii, (header, *starts, *ends))):
            file.write(codecs.BOM_UTF8)  # without it, Excel assumes a legacy code page
        file.write(header.encode("utf-8", "backslashreplace"))
        for vertices, *figures in zip(members, *members.figures.values(), strict=True):
            middle = joined(figures)
            rows = "".join([starts[at] + middle + ends[at] for at in place[vertices].tolist()])
            file.write(rows.encode("utf-8", "backslashreplace"))
