"""Private: the exact solver, with its bounds, reductions, search and MILP, and what is built on it."""
