"""A connectivity in the caller's terms, and in the whole units that the solvers count."""

import math
from dataclasses import dataclass
from fractions import Fraction

from ..connectivity._kinds import Kind
from ..core._network import Network
from ..core._options import CONNECTIVITIES, checked_choice
from ..exact._problem import Problem


def checked_kind(connectivity: str) -> Kind:
    return Kind(checked_choice("connectivity", connectivity, CONNECTIVITIES))


@dataclass(frozen=True)
class Instance:
    """A graph and a kind of connectivity."""

    network: Network
    kind: Kind

    def units(self, k: Fraction) -> int:
        """The least connectivity, as the solvers count it, that meets ``k``."""
        if self.kind.by_vertex:
            return min(math.ceil(k), self.network.adjacency.size + 1)
        return self.network.threshold(k)

    def problem(self, k: Fraction, max_size: int | None = None, deadline: float = math.inf) -> Problem:
        blurred = self.network.grid.rounded and not self.kind.by_vertex
        return Problem(self.network, self.kind, self.units(k), k if blurred else None, max_size, deadline)

    def level(self, units: int) -> float:
        """A connectivity in the caller's terms."""
        return units if self.kind.by_vertex or not self.network.weighted else self.network.value(units)
