"""Algorithms 1 to 6 of "Finding Densest k-Connected Subgraphs", by Bonchi, García-Soriano, Miyauchi and Tsourakakis.

    Algorithm 1           _peel.py
    Algorithm 2           _mader.py
    Algorithms 3 and 4    _bicriteria.py
    Algorithms 5 and 6    _matula.py

These modules are private. Call ``peel``, ``mader_subgraph`` and ``densest_k_connected`` from ``dkcs_gt``.
"""
