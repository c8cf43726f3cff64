"""Check every reference answer in experiments/reference, and exit with 1 if any is missed or cannot be checked.

A proved line must come out optimal at its density. An unproved one must be matched or beaten.
"""

import argparse
import json
import math
import time
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import dkcs_gt as dk
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._text import quoted

from ._data import FILES, data_path
from ._script import note, run, working

TOLERANCE = 1e-5  # the reference rounds its weights
UNPROVED_GAP = 0.02
_READING: dict[str, dict[str, Any]] = {"": {}, "--unweighted": {"weight": None}, "--merge sum": {"merge": "sum"}}
Line = dict[str, Any]


def lines(name: str = "expected") -> list[Line]:
    """The lines of a file in ``reference/``. Unless one says otherwise, it is for vertex connectivity."""
    text = (Path(__file__).with_name("reference") / f"{name}.jsonl").read_text(encoding="utf-8")
    return [{"flags": "", "connectivity": "vertex"} | json.loads(line) for line in text.splitlines()]


@lru_cache(maxsize=1)
def graph_of(name: str, flags: str) -> Graph:
    return dk.read_graph(data_path(name) if name in FILES else name, **_READING[flags])


def pair_of(line: Line) -> tuple[Graph, Graph]:
    """The two graphs of a dual network."""
    g = dk.read_graph(data_path(line["graph"]), **line["read"])
    return g, dk.read_graph(data_path(line["connected_in"]), **line["connected_read"])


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


def _is_plain(line: Line) -> bool:
    """A size limit or a second graph makes the bounds weak, so such a line asks only for a density or its proof."""
    return "max_size" not in line and "connected_in" not in line


def optimum_faults(best: dk.Solution, line: Line) -> Iterator[str]:
    matched = math.isclose(best.density, line["best_density"], rel_tol=TOLERANCE)
    if not matched and (line["proved"] or best.density < line["best_density"]):
        yield f"the density is {best.density}, not {line['best_density']}"
    loose = best.gap is None or (best.gap >= UNPROVED_GAP and _is_plain(line))
    if best.status != "optimal" and (line["proved"] or loose):
        yield f"the status is {best.status}, with a gap of {best.gap}"


def check(g: Graph, h: Graph | None, line: Line, time_limit: float) -> tuple[str, list[str]]:
    """What was found for a line, and how that falls short of it."""
    faults = list(structure_faults(g, line)) if _is_plain(line) else []
    if "k" not in line:
        return "densest and most connected subgraphs", faults
    question = {name: line[name] for name in ("k", "connectivity", "max_size") if name in line}
    start = time.perf_counter()
    best = dk.densest_k_connected(g, **question, connected_in=h, time_limit=time_limit)
    outcome = f"by {best.proof}" if best.proof else f"with a gap of {best.gap or 0:.3%}"
    report = " ".join(f"{name}={value}" for name, value in question.items())
    report += f": {best.density:.6f}, {best.status} {outcome} in {time.perf_counter() - start:.2f} s"
    report += "" if line["proved"] else f" (best known: {line['best_density']:.6f})"
    return report, [*faults, *optimum_faults(best, line), *dk.verify(g, best, connected_in=h).failures]


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m experiments.expected", description=__doc__)
    parser.add_argument("--graphs", nargs="+", default=[""], metavar="NAME", help="only graphs whose names start so")
    parser.add_argument("--time-limit", type=float, default=60, metavar="S")
    options = parser.parse_args(argv)
    everything = sorted(lines() + lines("size-limited") + lines("dual"), key=itemgetter("graph", "flags"))
    chosen = [line for line in everything if line["graph"].startswith(tuple(options.graphs))]
    for start in options.graphs:
        if not any(line["graph"].startswith(start) for line in chosen):
            raise dk.InputError(f"no reference answer is for a graph whose name starts with {quoted(start)}")
    held = unchecked = 0
    skipped = {}
    for (name, flags), alike in groupby(chosen, itemgetter("graph", "flags")):
        group = list(alike)
        try:
            g, h = pair_of(group[0]) if "connected_in" in group[0] else (graph_of(name, flags), None)
        except dk.InputError as error:
            skipped[name] = error
            unchecked += len(group)
            continue
        for line in group:
            with working(f"checking {name}"):
                report, faults = check(g, h, line, options.time_limit)
            held += not faults
            print("MISSED" if faults else "ok", f"{name} {flags}".strip(), report, *faults, sep="  ", flush=True)
    for name, cause in skipped.items():  # only now, or the instructions would scroll away
        note(f"Skipped {name}: {cause}")
    print(f"{held} of {len(chosen)} lines hold" + (f"; {unchecked} could not be checked" if unchecked else ""))
    return 0 if held == len(chosen) else 1


if __name__ == "__main__":
    run(main)
