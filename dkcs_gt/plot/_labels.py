"""Vertex labels, each set beside its vertex where it covers least. Lengths are in points."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import Stroke
from matplotlib.text import Annotation

from ..core._text import printable
from ..core._types import Floats, Integers
from ._lettering import as_typed, width_of
from ._style import INK, SMALL_SIZE

LINE_HEIGHT = SMALL_SIZE + 1.5
_LONGEST = 24  # characters
_ANGLES = np.arange(16) * np.pi / 8
_DIRECTIONS = np.column_stack((np.cos(_ANGLES), np.sin(_ANGLES)))


def make_label(name: object) -> Annotation:
    """A label that is not yet on any axes. A long one loses its middle, since names differ at either end."""
    text = printable(name)
    if len(text) > _LONGEST:
        text = f"{text[: _LONGEST // 2]}…{text[1 - _LONGEST // 2 :]}"
    label = Annotation(text, (0, 0), (0, 0), textcoords="offset points", ha="center", va="center_baseline")
    label.set(fontsize=SMALL_SIZE, color=INK, zorder=6)
    as_typed(label)
    return label


def sizes_of(labels: list[Annotation]) -> Floats:
    """A row of width and height for each label."""
    return np.array([(width_of(label) + 2, LINE_HEIGHT) for label in labels]).reshape(-1, 2)


def place(
    positions: Floats, radius: Floats, ends: Integers, named: Integers, sizes: Floats, low: Floats, high: Floats
) -> tuple[Floats, float]:
    """Offsets from the ``named`` vertices to their labels' centres, and a measure of the clutter left."""
    half = sizes[:, None] / 2
    offsets = _DIRECTIONS * (radius[named, None, None] + 1) + np.clip(1.5 * _DIRECTIONS, -1, 1) * half
    centres = positions[named, None] + offsets
    # Each of these has a row for each label and a column for each direction.
    lost = 3 * (sizes.prod(axis=1)[:, None] - _shared(centres, half, (low + high) / 2, (high - low) / 2))
    crossed = np.zeros_like(lost)
    along = np.linspace(0.04, 0.96, 24)[:, None, None]
    near = ends[np.isin(ends, named).any(axis=1)]
    some = near[:: 1 + len(near) // 500]
    on_edges = (along * positions[some[:, 0]] + (1 - along) * positions[some[:, 1]]).reshape(-1, 2)
    dots = np.column_stack((radius, radius)) + 1
    for at in range(len(named)):
        others = np.arange(len(positions)) != named[at]
        lost[at] += _shared(centres[at, :, None], half[at], positions[others], dots[others]).sum(axis=1)
        crossed[at] = (np.abs(centres[at, :, None] - on_edges) < half[at]).all(axis=2).sum(axis=1)
    outward = positions[named] - positions.mean(axis=0)
    outward /= np.maximum(np.hypot(*outward.T), 1e-9)[:, None]
    taste = 2 * np.sqrt(crossed) - 2 * outward @ _DIRECTIONS.T

    everyone = np.arange(len(named))
    choice = (lost + taste).argmin(axis=1)
    clutter = np.zeros(len(named))
    for at in np.tile(everyone, 4):
        clash = _shared(centres[at, :, None], half[at], centres[everyone, choice], half[:, 0])
        cost = lost[at] + taste[at] + clash.sum(axis=1) - clash[:, at]
        choice[at], clutter[at] = cost.argmin(), cost.min()
    return offsets[everyone, choice], float(clutter.sum())


def add_label(ax: Axes, label: Annotation, position: Floats, offset: Floats) -> None:
    """Put a label on a halo. The halo is an artist of its own, so the label stays selectable text."""
    label.xy, label.xyann = tuple(position), tuple(offset)
    halo = Annotation(label.get_text(), label.xy, label.xyann, textcoords="offset points")
    halo.update_from(label)
    halo.set(parse_math=False, zorder=3, path_effects=[Stroke(linewidth=2, foreground="white")])
    for text in (halo, label):
        ax.add_artist(text).set_clip_on(False)


def _shared(centre: Floats, half: Floats, other_centre: Floats, other_half: Floats) -> Floats:
    """The area that two boxes have in common."""
    low = np.maximum(centre - half, other_centre - other_half)
    return np.maximum(np.minimum(centre + half, other_centre + other_half) - low, 0).prod(axis=-1)
