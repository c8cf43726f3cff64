"""Each claim of a result, held against the graph."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from ..api._graphs import GraphLike, Weight, network_of
from ..core._adjacency import Adjacency
from ..core._gt import one_thread
from ..core._network import Network
from ..core._options import Merge
from ..core._text import counted, number, quoted
from ..core._types import Floats, Vertices
from ..core._weights import CAPACITY
from ..results._display import some_labels
from ._claims import Claim, read_claims
from ._flows import find_connected, find_split
from ._verification import Verification

_TOLERANCE = 1e-9  # relative, for reported numbers; k itself is met exactly

Failure = tuple[str, str]


def verify(g: GraphLike, solution: Any, *, weight: Weight = "weight", merge: Merge | None = None) -> Verification:
    """Check an answer against the graph, with graph-tool's flows and none of the solvers' kernels.

    This checks feasibility, not optimality: that the result was made for this graph, that its vertices
    exist and are k-connected (k/γ-connected if it is relaxed), and that its counts, density and stated
    connectivities are right. For an infeasible result, it looks for a k-connected subgraph.

    Args:
        solution: a :class:`Solution`, :class:`Subgraph` or :class:`Profile`, or a dict as ``to_dict()``
            and ``dkcs --json`` give it. Of a dict, the fields that are present are checked.

    Raises:
        InputError: if ``solution`` is malformed. A wrong answer is not an error.

    >>> bow_tie = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "e"), ("e", "c")]
    >>> verify(bow_tie, {"vertices": ["a", "b", "c"], "k": 2, "density": 1.0}).valid
    True
    >>> verify(bow_tie, {"vertices": ["a", "b", "c", "d", "e"], "k": 2}).separator
    ('c',)
    """
    made_for, claims = read_claims(solution)
    network = network_of(g, weight, merge)
    checker = _Checker(network)
    failures = list(_graph_failures(made_for, network.description))
    confirmed = []
    with one_thread():
        for claim in claims:
            found = list(checker.failures(claim))
            failures += [(cause, claim.place + text) for cause, text in found]
            if not found:
                confirmed.append(claim.place + _statement(claim))
    return Verification(
        tuple(text for _, text in failures),
        tuple(cause for cause, _ in failures),
        tuple(confirmed),
        checker.separator,
        checker.cut,
        network.description,
    )


def _graph_failures(made_for: dict[str, Any], actual: dict[str, Any]) -> Iterator[Failure]:
    differences = [
        f"its {name} is {number(made_for[name])}, and this graph's is {number(actual[name])}"
        for name in ("num_vertices", "num_edges", "total_weight")
        if made_for[name] is not None and not math.isclose(made_for[name], actual[name], rel_tol=_TOLERANCE)
    ]
    if made_for.get("fingerprint") not in (None, actual["fingerprint"]):
        differences.append("the sizes agree, but some label, edge or weight differs")
    if differences:
        text = f"the result was made for another graph, or for one read with other options: {differences[0]}"
        yield "graph", text


def _statement(claim: Claim) -> str:
    if claim.labels is None:
        return f"no subgraph is {_connected(claim)}"
    text = counted(len(claim.labels), "vertex", "vertices")
    if "density" in claim.numbers:
        text += f", density {float(claim.numbers['density']):.6g}"
    return text if claim.k is None else f"{text}, {_connected(claim)}"


def _connected(claim: Claim) -> str:
    assert claim.k is not None
    return f"{math.ceil(claim.k)}-vertex-connected" if claim.by_vertex else f"{number(float(claim.k))}-edge-connected"


class _Checker:
    """Checks claims on one graph, and keeps the first separator and the first cut that refute one."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.separator: tuple[Hashable, ...] | None = None
        self.cut: tuple[tuple[Hashable, Hashable], ...] | None = None
        self.named: dict[str, list[int]] = defaultdict(list)
        for vertex, label in enumerate(network.labels(network.adjacency.ids)):
            self.named[str(label)].append(vertex)
        self.split = cache(find_split)  # k is often the stated connectivity too

    def failures(self, claim: Claim) -> Iterator[Failure]:
        if claim.labels is None:
            found = find_connected(*self._need(claim), claim.by_vertex)
            if found is not None:
                labels = some_labels(self.network.labels(found.ids))
                yield "status", f"it says infeasible, but these vertices are {_connected(claim)}: {labels}"
            return
        ids, faults = self._vertices(claim.labels, claim.indices)
        if faults:
            yield from (("vertices", fault) for fault in faults)
            return
        part = self.network.adjacency.induced(ids)
        if claim.k is not None:
            graph, need = self._need(claim)
            if reason := self._weakness(
                part if graph is self.network.adjacency else graph.induced(ids), need, claim.by_vertex
            ):
                yield "connectivity", f"the set is not {_connected(claim)}: {reason}"
        yield from self._wrong_sizes(part, claim.numbers)
        yield from self._wrong_connectivities(part, claim.numbers)
        self.split.cache_clear()

    def _vertices(self, labels: list[str], indices: frozenset[int]) -> tuple[Vertices, list[str]]:
        ids = []
        faults = defaultdict(list)
        for label, times in Counter(labels).items():
            found = self.named.get(label, [])
            if len(found) > 1 and indices:
                candidates = self.network.indices(np.array(found)).tolist()
                found = [v for v, index in zip(found, candidates, strict=True) if index in indices]
            if not found:
                faults["unknown vertex, not in the graph"].append(quoted(label))
            elif times > len(found):
                faults["vertex listed more than once"].append(quoted(label))
            elif times < len(found):
                faults["label of several vertices of the graph"].append(quoted(label))
            ids += found
        messages = [f"{fault}: {some_labels(names)}" for fault, names in faults.items()]
        return np.array(sorted(ids), np.int32), messages

    def _need(self, claim: Claim) -> tuple[Adjacency, int]:
        """The graph to check on, and ``k`` in vertices or in its units of weight."""
        assert claim.k is not None
        if claim.by_vertex:
            return self.network.adjacency, min(math.ceil(claim.k), self.network.adjacency.size + 1)
        return self.network.for_cuts(claim.k)

    def _weakness(self, part: Adjacency, need: int, by_vertex: bool) -> str | None:
        """Why the set is not connected enough, or ``None`` if it is."""
        if part.size <= (need if by_vertex else 1):
            return f"it has only {counted(part.size, 'vertex', 'vertices')}"
        split = self.split(part, need, by_vertex)
        if split is None:
            return None
        side = some_labels(self.network.labels(part.ids[split.side]))
        if by_vertex:
            separator = tuple(self.network.labels(part.ids[split.separator]))
            self.separator = separator if self.separator is None else self.separator
            witness = separator and f"the separator {{{some_labels(separator)}}}"
        else:
            low, high, _ = part.edges()
            crossing = split.side[low] != split.side[high]
            ends = (self.network.labels(part.ids[end[crossing]]) for end in (low, high))
            cut = tuple(zip(*ends, strict=True))
            self.cut = cut if self.cut is None else self.cut
            total = math.fsum(self._weights(part)[part.tails() < part.head][crossing])
            witness = cut and f"the cut {{{some_labels([f'{u} -- {v}' for u, v in cut])}}} of weight {total:.15g}"
        return (
            f"{witness} parts {{{side}}} from the rest" if witness else f"it is disconnected: no edge leaves {{{side}}}"
        )

    def _wrong_sizes(self, part: Adjacency, stated: dict[str, float]) -> Iterator[Failure]:
        weights = self._weights(part)
        density = math.fsum(weights) / 2 / max(part.size, 1)
        least = float(np.bincount(part.tails(), weights, part.size).min()) if part.size else 0
        for name, value, slack in (
            ("num_vertices", part.size, 0),
            ("num_edges", part.num_edges, 0),
            ("density", density, 0),
            ("min_degree", least, self.network.value(self._rounding(part))),
        ):
            if name in stated and not math.isclose(stated[name], value, rel_tol=_TOLERANCE, abs_tol=slack):
                yield name, f"the {name} is given as {number(stated[name])}, but it is {number(value)}"
        if stated.get("upper_bound", math.inf) < density * (1 - _TOLERANCE):
            yield "upper_bound", f"the upper_bound {number(stated['upper_bound'])} is below the set's density"

    def _wrong_connectivities(self, part: Adjacency, stated: dict[str, float]) -> Iterator[Failure]:
        """A connectivity is c exactly when the set is c-connected and no more."""
        for name, by_vertex in (("vertex_connectivity", True), ("edge_connectivity", False)):
            if name not in stated:
                continue
            units = Fraction(float(stated[name])) / (1 if by_vertex else self.network.grid.unit)
            slack = 0 if by_vertex else abs(units) * Fraction(_TOLERANCE) + self._rounding(part)
            least = min(math.ceil(units - slack), 2 * CAPACITY)
            beyond = min(math.floor(units + slack) + 1, 2 * CAPACITY)
            wrong = f"the {name} is given as {number(stated[name])}, but"
            if least > 0 and (reason := self._weakness(part, least, by_vertex)):
                yield name, f"{wrong} {reason}"
            elif beyond <= 0 or (part.size > (beyond if by_vertex else 1) and not self.split(part, beyond, by_vertex)):
                yield name, f"{wrong} it is higher"

    def _weights(self, part: Adjacency) -> Floats:
        """The caller's own weight for each arc."""
        if self.network.original is None:
            return np.ones(len(part.head))
        return self.network.original.induced(part.ids).weight.view(np.float64)

    def _rounding(self, part: Adjacency) -> int:
        """By how many units rounded weights can move a cut of this set."""
        return part.num_edges if self.network.grid.rounded else 0
