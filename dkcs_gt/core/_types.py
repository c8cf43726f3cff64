"""Names for the few array types in use. Each kernel is compiled for exactly one of each."""

from collections.abc import Callable
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Vertices = NDArray[np.int32]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Bytes = NDArray[np.int8]

# A kernel passes an entry of Vertices on as wide(v), or the callee would be compiled for both widths.
wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]


class IGraph(Protocol):
    """igraph is optional, so its graph is named by a method that only it has."""

    def get_edgelist(self) -> Any: ...
