"""Whole commands, from the shell: start-up, web-NotreDame, and generated files of millions of arcs."""

import json
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import dkcs_gt as dk
from dkcs_gt.core._options import CONNECTIVITIES

from .graphs import path_of, power_law
from .timing import Row, best_time, run_command

_ROWS_AT_ONCE = 2_000_000


def measure_commands() -> dict[str, Any]:
    web = path_of("web-NotreDame")
    reading = {"seconds": best_time(partial(dk.read_graph, web)), "loadtxt_seconds": _loadtxt_seconds(web, 3)}
    run_command("solve", web, "-k", 2)  # the others run only once, so this one compiles whatever is left
    solves = {
        f"{method} {kind} {k}": run_command("solve", web, "-k", k, "--method", method, "--connectivity", kind)[0]
        for method in ("exact", "bicriteria", "matula")
        for kind in CONNECTIVITIES
        for k in (2, 20, 155)
    }
    return {
        "help": run_command("--help", repeats=3)[0],
        "lesmis": run_command("solve", "lesmis", "-k", 5, repeats=3)[0],
        "solves": solves,
        "reading": reading,
    }


def measure_file(vertices: int, arcs: int, repeats: int = 1) -> Row:
    """Write a power-law graph with planted dense parts, and find its optimum at k = 20."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "generated.txt")
        write_arcs(path, *power_law(arcs, vertices))
        cost, output = run_command("solve", path, "-k", 20, "--time-limit", 600, "--json", repeats=repeats)
        cost["loadtxt_seconds"] = _loadtxt_seconds(path, repeats)
    result = json.loads(output)
    sizes = {name: result["graph"][name] for name in ("num_vertices", "num_edges")}
    return cost | sizes | {"arcs": arcs, "status": result["status"]}


def _loadtxt_seconds(path: Path, repeats: int) -> float:
    return best_time(partial(np.loadtxt, path, dtype=np.int64), repeats)


def write_arcs(path: Path, source: Any, target: Any) -> None:
    """``numpy.savetxt`` would take minutes on 10⁸ rows."""
    powers = 10 ** np.arange(len(str(max(source.max(), target.max()))))[::-1]
    with open(path, "wb") as stream:
        for at in range(0, len(source), _ROWS_AT_ONCE):
            values = np.column_stack((source[at : at + _ROWS_AT_ONCE], target[at : at + _ROWS_AT_ONCE]))
            text = np.empty((len(values), 2, len(powers) + 1), np.uint8)
            text[..., -1] = ord("\t"), ord("\n")
            for place, power in enumerate(powers.tolist()):
                text[..., place] = (values // power % 10 + ord("0")) * ((values >= power) | (power == 1))
            stream.write(text[text > 0].tobytes())
