"""The paper's Figure 1: spring layouts of the densest subgraphs, each with a minimum separator marked.

Writes figure1.pdf and figure1.png with a panel for each graph that it measured, two to a row. The exit
status is 1 if a graph could not be had.
"""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

import dkcs_gt as dk

from ._script import run, working, write_figure
from ._web_graphs import NAMES, Survey, arguments, check_no_row_is_lost, survey

# A panel keeps the letter that it has in the paper, whichever others are there.
_TITLES = {name: f"({letter}) {name}" for letter, name in zip("abcd", NAMES, strict=True)}


def compose(found: Survey) -> Figure:
    with dk.figure_style():
        figure, axes = dk.panels(len(found.densest))
        for ax, (name, subgraph) in zip(axes, found.densest.items(), strict=True):
            dk.draw(subgraph, ax, mark="separator", title=_TITLES.get(name, name))
    return figure


def write(found: Survey, folder: Path) -> None:
    if found.densest:
        with working("laying out figure1"):
            figure = compose(found)
        write_figure(figure, folder, "figure1")


def main(argv: Sequence[str] | None = None) -> int:
    options = arguments("figure1", __doc__, argv)
    found = survey(options.graphs)
    check_no_row_is_lost(found, options)
    write(found, options.out)
    return 1 if found.missing else 0


if __name__ == "__main__":
    run(main)
