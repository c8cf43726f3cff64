"""The files that a command reads and writes."""

import json
import os
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..core._errors import InputError
from ..core._gt import Graph
from ..core._text import quoted
from ..io import check_output, read_graph, write_graph
from ._terminal import Terminal


def check_targets(options: Namespace, source: Any) -> None:
    """Refuse now a file that could not be written later, or that is the input: a path or a graph."""
    source = "/dev/stdin" if isinstance(source, str) and source == "-" else source
    if options.output is not None:
        check_output(options.output, source)
    if options.plot is not None:
        from ..plot import check_plot_path

        check_output(options.plot, source, format="edgelist")  # any format: only the place is in question
        check_plot_path(options.plot)


def load_graph(options: Namespace, terminal: Terminal) -> Graph:
    def show(done: int, total: int | None) -> None:
        share = f" of {total / 1e6:.1f} MB [{'#' * (20 * done // total):<20}]" if total else " MB"
        terminal.progress(f"downloading: {done / 1e6:.1f}{share}")

    name = "weight" if options.weight is None else options.weight
    reading = ("format", "merge", "min_weight", "columns", "header", "encoding")
    g = read_graph(
        options.graph,
        weight=None if options.unweighted else name,
        progress=show,
        **{flag: getattr(options, flag) for flag in reading},
    )
    # To the library, "weight" is optional.
    if options.weight is not None and "weight" not in g.edge_properties:
        raise InputError(f"the graph has no weights named {quoted(options.weight)}")
    return g


def load_result(path: str) -> dict[str, Any]:
    """The object that ``--json`` printed. PowerShell saves it as UTF-16, which ``json`` recognises."""
    name = "standard input" if path == "-" else path
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    try:
        result = json.loads(sys.stdin.buffer.read() if path == "-" else Path(path).expanduser().read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error
    except (ValueError, RuntimeError) as error:
        raise InputError(f"{name} is not the JSON that --json prints: {error}") from error
    if not isinstance(result, dict):
        raise InputError(f"{name} is not the JSON that --json prints: it is not an object")
    return result


def save_subgraph(subgraph: Any, path: str, terminal: Terminal) -> None:
    write_graph(subgraph, path)
    terminal.note(f"saved {path}")


def save_picture(result: Any, path: str, terminal: Terminal, mark: str) -> None:
    from ..plot import save_plot

    terminal.progress("drawing")
    save_plot(result, os.path.expanduser(path), mark=mark)
    terminal.note(f"saved {path}")
