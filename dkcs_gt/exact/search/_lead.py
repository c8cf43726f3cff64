"""What the root of one search hands to that of the next, on a graph that has lost a few vertices."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...core._types import Floats, Vertices
from ._covers import Covers
from ._node import Node
from ._relaxation import Point


@dataclass(frozen=True, eq=False)
class Lead:
    """A point's values for the vertices ``ids``, and its cover rows with their multipliers. It proves nothing."""

    ids: Vertices
    vertex: Floats
    covers: Covers
    rates: Floats

    @classmethod
    def after(cls, node: Node, earlier: Lead | None) -> Lead:
        """The node's values. Vertices that it has dropped keep their earlier multipliers."""
        rates = node.point.cut[len(node.point.cut) - len(node.covers) :]
        if earlier is None:
            return cls(node.ids, node.point.vertex, node.covers, rates)
        kept = earlier.vertex[:, 1] > 0
        kept[kept] = ~np.isin(earlier.ids[kept], node.ids, kind="table")
        ids, vertex = (
            np.append(node.ids, earlier.ids[kept]),
            np.concatenate((node.point.vertex, earlier.vertex[kept] * (0, 1))),
        )
        order = np.argsort(ids, kind="stable")
        return cls(ids[order], vertex[order], node.covers, rates)

    def given_to(self, node: Node) -> Node:
        """A first node that starts from here. The pockets of its rows have yet to be searched."""
        at = np.minimum(np.searchsorted(self.ids, node.ids), len(self.ids) - 1)
        vertex = self.vertex[at] * (self.ids[at] == node.ids)[:, None]
        live = np.flatnonzero(np.isin(self.covers.items[self.covers.bounds[:-1], 0], node.ids) & (self.rates > 0))
        return replace(node, point=Point(vertex, node.point.edge, self.rates[live]), covers=self.covers.chosen(live))
