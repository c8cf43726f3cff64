"""Names for the few array types in use. Each kernel is compiled for exactly one of each."""

import numpy as np
from numpy.typing import NDArray

Vertices = NDArray[np.int32]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Bytes = NDArray[np.int8]
