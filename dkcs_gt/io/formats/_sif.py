"""Cytoscape's simple interaction format: a source, a kind of interaction, and any number of targets."""

import numpy as np

from .._listing import Listing, Request
from ..sources._text import Text, spell
from ..tables._cells import Cells
from ..tables._labels import Ends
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
    ends = Ends()
    real = [np.empty(0, np.bool_)]
    kinds: list[bytes] = []
    for rows in split(text.chunks(), Dialect(b"\t" if tabs else None, b"#", remarks=False)):
        sources = rows.column(0)
        odd = (rows.width == 2) | (sources.start == sources.end)
        if odd.any():
            raise rows.fault(odd.argmax(), "expected a source, an interaction and targets, not {}")
        # Each row names its source once, as a loop that is taken out below: it may have no target.
        cells, row, position = rows.flat()
        keep = (position != 1) & (cells.end > cells.start)
        left, right = sources[row[keep]], cells[keep]
        both = (np.column_stack(parts).ravel() for parts in ((left.start, right.start), (left.end, right.end)))
        ends.add(Cells(rows.data, next(both), next(both), right.line.repeat(2)))
        real.append(position[keep] > 0)
        kinds += rows.column(1)[row[keep][real[-1]]].texts()
    labels, pairs = ends.finish(request.notes)
    keep = np.concatenate(real)
    interactions = {"interaction": np.array(list(map(spell, kinds)), object)}
    return Listing("SIF", labels, pairs[::2][keep], pairs[1::2][keep], None, {}, interactions)
