"""Figures that a notebook shows exactly once, although pyplot does not know them.

A new figure waits until its cell ends. If the cell shows it before that, as its value or with
``display``, it no longer waits.
"""

import io
import sys
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_SCREEN_DPI = 220  # more than is shown, to be sharp on a dense screen
_SHOWN_DPI = 130

_waiting: list["NotebookFigure"] = []


class NotebookFigure(Figure):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._truetype = matplotlib.rcParams["pdf.fonttype"] == 42

    def savefig(self, fname: Any, **options: Any) -> None:
        """A figure that was built for TrueType fonts gets them, even if that setting has ended since."""
        pages = hasattr(fname, "savefig")  # PdfPages embeds its fonts later, by the setting of that moment
        with matplotlib.rc_context({"pdf.fonttype": 42} if self._truetype and not pages else {}):
            super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=_SCREEN_DPI)
        return image.getvalue()

    def _ipython_display_(self) -> None:
        """Show the figure, after those that were drawn before it."""
        from IPython.display import publish_display_data

        due = _waiting[: _waiting.index(self) + 1] if self in _waiting else [self]
        _waiting[:] = [figure for figure in _waiting if figure not in due]
        for figure in due:
            size = {"width": round(figure.get_figwidth() * _SHOWN_DPI)}
            publish_display_data({"image/png": figure._repr_png_(), "text/plain": repr(figure)}, {"image/png": size})


class NotebookAxes(Axes):
    """Axes that a notebook shows as their figure."""

    figure: Any

    def _repr_png_(self) -> bytes:
        return self.figure._repr_png_()

    def _ipython_display_(self) -> None:
        self.figure._ipython_display_()


def show_when_the_cell_ends(ax: Axes) -> None:
    """Outside a notebook this does nothing, and IPython is not imported."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if getattr(shell, "kernel", None) is None or not isinstance(ax.figure, NotebookFigure):
        return
    _waiting.append(ax.figure)
    if shell is not None and _show_waiting not in shell.events.callbacks["post_execute"]:
        shell.events.register("post_execute", _show_waiting)


def _show_waiting() -> None:
    if _waiting:
        _waiting[-1]._ipython_display_()
