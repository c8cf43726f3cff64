"""Stage 4: the model as a mixed-integer program, with cut rows added as CBC's answers break them."""

from functools import reduce
from operator import add

import numpy as np

from ..core._adjacency import Adjacency
from ..core._jit import clock
from ..core._pulp import Program, maximise
from ..core._types import Floats
from ._incumbent import Incumbent
from .search._model import Cutset, Model, Rows
from .search._separation import far_pair, violated_cuts

# CBC works in floating point. A set that beats d by less than this share, summed over its vertices, is not seen.
TOLERANCE = 1e-6


def close_by_milp(incumbent: Incumbent, graph: Adjacency, deadline: float) -> bool:
    """Improve the incumbent within ``graph``. Return whether CBC proved, in time, that nothing there is denser."""
    model = Model(graph, incumbent.kind, incumbent.k, np.zeros(graph.size, np.bool_))
    n, m = graph.size, graph.num_edges
    fixed, cutsets = [_link_rows(model), _degree_rows(model)], list[Cutset]()
    if incumbent.max_size is not None:
        fixed.append(_vertex_row(np.ones(n), incumbent.max_size))
    while (seconds := deadline - clock()) > 0:
        d = incumbent.density
        rows = reduce(add, [*fixed, model.cut_rows(cutsets)])
        objective = np.append(np.full(n, -1.0), model.gains(d))
        program = Program(
            objective, np.ones(n + m), np.arange(n + m) < n, rows.row, rows.column, rows.value, rows.limit
        )
        outcome = maximise(
            program, seconds=seconds if seconds < np.inf else None, above=max(0.5 / d.numerator, TOLERANCE)
        )
        if outcome.x is None:
            return outcome.status == "infeasible"
        y = outcome.x[:n]
        chosen = graph.induced(y > 0.5)
        incumbent.consider(chosen)
        if (pair := far_pair(model, y, chosen)) is not None:
            cutsets += violated_cuts(model, y, *pair)
        # This set has been considered. Ruling it out makes progress whatever CBC's tolerances let through.
        fixed.append(_vertex_row(np.where(y > 0.5, 1.0, -1.0), chosen.size - 1))
    return False


def _vertex_row(value: Floats, limit: float) -> Rows:
    return Rows(np.zeros(len(value), np.int64), np.arange(len(value)), value, np.array([limit], float))


def _link_rows(model: Model) -> Rows:
    count = 2 * len(model.low)
    row, x = np.arange(count), model.graph.size + np.arange(len(model.low))
    column = np.concatenate((x, x, model.low, model.high))
    return Rows(np.append(row, row), column, np.repeat([1.0, -1.0], count), np.zeros(count))


def _degree_rows(model: Model) -> Rows:
    y, x = np.arange(model.graph.size), model.graph.size + np.arange(len(model.low))
    value = np.concatenate((np.ones(len(y)), -model.capacity, -model.capacity))
    return Rows(np.concatenate((y, model.low, model.high)), np.concatenate((y, x, x)), value, np.zeros(len(y)))
