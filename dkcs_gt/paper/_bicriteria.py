"""Algorithms 3 and 4: the bicriteria approximation. ``None`` stands for INFEASIBLE."""

from fractions import Fraction

from ..connectivity._kinds import Kind
from ..core._adjacency import Adjacency
from ..density._goldberg import densest
from ._mader import mader_connectivity, mader_subgraph


def bicriteria(graph: Adjacency, kind: Kind, k: int, k_over_gamma: int) -> tuple[Adjacency, Fraction] | None:
    """Algorithms 3 and 4: a (k/γ)-connected subgraph within γ/4·w_min/w_max of the optimum (Theorems 4 and 5).

    Connectivities are whole numbers, so the paper's test k ≤ γ·c is ⌈k/γ⌉ ≤ c. The second result is
    the greatest density of any S_i^DS, which bounds the optimum.
    """
    family = kind.maximal_subgraphs(graph, k)
    if not family:
        return None
    w_min, w_max = graph.lightest, graph.heaviest
    best, bound = None, Fraction(0)
    for ceiling, i in family.by_bound():
        if best is not None and ceiling <= best.density:
            break  # no later S_i* can be denser
        candidate = maximal = family[i]
        dense = densest(maximal)
        if k_over_gamma <= mader_connectivity(kind, dense.density, w_min, w_max):
            candidate = mader_subgraph(dense, kind, w_min, w_max)
        if best is None or candidate.density > best.density:
            best = candidate
        bound = max(bound, dense.density)
    assert best is not None
    return best, bound
