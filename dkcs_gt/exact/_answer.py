"""What a solver knows at one moment."""

from dataclasses import dataclass
from fractions import Fraction

from ..core._adjacency import Adjacency


@dataclass(frozen=True)
class Answer:
    """A subgraph for connectivity ``k``, and a density that no k-connected subgraph exceeds.

    Attributes:
        best: ``None`` while no subgraph within a size limit has been found.
        density: that of ``best``, or 0. Where weights were rounded, it comes from the original ones.
        proof: the stage that closed the gap between ``density`` and ``bound``, if one did.
    """

    k: int
    best: Adjacency | None
    density: Fraction
    bound: Fraction
    proof: str | None = None
