"""An independent check of an answer. Nothing here uses the solvers' connectivity kernels."""

from ._check import verify
from ._verification import Verification

__all__ = ["Verification", "verify"]
