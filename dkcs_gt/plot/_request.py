"""The options of a drawing, checked once."""

import math
import numbers
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..api._graphs import whole
from ..core._errors import InputError
from ..core._gt import Graph
from ..core._options import MARKS, STYLES, Mark, Style, checked_choice
from ..core._text import quoted
from ..results._region import Region
from ._attributes import VertexValues, attribute, check_some_position, is_vertex_values, positions_of
from ._captions import Caption
from .network._scene import WHOLE_UP_TO_VERTICES, is_small

_FORMS = "a vertex attribute's name, a vertex property map or a mapping from labels"
_OF_VERTICES = ("context", "color", "labels", "positions", "style")
_MEANINGLESS = {
    "matrix": ("a matrix", ("context", "positions")),
    "modules": ("a map of modules", ("mark",)),
    "subgraph": ("one subgraph, whose vertices are named by labels", ("names",)),
    "blocks": ("the hierarchy of blocks", (*_OF_VERTICES, "mark", "names")),
    "profile": ("a profile", (*_OF_VERTICES, "names")),
}


@dataclass(frozen=True)
class Request:
    """The arguments of ``draw``, and after them what the caller of a drawing knows about its place."""

    mark: Mark = "auto"
    labels: bool | VertexValues | None = None
    title: str | None = None
    max_weight: float | None = None
    seed: int = 0
    context: bool = False
    color: VertexValues | None = None
    positions: VertexValues | None = None
    style: Style = "auto"
    caption: bool = True
    names: Mapping[Any, Any] | None = None

    connectivity: str = "vertex"  # the kind to report for a result that does not name one
    subject: str = ""  # the name of what is drawn, for the default title
    letter: str = ""  # of the panel
    line_width: float | None = None  # which panels with one weight scale share
    beside: tuple[Region, ...] = ()  # what the figure's panels show, which share the meaning of their colours
    resizable: bool = False  # whether the figure was made for this drawing alone

    def __post_init__(self) -> None:
        checked_choice("mark", self.mark, MARKS)
        checked_choice("style", self.style, STYLES)
        if not (self.renames or _is_truth(self.labels) or self.labels is None):
            raise InputError(f"labels must be True, False, {_FORMS}, not {quoted(self.labels)}")
        for name in ("context", "caption"):
            if not _is_truth(getattr(self, name)):
                raise InputError(f"{name} must be True or False, not {quoted(getattr(self, name))}")
        if self.names is not None and not hasattr(self.names, "items"):
            raise InputError(f"names must be a mapping from modules' numbers, not {type(self.names).__name__}")
        for name, value in (("color", self.color), ("positions", self.positions)):
            if value is not None and not is_vertex_values(value):
                raise InputError(f"{name} must be {_FORMS}, not {type(value).__name__}")
        for name in ("max_weight", "seed"):
            # The maximum of a property map's array is an array without dimensions.
            if getattr(getattr(self, name), "ndim", None) == 0:
                object.__setattr__(self, name, getattr(self, name).item())
        heaviest = self.max_weight
        if heaviest is not None and not (isinstance(heaviest, numbers.Real) and 0 < heaviest < math.inf):
            raise InputError(f"max_weight must be a positive number, not {quoted(heaviest)}")
        if not (isinstance(self.seed, numbers.Integral) and 0 <= self.seed < 2**32):
            raise InputError(f"seed must be a whole number from 0 to 2**32 - 1, not {quoted(self.seed)}")
        if self.style == "matrix":
            self.check_for("matrix")

    @property
    def renames(self) -> bool:
        """Whether ``labels`` gives other names."""
        return is_vertex_values(self.labels)

    @property
    def wants_names(self) -> bool | None:
        """True for as many names as can be read, False for none, and None to leave it to the drawing."""
        return None if self.labels is None else self.renames or bool(self.labels)

    def heading(self, caption: Caption) -> Caption:
        """A drawing's caption, as the caller wants it."""
        caption = replace(caption, title=": ".join(filter(None, (self.subject, caption.title))))
        return caption.titled(self.title, self.letter, terse=not self.caption)

    def warn_of_labels(self, figure: str) -> None:
        if self.wants_names:
            warnings.warn(f"labels has no effect on {_MEANINGLESS[figure][0]}, which shows no vertices", stacklevel=1)

    def check_for(self, figure: str) -> None:
        """Refuse the options that mean nothing in this kind of figure."""
        description, names = _MEANINGLESS.get(figure, ("", ()))
        given = {
            "context": self.context,
            "color": self.color is not None,
            "positions": self.positions is not None,
            "labels": self.renames,
            "mark": self.mark in ("separator", "cut"),
            "style": self.style != "auto",
            "names": self.names is not None,
        }
        for name in names:
            if given[name]:
                raise InputError(f"{name} does not apply to {description}")


def check_options(g: Graph, figure: str, **options: Any) -> None:
    """Refuse options with which no such figure of a result on ``g`` could be drawn."""
    request = Request(**options)
    request.check_for(figure)
    for option, value in (("color", request.color), ("labels", request.labels)):
        if isinstance(value, str):
            attribute(g, value, option)
    if isinstance(request.positions, str):
        check_some_position(g, request.positions)
        if g.num_vertices() <= WHOLE_UP_TO_VERTICES and (request.context or figure in ("modules", "connectivity")):
            region = whole(g)._region
            if is_small(region.part):  # all of it will be drawn
                positions_of(request.positions, region)


def _is_truth(value: object) -> bool:
    return getattr(value, "ndim", 0) == 0 and value in (True, False)
