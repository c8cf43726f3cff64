"""An integer program for the densest k-vertex-connected set, for graphs past brute force."""

from fractions import Fraction

import networkx as nx
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def optimum(size, edges, weights, k, wires=None):
    """Ask for a denser set until there is none, and add a row for each small separator. Weights are small integers."""
    wired = nx.Graph(edges if wires is None else wires)
    wired.add_nodes_from(range(size))
    rows, best = [], None

    def at_most(limit, *terms):
        rows.append((np.bincount([at for at, _ in terms], [value for _, value in terms], size + len(edges)), limit))

    for at, ends in enumerate(edges):
        for v in ends:
            at_most(0, (size + at, 1), (v, -1))
    for v in range(size):
        at_most(0, (v, k), *((u, -1) for u in wired[v]))
    at_most(-1, *((v, -1) for v in range(size)))
    while True:
        d = Fraction(-1) if best is None else best
        gain = np.append(np.full(size, -d.numerator), np.array(weights) * d.denominator)
        matrix, limits = zip(*rows, (-gain, -1), strict=True)
        whole = np.arange(len(gain)) < size
        found = milp(-gain, constraints=LinearConstraint(matrix, ub=limits), integrality=whole, bounds=Bounds(0, 1))
        if found.status == 2:
            return best
        chosen = set(np.flatnonzero(found.x[:size] > 0.5).tolist())
        part = wired.subgraph(chosen)
        if nx.node_connectivity(part) >= k:
            best = Fraction(sum(w for ends, w in zip(edges, weights, strict=True) if chosen >= set(ends)), len(chosen))
            continue
        separator = nx.minimum_node_cut(part) if nx.is_connected(part) else set()
        side, other, *_ = nx.connected_components(part.subgraph(chosen - separator))
        for u in side:
            for v in other:
                at_most(k, (u, k), (v, k), *((w, -1) for w in nx.node_boundary(wired, side)))
