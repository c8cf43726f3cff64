"""Private: Mader subgraphs, the paper's approximation algorithms, the exact solver and the profile."""
