"""A question in the caller's terms, as the solvers take it."""

from fractions import Fraction

from ..connectivity._kinds import Kind
from ..core._network import Network
from ..core._options import CONNECTIVITIES, checked_choice
from ..exact._problem import Problem
from ..exact._wiring import Wiring


def checked_kind(connectivity: str) -> Kind:
    return Kind(checked_choice("connectivity", connectivity, CONNECTIVITIES))


def problem_of(
    network: Network, kind: Kind, k: Fraction, max_size: int | None = None, wires: Network | None = None
) -> Problem:
    wiring = Wiring(wires or network, kind)
    return Problem.of(network, wiring, wiring.level(k), max_size)
