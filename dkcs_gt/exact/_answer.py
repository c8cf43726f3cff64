"""What a solver knows at one moment."""

from dataclasses import dataclass
from fractions import Fraction

from ..core._adjacency import Adjacency


@dataclass(frozen=True)
class Answer:
    """A subgraph for connectivity ``k``, and a density that no k-connected subgraph exceeds.

    ``proof`` names the stage that closed the gap between the two, if one did.
    """

    k: int
    best: Adjacency
    bound: Fraction
    proof: str | None = None
