"""The map of a network's modules, each coloured and numbered by its rank."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..core._text import counted, number
from ..core._types import Integers
from ..results._modules import Modules
from . import _captions as words
from ._key import Entry, dot
from ._lettering import write_notice
from ._request import Request
from ._style import GREY, PALE_GREY
from .network._layout import SPREAD_UP_TO
from .network._lines import draw_lines
from .network._marks import side_colours
from .network._matrix import draw_matrix
from .network._scene import OTHER_MODULE, OUTSIDE, Scene, components, in_context, is_small, narrowed, stage

_MOST_NUMBERED = 24  # more would shrink the discs until their insides cannot be seen
_DENSEST = 12  # of those; the others are the largest


def draw_modules(ax: Axes, modules: Modules, request: Request) -> None:
    """Fill ``ax`` with the map or, on request, with the matrix of the modules' vertices."""
    request.check_for("modules")
    kind = f"{number(modules.k)}-{modules.connectivity}-connected"
    limit = words.size_limit(modules.max_size)
    if not modules:
        write_notice(ax, f"{'No' if modules.complete else 'Found no'} {kind} module{limit}")
        words.Caption().titled(request.title, request.letter).write(ax)
        return
    ax.set_axis_off()
    sizes = np.array([len(module) for module in modules])
    largest = _DENSEST + np.argsort(-sizes[_DENSEST:], kind="stable")[: _MOST_NUMBERED - _DENSEST]
    shown = [*range(min(len(modules), _DENSEST)), *sorted(largest.tolist())]
    numbers = [f"{at + 1}{'' if modules[at].status == 'optimal' else '*'}" for at in shown]

    side_of = np.append(np.full(len(modules), OTHER_MODULE), OUTSIDE)  # the last is for the membership -1
    side_of[shown] = range(len(shown))
    side = side_of[modules.membership[modules._region.vertices]]
    scene, left_out = _scene(modules, side, request)
    facts = [f"holding {sizes.sum():,} of {words.vertices(len(side))}" + "; ranked by density" * (len(modules) > 1)]
    if len(shown) < len(modules):
        how = "drawn" if request.style == "matrix" else "numbered"
        facts.append(f"{len(shown)} are {how}: the {_DENSEST} densest, then the largest")
    title = f"{len(modules):,} modules, each {kind}{limit}" if len(modules) > 1 else f"One {kind} module{limit}"
    caption = words.Caption(title, doubt=_doubt(modules, numbers))
    caption = caption.adding(*facts, left_out).titled(request.title, request.letter)
    draw_as = draw_matrix if request.style == "matrix" else draw_lines
    draw_as(ax, scene, request, caption, _entries(scene, request), numbers)


def _scene(modules: Modules, side: Integers, request: Request) -> tuple[Scene, str]:
    """As much of the network as can be read, and words for what is left out."""
    whole, numbered = modules._region, side >= 0
    if request.style == "matrix" or not is_small(whole.part):
        scene = replace(stage(narrowed(whole, numbered)), side=side[numbered])
        if request.context:
            scene, around = in_context(scene)
            return replace(scene, side=side[np.searchsorted(whole.vertices, scene.region.vertices)]), around
        rest = words.vertices(int((~numbered).sum()))
        return scene, "" if numbered.all() else f"not drawn: the network's other {rest}"
    scene = replace(stage(whole), side=side)
    component = components(scene.size, scene.ends)
    keep = np.isin(component, component[numbered])
    if request.context or request.positions is not None or scene.size <= SPREAD_UP_TO or keep.all():
        return scene, ""
    others = counted(len(np.unique(component[~keep])), "other component")
    note = f"not drawn: {others}, with {words.vertices(int((~keep).sum()))}"
    if hidden := len(np.setdiff1d(modules.membership[whole.vertices[~keep]], [-1])):
        note += f" and {counted(hidden, 'module')}"
    return replace(stage(narrowed(whole, keep)), side=side[keep]), note


def _doubt(modules: Modules, numbers: list[str]) -> str:
    unproved = sum(module.status != "optimal" for module in modules)
    star = "* " * any(text.endswith("*") for text in numbers)
    doubts = [f"{star}not proved densest: {counted(unproved, 'module')}"] * bool(unproved)
    return "; ".join(doubts + ["there may be more modules"] * (not modules.complete))


def _entries(scene: Scene, request: Request) -> list[Entry]:
    shape = "s" if request.style == "matrix" else "o"
    shades = side_colours(np.arange(min(3, scene.side.max() + 1)), grey=request.color is not None)
    colours = tuple(dot(shade, shape) for shade in shades)
    name = "modules" if len(colours) > 1 else "module"
    if request.style != "matrix" and request.positions is None and scene.inside.mean() < 0.5:
        name += ", magnified"  # they take most of the room with few of the vertices
    entries: list[Entry] = [(colours, name)] if request.color is None or request.style == "matrix" else []
    if (scene.side == OTHER_MODULE).any():
        entries.append((dot(GREY, size=3), "other modules"))
    if (scene.side == OUTSIDE).any():
        entries.append((dot(PALE_GREY, size=3), "in no module"))
    if request.style != "matrix" and not scene.own_edges.all():
        entries.append((Line2D([], [], color=PALE_GREY, linewidth=0.6), "other edges"))
    return entries
