"""The small integers in which the connectivity kernels talk to each other."""

import numpy as np

# What a sweep knows of a vertex.
OPEN = np.int8(0)
CERTIFIED = np.int8(1)
GONE = np.int8(2)

# Where a failed search leaves a vertex.
UNMARKED = np.int8(0)  # on the far side
BETWEEN = np.int8(1)
NEAR_SIDE = np.int8(2)

# In place of the vertex before this one on a path.
UNUSED = -1
END = -2  # a new path may end here
