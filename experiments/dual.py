"""The optimum of real dual networks, beside the two ways round it that one graph allows.

One is the densest subgraph of the first graph, whatever its connectivity in the second. The other is the densest
k-connected subgraph of the edges that both graphs have. Writes dual.md, .tex, .pdf and .png.
"""

from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

import dkcs_gt as dk
from dkcs_gt.core._gt import Graph
from dkcs_gt.plot._style import COLOURS, INK, SMALL_SIZE

from ._data import data_paths
from ._page import page
from ._script import make_folder, parser_for, run, update_page, working, write_figure
from ._tables import Column, as_markdown, write_table
from .expected import lines, pair_of

PAGE = Path(__file__).parents[1] / "docs" / "dual.md"
NAMES = {
    "funcMatrix_ctx.csv": "68 regions",
    "funcMatrix_ctx_schaefer_200.csv": "200 regions",
    "Lazega-Law-Firm_multiplex.edges": "Lawyers",
    "CS-Aarhus_multiplex.edges": "Aarhus",
    "drosophila_genetic_multiplex.edges": "Fly",
}
_COLUMNS = [
    Column("Pair", align="l"),
    Column("k", "$k$"),
    *(Column(heading, group="Densest") for heading in ("density", "connectivity")),
    *(Column(heading, group="Shared") for heading in ("density", "vertices")),
    *(Column(heading, group="Dual") for heading in ("density", "vertices", "only connecting")),
]
_REMARK = (
    "All densities are in the first graph, and the connectivity is in the second. "
    "A star marks an answer that was not proved optimal in {:g} s."
)


class Row(NamedTuple):
    """``shared`` is the answer on the shared edges, with all the edges that its vertices have in the first graph."""

    pair: str
    k: int
    densest: dk.Subgraph
    connectivity: int  # of the densest subgraph's vertices, in the second graph
    shared: dk.Subgraph
    shared_is_proved: bool
    best: dk.Solution


def measure(pair: str, g: Graph, h: Graph, k: int, time_limit: float) -> Row:
    densest, second = dk.densest_subgraph(g), dk.subgraph(h)
    inside = [label for label in densest.labels if label in second]
    connectivity = dk.subgraph(h, inside).vertex_connectivity if len(inside) == len(densest) else 0
    wires = {frozenset(edge[:2]) for edge in _edges(second)}
    both = [edge for edge in _edges(dk.subgraph(g)) if frozenset(edge[:2]) in wires]
    shared = dk.densest_k_connected(both, k, time_limit=time_limit)
    best = dk.densest_k_connected(g, k, connected_in=h, time_limit=time_limit)
    return Row(pair, k, densest, connectivity, dk.subgraph(g, shared.labels), shared.status != "feasible", best)


def _edges(whole: dk.Subgraph) -> list[tuple[Any, Any, float]]:
    labels, weights = whole.labels, np.ones(whole.num_edges) if whole.weights is None else whole.weights
    return [(labels[u], labels[v], weight) for (u, v), weight in zip(whole.edges, weights.tolist(), strict=True)]


def cells(row: Row) -> list[str]:
    def answer(found: dk.Subgraph, proved: bool) -> tuple[str, str]:
        return (f"{found.density:.2f}" + "*" * (not proved), str(len(found))) if found else ("none", "")

    densest = f"{row.densest.density:.2f}", str(row.connectivity)
    dual = *answer(row.best, row.best.status == "optimal"), str(len(np.setdiff1d(row.best.vertices, row.best.edges)))
    return [row.pair, str(row.k), *densest, *answer(row.shared, row.shared_is_proved), *dual]


def summary(rows: Sequence[Row]) -> str:
    """For the manual: a line for each pair, with the densities for each k in turn."""
    table = []
    for pair, own in groupby(map(cells, rows), lambda texts: texts[0]):
        _, k, densest, connectivity, shared, _, dual, *_ = zip(*own, strict=True)
        table.append([pair, f"{densest[0]} ({connectivity[0]})", *map(", ".join, (k, shared, dual))])
    return as_markdown([Column(name, align="l") for name in ("Pair", "Densest", "k", "Shared", "Dual")], table)


def compose(rows: Sequence[Row]) -> Figure:
    """A panel for each pair, with two bars for each k under the line of the densest subgraph."""
    looks: list[dict[str, Any]] = [{"facecolor": colour} for colour in COLOURS[:2]]
    line: dict[str, Any] = {"color": INK, "linestyle": "--", "linewidth": 0.8}
    key = [Patch(label="Dual network", **looks[0]), Patch(label="Shared edges alone", **looks[1])]
    pairs = [list(own) for _, own in groupby(rows, attrgetter("pair"))]
    figure, grid = page(1, len(pairs), 1.9, [*key, Line2D([], [], label="Densest subgraph, with no k", **line)])
    grid[0, 0].get_gridspec().set_width_ratios([len(own) + 1 for own in pairs])
    for ax, letter, own in zip(grid.flat, "abcdefgh", pairs, strict=False):
        for at, row in enumerate(own):
            answers = (row.best, row.best.status == "optimal"), (row.shared, row.shared_is_proved)
            for place, look, (found, proved) in zip((at - 0.2, at + 0.2), looks, answers, strict=True):
                ax.bar(place, found.density, 0.4, **look)
                if not (found and proved):
                    mark, turn = ("*", 0) if found else (" none", 90)
                    ax.text(place, found.density, mark, rotation=turn, ha="center", va="bottom", size=SMALL_SIZE)
        ax.axhline(own[0].densest.density, **line)
        ax.set(title=f"({letter}) {own[0].pair}", xlabel="k", xlim=(-0.6, len(own) - 0.4))
        ax.set_ylim(0, 1.1 * own[0].densest.density)
        ax.set_xticks(range(len(own)), [str(row.k) for row in own])
    grid[0, 0].set_ylabel("density in the first graph")
    if any(row.best.status != "optimal" or not row.shared_is_proved for row in rows):
        figure.supxlabel("* not proved optimal", x=0.995, ha="right", size=SMALL_SIZE)
    return figure


def main(argv: Sequence[str] | None = None) -> int:
    parser = parser_for("dual", __doc__)
    parser.add_argument("--time-limit", type=float, default=20, metavar="S", help="for each answer (default: 20)")
    options = parser.parse_args(argv)
    make_folder(options.out)
    questions = sorted(lines("dual"), key=lambda line: list(NAMES).index(line["graph"]))
    data_paths(dict.fromkeys(line[role] for line in questions for role in ("graph", "connected_in")))
    rows = []
    for line in questions:
        g, h = pair_of(line)
        with working(f"{NAMES[line['graph']]}, k = {line['k']}"):
            rows.append(measure(NAMES[line["graph"]], g, h, line["k"], options.time_limit))
    table, remark = list(map(cells, rows)), _REMARK.format(options.time_limit)
    write_table(options.out, "dual", _COLUMNS, table, remark)
    with dk.figure_style():
        write_figure(compose(rows), options.out, "dual")
    if options.out.resolve() == PAGE.parents[1] / "figures":
        update_page(PAGE, "dual", summary(rows))
    print(as_markdown(_COLUMNS, table), remark, sep="\n")
    return 0


if __name__ == "__main__":
    run(main)
