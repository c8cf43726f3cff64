"""Which vertices the first-order method moves, and which of them move as one.

This is only a guess. Each bound is for all sets, and its best set shows where the guess was wrong.
"""

from fractions import Fraction

import numpy as np

from ...core._types import Floats, Integers, Mask, Vertices
from ._free import Guess
from ._model import Model, Rows, among
from ._relaxation import Point

_SURE = 0.98
_SLIGHT = 1e-3  # a y or a multiplier that counts as none
_WORTH_LEAVING_OUT = 0.5  # the least share of the vertices
_MANY_EDGES = 20_000  # on fewer, the extra rounds cost more than leaving out saves
_SOME_EDGES = 2000  # the same, for vertices that are left out by their price
_ROOM = 0.45  # of its price, for the multipliers to rise into
_BROKEN = 0.05  # a row that is broken by more keeps all its vertices in
_LEAST_GROUP = 30
_LEVELS = 50  # of y, by which vertices are grouped


class WorkingSet:
    """For the rounds of one node. A vertex that was fixed wrongly stays free, and a split group stays split."""

    def __init__(self) -> None:
        self._wrong = np.empty(0, np.int32)
        self._best_sets: list[Vertices] = []

    def guess(self, model: Model, rows: Rows, d: Fraction, point: Point, covers: int) -> Guess:
        (y, rate), size = point.vertex.T, model.graph.size
        wrong, tight = among(model.graph, self._wrong), rate > _SLIGHT
        x = np.minimum(y[model.low], y[model.high])
        short = y - model.at_ends(x * model.capacity, x * model.capacity)
        tight |= short > _SLIGHT
        excess = rows.excess(np.append(y, point.edge[:, 0]))
        covered = slice(len(rows.limit) - covers, None)
        binding = np.zeros(len(excess), np.bool_)
        binding[covered] = (excess[covered] > _SLIGHT) | (point.cut[covered] > _SLIGHT)
        tight |= _in_rows(rows, binding[rows.row] & (rows.value > 0), size)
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
        if model.graph.num_edges > _SOME_EDGES:
            priced_out = ~(model.forced | wrong) & (y <= _SLIGHT) & (_room(model, rows, d, point) > _ROOM)
            needy = short > _BROKEN
            priced_out[model.low[needy[model.high]]] = priced_out[model.high[needy[model.low]]] = False
            priced_out &= ~_in_rows(rows, (excess > _BROKEN)[rows.row], size)
            absent |= priced_out & (priced_out.sum() > _WORTH_LEAVING_OUT * size)
        tight &= ~absent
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


def _in_rows(rows: Rows, entries: Mask, size: int) -> Mask:
    return np.bincount(rows.column[entries], minlength=size)[:size] > 0


def _room(model: Model, rows: Rows, d: Fraction, point: Point) -> Floats:
    """What is left of each vertex's price if it takes whole the edges to the support, and half of the others."""
    (y, rate), size = point.vertex.T, model.graph.size
    part, gain = np.where(y > _SLIGHT, 1, 0.5), model.gains(d)
    low, high = model.low, model.high
    load = model.at_ends(
        (gain + model.capacity * rate[high]) * part[high], (gain + model.capacity * rate[low]) * part[low]
    )
    return 1 - load + np.bincount(rows.column, rows.value * point.cut[rows.row], size)[:size]
