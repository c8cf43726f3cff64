"""The files that a command reads and writes."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..core._errors import InputError
from ..io import check_output, write_graph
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
