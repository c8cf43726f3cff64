"""The small integers in which the connectivity kernels talk to each other."""

# What a sweep knows of a vertex.
OPEN = 0
CERTIFIED = 1
GONE = 2

# Where a failed search leaves a vertex. Unmarked vertices are on the far side.
BETWEEN = 1
NEAR_SIDE = 2
