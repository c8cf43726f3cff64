"""``--plot`` and the flags that go with it. matplotlib is imported only when something is drawn."""

from __future__ import annotations

import os
from argparse import Namespace
from typing import TYPE_CHECKING, Any

from ..core._errors import InputError
from ..core._options import MARKS, STYLES
from ._terminal import Terminal

if TYPE_CHECKING:
    from ..core._gt import Graph

# Each is an argument of draw, and None unless its flag was given.
_OPTIONS = ("mark", "style", "context", "color", "labels", "positions", "title", "caption", "seed")


def add_plot_flags(group: Any) -> None:
    group.add_argument("--plot", metavar="FILE", help="draw the result as .pdf, .svg, .png, .jpg or .tif")
    group.add_argument(
        "--mark", choices=MARKS, help="show where the subgraph breaks (default: auto, where that tells something)"
    )
    group.add_argument("--style", choices=STYLES, help="dots and lines, or a matrix (default: auto, by the density)")
    group.add_argument("--context", action="store_const", const=True, help="draw the network around it, in grey")
    group.add_argument("--color", metavar="NAME", help="colour the vertices by this attribute")
    naming = group.add_mutually_exclusive_group()
    naming.add_argument(
        "--labels", nargs="?", const=True, metavar="NAME", help="name the vertices, by this attribute if one is given"
    )
    naming.add_argument("--no-labels", dest="labels", action="store_const", const=False, help="name no vertex")
    group.add_argument(
        "--positions", metavar="X,Y", help="place the vertices by these two attributes; X,-Y turns Y round"
    )
    group.add_argument("--title", metavar="TEXT", help="replace the figure's title; '' for no caption at all")
    group.add_argument(
        "--no-caption", dest="caption", action="store_const", const=False, help="omit the grey lines under the title"
    )
    group.add_argument("--seed", type=int, metavar="N", help="pick another layout (default: 0)")


def check_plot_options(options: Namespace, g: Graph) -> None:
    """Refuse now, and not after a long solve, the flags with which the result could not be drawn."""
    given = _given(options)
    if given and options.plot is None:
        name, value = next(iter(given.items()))
        raise InputError(f"--{'no-' * (value is False)}{name} is for a figure; add --plot FILE")
    if given:
        from ..plot import check_options

        # With --around, these commands draw the subgraphs that they list.
        check_options(g, "subgraph" if getattr(options, "around", None) else options.command, **given)


def save_picture(result: Any, path: str, terminal: Terminal, options: Namespace) -> None:
    from ..plot import save_plot

    terminal.progress("drawing")
    connectivity = getattr(options, "connectivity", "vertex")
    save_plot(result, os.path.expanduser(path), connectivity=connectivity, **_given(options))
    terminal.note(f"saved {path}")


def _given(options: Namespace) -> dict[str, Any]:
    return {name: value for name in _OPTIONS if (value := getattr(options, name, None)) is not None}
