"""What is left of the model once some vertices are held at y = 1. Deep in a search, that is most of them.

An edge between held vertices is a constant. An edge at one held vertex is won exactly when its other
end is chosen, so it lowers that end's price. A held vertex's degree row becomes a row on its neighbours.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...core._types import Floats, Integers, Mask, Vertices
from ._model import Model, Rows

_LOOPS = 20  # what a step costs even on nothing


@dataclass(frozen=True, eq=False)
class FreeModel:
    """Maximise Σ gain·x − Σ price·y subject to the link rows, need_v·y_v ≤ Σ capacity·x at each v, and ``rows``.

    ``vertices`` and ``edges`` are the free ones, by their positions in the whole model. The ``mixed`` edges have
    one held end. ``rows`` has the cut rows, and then the degree rows of ``lacking``: the held vertices that need
    free neighbours.
    """

    vertices: Integers
    edges: Integers
    mixed: Integers
    lacking: Integers
    low: Vertices
    high: Vertices
    gain: Floats
    capacity: Floats
    price: Floats
    need: Floats
    rows: Rows

    @property
    def size(self) -> int:
        """The cost of one step, in passes over an edge."""
        return len(self.edges) + len(self.vertices) + len(self.rows.row) // 4 + _LOOPS


def free_model(model: Model, rows: Rows, d: Fraction, held: Mask) -> FreeModel:
    size, low, high, gain, capacity = model.graph.size, model.low, model.high, model.gains(d), model.capacity
    at_low, at_high = held[low], held[high]
    vertices, edges = np.flatnonzero(~held), np.flatnonzero(~(at_low | at_high))
    mixed = np.flatnonzero(at_low != at_high)
    held_end = np.where(at_low[mixed], low[mixed], high[mixed])
    free_end = low[mixed] + high[mixed] - held_end
    need = 1 - model.at_ends(capacity * at_high, capacity * at_low)
    lacking = np.flatnonzero(held & (need > 1e-9))

    column = np.full(size + len(low), -1)  # -1 for a variable that is the constant 1
    column[vertices] = np.arange(len(vertices))
    column[size + edges] = len(vertices) + np.arange(len(edges))
    column[size + mixed] = column[free_end]
    varies, cuts = column[rows.column] >= 0, len(rows.limit)
    row_of = np.full(size, -1)
    row_of[lacking] = cuts + np.arange(len(lacking))
    helps = row_of[held_end] >= 0
    left = Rows(
        row=np.append(rows.row[varies], row_of[held_end[helps]]),
        column=np.append(column[rows.column[varies]], column[free_end[helps]]),
        value=np.append(rows.value[varies], -capacity[mixed[helps]]),
        limit=np.append(rows.limit - np.bincount(rows.row, rows.value * ~varies, cuts), -need[lacking]),
    )
    return FreeModel(
        vertices=vertices,
        edges=edges,
        mixed=mixed,
        lacking=lacking,
        low=column[low[edges]].astype(np.int32),
        high=column[high[edges]].astype(np.int32),
        gain=gain[edges],
        capacity=capacity[edges],
        price=1 - np.bincount(free_end, gain[mixed], size)[vertices].astype(np.float64),
        need=np.maximum(need[vertices], 0),
        rows=left,
    )
