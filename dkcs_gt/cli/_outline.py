"""A hierarchy of blocks as an indented tree, which stays short however large or deep the hierarchy is."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from ..core._text import counted, rounded, rounded_down
from ..results._blocks import Blocks
from ..results._display import label_pieces
from ._layout import Cell, table

_MOST_ROWS = 30
_TRUNK_ROWS = 9  # for the chain of largest children, which can be thousands long
_MOST_COHESIVE = 5  # innermost blocks that are shown, however small they are
_TINY = 3  # vertices
_MAJOR_SHARE = 0.1  # of the largest component's vertices
_MINOR_ROWS = 3
_DEEPEST_INDENT = 12
_NAMES_SHOWN = 4


def outline(found: Blocks, chosen: Sequence[int]) -> list[str]:
    """The tree of the blocks at these positions, which include the parent of each."""
    parents = found._tree.parent.tolist()
    shown = _most_telling(found, chosen)
    above, depth = {-1: -1}, {-1: -1}  # the nearest shown block that is or holds each, and a shown block's depth
    for at in chosen:
        above[at] = at if at in shown else above[parents[at]]
        depth[at] = depth[above[parents[at]]] + 1
    hidden = Counter(above[at] for at in chosen if at not in shown)
    outer = {above[parents[at]] for at in shown}
    rows: list[list[Cell]] = []
    for at in sorted(shown):
        block, skips = found[at], above[parents[at]] != parents[at]
        level = " " * 2 * min(depth[at], _DEEPEST_INDENT) + "... " * skips + rounded_down(block.cohesion)
        figures = [f"{block.num_vertices:,}", f"{block.num_edges:,}", rounded(block.density)]
        left_out = [f"{hidden[at]:,}" if hidden[at] else ""] if hidden else []
        names = [] if at in outer else label_pieces(block.labels, _NAMES_SHOWN)
        rows.append([level, str(at + 1), *figures, *left_out, names])
    header = ["cohesion", "block", "vertices", "edges", "density", *["left out"] * bool(hidden), "members"]
    lines = table(header, rows, text_columns=["cohesion"])
    if hidden:
        outside = f", {hidden[-1]:,} of them outside those shown" if hidden[-1] else ""
        lines.append(f"  {counted(hidden.total(), 'block')} left out{outside}; --json and --members list them all")
        if any("..." in row[0] for row in rows):
            lines.append("  ... marks a block whose parent is left out")
    return lines


def _most_telling(found: Blocks, chosen: Sequence[int]) -> set[int]:
    if len(chosen) <= _MOST_ROWS:
        return set(chosen)
    shown: set[int] = set()
    for at in _by_interest(found, np.asarray(chosen)):
        shown.add(at)
        if len(shown) == _MOST_ROWS:
            break
    return shown


def _by_interest(found: Blocks, chosen: np.ndarray) -> Iterator[int]:
    """Levels along the trunk, the most cohesive ends of branches, the largest branches, and then the rest.

    Small components and tiny blocks get only a few rows before everything else has had its turn.
    """
    parent, size = found._tree.parent, found._tree.size
    # A block's largest child comes straight after it, so a chain of largest children is a run of positions.
    continues = np.append(False, parent[chosen[1:]] == chosen[:-1])
    firsts, lasts = chosen[~continues], chosen[~np.append(continues[1:], False)]
    trunk = chosen[chosen <= lasts[0]]
    root = np.maximum.accumulate(np.where(parent < 0, np.arange(len(parent)), 0))
    major = (size > _TINY) & (size[root] >= _MAJOR_SHARE * size.max())

    def evenly(run: np.ndarray, count: int) -> np.ndarray:
        return run[np.linspace(0, len(run) - 1, min(count, len(run))).round().astype(int)]

    most_cohesive = lasts[np.argsort(-found._cohesions[lasts], kind="stable")][:_MOST_COHESIVE]
    largest = firsts[np.argsort(-size[firsts], kind="stable")]
    minor = largest[~major[largest]]
    branches = largest[major[largest] | np.isin(largest, minor[size[minor] > _TINY][:_MINOR_ROWS])]
    rest = evenly(chosen[major[chosen]], _MOST_ROWS), chosen[major[chosen]], minor, chosen
    return map(int, chain(evenly(trunk, _TRUNK_ROWS), most_cohesive, branches, *rest))
