"""Private: the densest subgraph with no constraint, by peeling, by flows and by linear programming."""
