"""The most similar set to each group, by the Jaccard index."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core._types import Floats, Integers


class Nearest(NamedTuple):
    """For each group: the position of the first of its most similar sets, or −1, and what the two have in common."""

    which: Integers
    shared: Integers
    jaccard: Floats


def incidence(sets: Iterable[Integers], size: int) -> Any:
    """A sparse matrix with a row for each set of increasing indices under ``size``."""
    from scipy.sparse import csr_matrix

    rows = [np.empty(0, np.int32), *(np.asarray(members, np.int32) for members in sets)]
    indices = np.concatenate(rows)
    return csr_matrix(
        (np.ones(len(indices), np.int32), indices, np.cumsum(list(map(len, rows)))), (len(rows) - 1, size)
    )


def overlaps(groups: Any, sets: Any) -> tuple[Integers, Integers, Integers]:
    """The pairs that share a vertex: the group, the set, and how many they share."""
    pairs = (groups @ sets.T).tocoo()
    return pairs.row, pairs.col, pairs.data


def nearest(groups: Any, sets: Any) -> Nearest:
    group, other, shared = overlaps(groups, sets)
    jaccard = shared / (np.diff(groups.indptr)[group] + np.diff(sets.indptr)[other] - shared)
    order = np.lexsort((other, -jaccard, group))
    best = order[np.diff(group[order], prepend=-1) > 0]
    count = groups.shape[0]
    found = Nearest(np.full(count, -1), np.zeros(count, np.int64), np.zeros(count))
    for column, values in zip(found, (other, shared, jaccard), strict=True):
        column[group[best]] = values[best]
    return found


def matches(groups: Any, reference: Mapping[Hashable, Integers], population: int) -> dict[str, list[Any]]:
    """The columns ``match``, ``shared``, ``jaccard`` and ``match_q``. ``population`` counts the graph's vertices."""
    from scipy.stats import hypergeom

    names, sets = [*reference, None], incidence(reference.values(), groups.shape[1])
    found = nearest(groups, sets)
    group, other, shared = overlaps(groups, sets)
    cases = np.column_stack((shared, np.diff(sets.indptr)[other], np.diff(groups.indptr)[group]))
    distinct, case = np.unique(cases, axis=0, return_inverse=True)
    p = hypergeom.sf(distinct[:, 0] - 1, population, distinct[:, 1], distinct[:, 2])[case.ravel()]
    q, chosen = np.ones(groups.shape[0]), other == found.which[group]
    q[group[chosen]] = _corrected(p, groups.shape[0] * sets.shape[0])[chosen]
    return {
        "match": [names[at] for at in found.which.tolist()],
        "shared": found.shared.tolist(),
        "jaccard": found.jaccard.tolist(),
        "match_q": q.tolist(),
    }


def _corrected(p: Floats, tests: int) -> Floats:
    """Benjamini and Hochberg's correction, where the tests that are not listed have p = 1.

    SciPy has it only from 1.11, and would need a value for each of those.
    """
    falling, q = np.argsort(-p), np.empty(len(p))
    q[falling] = np.minimum.accumulate(p[falling] * tests / np.arange(len(p), 0, -1))
    return np.minimum(q, 1)
