"""The largest densest subgraph, by Charikar's linear program."""

import numpy as np

from ..core._adjacency import Adjacency
from ..core._errors import SolverError
from ..core._pulp import Program, maximise
from ._goldberg import improve
from ._greedy import dense_core, densest_prefix


def densest_by_lp(graph: Adjacency) -> Adjacency:
    """Maximise Σ w·x over x_uv ≤ y_u, x_uv ≤ y_v and Σ y ≤ n, and take the best level set of y.

    That set is densest up to CBC's tolerance, but need not be the largest. An exact flow at its
    density settles both.
    """
    graph, _ = dense_core(graph)
    if graph.num_edges == 0:
        return graph
    low, high, weight = graph.edges()
    n, m = graph.size, graph.num_edges
    links, x = np.arange(2 * m), n + np.arange(m)
    outcome = maximise(
        Program(
            objective=np.concatenate((np.zeros(n), weight / weight.max())),
            upper=np.full(n + m, np.inf),
            integral=np.zeros(n + m, np.bool_),
            row=np.concatenate((links, links, np.full(n, 2 * m))),
            column=np.concatenate((x, x, low, high, np.arange(n))),
            value=np.concatenate((np.ones(2 * m), -np.ones(2 * m), np.ones(n))),
            limit=np.append(np.zeros(2 * m), n),
        )
    )
    if outcome.status != "optimal" or outcome.x is None:
        raise SolverError("CBC did not solve Charikar's linear program")
    order = np.argsort(-outcome.x[:n], kind="stable")
    rank = np.argsort(order)
    gain = np.zeros(n, np.int64)
    np.add.at(gain, np.maximum(rank[low], rank[high]), weight)
    return improve(graph, densest_prefix(graph, order, gain).density)
