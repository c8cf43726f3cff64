"""Where the vertices go: graph-tool's spring layout, turned and scaled to fill a panel."""

import numpy as np
from numpy.typing import NDArray

from ..core._gt import new_graph, spring_layout
from ..core._types import Floats, Integers
from ._scene import Scene, components

Points = NDArray[np.complex128]

_SLACK = 0.3  # of the springs at a separator or in a cut, so that the sides move apart
_SPREAD_UP_TO = 200  # vertices
_CLEAR_UP_TO = 200  # edges
_CLEARANCE = 7.0  # points between a vertex and an edge that is not its own
_POLYGON_UP_TO = 40  # vertices


def arrange(scene: Scene, aspect: float, seed: int) -> Floats:
    """Coordinates for a panel ``aspect`` times as wide as high. Components are set side by side in rows."""
    sides = scene.side[scene.ends]
    stiffness = np.where(sides[:, 0] == sides[:, 1], 1.0, _SLACK)
    component = components(scene.size, scene.ends)
    members = _grouped(component, component.max() + 1)
    edges = _grouped(component[scene.ends[:, 0]], len(members))
    shapes = [
        _connected(len(own), np.searchsorted(own, scene.ends[inside]), stiffness[inside], aspect, seed)
        for own, inside in zip(members, edges, strict=True)
    ]
    positions = np.empty((scene.size, 2))
    positions[np.concatenate(members)] = np.concatenate(_in_rows(shapes, aspect))
    return positions


def fit(positions: Floats, ends: Integers, low: Floats, high: Floats) -> Floats:
    """Scale and centre ``positions`` in the box from ``low`` to ``high``, stretching them only a little."""
    # Round clusters and regular polygons show a stretch that a loose web of named vertices hides.
    stretch = 1.0 if len(positions) > _SPREAD_UP_TO else 1.2 if _is_polygon(len(positions), ends) else 1.5
    room = np.maximum(high - low, 1.0)
    extent = np.ptp(positions, axis=0)
    scale = room / np.maximum(extent, max(extent.max(), 1.0) * 1e-9)
    scale = np.minimum(scale, stretch * scale.min())
    return (positions - positions.min(axis=0) - extent / 2) * scale + (low + high) / 2


def spread(positions: Floats, ends: Integers, low: Floats, high: Floats) -> Floats:
    """Within the box, move a small graph's vertices off each other and off edges that only pass by."""
    if len(positions) > _SPREAD_UP_TO or _is_polygon(len(positions), ends):
        return positions
    spacing = 0.55 * np.sqrt(np.prod(np.maximum(high - low, 1.0)) / len(positions))
    clearance = min(_CLEARANCE, spacing / 5)
    for _ in range(60):
        push = _repulsion(positions[:, None] - positions[None], spacing)
        if len(ends) <= _CLEAR_UP_TO:
            start, along = positions[ends[:, 0]], positions[ends[:, 1]] - positions[ends[:, 0]]
            apart = positions[:, None] - start
            share = (apart * along).sum(axis=2) / np.maximum((along * along).sum(axis=1), 1e-9)
            push += _repulsion(apart - np.clip(share, 0, 1)[..., None] * along, clearance)
        positions = np.clip(positions + push / 4, low, np.maximum(low, high))
    return positions


def _repulsion(apart: Floats, reach: float) -> Floats:
    """For each row, the sum of the moves that would lengthen its vectors to ``reach``. Zero stays zero."""
    distance = np.maximum(np.hypot(apart[..., 0], apart[..., 1]), 1e-6)
    return (apart * (np.maximum(reach - distance, 0) / distance)[..., None]).sum(axis=1)


def _grouped(group: Integers, count: int) -> list[Integers]:
    return np.split(np.argsort(group, kind="stable"), np.cumsum(np.bincount(group, minlength=count))[:-1])


def _connected(size: int, ends: Integers, stiffness: Floats, aspect: float, seed: int) -> Floats:
    """A connected graph, about as wide as the square root of its size."""
    if size <= 2:
        return np.column_stack((np.arange(size, dtype=np.float64), np.zeros(size)))
    if _is_polygon(size, ends):
        points = 1j * np.exp(-2j * np.pi * np.arange(size) / size)
    else:
        x, y = spring_layout(new_graph(size, ends[:, 0], ends[:, 1]), stiffness, seed).T
        points = _turned(x + 1j * y, aspect)
    positions = np.column_stack((points.real, points.imag))
    return (positions - positions.min(axis=0)) * np.sqrt(size) / np.ptp(positions, axis=0).max()


def _is_polygon(size: int, ends: Integers) -> bool:
    """Springs have nothing to show in a small clique, and would bury some vertices under its edges."""
    return size <= _POLYGON_UP_TO and 2 * len(ends) == size * (size - 1)


def _turned(points: Points, aspect: float) -> Points:
    """An oblong shape lies on its long axis. A round one takes the angle at which it comes out largest."""
    points = points - points.mean()
    oblong = (points**2).sum() / (abs(points) ** 2).sum()
    if abs(oblong) > 0.2:
        return points * np.exp(-0.5j * np.angle(oblong))
    turns = (points * np.exp(1j * angle) for angle in np.arange(60) * np.pi / 60)
    return min(turns, key=lambda turn: max(np.ptp(turn.real), aspect * np.ptp(turn.imag)))


def _in_rows(shapes: list[Floats], aspect: float) -> list[Floats]:
    """Move shapes whose corners are at the origin so that they do not overlap, the tallest first."""
    boxes = np.array([shape.max(axis=0) + 1 for shape in shapes])
    row_width = max(boxes[:, 0].max(), np.sqrt(1.2 * aspect * boxes.prod(axis=1).sum()))
    moved = list(shapes)
    x = top = row_height = 0.0
    for at in np.argsort(-boxes[:, 1], kind="stable"):
        width, height = boxes[at]
        if x + width / 2 > row_width:
            x, top, row_height = 0.0, top - row_height, 0.0
        row_height = max(row_height, height)
        moved[at] = shapes[at] + (x, top - (row_height + height) / 2)
        x += width
    return moved
