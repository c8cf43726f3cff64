"""Looking for better sets near the points of the search. It proves nothing."""

import itertools
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ....core._adjacency import Adjacency
from ....core._types import Floats
from ..._incumbent import Incumbent
from ...small._few import FEW
from .._model import Model, among
from .._node import Node
from .._separation import SUPPORT
from ._anneal import anneal
from ._polish import polish

_LEVELS = (0.03, 0.07, 0.12, 0.2, 0.3, 0.4, 0.6, 0.8)  # at which to round a point
_SHARE = 0.15  # of all work, for annealing and again for polishing
_CLOSE = 0.93  # to the best density, for a set to be worth polishing
# A run of annealing has some work of its own, so many passes over the edges, and more as the search goes on.
_LEAST_RUN, _PASSES, _GROWTH, _LONGEST_RUN = 100_000, 300, 4_000_000, 100_000_000
_FELL_APART = 2  # what a run counts for if its set is not k-connected, since annealing sees only degrees
_NEARLY_ALL = 0.8  # of a root's vertices. With so many, annealing need not do without those that were branched on.


class Finder:
    """Improves one worker's incumbent, within a share of that worker's work."""

    def __init__(self, incumbent: Incumbent, work_done: Callable[[], int]) -> None:
        self._incumbent, self._work_done = incumbent, work_done
        self._levels = itertools.cycle(_LEVELS)
        self._annealed = self._annealings = self._polished = 0

    def after_round(self, node: Node, model: Model) -> int:
        """Round the point: at every level at a root, or with cover rows at two, and then polish. Return the work."""
        incumbent, y = self._incumbent, node.point.y
        if not len(node.covers):
            for part in _above(model, y, (SUPPORT, *_LEVELS) if node.depth == 0 else ()):
                incumbent.consider(part)
            return 0
        *_, pieces = map(incumbent.decompose, _above(model, y, (0.5, next(self._levels))))
        close = pieces and pieces.size[0] > FEW and pieces.density(0) > _CLOSE * incumbent.density
        if not close or self._polished > _SHARE * self._work_done():
            return 0
        self._polished += (work := polish(incumbent, model, pieces[0]))
        return work

    def before_branching(self, node: Node, model: Model) -> Iterator[int]:
        """Round the point, and now and then anneal from there."""
        if node.hangs_loosely:
            return
        incumbent, graph, y = self._incumbent, model.graph, node.point.y
        for part in _above(model, y, (SUPPORT, 0.5, next(self._levels))):
            incumbent.decompose(part)
        if graph.size > _NEARLY_ALL * node.root.size:
            graph, y = node.root, np.full(node.root.size, 0.5)
            y[among(graph, model.graph.ids)] = node.point.y
        work = _LEAST_RUN + min(_PASSES * graph.num_edges + min(self._annealed // 4, _GROWTH), _LONGEST_RUN)
        while self._annealed + work / 2 <= _SHARE * self._work_done():
            self._annealings += 1
            found = graph.induced(anneal(incumbent, graph, y, self._annealings, 3 * work))
            incumbent.consider(found)
            self._annealed += work * (_FELL_APART if found.density > incumbent.density else 1)
            yield work


def _above(model: Model, y: Floats, levels: Iterable[float]) -> Iterator[Adjacency]:
    """The distinct sets of the vertices above each level."""
    sets = (y > level * y.max() for level in levels)
    return map(model.graph.induced, {int(chosen.sum()): chosen for chosen in sets}.values())
