"""Modules: the densest k-connected subgraph, then the densest of what is left, and so on."""
