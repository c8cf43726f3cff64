"""Cohesive blocks: the maximal k-connected subgraphs for every k, which nest in a forest."""

import numpy as np

from ..core._adjacency import Adjacency
from ._hierarchy import Hierarchy, arranged
from ._kinds import Kind, components

__all__ = ["Hierarchy", "hierarchy"]


def hierarchy(graph: Adjacency, kind: Kind) -> Hierarchy:
    """Every vertex set that is a maximal k-connected subgraph for some k of at least 1."""
    graph = Adjacency(graph.start, graph.head, graph.weight)
    rows: list[tuple[int, ...]] = []
    own = [graph.ids[:0]]
    waiting = [(block, -1, 1) for block in components(graph)]
    while waiting:
        block, parent, known = waiting.pop()
        cohesion = kind.connectivity(block, at_least=known)
        children = kind.maximal_subgraphs(block, cohesion + 1)
        waiting += [(child, len(rows), cohesion + 1) for child in children]
        rows.append((cohesion, parent, block.size, block.num_edges, block.total_weight))
        own.append(np.setdiff1d(block.ids, children.graph.ids[children.members]))
    owner = np.repeat(np.arange(len(rows)), [len(part) for part in own[1:]])
    return arranged(graph.size, np.array(rows, np.int64).reshape(-1, 5), owner, np.concatenate(own))
