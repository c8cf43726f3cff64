"""The paper's Table 1: the densest subgraphs of four web graphs, and how well connected they are.

Finds each subgraph three ways, by Charikar's LP, Goldberg's method on graph-tool and our flow, and stops if
they differ. Writes table1.csv, table1.md and table1.tex with the rows that it measured. The exit status is 1
if a row differs from the published one or a graph could not be had.
"""

from collections.abc import Sequence
from pathlib import Path

from dkcs_gt import Subgraph
from dkcs_gt.core._text import number, printable

from ._script import run
from ._tables import Column, write_csv, write_table
from ._web_graphs import Survey, arguments, check_no_row_is_lost, survey

FIELDS = ("num_vertices", "num_edges", "density", "vertex_connectivity", "edge_connectivity", "min_degree")

# As printed in the paper. They are only compared with, and never written to a table.
PUBLISHED = {
    "web-BerkStan": ("392", "40,535", "103.41", "12", "201", "201"),
    "web-Google": ("123", "3,449", "28.04", "30", "30", "30"),
    "web-NotreDame": ("1,367", "107,526", "78.66", "1", "155", "155"),
    "web-Stanford": ("597", "35,456", "59.39", "60", "60", "60"),
}

_COLUMNS = (
    Column("Graph", align="l", typewriter=True),
    Column("Vertices", r"$|S^\mathrm{DS}|$"),
    Column("Edges", r"$|E(S^\mathrm{DS})|$"),
    Column("Density", r"$d(S^\mathrm{DS})$"),
    Column("Vertex connectivity", r"$\kappa(G[S^\mathrm{DS}])$"),
    Column("Edge connectivity", r"$\lambda(G[S^\mathrm{DS}])$"),
    Column("Minimum degree", r"$\delta(G[S^\mathrm{DS}])$"),
)


def cells(subgraph: Subgraph) -> list[str]:
    """A row in the paper's format."""
    values = {field: getattr(subgraph, field) for field in FIELDS}
    return [f"{value:.2f}" if field == "density" else f"{value:,.10g}" for field, value in values.items()]


def write(found: Survey, folder: Path) -> None:
    if not found.densest:
        return
    exact = [[name, *(number(getattr(s, field)) for field in FIELDS)] for name, s in found.densest.items()]
    write_csv(folder / "table1.csv", ("graph", *FIELDS), exact)
    write_table(folder, "table1", _COLUMNS, [[name, *cells(s)] for name, s in found.densest.items()])


def compare(found: Survey) -> bool:
    """Say how each measured row compares with the published one. Return whether none differs."""
    agreed = True
    for name, subgraph in found.densest.items():
        if name not in PUBLISHED:
            print(f"{printable(name)}: measured; the paper has no such row")
            continue
        row = zip(FIELDS, cells(subgraph), PUBLISHED[name], strict=True)
        faults = [f"{field} is {ours}, published {theirs}" for field, ours, theirs in row if ours != theirs]
        print(f"{name}: differs from the paper: {'; '.join(faults)}" if faults else f"{name}: agrees with the paper")
        agreed &= not faults
    return agreed


def main(argv: Sequence[str] | None = None) -> int:
    options = arguments("table1", __doc__, argv)
    found = survey(options.graphs, three_ways=True)
    check_no_row_is_lost(found, options)
    write(found, options.out)
    agreed = compare(found)
    return 0 if agreed and not found.missing else 1


if __name__ == "__main__":
    run(main)
