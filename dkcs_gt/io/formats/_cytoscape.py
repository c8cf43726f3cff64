"""Cytoscape's edge table. It has no columns for the ends: an edge's name is ``source (interaction) target``."""

import numpy as np

from ...core._text import quoted
from ...core._types import Floats
from .._listing import Listing, Request
from .._vocabulary import choose_weight, named_ends
from ..sources._text import Text
from ..tables._cells import Cells, Rows
from ..tables._dialect import Sample
from ..tables._labels import Ends
from ..tables._numbers import Numbers
from ..tables._split import split


def edge_name_columns(sample: Sample) -> tuple[int, int] | None:
    """The columns of the names and the interactions, if only they give the ends."""
    names, *rows = sample.rows
    if not rows or named_ends(names):
        return None
    first = dict(zip(names, rows[0], strict=False))
    for name, kind in (("shared name", "shared interaction"), ("name", "interaction")):
        if kind in first and f" ({first[kind]}) " in first.get(name, ""):
            return names.index(name), names.index(kind)
    return None


def read_edge_table(text: Text, sample: Sample, columns: tuple[int, int], request: Request) -> Listing:
    names = sample.rows[0]
    weight = choose_weight(names, request.weight)
    ends, numbers = Ends(), Numbers(request)
    weights: list[Floats] = []
    for rows in split(text.chunks(), sample.dialect):
        rows = rows[rows.line > sample.lines[0]]
        ends.add(_ends(rows, *columns))
        if weight is not None:
            weights.append(numbers.weights(rows.column(weight)))
    if weight is not None:
        request.notes.append(f"weights from column {quoted(names[weight])}")
    numbers.finish(request.notes)
    labels, position = ends.finish(request.notes)
    values = np.concatenate(weights) if weights else None
    return Listing("Cytoscape's edge table", labels, position[::2], position[1::2], values)


def _ends(rows: Rows, name: int, interaction: int) -> Cells:
    """Each row's source and target, in turn."""
    cells = rows.column(name)
    start, end = cells.start.repeat(2), cells.end.repeat(2)
    for at, (text, kind) in enumerate(zip(cells.texts(), rows.column(interaction).texts(), strict=True)):
        parts = text.split(b" (%b) " % kind)
        if len(parts) != 2 or not all(parts):
            raise cells.fault(at, "expected an edge named 'source (interaction) target', not {}")
        end[2 * at] = cells.start[at] + len(parts[0])
        start[2 * at + 1] = cells.end[at] - len(parts[1])
    return Cells(cells.data, start, end, cells.line.repeat(2))
