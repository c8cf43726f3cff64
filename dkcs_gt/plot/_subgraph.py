"""A subgraph as dots and lines. One unit of the axes is one point at their present size."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from matplotlib.text import Annotation

from ..core._errors import InputError
from ..core._types import Floats, Integers
from ..results._subgraph import Subgraph
from . import _captions as words
from ._key import CUT_DASHES, add_key, weight_entry, witness_entries
from ._labels import add_label, make_label, place, sizes_of
from ._layout import arrange, fit, spread
from ._lettering import as_typed, set_heading
from ._scene import Scene, stage
from ._style import COLOURS, GREY, INK, TEXT_SIZE

RASTER_ABOVE = 3000  # edges or vertices, beyond which an image is the smaller file
_LABELS_UP_TO = 50
_FEW = 5  # vertices in a separator or on a side
_MOST_LABELS = 1000
_LABELS_SHARE = 0.3  # of the panel's area
_VISIBLE = 0.2  # points of difference between two lines
_PALETTE = to_rgba_array([*COLOURS, INK])  # a separator's side, -1, is the last


def draw_subgraph(
    ax: Axes, subgraph: Subgraph, mark: str, labels: bool | None, title: str | None, max_weight: float | None, seed: int
) -> None:
    """Fill ``ax`` with the subgraph, its heading and its key."""
    if labels and len(subgraph) > _MOST_LABELS:
        raise InputError(f"{len(subgraph):,} labels cannot be read in one drawing; the limit is {_MOST_LABELS:,}")
    ax.set_axis_off()
    if len(subgraph) == 0:
        write_notice(ax, words.title_of(subgraph) or "No vertices")
        set_heading(ax, title or "")
        return
    if title != "":
        heading, size = title or words.title_of(subgraph), words.size_of(subgraph)
        set_heading(ax, *((heading, size) if heading else (size,)))

    scene = stage(subgraph, mark)
    panel = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    widths = _line_widths(scene, max_weight)
    entries = witness_entries(subgraph, scene, mark)
    if scene.weights is not None and len(widths) and np.ptp(widths) > _VISIBLE:
        entries.append(weight_entry(scene.weights.min(), scene.weights.max(), (widths.min(), widths.max())))
    low = np.array([0.0, add_key(ax, entries, panel[0])])

    radius = _radii(scene, panel)
    named, texts = _chosen_labels(subgraph, scene, labels, panel - low)
    shape = arrange(scene, panel[0] / max(panel[1] - low[1], 1), seed)
    positions, offsets = _compose(scene, shape, radius, named, sizes_of(texts), low, panel)
    _add_edges(ax, scene, positions, widths, panel.prod())
    _add_vertices(ax, scene, positions, radius)
    for text, position, offset in zip(texts, positions[named], offsets, strict=True):
        add_label(ax, text, position, offset)
    ax.set(xlim=(0, panel[0]), ylim=(0, panel[1]))


def write_notice(ax: Axes, notice: str) -> None:
    """Say in the middle of the axes why they are empty."""
    ax.set_axis_off()
    text = ax.text(0.5, 0.5, notice, transform=ax.transAxes, ha="center", va="center")
    text.set(fontsize=TEXT_SIZE, color=GREY)
    as_typed(text)


def _chosen_labels(
    subgraph: Subgraph, scene: Scene, labels: bool | None, panel: Floats
) -> tuple[Integers, list[Annotation]]:
    """Every label if there is room, or else those of a small separator."""
    if labels or (labels is None and scene.size <= _LABELS_UP_TO):
        texts = [make_label(name) for name in subgraph.labels]
        if labels or sizes_of(texts).prod(axis=1).sum() <= _LABELS_SHARE * panel.prod():
            return np.arange(scene.size), texts
    named = np.flatnonzero(scene.separator)
    if labels is not None or not 0 < len(named) <= _FEW:
        return named[:0], []
    names = subgraph.labels
    return named, [make_label(names[at]) for at in named]


def _compose(
    scene: Scene, shape: Floats, radius: Floats, named: Integers, sizes: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Positions and label offsets, with the narrowest margins that leave the labels room."""
    all_named = len(named) == scene.size
    room = sizes.max(axis=0) if all_named else np.zeros(2)
    tried = []
    for share in (0.35, 0.5, 0.7, 0.85, 1.0, 1.2) if all_named and scene.size <= _LABELS_UP_TO else (0.5,):
        margin = np.minimum(room * (share, 1) + radius.max() + 2, 0.27 * (high - low))
        box = low + margin, high - margin
        positions = spread(fit(shape, scene.ends, *box), scene.ends, *box)
        offsets, clutter = place(positions, radius, scene.ends, named, sizes, low, high)
        tried.append((clutter + 140 * margin[0] / max(high[0] - 2 * margin[0], 1), positions, offsets))
    return min(tried, key=lambda attempt: attempt[0])[1:]


def _radii(scene: Scene, panel: Floats) -> Floats:
    """Smaller as the vertices grow in number, but a separator or a tiny side can always be found."""
    radius = np.clip(0.11 * np.sqrt(panel.prod() / scene.size), 0.4, 3.6)
    few = np.bincount(scene.side + 1)[scene.side + 1] <= _FEW
    on_a_side = np.maximum(radius, np.where(few, 1.8, 0))
    return np.where(scene.separator, np.maximum(1.15 * radius, np.where(few, 3.6, 2.2)), on_a_side)


def _line_widths(scene: Scene, max_weight: float | None) -> Floats:
    """Thinner as the edges grow in number, and linear in the weight above a floor that still prints."""
    count = len(scene.ends)
    usual = np.clip(9 / np.sqrt(max(count, 1)), 0.2, 0.9)
    if scene.weights is None or count == 0 or (max_weight is None and np.ptp(scene.weights) == 0):
        return np.full(count, usual)
    shares = 0.35 + 3.4 * np.minimum(scene.weights / (max_weight or scene.weights.max()), 1)
    # Where most edges are heavy, full widths would run together.
    return usual * shares / (1 if max_weight else max(shares.mean() / 1.3, 1))


def _add_edges(ax: Axes, scene: Scene, positions: Floats, widths: Floats, area: float) -> None:
    count, cut = len(scene.ends), scene.cut
    side = scene.side[scene.ends].max(axis=1)
    colours = _PALETTE[side]
    segments = positions[scene.ends]
    # Many edges add up to solid colour. It is then a tint, against which the vertices still stand out.
    ink = (np.hypot(*(segments[:, 0] - segments[:, 1]).T) * widths).sum() / area
    colours += (1 - colours) * np.interp(np.sqrt(ink), (0.3, 0.9), (0, 0.55))
    colours[:, 3] = np.interp(np.sqrt(ink), (0.6, 2), (0.6, 0.3))
    rest = np.flatnonzero(~cut)
    rest = rest[np.argsort(side[rest], kind="stable")]  # the smaller sides lie on top
    plain = LineCollection(list(segments[rest]), colors=colours[rest], linewidths=widths[rest])
    plain.set(zorder=1, rasterized=count > RASTER_ABOVE, gid="edges")
    ax.add_collection(plain, autolim=False)
    if cut.any():
        bolder = np.maximum(widths[cut], 0.6 if scene.weights is None and cut.sum() < 50 else 0.3)
        dashed = LineCollection(list(segments[cut]), colors=INK, linewidths=bolder)
        dashed.set(zorder=2, linestyle=CUT_DASHES, rasterized=cut.sum() > RASTER_ABOVE, gid="cut")
        ax.add_collection(dashed, autolim=False)


def _add_vertices(ax: Axes, scene: Scene, positions: Floats, radius: Floats) -> None:
    for side in np.unique(scene.side):
        which = scene.side == side
        size = radius[which][0]
        dots = ax.scatter(positions[which, 0], positions[which, 1], s=(2 * size) ** 2, marker="D" if side < 0 else "o")
        dots.set(facecolor=_PALETTE[side], edgecolor="white", linewidth=size / 6, clip_on=False)
        dots.set(zorder=5 if side < 0 else 4, gid="separator" if side < 0 else f"side-{side}")
        dots.set_rasterized(scene.size > RASTER_ABOVE and side >= 0)
