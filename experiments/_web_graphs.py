"""The densest subgraphs of the paper's four web graphs, from which Table 1 and Figure 1 are made."""

import argparse
import pickle
from collections.abc import Sequence
from dataclasses import dataclass

import dkcs_gt as dk
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._text import printable

from ._data import download_bar
from ._script import make_folder, note, parser_for

NAMES = ("web-BerkStan", "web-Google", "web-NotreDame", "web-Stanford")


@dataclass(frozen=True)
class Survey:
    """The largest densest subgraph of each graph that could be had, and the names of the others."""

    densest: dict[str, dk.Subgraph]
    missing: list[str]


def arguments(name: str, description: str | None, argv: Sequence[str] | None) -> argparse.Namespace:
    parser = parser_for(name, description)
    parser.add_argument(
        "--graphs", nargs="+", default=NAMES, metavar="NAME", help="data sets or files (default: the paper's four)"
    )
    options = parser.parse_args(argv)
    make_folder(options.out)
    return options


def survey(names: Sequence[str]) -> Survey:
    """Read and solve each graph once, and say why any could not be had."""
    found = Survey({}, [])
    for name in dict.fromkeys(names):
        try:
            # A pickle leaves the graph behind, so only one is in memory at a time.
            found.densest[name] = pickle.loads(pickle.dumps(dk.densest_subgraph(_read(name))))
        except dk.InputError as error:
            note(f"Skipped {printable(name)}: {error}")
            found.missing.append(name)
    return found


def report_missing(found: Survey) -> None:
    if found.missing:
        print(f"Not measured: {', '.join(map(printable, found.missing))}")
    if not found.densest:
        note("Nothing was measured, so no file was changed.")


def _read(name: str) -> Graph:
    with download_bar(name) as progress:
        return dk.read_graph(name, progress=progress)
