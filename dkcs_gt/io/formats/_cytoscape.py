"""Cytoscape's edge table. It has no columns for the ends: an edge's name is ``source (interaction) target``."""

from .._vocabulary import named_ends
from ..tables._cells import Cells, Rows
from ..tables._dialect import Sample


def edge_name_columns(sample: Sample) -> tuple[int, int] | None:
    """The numbers of the columns of the names and the interactions, if only they give the ends."""
    names, *rows = sample.rows
    if not rows or named_ends(names):
        return None
    first = dict(zip(names, rows[0], strict=False))
    for name, kind in (("shared name", "shared interaction"), ("name", "interaction")):
        if kind in first and f" ({first[kind]}) " in first.get(name, ""):
            return names.index(name) + 1, names.index(kind) + 1
    return None


def ends_in_names(rows: Rows, name: int, interaction: int) -> Cells:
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
