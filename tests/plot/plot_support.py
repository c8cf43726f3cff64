"""Small graphs, and ways to read a drawing back from its artists."""

from itertools import combinations

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from dkcs_gt.core._gt import new_graph


def graph(edges, size=None, weights=None):
    ends = np.array(list(edges), np.int64).reshape(-1, 2)
    g = new_graph(ends.max() + 1 if size is None else size, ends[:, 0], ends[:, 1])
    if weights is not None:
        g.ep["weight"] = g.new_edge_property("double", vals=weights)
    return g


def cliques(*groups):
    return graph(sorted({pair for group in groups for pair in combinations(group, 2)}))


def part(ax, name):
    return next((artist for artist in ax.get_children() if artist.get_gid() == name), None)


def points(ax, name):
    return {tuple(point) for point in part(ax, name).get_offsets().tolist()}


def names_at(ax, name):
    return {text.get_text() for text in ax.texts if tuple(getattr(text, "xy", ())) in points(ax, name)}


def legends(ax):
    """From the top down."""
    return [artist for artist in ax.get_children()[::-1] if isinstance(artist, Legend)]


def key(ax):
    return [text.get_text() for legend in legends(ax) for text in legend.get_texts()]


def named(g, names):
    g.vp["name"] = g.new_vertex_property("string", vals=list(names))
    return g


def caption(ax):
    """The title and the lines under it, as one line."""
    lines = [text.get_text() for text in ax.texts if getattr(text, "xycoords", None) == "axes fraction"]
    return " ".join([ax.get_title("left"), *lines]).replace("\n", " ")


def names(ax):
    """The texts at the vertices or along a matrix, without the numbers of modules."""
    return [t for t in ax.texts if getattr(t, "xycoords", None) != "axes fraction" and t.get_gid() != "number"]


def places(ax):
    return {text.get_text(): tuple(text.xy) for text in names(ax)}


def dots(ax):
    return [c for c in ax.collections if (c.get_gid() or "").startswith(("side-", "separator"))]


def colours(ax):
    """The colour of each named vertex."""
    at = {
        tuple(point): tuple(colour)
        for each in dots(ax)
        for point, colour in zip(each.get_offsets().tolist(), each.get_facecolor(), strict=True)
    }
    return {name: at[place] for name, place in places(ax).items()}


def bars(ax):
    return {inset.texts[0].get_text(): inset for inset in ax.child_axes if inset.get_gid() == "colour-bar"}


def assert_legible(ax, texts):
    """These texts are in the figure, and clear of each other, the caption, the key and the markers."""
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    renderer = canvas.get_renderer()
    boxes = [Text.get_window_extent(text, renderer).padded(-0.5) for text in texts]
    others = [text for text in ax.texts if text not in texts] + legends(ax)
    around = [other.get_window_extent(renderer).padded(-0.5) for other in others]
    for each in dots(ax):
        half = 0.35 * np.sqrt(each.get_sizes()[0]) * ax.figure.dpi / 72  # of the square within a dot
        around += [Bbox([centre - half, centre + half]) for centre in ax.transData.transform(each.get_offsets())]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert not any(box.overlaps(other) for box in boxes for other in around)
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert all(text.get_fontsize() >= 6 for text in texts)
