"""The caller's own layout, at one scale in all the panels of a figure. Lengths are in points."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes

from ...core._types import Floats
from ...results._region import Region
from .._attributes import all_positions, directions_of, positions_of
from .._captions import LINE_PITCH
from .._request import Request
from .._style import size_in_points

_USUAL_KEY, _USUAL_CAPTION = 26.0, 2 * LINE_PITCH

# For axes that show a layout: what their frame depends on, and the room that they keep for a key and a caption.
_framed: WeakKeyDictionary[Axes, tuple[list[float], Floats]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Frame:
    """The given positions of a scene's vertices, and the corners of what is in view."""

    positions: Floats
    corners: Floats
    directions: Floats  # 1 or -1 for each axis

    @classmethod
    def of(cls, ax: Axes, region: Region, request: Request) -> "Frame":
        """A drawing that has its figure to itself fills it. One among several has all the layout in view."""
        positions = seen = positions_of(request.positions, region)
        place = ax.get_subplotspec() if hasattr(ax, "get_subplotspec") else None
        if request.beside and not request.context:
            seen = np.concatenate([positions_of(request.positions, other) for other in request.beside])
        elif len(ax.figure.figure.axes) > 1 or (place is not None and place.get_geometry()[:2] != (1, 1)):
            seen = np.concatenate((positions, all_positions(request.positions, region)))
        return cls(positions, np.array([seen.min(axis=0), seen.max(axis=0)]), directions_of(request.positions, region))

    @property
    def outline(self) -> Floats:
        """The positions and then the corners, the right way round."""
        return np.concatenate((self.positions, self.corners)) * self.directions

    def room(self, ax: Axes, key: float, caption: float, terse: bool) -> Floats:
        """The heights to keep free under and over the drawing: the most that any such panel needs."""
        usual = _USUAL_KEY * (key > 0), _USUAL_CAPTION * (not terse)
        return np.vstack([(key, caption), usual, *(_framed[other][1] for other in self._alike(ax))]).max(axis=0)

    def share(self, ax: Axes, room: Floats) -> None:
        """Give these axes' limits to earlier panels that kept less room, and so were drawn larger."""
        for other in self._alike(ax):
            if (_framed[other][1] != room).any():
                other.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
                _framed[other] = self._identity(ax), room
        _framed[ax] = self._identity(ax), room

    def _alike(self, ax: Axes) -> list[Axes]:
        others = (other for other in ax.figure.figure.axes if other in _framed and other is not ax)
        return [other for other in others if _framed[other][0] == self._identity(ax)]

    def _identity(self, ax: Axes) -> list[float]:
        return [*self.corners.flat, *self.directions, *size_in_points(ax).round(1)]
