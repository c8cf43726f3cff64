"""Colours and sizes for figures that are printed without scaling."""

from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# From Okabe and Ito's palette for colour-blind readers. The first two also differ in greyscale.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")
INK = "#1A1A1A"
GREY = "#767676"

COLUMN_WIDTH = 3.4  # inches
PAGE_WIDTH = 7.0
PANEL_HEIGHT = 2.9
TITLE_HEIGHT = 0.36  # two lines
TEXT_SIZE = 8  # points
SMALL_SIZE = 7
DPI = 300

_SETTINGS: dict[Any, Any] = {
    "pdf.fonttype": 42,
    "svg.hashsalt": "dkcs_gt",
    "font.size": TEXT_SIZE,
    "axes.titlesize": TEXT_SIZE,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.labelsize": SMALL_SIZE,
    "ytick.labelsize": SMALL_SIZE,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "legend.fontsize": SMALL_SIZE,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
}


def paper_style() -> AbstractContextManager[None]:
    """A context in which to build and save a figure. The caller's settings return at its end."""
    return matplotlib.style.context(["default", _SETTINGS])


def panels(
    count: int = 1, columns: int = 2, *, height: float = PANEL_HEIGHT, axes_class: type[Axes] = Axes
) -> tuple[Figure, list[Axes]]:
    """A figure with ``count`` panels for subgraphs, each a column wide and ``height`` inches high.

    The sizes are fixed, so labels are placed for the room that they will have. pyplot is not involved.
    """
    columns = min(columns, count)
    rows = -(-count // columns)
    gutter, edge = PAGE_WIDTH - 2 * COLUMN_WIDTH, 0.04
    size = (columns * (COLUMN_WIDTH + gutter) - gutter, rows * (height + gutter) - gutter)
    figure = Figure(figsize=size, dpi=DPI)
    axes = []
    for at in range(count):
        row, column = divmod(at, columns)
        left, bottom = column * (COLUMN_WIDTH + gutter) + edge, (rows - 1 - row) * (height + gutter) + edge
        width, tall = COLUMN_WIDTH - 2 * edge, height - TITLE_HEIGHT - edge
        box = (left / size[0], bottom / size[1], width / size[0], tall / size[1])
        axes.append(figure.add_axes(box, axes_class=axes_class))
    return figure, axes
