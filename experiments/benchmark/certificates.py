"""What a proof costs to write and to check, beside the solve that it certifies."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import dkcs_gt as dk
from dkcs_gt import checker
from dkcs_gt.core._gt import Graph

from .._tables import Column, as_markdown
from .graphs import path_of
from .timing import Row, rounded, timed

QUESTIONS: dict[str, Callable[[Graph], Any]] = {
    "vertex optimum, k = 20": partial(dk.densest_k_connected, k=20),
    "edge optimum, k = 20": partial(dk.densest_k_connected, k=20, connectivity="edge"),
    "vertex profile": dk.profile,
    "all modules, k = 3": partial(dk.modules, k=3),
}
_VERTEX, _EDGE, _PROFILE, _MODULES = QUESTIONS
_SPARE_SECONDS = 5  # a proof gets these, and ten times the solve
CASES = {
    "collins2007": (_MODULES, _PROFILE),
    "STRING-yeast": (_VERTEX, _MODULES),
    "ca-AstroPh": (_VERTEX, _PROFILE),
    "soc-Slashdot0902": (_VERTEX,),
    "web-NotreDame": (_VERTEX, _EDGE),
}


def measure_certificates() -> list[Row]:
    rows = []
    for name, questions in CASES.items():
        g = dk.read_graph(path_of(name))
        rows += [{"case": f"{name}: {question}"} | measure_proof(g, QUESTIONS[question]) for question in questions]
    return rows


def measure_proof(g: Graph, solve: Callable[[Graph], Any]) -> Row:
    """The checker runs as a program of its own, so its time includes reading the graph."""
    with tempfile.TemporaryDirectory() as folder:
        edges, proof = Path(folder, "edges.tsv"), Path(folder, "proof.json.gz")
        dk.write_graph(g, edges)
        solving, result = timed(partial(solve, g))
        try:
            certifying, _ = timed(partial(dk.certify, g, result, proof, time_limit=10 * solving + _SPARE_SECONDS))
        except dk.SolverError as error:
            return {"solve": solving, "failure": str(error)}
        command = [sys.executable, "-I", "-S", checker.__file__, str(edges), str(proof)]
        checking, done = timed(lambda: subprocess.run(command, capture_output=True, text=True))
        if done.returncode:
            raise dk.InputError(f"the checker refused a proof: {done.stdout}{done.stderr}")
        return {"solve": solving, "certify": certifying, "check": checking, "bytes": proof.stat().st_size}


def certificates_table(rows: list[Row]) -> str:
    columns = [Column("Case", align="l"), *map(Column, ("Solve (s)", "Certify (s)", "Check (s)", "Proof (MB)"))]
    return as_markdown(columns, [[row["case"], rounded(row["solve"]), *_costs(row)] for row in rows])


def _costs(row: Row) -> list[str]:
    if "failure" in row:
        return [row["failure"], "–", "–"]
    return [rounded(value) for value in (row["certify"], row["check"], row["bytes"] / 1e6)]
