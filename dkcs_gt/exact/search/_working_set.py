"""Which vertices the first-order method moves, and which of them move as one.

This is only a guess. Each bound is for all sets, and its best set shows where the guess was wrong.
"""

import numpy as np

from ...core._types import Floats, Integers, Mask, Vertices
from ._free import Guess
from ._model import Model, Rows, among
from ._relaxation import Point

_SURE = 0.98
_SLIGHT = 1e-3  # a y or a multiplier that counts as none
_WORTH_LEAVING_OUT = 0.5  # the least share of the vertices
_MANY_EDGES = 20_000  # on fewer, the extra rounds cost more than leaving out saves
_LEAST_GROUP = 30
_LEVELS = 50  # of y, by which vertices are grouped


class WorkingSet:
    """For the rounds of one node. A vertex that was fixed wrongly stays free, and a split group stays split."""

    def __init__(self) -> None:
        self._wrong = np.empty(0, np.int32)
        self._best_sets: list[Vertices] = []

    def guess(self, model: Model, rows: Rows, point: Point) -> Guess:
        (y, rate), size = point.vertex.T, model.graph.size
        wrong, tight = among(model.graph, self._wrong), rate > _SLIGHT
        x = np.minimum(y[model.low], y[model.high]) * model.capacity
        tight |= y - model.at_ends(x, x) > _SLIGHT
        held = model.forced | (y > _SURE) & ~tight & ~wrong
        absent = ~(model.forced | wrong | tight) & (y <= _SLIGHT)
        absent &= model.graph.num_edges > _MANY_EDGES
        if absent.sum() > _WORTH_LEAVING_OUT * size:
            # Leave in whatever could help to meet a row.
            needy = tight & (y > _SLIGHT)
            absent[model.low[needy[model.high]]] = absent[model.high[needy[model.low]]] = False
            of_edges = rows.column[rows.column >= size] - size
            absent[np.concatenate((rows.column[rows.column < size], model.low[of_edges], model.high[of_edges]))] = False
        absent &= absent.sum() > _WORTH_LEAVING_OUT * size
        return Guess(held, absent, self._leaders(model, rows, y, np.flatnonzero(~held & ~tight & (y > _SLIGHT))))

    def correct(self, model: Model, guess: Guess, best: Mask) -> None:
        ids = model.graph.ids
        self._wrong = np.union1d(self._wrong, ids[np.where(best, guess.absent, guess.held & ~model.forced)])
        self._best_sets.append(ids[best])

    def _leaders(self, model: Model, rows: Rows, y: Floats, loose: Integers) -> Integers:
        """Group the vertices that no y, row or best set tells apart.

        Vertex by vertex, a large dense part would take thousands of steps to follow one cut row.
        """
        leader = np.arange(model.graph.size)
        if len(loose) < _LEAST_GROUP:
            return leader
        in_rows = np.bincount(rows.column, rows.value * np.sqrt(rows.row + 2), len(y))[loose]
        traits = [np.round(y[loose] * _LEVELS), in_rows, *(among(model.graph, best)[loose] for best in self._best_sets)]
        _, first, group, members = np.unique(
            np.array(traits), axis=1, return_index=True, return_inverse=True, return_counts=True
        )
        group = group.ravel()  # numpy 2.0 gives it two axes
        large = members[group] >= _LEAST_GROUP
        leader[loose[large]] = loose[first[group[large]]]
        return leader
