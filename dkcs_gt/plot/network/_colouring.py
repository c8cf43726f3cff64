"""Vertices coloured by an attribute: a colour bar for numbers, and a key for categories."""

import numbers
import re
from collections import Counter
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize, to_rgba_array

from ...core._errors import InputError
from ...core._text import counted
from ...core._types import Floats, Mask
from ...results._region import Region
from .._attributes import as_text, in_whole_graph, values_of
from .._key import Bar, Colouring, dot
from .._request import Request
from .._style import COLOURS, MID_GREY
from ._labels import shortened

_HUES = (*COLOURS, "#F0E442")  # with Okabe and Ito's yellow, which needs the outline that these dots have
_SHAPES = ("o", "s")  # a second shape lets the hues be used again
_NO_VALUE = "white"
_MOST_STEPS = 12


def colour_by(request: Request, region: Region, shown: Mask, shapes: bool = True) -> Colouring:
    """Colour the ``shown`` vertices of a region. Without ``shapes``, the key has room for fewer categories."""
    source = request.color
    values = [value if keep else None for value, keep in zip(values_of(source, region, "color"), shown, strict=True)]
    known = np.array([value is not None for value in values])
    if not known.any() and not isinstance(source, str) and not in_whole_graph(source, region, "color"):
        raise InputError("color has a value for none of the graph's vertices; its keys must be their labels")
    name = shortened([str(source if isinstance(source, str) else getattr(source, "name", None) or "")])[0]
    colours = to_rgba_array([_NO_VALUE] * len(values))
    markers, category = np.full(len(values), "o"), np.full(len(values), len(values))
    plain = "o" if shapes else "s"  # in the key
    lacking = [(dot(_NO_VALUE, plain, outlined=True), "no value")] if (shown & ~known).any() else []
    present = [value for value in values if value is not None]
    pooled = [value for other in request.beside for value in values_of(source, other, "color") if value is not None]
    pooled = pooled or present
    if present and all(isinstance(value, numbers.Real) and not isinstance(value, bool) for value in pooled):
        amounts = np.array(pooled, np.float64)
        whole = bool((amounts == amounts.round()).all())
        scale = _scale(amounts, whole)
        colours[known] = scale.to_rgba(np.array(present, np.float64))
        return Colouring(colours, markers, category, lacking, [Bar(scale, name, whole)], "")

    texts = [as_text(value) for value in present]
    # Some of the panels may be matrices, which have no shapes.
    looks = [(hue, shape) for shape in _SHAPES[: 1 + (shapes and not request.beside)] for hue in _HUES]
    counts = Counter(texts)
    listed = _listed(source, region, Counter(map(as_text, pooled)), len(looks))
    place = {text: at for at, text in enumerate(listed)}
    category[known] = [place.get(text, len(listed)) for text in texts]
    looks[len(listed) :] = [(MID_GREY, "o")]
    colours[known] = to_rgba_array([hue for hue, _ in looks])[category[known]]
    markers[known] = np.array([shape for _, shape in looks])[category[known]]
    entries = [
        (dot(hue, shape if shapes else plain, outlined=True), short)
        for text, short, (hue, shape) in zip(listed, shortened(listed), looks, strict=False)
        if text in counts
    ]
    if others := len(counts) - len(entries):
        entries.append((dot(MID_GREY, plain, outlined=True), counted(others, "other")))
    return Colouring(colours, markers, category, entries + lacking, [], name)


def _scale(amounts: Floats, whole: bool) -> ScalarMappable:
    """Values of both signs, such as fold changes, diverge from zero. A few whole numbers get a step each."""
    low, high = amounts.min(), amounts.max()
    shades = colormaps["RdBu_r" if low < 0 < high else "viridis"]
    if low < 0 < high:
        low, high = -max(-low, high), max(-low, high)
    if whole and high - low < _MOST_STEPS and max(-low, high) < 2**52:
        return ScalarMappable(Normalize(low - 0.5, high + 0.5), shades.resampled(int(high - low) + 1))
    margin = (abs(low) or 1) / 2 if low == high else 0
    return ScalarMappable(Normalize(low - margin, high + margin), shades)


def _listed(source: Any, region: Region, counts: Counter[str], room: int) -> list[str]:
    """The categories that get a colour.

    If all of the graph's have one, a category keeps its colour from one drawing to the next.
    """
    everywhere = set(map(as_text, in_whole_graph(source, region, "color"))) | set(counts)
    if len(everywhere) <= len(_HUES):
        return sorted(everywhere, key=_natural)
    commonest = counts.most_common(room if len(counts) <= room else room - 1)
    return sorted((text for text, _ in commonest), key=_natural)


def _natural(text: str) -> tuple[str, str]:
    """The order in which "group 2" comes before "group 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text.casefold()), text
