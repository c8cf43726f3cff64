"""Figures as files that are the same on every run."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..core._errors import InputError
from ..core._files import atomic_write
from ..core._text import printable
from ..results._solution import Solution
from ..results._subgraph import Subgraph
from ._draw import Drawable, fill
from ._lettering import write_notice
from ._panels import panels
from ._request import Request
from ._style import DPI, figure_style
from .network._marks import shared_width

_MOST_PANELS = 6
_ROW_HEIGHT = 84  # millimetres: three rows fill a page
# No date and no version number goes into a file.
_FORMATS: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"CreationDate": None, "Creator": None, "Producer": None}},
    "png": {"metadata": {"Software": None}},
    "svg": {"metadata": {"Date": None, "Creator": None}},
    "jpg": {"pil_kwargs": {"quality": 95}},
    "jpeg": {"pil_kwargs": {"quality": 95}},
    "tif": {"pil_kwargs": {"compression": "tiff_lzw"}},
    "tiff": {"pil_kwargs": {"compression": "tiff_lzw"}},
}


def check_plot_path(path: str | os.PathLike[str]) -> str:
    """The format that the path's extension names, or an :class:`InputError` that lists the known ones.

    >>> check_plot_path("answer.PDF")
    'pdf'
    """
    extension = Path(path).suffix.lower().removeprefix(".")
    if extension not in _FORMATS:
        known = ", ".join(f".{name}" for name in _FORMATS)
        raise InputError(f"cannot tell a figure's format from the name {printable(path)}; end it in one of {known}")
    return extension


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write a figure atomically, with its fonts embedded as TrueType."""
    extension = check_plot_path(path)
    with figure_style(), atomic_write(path) as stream:
        figure.savefig(stream, format=extension, dpi=DPI, **_FORMATS[extension])


def save_plot(result: Drawable | Sequence[Subgraph], path: str | os.PathLike[str], **options: Any) -> None:
    """Draw a result as :func:`draw` does and save it. A list gets a panel for each of its first six."""
    check_plot_path(path)
    request = Request(**options)
    with figure_style():
        if isinstance(result, list | tuple) and len(result) != 1:
            figure = _side_by_side(result, request)
        else:
            figure = fill(None, result[0] if isinstance(result, list | tuple) else result, request).figure.figure
        save_figure(figure, path)


def _side_by_side(subgraphs: Sequence[Subgraph], request: Request) -> Figure:
    """Panels with letters, one weight scale and one meaning of the colours."""
    shown = subgraphs[:_MOST_PANELS]
    figure, axes = panels(len(shown) or 1, height=_ROW_HEIGHT * -(-(len(shown) or 1) // 2))
    if not shown:
        write_notice(axes[0], "No subgraphs")
    weights = np.concatenate([np.empty(0), *(each.weights for each in shown if each.weights is not None)])
    if len(weights) and np.ptp(weights) > 0:
        heaviest = request.max_weight or float(weights.max())
        edges = int(np.median([each.num_edges for each in shown]))
        request = replace(request, max_weight=heaviest, line_width=shared_width(edges, weights / heaviest))
    request = replace(request, beside=tuple(each._region for each in shown))
    for at, subgraph in enumerate(shown):
        title = request.title
        # A module keeps its own title, since a count among the chosen ones would pass for its rank.
        if title != "" and not isinstance(subgraph, Solution):
            title = f"{title or 'Subgraph'} {at + 1} of {len(subgraphs):,}"
        if title == "":
            axes[at].heading.set_text("")  # type: ignore[attr-defined, unused-ignore]
        fill(axes[at], subgraph, replace(request, title=title))
    return figure
