"""Figures as files that are the same on every run."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..core._errors import InputError
from ..core._files import atomic_write
from ..core._gt import Graph
from ..core._text import printable
from ..results._solution import Profile
from ..results._subgraph import Subgraph
from ._draw import draw
from ._style import DPI, panels, paper_style
from ._subgraph import write_notice

_MOST_PANELS = 6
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
    with paper_style(), atomic_write(path) as stream:
        figure.savefig(stream, format=extension, dpi=DPI, **_FORMATS[extension])


def save_plot(
    result: Subgraph | Profile | Graph | Sequence[Subgraph], path: str | os.PathLike[str], *, mark: str = "auto"
) -> None:
    """Draw a result as :func:`draw` does and save it. A list gets a panel for each of its first six."""
    check_plot_path(path)
    with paper_style():
        figure = _gallery(result, mark) if isinstance(result, list | tuple) else draw(result, mark=mark).figure.figure
        save_figure(figure, path)


def _gallery(subgraphs: Sequence[Subgraph], mark: str) -> Figure:
    shown = subgraphs[:_MOST_PANELS]
    figure, axes = panels(max(len(shown), 1))
    if not shown:
        write_notice(axes[0], "No subgraphs")
    for at, subgraph in enumerate(shown):
        draw(subgraph, axes[at], mark=mark, title=f"Subgraph {at + 1} of {len(subgraphs):,}")
    return figure
