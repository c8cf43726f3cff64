"""A scene as dots and lines, with its names and its key. Lengths are in points at the axes' present size."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Annotation

from ...core._errors import InputError
from ...core._types import Floats, Integers
from .._attributes import names_of, positions_of
from .._captions import LINE_PITCH, Caption
from .._key import Entry, add_key
from .._request import Request
from .._style import COLUMN_WIDTH, PAGE_WIDTH, PANEL_HEIGHT, POINTS, resize, set_height, size_in_points
from ._colouring import colour_by
from ._labels import Obstacles, Placement, add_labels, make_badge, make_label, paint_badge, place, shortened, sizes_of
from ._layout import SPREAD_UP_TO, arrange, fit, spread
from ._marks import add_edges, add_halos, add_vertices, distant_hues, line_widths, radii, side_colours
from ._scene import OTHER_MODULE, SEPARATOR, Scene

FEW = 5  # vertices in a separator that is named even if the others are not
_NAMED_UP_TO = 50  # vertices, unless names are asked for
_MOST_LABELS = 1000
_NAMES_SHARE = 0.3  # of the panel's area, beyond which names leave no room for the graph
_COMFORTABLE_SHARE = 0.17
_SIZES = ((COLUMN_WIDTH, PANEL_HEIGHT), (COLUMN_WIDTH, 3.9), (5.0, 5.0), (PAGE_WIDTH, 6.0))  # inches
_MODULES_IN_A_COLUMN = 12
_SLACK = 0.3  # of the springs at a separator or in a cut, so that the sides move apart
# The area to which a result in a large network is magnified, as a share of that of the other vertices.
_NAMED_AREA, _UNNAMED_AREA, _MODULES_AREA = 0.35, 0.1, 1.5
_MOST_MAGNIFIED = 7.0
_MARGINS = (0.35, 0.5, 0.7, 0.85, 1.0, 1.2)  # to try, as shares of the widest name
_MARGIN_COST = 140.0  # of a margin as wide as the drawing, in the unit of the labels' clutter
_BADGE_OVERLAP = 1.5  # points by which a number reaches into the disc that it belongs to
_KEPT_BAND = 14.0  # points over and under a drawing
_SHARED_ROOM = (26.0, 2 * LINE_PITCH)  # for a key and a caption, so that panels with one layout have one scale


@dataclass(frozen=True)
class _Names:
    """The labels to place: first one for each module, then those of the vertices ``named``."""

    labels: list[Annotation]
    modules: int
    named: Integers
    wanted: int  # vertices that would be named if there were room


def draw_lines(
    ax: Axes, scene: Scene, request: Request, caption: Caption, entries: list[Entry], numbers: Sequence[str] = ()
) -> None:
    """Fill ``ax`` with the scene. With ``numbers``, its sides are modules, and each gets one of them."""
    given = None if request.positions is None else positions_of(request.positions, scene.region)
    colouring = None if request.color is None else colour_by(request, scene.region, scene.inside)
    names = _chosen_names(ax, scene, request, numbers)
    widths, weight_entries = line_widths(scene, request, bool(numbers))
    key = add_key(ax, entries + weight_entries, [], colouring)
    panel = size_in_points(ax)
    if given is None and not numbers and _magnification(scene, names) > 1:
        caption = caption.adding("the subgraph is magnified")
    top = caption.depth(panel[0])
    if given is not None and not caption.hidden:
        key, top = np.maximum((key, top), _SHARED_ROOM)
    low, high = np.array([0.0, key]), panel - (0, top)

    shape = _shape(scene, names, panel[0] / max(high[1] - key, 1), request.seed) if given is None else given
    radius = radii(scene, panel.prod(), colouring is not None)
    positions, anchors, placement = _compose(scene, shape, radius, names, low, high, given is not None)
    if _shortfall(names, placement):
        high = high - (0, LINE_PITCH * (given is None))
        positions, anchors, placement = _compose(scene, shape, radius, names, low, high, given is not None)
        caption = caption.adding(_shortfall(names, placement))
    caption.write(ax)
    if request.resizable and given is None:
        rims = _rims(scene, positions, names.modules)
        below, above = _spare_height((positions, rims, anchors + placement.offsets), low, high)
        positions, anchors, panel = positions - (0, below), anchors - (0, below), panel - (0, below + above)
        set_height(ax, panel[1])

    # The axes count in points, or in the caller's coordinates so that more can be drawn in them.
    drawn = positions if given is None else given
    unit = np.ptp(drawn, axis=0).max() / (np.ptp(positions, axis=0).max() or 1.0) or 1.0
    origin = drawn[0] - unit * positions[0]
    if numbers and given is None:
        scene = replace(scene, hues=distant_hues(*_module_anchors(scene, positions, radius, len(numbers), False)))
        add_halos(ax, scene, drawn, radius, colouring is None)
    for module, badge in enumerate(names.labels[: names.modules]):
        paint_badge(badge, side_colours(np.array(module if colouring is None else OTHER_MODULE), scene.hues))
    add_edges(ax, scene, drawn, widths, unit, colouring is None)
    add_vertices(ax, scene, drawn, radius, colouring)
    anchors = np.concatenate((origin + unit * anchors[: names.modules], drawn[names.named]))
    add_labels(ax, names.labels, anchors, placement)
    xlim, ylim = np.column_stack((origin, origin + unit * panel))
    ax.set(xlim=xlim, ylim=ylim)


def _chosen_names(ax: Axes, scene: Scene, request: Request, numbers: Sequence[str]) -> _Names:
    """Every name if there is room, for which a figure of our own grows. Otherwise those of a small separator."""
    asked, inside = request.wants_names, np.flatnonzero(scene.inside)
    if asked and not request.renames and len(inside) > _MOST_LABELS:
        raise InputError(f"{len(inside):,} labels cannot be read in one drawing; the limit is {_MOST_LABELS:,}")
    few = np.flatnonzero(scene.separator) if scene.separator.sum() <= FEW else inside[:0]
    if asked is False:
        named = inside[:0]
    elif len(inside) > (_MOST_LABELS if asked else _NAMED_UP_TO):
        named = few
    else:  # where not all fit, those of the separator and of the highest degree come first
        degree = np.bincount(scene.ends[scene.own_edges].ravel(), minlength=scene.size)
        named = inside[np.lexsort((-degree[inside], scene.side[inside] != SEPARATOR))]
    texts = names_of(request.labels, scene.region) if len(named) or request.renames else []
    labels = [make_label(text) for text in shortened([texts[at] for at in named])]
    area = np.cumsum(sizes_of(labels).prod(axis=1))
    if request.resizable:
        # Names around a result in its network have only part of the panel to themselves.
        need = area[-1:].sum() * (1 if scene.inside.all() else 1.5) / _COMFORTABLE_SHARE / POINTS**2
        tall = bool(numbers) or (scene.size > _NAMED_UP_TO and (request.context or request.color is not None))
        sizes = _SIZES[2 if len(numbers) > _MODULES_IN_A_COLUMN else int(tall) :]
        resize(ax, *next((size for size in sizes if size[0] * size[1] >= need), sizes[-1]))
    fitting = int(np.searchsorted(area, _NAMES_SHARE * size_in_points(ax).prod()))
    if not asked and fitting < len(named):
        named = named[: len(few)]
    wanted, named = len(inside) if asked else len(named), named[:fitting]
    ranks = [make_badge(number) for number in numbers]
    return _Names(ranks + labels[: len(named)], len(ranks), named, wanted)


def _shortfall(names: _Names, placement: Placement) -> str:
    """Words for the labels that found no place, if there are any."""
    numbered, named = placement.legible[: names.modules].sum(), placement.legible[names.modules :].sum()
    parts = [f"{numbered} of {names.modules} numbers"] * int(numbered < names.modules)
    parts += [f"{named:,} of {names.wanted:,} names"] * int(named < names.wanted)
    return f"there is room for {' and '.join(parts)}" if parts else ""


def _spare_height(drawn: Sequence[Floats], low: Floats, high: Floats) -> tuple[float, float]:
    """The empty bands under and over a wide drawing, which a figure of our own does without."""
    heights = np.concatenate(drawn)[:, 1]
    return max(heights.min() - low[1] - _KEPT_BAND, 0.0), max(high[1] - heights.max() - _KEPT_BAND, 0.0)


def _magnification(scene: Scene, names: _Names) -> float:
    """How many times as far apart the vertices of a disc are as the others."""
    if not names.modules and scene.size <= SPREAD_UP_TO:
        return 1.0
    share = _MODULES_AREA if names.modules else _NAMED_AREA if len(names.named) > FEW else _UNNAMED_AREA
    return float(np.clip(np.sqrt(share * (~scene.inside).sum() / scene.inside.sum()), 1, _MOST_MAGNIFIED))


def _shape(scene: Scene, names: _Names, aspect: float, seed: int) -> Floats:
    """Modules get a disc each, and so does a result that would be lost in a large network."""
    sides = scene.side[scene.ends]
    inner, has_modules = int(scene.inside.sum()), names.modules > 0
    group, room = np.full(scene.size, -1), _magnification(scene, names)
    if has_modules or (scene.size > SPREAD_UP_TO and inner < scene.size):
        group = scene.side if has_modules else scene.inside - 1
    # In a small network the springs ignore the result, so that the panels of several results look alike.
    alike = (sides[:, 0] == sides[:, 1]) | (inner < scene.size and group.max() < 0)
    # Two groups part by themselves, and their names need the room more than the gap between them does.
    slack = 1.0 if len(names.named) == scene.size and min(scene.side_sizes) > FEW else _SLACK
    return arrange(scene.ends, np.where(alike, 1.0, slack), group, room, aspect, seed)


def _compose(
    scene: Scene, shape: Floats, radius: Floats, names: _Names, low: Floats, high: Floats, given: bool
) -> tuple[Floats, Floats, Placement]:
    """Positions, and the labels' anchors and places, with the narrowest margins that leave the labels room."""
    sizes = sizes_of(names.labels)
    all_named = len(names.named) == scene.size and not given
    room = sizes.max(axis=0) if all_named else np.array([24.0, 8.0]) * (given or names.modules > 0)
    rigid = given or names.modules > 0
    outline = shape if given else np.concatenate((shape, _rims(scene, shape, names.modules)))
    tried = []
    for share in _MARGINS if all_named and scene.size <= _NAMED_UP_TO else (0.5,):
        margin = np.minimum(room * (share, 1) + (5 if given else radius.max() + 2), 0.27 * (high - low))
        box = low + margin, high - margin
        positions = fit(outline, scene.ends, *box, rigid)[: scene.size]
        if not rigid:
            positions = spread(positions, scene.ends, names.named, *box)
        centres, reach = _module_anchors(scene, positions, radius, names.modules, given)
        anchors = np.concatenate((centres, positions[names.named]))
        # A number keeps off the other modules' discs, whereas a name may lie on one.
        only_numbers = names.modules > 0 and len(names.named) == 0 and not given
        solid = (centres, reach) if only_numbers else (positions[scene.inside], radius[scene.inside])
        obstacles = Obstacles(*solid, _faint(scene, positions), low, high)
        placement = place(anchors, np.append(reach, radius[names.named]), sizes, obstacles)
        cost = placement.clutter + _MARGIN_COST * margin[0] / max(high[0] - 2 * margin[0], 1)
        tried.append((cost, positions, anchors, placement))
    return min(tried, key=lambda attempt: attempt[0])[1:]


def _rims(scene: Scene, positions: Floats, count: int) -> Floats:
    """The four outermost points of each module's disc, which reach beyond the vertices of an oblong module."""
    centres, reach = _module_anchors(scene, positions, np.full(scene.size, _BADGE_OVERLAP), count, False)
    return (centres + np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])[:, None] * reach[:, None]).reshape(-1, 2)


def _module_anchors(scene: Scene, positions: Floats, radius: Floats, count: int, given: bool) -> tuple[Floats, Floats]:
    """The circle around each module. In the caller's layout modules may mingle, so it is their middle vertex."""
    centres, reach = np.empty((count, 2)), np.empty(count)
    for module in range(count):
        own, size = positions[scene.side == module], radius[scene.side == module].max()
        centre = own.mean(axis=0)
        distance = np.linalg.norm(own - centre, axis=1)
        centres[module], reach[module] = (
            (own[distance.argmin()], size) if given else (centre, distance.max() + size - _BADGE_OVERLAP)
        )
    return centres, reach


def _faint(scene: Scene, positions: Floats, most_edges: int = 500) -> Floats:
    """Points on a sample of the result's edges, and the grey vertices, which count as several such points."""
    own = scene.ends[scene.own_edges]
    some = positions[own[:: 1 + len(own) // most_edges]]
    along = np.linspace(0.04, 0.96, 24)[:, None, None]
    on_edges = (along * some[:, 0] + (1 - along) * some[:, 1]).reshape(-1, 2)
    return np.concatenate(
        (on_edges, np.repeat(positions[~scene.inside], 6 if scene.size <= SPREAD_UP_TO else 1, axis=0))
    )
