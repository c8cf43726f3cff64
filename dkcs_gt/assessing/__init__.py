"""Whether a group is chance, whether it is stable, and what it is. docs/assessing.md is the reference."""

from ._assess import assess
from ._assessment import Assessment

__all__ = ["Assessment", "assess"]
