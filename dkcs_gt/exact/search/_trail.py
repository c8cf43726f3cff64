"""How a search tells of its steps, so that they can be written down as a proof."""

from __future__ import annotations

from ...core._adjacency import Adjacency
from ...core._types import Mask
from ._model import Model


class Trail:
    """The steps at one node. This one keeps none, and so an ordinary search pays nothing."""

    def narrowed(self, graph: Adjacency, parts: list[Adjacency]) -> list[Trail]:
        """Of the maximal k-connected subgraphs of ``graph``, only ``parts`` go on. Return the trail of each."""
        return [self] * len(parts)

    def bounded(self, node: object, model: Model, bound: object, inside: Mask, outside: Mask) -> None:
        """A bound has closed the node, or has forced the vertices ``inside`` and dropped those ``outside``."""

    def branched(self, model: Model, vertex: int, lesser: Mask) -> tuple[Trail, Trail]:
        """The trails of the sets without ``lesser``, which ``vertex`` dominates, and of those with ``vertex``.

        A trail may take vertices out of ``lesser``.
        """
        return self, self
