"""Colours and sizes for figures that are printed without scaling."""

from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.rcsetup import cycler
from matplotlib.transforms import Affine2D, ScaledTranslation, Transform

from ..core._types import Floats

# From Okabe and Ito's palette for colour-blind readers. The first two also differ in greyscale.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")
INK = "#1A1A1A"
GREY = "#767676"
MID_GREY = "#8C8C8C"
PALE_GREY = "#C4C4C4"  # for the network around a result
ALERT = "#B34700"  # for what is not proved: the palette's vermilion, dark enough for small text
# The palest blues are left out, so that the least value differs from the paper.
BLUES = ListedColormap(matplotlib.colormaps["Blues"](np.linspace(0.25, 1, 256)))

COLUMN_WIDTH = 3.4  # inches
PAGE_WIDTH = 7.0
PANEL_HEIGHT = 2.9
TITLE_HEIGHT = 0.36  # two lines
TEXT_SIZE = 8  # points
SMALL_SIZE = 7
LEAST_SIZE = 6  # which journals still accept
POINTS, MILLIMETRES = 72, 25.4  # in an inch
_EDGE = 0.04  # inches around a panel
DPI = 300

_SETTINGS: dict[Any, Any] = {
    "pdf.fonttype": 42,
    "svg.hashsalt": "dkcs_gt",
    "savefig.dpi": DPI,
    "axes.prop_cycle": cycler(color=COLOURS),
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


def figure_style() -> AbstractContextManager[None]:
    """The context in which our own figures are built, so that your panels can match them.

    Text is 7 or 8 points, lines take the colours of the modules, and a PDF embeds TrueType fonts. Your own
    settings return at its end.

    >>> import dkcs_gt as dk
    >>> with dk.figure_style():
    ...     figure, (left, right) = dk.panels(2)
    ...     right.set_xlabel("degree").get_fontsize()
    8.0
    """
    return matplotlib.style.context(["default", _SETTINGS])


def put_panel(ax: Axes, left: float, bottom: float, width: float, height: float) -> None:
    """Move the axes so that they and their heading fill this part of the figure, in inches."""
    inches = np.array([left + _EDGE, bottom + _EDGE, width - 2 * _EDGE, height - TITLE_HEIGHT - _EDGE])
    ax.set_position(tuple(inches / np.tile(ax.figure.figure.get_size_inches(), 2)))


def resize(ax: Axes, width: float, height: float) -> None:
    """Give a figure of one panel this size, in inches."""
    ax.figure.figure.set_size_inches(width, height)
    put_panel(ax, 0, 0, width, height)


def set_height(ax: Axes, points: float) -> None:
    """Make a figure of one panel just so high that its axes have this height."""
    resize(ax, ax.figure.figure.get_figwidth(), points / POINTS + TITLE_HEIGHT + _EDGE)


def size_in_points(ax: Axes) -> Floats:
    return np.array(ax.bbox.size) * POINTS / ax.figure.dpi


def from_corner(ax: Axes) -> Transform:
    """Coordinates in points from the lower left corner of the axes, wherever these move."""
    return from_point(ax, 0, 0, ax.transAxes)


def from_point(ax: Axes, x: float, y: float, coordinates: Any) -> Transform:
    """Coordinates in points from a place that is given in other ``coordinates``."""
    return Affine2D().scale(1 / POINTS) + ax.figure.dpi_scale_trans + ScaledTranslation(x, y, coordinates)
