"""``--plot`` and the flags that go with it. matplotlib is imported only when something is drawn."""

import os
from argparse import Namespace
from typing import Any

from ._terminal import Terminal


def add_plot_flags(group: Any) -> None:
    group.add_argument("--plot", metavar="FILE", help="draw the result as .pdf, .png or .svg")


def save_picture(result: Any, path: str, terminal: Terminal, options: Namespace) -> None:
    from ..plot import save_plot

    terminal.progress("drawing")
    mark = "cut" if getattr(options, "connectivity", None) == "edge" else "auto"
    save_plot(result, os.path.expanduser(path), mark=mark)
    terminal.note(f"saved {path}")
