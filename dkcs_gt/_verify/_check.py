"""Each claim of a result, held against the graph."""

import math
import os
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from ..api._dual import networks_of
from ..api._graphs import GraphLike, Weight
from ..core._gt import one_thread
from ..core._network import Network
from ..core._options import Merge
from ..core._stop import supervise
from ..core._text import number, quoted
from ..results._display import some_labels
from ..results._sequence import Subgraphs
from ..results._subgraph import Subgraph
from ._bounds import check_certificate
from ._claims import Claims, read_claims
from ._families import check_modules, check_steps
from ._forest import check_blocks
from ._sets import Checker
from ._verdicts import TOLERANCE, Failure
from ._verification import Verification


def verify(
    g: GraphLike,
    solution: Subgraph | Subgraphs[Any] | Mapping[str, Any],
    *,
    certificate: str | os.PathLike[str] | None = None,
    connected_in: GraphLike | None = None,
    weight: Weight = "weight",
    merge: Merge | None = None,
) -> Verification:
    """Check an answer against the graph, with graph-tool's flows and none of the solvers' kernels.

    This checks feasibility, not optimality: that the result was made for this graph, that its vertices
    exist, are k-connected (k/γ-connected if it is relaxed) and are within ``max_size``, and that its counts,
    density and stated connectivities are right. Its status, bound, gap, ratio and proof must agree with each
    other, and a module's or a step's bound with the later densities. Modules must be disjoint, and blocks nested.
    For an infeasible result, and for what complete modules leave over, it looks for a k-connected subgraph.

    Args:
        solution: a result, or a dict as ``to_dict()`` and ``dkcs --json`` give it. Of a dict, the fields that
            are present are checked. Its ``vertices`` are labels, in a list, a set or an array.
        certificate: a proof that :func:`certify` wrote. With it, the result's bounds are checked as well.
        connected_in: the second graph of a dual network, in which all connectivity is then checked.

    Returns:
        A :class:`Verification`, which is true if no claim failed. Whatever could not be checked is in its
        ``unchecked``, and is also a warning.

    Cost:
        For each set and each connectivity, up to one small maximum flow for each of its vertices.

    Raises:
        InputError: if ``solution`` is malformed, or has a key that looks mistyped. A wrong answer is not an error.

    >>> bow_tie = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("d", "e"), ("e", "c")]
    >>> verify(bow_tie, {"vertices": ["a", "b", "c"], "k": 2, "density": 1.0}).valid
    True
    >>> verify(bow_tie, {"vertices": ["a", "b", "c", "d", "e"], "k": 2}).separator
    ('c',)
    """
    claims = read_claims(solution)
    network, wires = networks_of(g, connected_in, weight, merge)
    checker = supervise(lambda: _checked(network, wires, claims))  # graph-tool would garble a signal's exception
    if certificate is not None:
        check_certificate(checker, claims, certificate)
    unchecked = (*_passed_over(claims), *checker.unchecked)
    for text in unchecked:
        warnings.warn(text, stacklevel=2)
    return Verification(
        failures=tuple(text for _, text in checker.failures),
        causes=tuple(cause for cause, _ in checker.failures),
        confirmed=tuple(checker.confirmed),
        separator=checker.separator,
        cut=checker.cut,
        _graph=network.description,
        unchecked=unchecked,
        _connected_in=None if wires is network else wires.description,
        certified=certificate is not None and not checker.failures,
    )


def _checked(network: Network, wires: Network, claims: Claims) -> Checker:
    checker = Checker(network, wires)
    checker.failures += other_graphs(network, wires, claims)
    if claims.connected_in is not None and wires is network:
        return checker
    with one_thread():
        for claim in claims.sets:
            checker.check(claim)
        check_steps(checker, claims.steps)
        check_modules(checker, claims.modules, claims.nothing_left)
        check_blocks(checker, claims.blocks, claims.covering)
    return checker


def other_graphs(network: Network, wires: Network, claims: Claims) -> Iterator[Failure]:
    """How the graphs differ from those that the result was made for."""
    yield from _graph_failures(claims.graph, network.description, "graph")
    if claims.connected_in is not None and wires is network:
        text = "the result is for a dual network; give its second graph with --connected-in (connected_in= in Python)"
        yield "graph", text
    elif claims.connected_in is not None:
        yield from _graph_failures(claims.connected_in, wires.description, "second graph")
    elif wires is not network and "fingerprint" in claims.graph:
        yield "graph", "the result was made for one graph, and not for a dual network"


def _graph_failures(made_for: dict[str, Any], actual: dict[str, Any], which: str) -> Iterator[Failure]:
    differences = [
        f"its {name} is {number(made_for[name])}, and this graph's is {number(actual[name])}"
        for name in ("num_vertices", "num_edges", "total_weight")
        if made_for[name] is not None and not math.isclose(made_for[name], actual[name], rel_tol=TOLERANCE)
    ]
    if made_for.get("fingerprint") not in (None, actual["fingerprint"]):
        differences.append("the sizes agree, but some label, edge or weight differs")
    if differences:
        text = f"the result was made for another {which}, or for one read with other options: {differences[0]}"
        yield "graph", text


def _passed_over(claims: Claims) -> Iterator[str]:
    if keys := [quoted(key) for key in dict.fromkeys(claims.foreign)]:
        yield f"these keys are unknown, and were not checked: {some_labels(keys)}"
    if claims.empty and any(claim.labels is not None for claim in claims.sets + claims.steps + claims.modules):
        yield "the result makes no claim to check, but that its vertices exist; give it a k or a density"
    elif claims.empty:
        yield "the result makes no claim to check: it has no vertex set, and does not say that there is none"
