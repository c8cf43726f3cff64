"""Private: separators, cuts, and the maximal and most highly connected subgraphs."""
