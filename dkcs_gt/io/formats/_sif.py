"""Cytoscape's triples of source, interaction and target: rows of SIF, or the names in its edge table."""

import numpy as np

from .._listing import Listing, Request
from .._vocabulary import named_ends
from ..sources._text import Text, spell
from ..tables._adjlist import neighbour_listing
from ..tables._cells import Cells, Rows
from ..tables._dialect import Sample
from ..tables._numbers import is_number
from ..tables._split import Dialect, split


def looks_like_sif(rows: list[list[str]]) -> bool:
    """Whether the second column holds a few words that are not vertices, and the third holds vertices."""
    full = [row for row in rows if len(row) > 2]
    kinds, targets = {row[1] for row in full}, {row[2] for row in full}
    sources = {row[0] for row in rows}
    if len(full) < 2 or any(len(row) == 2 for row in rows) or any(map(is_number, kinds)):
        return False
    if all(map(is_number, targets)) and not all(map(is_number, sources)):
        return False
    few = len(kinds) < len(targets) and (not sources.isdisjoint(targets) or kinds <= {"pp", "pd", "--", "->"})
    return few and kinds.isdisjoint(sources | targets)


def read_sif(text: Text, request: Request) -> Listing:
    """If there is a tab, only tabs separate, so that names may hold spaces."""
    request.wants_weights(False)
    tabs = any(b"\t" in line.strip() for line in text.sample.split(b"\n"))
    kinds: list[bytes] = []

    def checked(rows: Rows) -> Rows:
        rows.check(rows.width == 2, "expected a source, an interaction and targets, not {}")
        targets, row, _ = rows.flat(2)
        kinds.extend(rows.column(1)[row[targets.end > targets.start]].texts())
        return rows

    blocks = split(text.chunks(), Dialect(b"\t" if tabs else None, b"#", remarks=False))
    listing = neighbour_listing("SIF", map(checked, blocks), 2, request)
    listing.edge_attributes["interaction"] = np.array(list(map(spell, kinds)), object)
    return listing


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


def named_pairs(rows: Rows, name: int, interaction: int) -> Cells:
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
