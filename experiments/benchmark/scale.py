"""Whole commands, from the shell: start-up, web-NotreDame, and generated files of millions of arcs."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from dkcs_gt import InputError
from dkcs_gt.core._options import CONNECTIVITIES

from .._script import note, shared_folder
from .graphs import power_law

# A child's peak memory starts from its parent's, so a small process stands in between.
_LAUNCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], capture_output=True, text=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([time.perf_counter() - start, peak, done.returncode, done.stdout, done.stderr]))
"""
_ROWS_AT_ONCE = 2_000_000


def run_command(*arguments: str) -> tuple[dict[str, Any], str]:
    """The seconds and peak bytes of one ``dkcs`` command, and what it printed."""
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, "-m", "dkcs_gt", *arguments]
    seconds, peak, status, output, errors = json.loads(subprocess.check_output(command))
    if status:
        raise (InputError if status == 2 else RuntimeError)(f"dkcs ended with status {status}: {errors.strip()}")
    return {"seconds": seconds, "bytes": peak}, output


def measure_commands() -> dict[str, Any]:
    def fastest(*arguments: str) -> dict[str, Any]:
        return min((run_command(*arguments)[0] for _ in range(3)), key=lambda run: run["seconds"])

    web = str(shared_folder() / "data" / "web-NotreDame.txt.gz")
    solves = {
        f"{method} {kind} {k}": run_command("solve", web, "-k", k, "--method", method, "--connectivity", kind)[0]
        for method in ("exact", "bicriteria", "matula")
        for kind in CONNECTIVITIES
        for k in ("2", "20", "155")
    }
    small = {"help": fastest("--help"), "lesmis": fastest("solve", "lesmis", "-k", "5")}
    return small | {"densest": fastest("densest", web), "solves": solves}


def measure_file(vertices: int, arcs: int) -> dict[str, Any]:
    """Write a power-law graph with planted dense parts, and find its optimum at k = 20."""
    note(f"Generating {arcs:,} arcs")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "generated.txt")
        write_arcs(path, *power_law(arcs, vertices))
        cost, output = run_command("solve", str(path), "-k", "20", "--time-limit", "600", "--json")
    result = json.loads(output)
    sizes = {name: result["graph"][name] for name in ("num_vertices", "num_edges")}
    return cost | sizes | {"arcs": arcs, "status": result["status"]}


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
