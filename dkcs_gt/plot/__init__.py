"""matplotlib figures of every kind of result, and the style that the experiments share with them."""

from ._captions import percent
from ._draw import draw
from ._lettering import as_typed
from ._panels import panels
from ._profile import draw_steps
from ._request import check_options
from ._save import check_plot_path, save_figure, save_plot
from ._style import COLOURS, COLUMN_WIDTH, GREY, INK, PAGE_WIDTH, figure_style

__all__ = [
    "COLOURS",
    "COLUMN_WIDTH",
    "GREY",
    "INK",
    "PAGE_WIDTH",
    "as_typed",
    "check_options",
    "check_plot_path",
    "draw",
    "draw_steps",
    "figure_style",
    "panels",
    "percent",
    "save_figure",
    "save_plot",
]
