"""Check every reference answer in the shared data's expected.jsonl, and exit with 1 if any is missed.

A proved line must come out optimal at its density. An unproved one must be matched or beaten.
"""

import argparse
import json
import math
import time
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import dkcs_gt as dk
from dkcs_gt.core._gt import Graph

from ._script import run, shared_folder

TOLERANCE = 1e-5  # the reference rounds its weights
UNPROVED_GAP = 0.02
_READING = {"": {}, "--unweighted": {"weight": None}, "--merge sum": {"merge": "sum"}}
Line = dict[str, Any]


def lines(folder: Path) -> list[Line]:
    path = folder / "data" / "expected.jsonl"
    if not path.is_file():
        raise dk.InputError(f"{path} is missing; set DKCS_SHARED to the folder of the shared data")
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


@lru_cache(maxsize=1)
def graph_of(folder: Path, name: str, flags: str) -> Graph:
    path, options = folder / "data" / name, _READING[flags]
    return dk.read_graph(path if path.exists() else name, **options)  # type: ignore[arg-type]


def structure_faults(g: Graph, line: Line) -> Iterator[str]:
    """How the densest, the most connected or the maximal subgraphs differ from a line."""
    found: dict[str, float]
    if "k" in line:
        parts = dk.k_connected_subgraphs(g, line["k"], connectivity=line["connectivity"])
        found = {"components": len(parts), "largest": max(map(len, parts), default=0)}
    else:
        best = dk.densest_subgraph(g)
        found = {
            "edges": g.num_edges(),
            "densest_vertices": best.num_vertices,
            "densest_edges": best.num_edges,
            "density": best.density,
            "vertex_connectivity": best.vertex_connectivity,
            "edge_connectivity": best.edge_connectivity,
            "max_vertex_connectivity": dk.most_connected_subgraph(g).vertex_connectivity,
            "max_edge_connectivity": dk.most_connected_subgraph(g, connectivity="edge").edge_connectivity,
        }
    for name, value in found.items():
        if not math.isclose(value, line[name], rel_tol=0 if isinstance(line[name], int) else TOLERANCE):
            yield f"{name} is {value}, not {line[name]}"


def optimum_faults(best: dk.Solution, line: Line) -> Iterator[str]:
    matched = math.isclose(best.density, line["best_density"], rel_tol=TOLERANCE)
    if not matched and (line["proved"] or best.density < line["best_density"]):
        yield f"the density is {best.density}, not {line['best_density']}"
    if best.status != "optimal" and (line["proved"] or best.gap is None or best.gap >= UNPROVED_GAP):
        yield f"the status is {best.status}, with a gap of {best.gap}"


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m experiments.expected", description=__doc__)
    parser.add_argument("--graphs", nargs="+", metavar="NAME", help="only graphs whose names start like this")
    parser.add_argument("--time-limit", type=float, default=60, metavar="S")
    options = parser.parse_args(argv)
    folder, missed = shared_folder(), 0
    chosen = [line for line in lines(folder) if line["graph"].startswith(tuple(options.graphs or [""]))]
    for line in chosen:
        g = graph_of(folder, line["graph"], line["flags"])
        faults, report = list(structure_faults(g, line)), "densest and most connected subgraphs"
        if "k" in line:
            start = time.perf_counter()
            kind = line["connectivity"]
            best = dk.densest_k_connected(g, line["k"], connectivity=kind, time_limit=options.time_limit)
            outcome = f"by {best.proof}" if best.proof else f"with a gap of {best.gap or 0:.3%}"
            report = f"{kind} k={line['k']}: {best.density:.6f}, {best.status} {outcome}"
            report += f" in {time.perf_counter() - start:.2f} s"
            report += "" if line["proved"] else f" (best known: {line['best_density']:.6f})"
            faults += [*optimum_faults(best, line), *dk.verify(g, best).failures]
        missed += bool(faults)
        print(
            "MISSED" if faults else "ok",
            f"{line['graph']} {line['flags']}".strip(),
            report,
            *faults,
            sep="  ",
            flush=True,
        )
    print(f"{len(chosen) - missed} of {len(chosen)} lines hold")
    return 1 if missed or not chosen else 0


if __name__ == "__main__":
    run(main)
