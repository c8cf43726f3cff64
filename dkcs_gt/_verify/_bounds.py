"""What a result says of the sets that it does not list, and whether a proof shows it."""

import math
import os
from collections import Counter
from dataclasses import dataclass
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction

import numpy as np

from .. import checker as proofs
from ..core._errors import InputError
from ..core._network import Network
from ..core._text import number, printable, quoted
from ..core._types import Vertices
from ..core._weights import NOISE, exact
from ._claims import Claim, Claims
from ._sets import Checker
from ._verdicts import TOLERANCE, slack

_NO_VERTICES: Vertices = np.empty(0, np.int32)


@dataclass(frozen=True)
class Ceiling:
    """No k-connected set is denser, or with ``None`` there is none, outside what this and earlier ones set aside."""

    claim: Claim
    k: Fraction
    aside: Vertices
    density: Fraction | None

    @property
    def rank(self) -> Fraction:
        """Lower is stronger."""
        return _rank(self.density)

    def __str__(self) -> str:
        sets = f"{number(float(self.k))}-{'vertex' if self.claim.by_vertex else 'edge'}-connected subgraph"
        sets += " outside the earlier modules" * bool(len(self.aside))
        if self.density is None:
            return f"there is no {sets}"
        return f"no {sets} is denser than {number(float(self.density))}"


def ceilings_of(checker: Checker, claims: Claims) -> list[Ceiling]:
    """In the order of a proof's claims. They hold for sets of any size, and so also within a ``max_size``."""
    network, wires, listed = checker.network, checker.wires, claims.sets + claims.steps + claims.modules
    kinds = sum(map(bool, (claims.steps, claims.modules or claims.nothing_left))) + len(claims.sets)
    if claims.blocks or kinds != 1 or any(claim.place for claim in claims.sets):
        raise InputError("only a densest subgraph, a solution, a profile or modules have bounds to certify")
    if len({claim.by_vertex for claim in listed}) > 1:
        raise InputError("the result mixes vertex and edge connectivity")
    if any(claim.k is None for claim in listed) and not (claims.sets and claims.sets[0].by_vertex and wires is network):
        raise InputError("the result has no k")
    if any(claim.place != f"module {at}: " for at, claim in enumerate(claims.modules, 1)):
        raise InputError("the result leaves out some modules, and the bounds of the others depend on them")

    ceilings, aside, k = list[Ceiling](), _NO_VERTICES, Fraction(0)
    for claim in listed:
        ids, failures = checker.vertices(claim) if claim.labels is not None else (_NO_VERTICES, [])
        if failures:
            raise InputError(claim.place + failures[0][1])
        # A densest subgraph has a component that is as dense, so a bound for k = 1 holds for all sets.
        asked = (claim.k or Fraction(1)) * (exact(claim.verdict.get("gamma") or 2) if claim.status == "relaxed" else 1)
        if claims.steps and asked <= k:
            raise InputError(f"{claim.place}its k is not above that of the step before")
        if claims.modules and ceilings and asked != k:
            raise InputError(f"{claim.place}its k is not that of the module before")
        least = min(_above(wires, k, claim.by_vertex), asked) if claims.steps else asked
        ceilings.append(Ceiling(claim, least, aside, _density(network, claim, ids)))
        aside, k = ids if claims.modules else _NO_VERTICES, asked
    if claims.steps:
        beyond = Claim("", None, k, listed[-1].by_vertex)
        ceilings.append(Ceiling(beyond, _above(wires, k, beyond.by_vertex), aside, None))
    if claims.nothing_left is not None and claims.nothing_left.k is not None:
        ceilings.append(Ceiling(claims.nothing_left, claims.nothing_left.k, aside, None))
    return ceilings


def exact_density(network: Network, ids: Vertices) -> Fraction:
    """With each weight as its shortest decimal."""
    if network.original is None or not network.grid.rounded:
        return network.adjacency.induced(ids).density * network.grid.unit
    with localcontext(prec=MAX_PREC):
        weights = network.original.induced(ids).edges()[2].view(np.float64)
        return Fraction(sum(map(Decimal, map(repr, weights.tolist())))) / max(len(ids), 1)


def _density(network: Network, claim: Claim, ids: Vertices) -> Fraction | None:
    """The bound that a claim stands for. A float may be a little under the fraction that it shows."""
    stated = claim.verdict.get("upper_bound")
    if claim.labels is None and claim.status != "unknown":
        return None
    if (stated is None and claim.labels is None) or (stated or 0) < 0:
        raise InputError(f"{claim.place}the result has no upper_bound that could be true")
    own, grid = exact_density(network, ids), network.grid
    if stated is None:
        return own
    bound = exact(stated)
    if not grid.rounded:
        if claim.status == "optimal" and bound > own:
            return own
        near = (bound / grid.unit).limit_denominator(max(network.adjacency.size, 1)) * grid.unit
        bound = near if float(near) == stated else bound
    return own if bound <= own <= bound * Fraction(1 + TOLERANCE) else bound


def _above(wires: Network, k: Fraction, by_vertex: bool) -> Fraction:
    """The least connectivity that is not shown as ``k`` or less. A profile's next step holds from there."""
    if by_vertex:
        return Fraction(math.floor(k) + 1)
    grid = wires.grid
    if grid.rounded:
        blur = wires.cut_grids.blur(k * Fraction(1 + 8 * NOISE)) if k else 0
        return max(exact(float(k) * (1 + 2 * blur + 10 * NOISE)), exact(wires.cut_grids.lightest))
    units = math.floor((k + Fraction(math.ulp(k)) / 2) / grid.unit)
    return max(units + (float(units * grid.unit) <= float(k)), math.floor(k / grid.unit) + 1) * grid.unit


def proof_labels(network: Network) -> list[str]:
    """A distinct text for each vertex. A label that several have is numbered."""
    texts = list(map(str, network.labels(network.adjacency.ids)))
    if len(taken := set(texts)) < len(texts):
        times: Counter[str] = Counter()
        for at, text in enumerate(texts):
            while times[text] and texts[at] in taken:
                texts[at], times[text] = f"{text}#{times[text] + 1}", times[text] + 1
            times[text] = times[text] or 1
            taken.add(texts[at])
    return texts


def check_certificate(checker: Checker, claims: Claims, path: str | os.PathLike[str]) -> None:
    """Have the proof checked on the graph's own weights, and see that its claims imply the result's."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise InputError(f"the certificate must be a file's path, not {quoted(path)}")
    if fault := _fault(checker, claims, path):
        checker.failures.append(("certificate", fault))


def _fault(checker: Checker, claims: Claims, path: str | os.PathLike[str]) -> str | None:
    labels = proof_labels(checker.network)
    tables = [_table(network, labels) for network in dict.fromkeys((checker.network, checker.wires))]
    try:
        kind, proved = proofs.check(os.path.expanduser(path), *tables)
    except OSError as error:
        raise InputError(f"cannot read {printable(path)}: {error.strerror or error}") from None
    except proofs.Refused as error:
        return f"the certificate is refused at {printable(error)}"
    try:
        ceilings = ceilings_of(checker, claims)
    except InputError as error:
        return f"the certificate cannot be of this result: {error}"
    # A claim holds for any higher k and fewer vertices, and both lists go that way.
    aside: set[str] = set()
    lowest: Fraction | float = math.inf
    at = 0
    for ceiling in ceilings:
        aside.update(labels[v] for v in ceiling.aside.tolist())
        while at < len(proved) and proved[at].k <= ceiling.k and aside.issuperset(proved[at].aside):
            at, lowest = at + 1, min(lowest, _rank(proved[at].density))
        if (kind == "vertex") != ceiling.claim.by_vertex or lowest > ceiling.rank:
            return f"{ceiling.claim.place}the certificate is sound, but does not show that {ceiling}"
        if (ratio := ceiling.claim.verdict.get("ratio")) and ceiling.claim.labels is not None:
            own = exact_density(checker.network, checker.vertices(ceiling.claim)[0])
            if ratio * lowest > own * slack(checker.network):
                checker.unchecked.append(f"{ceiling.claim.place}the certificate does not prove the ratio")
    return None


def _rank(density: Fraction | None) -> Fraction:
    return Fraction(-1) if density is None else density


def _table(network: Network, labels: list[str]) -> proofs.Table:
    low, high, bits = (network.original or network.adjacency).edges()
    weights = map(repr, bits.view(np.float64).tolist()) if network.weighted else ["1"] * len(low)
    ends = (map(labels.__getitem__, end.tolist()) for end in (low, high))
    isolated = np.flatnonzero(np.diff(network.adjacency.start) == 0).tolist()
    return [*zip(*ends, weights, strict=True), *((labels[v], labels[v], "0") for v in isolated)]
