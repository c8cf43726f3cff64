"""``draw``: checks its arguments, finds axes, and hands over to the drawing for the kind of result."""

import io
import math
import numbers

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..api._graphs import whole
from ..core._errors import InputError
from ..core._gt import Graph
from ..core._text import quoted
from ..results._solution import Profile, Solution
from ..results._subgraph import Subgraph
from ._profile import draw_profile
from ._style import COLUMN_WIDTH, DPI, panels
from ._subgraph import draw_subgraph

_MARKS = ("auto", "separator", "cut", "none")


class _NotebookAxes(Axes):
    """Axes that a notebook shows as their figure, although pyplot does not know them."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.figure.figure.savefig(image, format="png", dpi=170)
        return image.getvalue()


def draw(
    subgraph: Subgraph | Profile | Graph,
    ax: Axes | None = None,
    *,
    mark: str = "auto",
    labels: bool | None = None,
    title: str | None = None,
    max_weight: float | None = None,
    seed: int = 0,
) -> Axes:
    """Draw a subgraph so that the reader sees where it breaks, or the curve of a profile.

    A subgraph gets graph-tool's spring layout. A minimum separator is drawn as black diamonds, or a
    minimum cut as dashed lines, and the sides that it parts are coloured. Line widths show weights.
    Edges are rasterised if there are more than 3,000, so save your own figure with ``dpi=300``.

    No setting of matplotlib, numpy or graph-tool is changed. Under matplotlib's default, which would
    embed Type 3 fonts in a PDF, the text is drawn as outlines. Set ``rcParams["pdf.fonttype"] = 42``
    first to keep it selectable.

    Args:
        subgraph: a subgraph, a solution, a profile, or a whole graph.
        ax: where to draw. Labels are placed for its present size. By default, a new figure one column
            wide, which needs no display and which a notebook shows as a cell's value. For a window,
            pass axes from ``pyplot.subplots()``.
        mark: ``"separator"``, ``"cut"`` or ``"none"``. ``"auto"`` is the cut for a solution under edge
            connectivity, and otherwise the separator.
        labels: whether to name the vertices. By default all are named if there is room, and otherwise
            only those of a small separator.
        title: replaces the default title. ``""`` leaves out the line with the size and density too.
        max_weight: the weight that gets the widest line, by default the largest. Give panels the same
            one to compare their lines.
        seed: picks the layout. The same seed gives the same drawing.

    Returns:
        The axes. Their ``figure`` has ``savefig``.

    >>> import dkcs_gt as dk
    >>> ax = dk.draw(dk.densest_subgraph(dk.read_graph("lesmis")))
    >>> ax.get_legend().get_texts()[0].get_text()
    'separator: 2 vertices'
    """
    if mark not in _MARKS:
        raise InputError(f"mark must be one of {', '.join(_MARKS)}, not {quoted(mark)}")
    if labels not in (None, True, False):
        raise InputError(f"labels must be True, False or None, not {quoted(labels)}")
    if max_weight is not None and not (isinstance(max_weight, numbers.Real) and 0 < max_weight < math.inf):
        raise InputError(f"max_weight must be a positive number, not {quoted(max_weight)}")
    if not (isinstance(seed, numbers.Integral) and 0 <= seed < 2**32):
        raise InputError(f"seed must be a whole number from 0 to 2**32 - 1, not {quoted(seed)}")
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {type(ax).__name__}")

    if isinstance(subgraph, Profile):
        if ax is None:
            figure = Figure(figsize=(COLUMN_WIDTH, 2.3), dpi=DPI, layout="constrained")
            ax = figure.add_subplot(axes_class=_NotebookAxes)
        draw_profile(ax, subgraph, title)
        return ax
    if isinstance(subgraph, list | tuple) and any(isinstance(item, Subgraph) for item in subgraph):
        raise InputError("draw takes one subgraph; draw each item of the list on axes of its own")
    if not isinstance(subgraph, Subgraph):
        subgraph = whole(subgraph)
    if mark == "auto":
        mark = "cut" if isinstance(subgraph, Solution) and subgraph.connectivity == "edge" else "separator"
    if ax is None:
        ax = panels(axes_class=_NotebookAxes)[1][0]
    draw_subgraph(ax, subgraph, mark, labels, title, max_weight, int(seed))
    return ax
