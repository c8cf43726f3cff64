"""The public function that writes a proof."""

import gzip
import io
import os
from collections.abc import Mapping
from contextlib import nullcontext
from typing import Any

from .._verify._bounds import Ceiling, ceilings_of, exact_density, proof_labels
from .._verify._check import other_graphs
from .._verify._claims import read_claims
from .._verify._sets import Checker
from ..api._dual import networks_of
from ..api._graphs import GraphLike, Weight
from ..core._errors import InputError, SolverError
from ..core._files import atomic_write
from ..core._jit import clock
from ..core._network import Network
from ..core._options import Merge, checked_time_limit
from ..core._stop import Stopped, check_stop, supervise
from ..core._text import counted, number
from ..io import check_output
from ..results._display import some_labels
from ..results._sequence import Subgraphs
from ..results._subgraph import Subgraph
from ._goal import Refuted
from ._regions import steps
from ._script import line

_VERSION = 1
_COMPRESSION = 3  # higher levels take several times as long on lists of numbers, and save a tenth


def certify(
    g: GraphLike,
    result: Subgraph | Subgraphs[Any] | Mapping[str, Any],
    path: str | os.PathLike[str],
    *,
    connected_in: GraphLike | None = None,
    time_limit: float | None = 60.0,
    weight: Weight = "weight",
    merge: Merge | None = None,
) -> None:
    """Write a proof of a result's upper bounds, or of its infeasibility, that others can check.

    :func:`verify` checks it, and so does the file ``checker.py`` alone. It holds for the caller's own weights.

    Args:
        result: a densest subgraph, a solution, a profile or modules, or the dict of one, from any source.
            Where it has no ``upper_bound``, the claim is that its density is the optimum.
        path: the file to write. It is compressed if its name ends in ``.gz``.
        connected_in: the second graph of a dual network.
        time_limit: seconds, or ``None``.

    Cost:
        The solver's search, run again with each bound known from the start.

    Raises:
        SolverError: if a denser set is found, if time runs out, or if a bound holds only because of a ``max_size``.
            Nothing is written then.

    >>> import tempfile, dkcs_gt as dk
    >>> g = dk.read_graph("lesmis")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     dk.certify(g, dk.densest_k_connected(g, 5), f"{folder}/proof.json.gz")
    """
    limit = checked_time_limit(time_limit)
    deadline, claims = clock() + limit, read_claims(result)
    for source in (g, connected_in):
        check_output(path, source, format="edgelist")  # any format: only the place is in question
    network, wires = networks_of(g, connected_in, weight, merge)
    for _, text in other_graphs(network, wires, claims):
        raise InputError(text)
    ceilings = ceilings_of(Checker(network, wires), claims)
    with atomic_write(os.path.expanduser(path)) as file:
        try:
            compressed = os.fspath(path).lower().endswith(".gz")
            file.write(supervise(lambda: _proof(network, wires, ceilings, compressed), lambda: clock() > deadline))
        except Stopped:
            raise SolverError(f"no proof was found within the time limit of {number(limit)} s") from None
        except Refuted as refuted:
            raise SolverError(_why_not(network, refuted)) from None


def _proof(network: Network, wires: Network, ceilings: list[Ceiling], compressed: bool) -> bytes:
    kind, content = "vertex" if ceilings[0].claim.by_vertex else "edge", io.BytesIO()
    with gzip.GzipFile("", "wb", _COMPRESSION, content, mtime=0) if compressed else nullcontext(content) as stream:
        stream.write(b"[" + line("proof", _VERSION, kind, 1 + (wires is not network), proof_labels(network)))
        for text in steps(network, wires, ceilings):
            check_stop()
            stream.write(text)
        stream.write(b'["qed"]]\n')
    return content.getvalue()


def _why_not(network: Network, refuted: Refuted) -> str:
    ceiling, ids = refuted.ceiling, refuted.ids
    claim, density = ceiling.claim, exact_density(network, ids)
    if claim.max_size is not None and len(ids) > claim.max_size:
        return (
            f"{claim.place}a certificate cannot prove a claim that depends on the max_size of {claim.max_size:,}: "
            f"without it there is a set of {len(ids):,} vertices, with a density of {number(float(density))}"
        )
    found, advice = f"a set of {counted(len(ids), 'vertex', 'vertices')} was found", ""
    if ceiling.density is not None:
        by = f", higher by {float(density - ceiling.density):.3g}"
        found = f"a denser set of {counted(len(ids), 'vertex', 'vertices')} was found, at {number(float(density))}{by}"
        if network.grid.meets(ceiling.density, density):
            advice = "; this is within the solver's tolerance, so try an upper_bound that is higher by one part in 10^6"
    return f"{claim.place}it is false that {ceiling}: {found}: {some_labels(network.labels(ids))}{advice}"
