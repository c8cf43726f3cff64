"""The legend under a subgraph."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D
from matplotlib.text import Text

from ..core._text import counted
from ..results._subgraph import Subgraph
from . import _captions as words
from ._lettering import as_typed, width_of
from ._scene import Scene
from ._style import COLOURS, GREY, INK, SMALL_SIZE

Entry = tuple[Any, str]

CUT_DASHES = (0, (3, 1.5))
_ROW_HEIGHT = 1.45 * SMALL_SIZE


def witness_entries(subgraph: Subgraph, scene: Scene, mark: str) -> list[Entry]:
    """The separator or the cut and its sides, or why there is none."""
    sizes = scene.side_sizes
    if mark == "none" or scene.size < 2:
        return []
    if len(sizes) == 1:
        return [(_dot(COLOURS[0]), "a clique: no separator")]
    dots = tuple(_dot(colour) for colour in COLOURS[: len(sizes)])
    listed = " + ".join(f"{size:,}" for size in sizes)
    if scene.separator.any():
        first = _dot(INK, "D"), f"separator: {words.vertices(int(scene.separator.sum()))}"
    elif scene.cut.any():
        heavy = "" if scene.weights is None else f", weight {words.weight(subgraph.edge_connectivity)}"
        line = Line2D([], [], color=INK, linewidth=1, linestyle=CUT_DASHES)
        first = line, f"cut: {counted(int(scene.cut.sum()), 'edge')}{heavy}"
    else:
        return [(dots, f"disconnected, sides: {listed}")]
    return [first, (dots, f"sides: {listed}")]


def weight_entry(lightest: float, heaviest: float, widths: tuple[float, float]) -> Entry:
    """The thinnest and the thickest line, and what they weigh."""
    lines = tuple(Line2D([], [], color=GREY, linewidth=width, solid_capstyle="butt") for width in widths)
    return lines, f"weight: {words.weight(lightest, 3)}–{words.weight(heaviest, 3)}"


def add_key(ax: Axes, entries: list[Entry], width: float) -> float:
    """Set the entries along the bottom of the axes, in as few rows as fit. Return their height in points."""
    if not entries:
        return 0.0
    handles, texts = zip(*entries, strict=True)
    handle_length = max(1.6, *(0.65 * len(handle) for handle in handles if isinstance(handle, tuple)), 0)
    needs = [width_of(as_typed(Text(text=text, fontsize=SMALL_SIZE))) for text in texts]
    widest = sorted((need + (handle_length + 1.2) * SMALL_SIZE for need in needs), reverse=True)
    columns = max(count for count in range(1, len(texts) + 1) if count == 1 or sum(widest[:count]) <= width)
    by_column = sorted(range(len(texts)), key=lambda at: at % columns)  # the order that a legend fills
    legend = ax.legend(
        [handles[at] for at in by_column],
        [texts[at] for at in by_column],
        loc="lower center",
        ncol=columns,
        frameon=False,
        fontsize=SMALL_SIZE,
        handler_map={tuple: HandlerTuple(ndivide=None, pad=0.1)},
        handlelength=handle_length,
        handletextpad=0.4,
        columnspacing=0.8,
        labelspacing=0.3,
        borderpad=0,
        borderaxespad=0.1,
    )
    for text in legend.get_texts():
        as_typed(text)
    return -(-len(texts) // columns) * _ROW_HEIGHT + 5


def _dot(colour: str, marker: str = "o") -> Line2D:
    return Line2D([], [], color=colour, marker=marker, markersize=4.5, markeredgewidth=0, linestyle="none")
