"""Compile every kernel now, so that no later call waits: ``python -m dkcs_gt._warm``."""

import compileall
import os
import random
from itertools import combinations

from . import densest_subgraph
from .api._graphs import network_of
from .connectivity._kinds import VERTEX
from .exact._solver import ExactSolver, Plan


def warm_up() -> None:
    """Run each part once, on a graph for which the exact solver has to branch."""
    draw = random.Random(0).random
    edges = [(u, v, 50 if draw() < 0.1 else 1) for u, v in combinations(range(24), 2) if draw() < 0.4]
    for weight in ("weight", None):
        densest_subgraph(edges, weight=weight).to_dict()
    ExactSolver(network_of(edges).adjacency, VERTEX, 5, plan=Plan(bounds=False)).run()
    ExactSolver(network_of(edges).adjacency, VERTEX, 3, max_size=6).run()


if __name__ == "__main__":
    # Under PYTHONDONTWRITEBYTECODE, as in many containers, every command would otherwise parse the source anew.
    compileall.compile_dir(os.path.dirname(__file__), quiet=2)
    warm_up()
