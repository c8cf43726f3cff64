"""The table of ``--members``: a row for each vertex of each set."""

import codecs
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..core._files import atomic_write
from ..core._network import Network
from ..core._types import Floats, Integers, Vertices
from ..io._spreadsheet import cell
from ..results._blocks import Blocks
from ..results._subgraph import Subgraph
from ..results._table import free_names, vertex_attributes

SIZES = ("num_vertices", "num_edges", "density")
PROOF = ("status", "upper_bound")
_MOST_ROWS = 20_000_000  # about a gigabyte


@dataclass(frozen=True)
class Members:
    """Some vertex sets of one graph.

    Attributes:
        figures: columns with a row for each set. The first is ``group``.
        vertices: gives a set's vertices by its row, so that only one is held at a time.
        support: after resamples, that of each set's vertices.
    """

    figures: Mapping[str, Sequence[Any]]
    vertices: Callable[[int], Vertices | Integers]
    support: Sequence[Floats] | None = None

    def __iter__(self) -> Any:
        return map(self.vertices, range(len(self.figures["group"])))


def of_subgraphs(parts: Sequence[Subgraph], names: Iterable[str] = SIZES, groups: Iterable[int] = ()) -> Members:
    """The sets are numbered from 1, unless ``groups`` gives their numbers."""
    figures = {name: [getattr(part, name) for part in parts] for name in names}
    return Members({"group": list(groups or range(1, len(parts) + 1)), **figures}, lambda at: parts[at].vertices)


def of_blocks(found: Blocks, chosen: Sequence[int]) -> Members:
    """Here a parent is named by its group, since the rows have no positions."""
    figures = {name: [values[at] for at in chosen] for name, values in found._columns().items()}
    figures["parent"] = [None if parent is None else parent + 1 for parent in figures["parent"]]
    return Members({"group": [at + 1 for at in chosen], **figures}, lambda at: found._tree.vertices(chosen[at]))


def save_members(members: Members, path: str, graph: Network) -> None:
    """Write set by set. A deep hierarchy has far more rows than vertices, so each cell is formatted only once."""
    if (count := sum(members.figures["num_vertices"])) > _MOST_ROWS:
        raise InputError(
            f"{path} was not written: it would have {count:,} rows, and the limit of --members is {_MOST_ROWS:,}; "
            "--json has the whole result, --table a row for each group, and -o a value for each vertex"
        )
    separator = "\t" if path.lower().endswith(".tsv") else ","

    def joined(values: Iterable[object]) -> str:
        return "".join(separator + cell(value) for value in values)

    listed = np.zeros(graph.adjacency.size, np.bool_)
    for vertices in members:
        listed[vertices] = True
    ids: Integers = np.flatnonzero(listed)
    attributes, own = vertex_attributes(graph.g, ids), ["vertex", *members.figures]
    own += ["support"] * (members.support is not None)
    header = joined([*own, *free_names(attributes, own)])[1:] + "\n"
    starts = [cell(label) for label in graph.labels(ids.astype(np.int32))]
    ends = [joined(row) + "\n" for _, *row in zip(ids, *attributes.values(), strict=True)]
    place = listed.cumsum() - 1
    texts = [value for column in members.figures.values() for value in column if isinstance(value, str)]
    with atomic_write(os.path.expanduser(path)) as file:
        if not all(map(str.isascii, (header, *starts, *ends, *texts))):
            file.write(codecs.BOM_UTF8)  # without it, Excel assumes a legacy code page
        file.write(header.encode("utf-8", "backslashreplace"))
        for row, (vertices, *figures) in enumerate(zip(members, *members.figures.values(), strict=True)):
            middle, places = joined(figures), place[vertices].tolist()
            middles = [middle] * len(places)
            if members.support is not None:
                middles = [middle + separator + cell(share) for share in members.support[row].tolist()]
            rows = "".join([starts[at] + text + ends[at] for at, text in zip(places, middles, strict=True)])
            file.write(rows.encode("utf-8", "backslashreplace"))
