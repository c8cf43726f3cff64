"""Cytoscape's simple interaction format: a source, a kind of interaction, and any number of targets."""

import numpy as np

from .._listing import Listing, Request
from ..sources._text import Text, spell
from ..tables._adjlist import neighbour_listing
from ..tables._cells import Rows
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
        if (rows.width == 2).any():
            raise rows.fault((rows.width == 2).argmax(), "expected a source, an interaction and targets, not {}")
        targets, row, _ = rows.flat(2)
        kinds.extend(rows.column(1)[row[targets.end > targets.start]].texts())
        return rows

    blocks = split(text.chunks(), Dialect(b"\t" if tabs else None, b"#", remarks=False))
    listing = neighbour_listing("SIF", map(checked, blocks), 2, request)
    listing.edge_attributes["interaction"] = np.array(list(map(spell, kinds)), object)
    return listing
