"""Compile every kernel now, so that no later call waits: ``python -m dkcs_gt._warm``."""

import compileall
import os
import random
from fractions import Fraction
from io import BytesIO
from itertools import combinations

import numpy as np

from . import cohesive_blocks, densest_k_connected, densest_subgraph, modules, read_graph
from .api._graphs import network_of
from .api._instance import problem_of
from .connectivity._kinds import VERTEX
from .exact._solver import Solver
from .exact._stages import Plan
from .io.tables._whole_numbers import whole_numbers


def warm_up() -> None:
    """Run each part once, on a graph for which the exact solver has to branch."""
    draw = random.Random(0).random
    edges = [(u, v, 50 if draw() < 0.1 else 1) for u, v in combinations(range(24), 2) if draw() < 0.4]
    for weight in ("weight", None):
        densest_subgraph(edges, weight=weight).to_dict()
        cohesive_blocks(edges, connectivity="edge", weight=weight)
    cohesive_blocks(edges)
    densest_subgraph(read_graph(BytesIO(b"a b\n"))).to_dict()  # the fingerprint of labels that graph-tool holds
    whole_numbers(np.frombuffer(b"0 1\n", np.uint8), ord(" "), ord("\t"), 2)  # otherwise only large files reach it
    Solver(problem_of(network_of(edges), VERTEX, Fraction(5)), Plan(bounds=False)).run()
    densest_k_connected(edges, 3, max_size=6)
    modules(edges, 3)
    # Two cliques that share a vertex, and a path between them, need a cut row.
    hinged = [*combinations(range(6), 2), *combinations(range(5, 11), 2), (0, 11), (11, 12), (12, 10)]
    Solver(problem_of(network_of(hinged), VERTEX, Fraction(2)), Plan(bounds=False)).run()
    # A heavy clique that hangs on a ring by one vertex, and by a long path, needs a cover row.
    ring = [(v, (v + step) % 30, 1) for v in range(30) for step in (1, 2)]
    pocket = [(u, v, 9) for u, v in combinations((0, 30, 31, 32), 2)] + [(32, 33, 1), (33, 34, 1), (34, 15, 1)]
    Solver(problem_of(network_of(ring + pocket), VERTEX, Fraction(2)), Plan(bounds=False, heuristics=False)).run()


if __name__ == "__main__":
    # Under PYTHONDONTWRITEBYTECODE, as in many containers, every command would otherwise parse the source anew.
    compileall.compile_dir(os.path.dirname(__file__), quiet=2)
    warm_up()
