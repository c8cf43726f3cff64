"""The commands, their flags and their help. Nothing heavy is imported, so help and refusals come at once."""

import argparse
import io
import warnings
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from typing import Any, NoReturn

from .. import __version__
from ..core._errors import InputError
from ..core._options import (
    CONNECTIVITIES,
    DENSEST_METHODS,
    SOLVE_METHODS,
    checked_gamma,
    checked_k,
    checked_time_limit,
)
from ._numbers import as_decimal, as_float
from ._plotting import add_plot_flags
from ._reading import add_reading_flags

_OVERVIEW = """\
examples:
  dkcs densest lesmis
  dkcs solve edges.csv -k 5 --plot answer.pdf
  dkcs solve --help

exit status:
  0 an answer, 1 infeasible or a failed check, 2 bad input or usage, 130 interrupted"""

# Each command's purpose, its example, and the flags that it takes beside the common ones.
COMMANDS = {
    "info": ("read a graph and count what is in it", "lesmis", ()),
    "densest": (
        "find the largest densest subgraph, and where it breaks",
        "lesmis --plot densest.png",
        ("densest-method", "output", "plot"),
    ),
    "solve": (
        "find a densest k-connected subgraph",
        "lesmis -k 5 -o answer.graphml --plot answer.pdf",
        ("k", "connectivity", "solve-method", "gamma", "time-limit", "output", "plot"),
    ),
    "components": (
        "list the maximal k-connected subgraphs, largest first",
        "lesmis -k 3 --json",
        ("k", "connectivity", "output-largest", "plot"),
    ),
    "connectivity": ("measure the whole graph's connectivity, with a separator and a cut", "football", ("plot",)),
    "mader": (
        "find a Mader subgraph (the paper's Algorithm 2)",
        "lesmis --connectivity edge",
        ("connectivity", "output", "plot"),
    ),
    "most-connected": (
        "find the most highly connected subgraph",
        "lesmis -o core.csv",
        ("connectivity", "output", "plot"),
    ),
    "profile": (
        "find the best density for every k",
        "lesmis --plot profile.pdf",
        ("connectivity", "time-limit", "plot"),
    ),
    "verify": (
        "check a result independently: its feasibility, not its optimality",
        "lesmis answer.json    # after: dkcs solve lesmis -k 5 --json > answer.json",
        ("result",),
    ),
}


def parse(argv: Sequence[str] | None, write: Callable[[str], None]) -> argparse.Namespace:
    """The checked options. Help and the version go to ``write``, and end in ``SystemExit``."""
    try:
        with redirect_stdout(io.StringIO()) as text:
            options = _parser().parse_args(argv)
    except SystemExit:
        write(text.getvalue())
        raise
    if options.command is None:
        raise InputError(f"name a command: {', '.join(COMMANDS)} (see dkcs --help)")
    if "k" in options:
        checked_k(options.k, options.connectivity)
    if "gamma" in options and checked_gamma(options.gamma) != 1 and options.method != "bicriteria":
        warnings.warn("--gamma has no effect without --method bicriteria", stacklevel=1)
    if "time_limit" in options:
        options.time_limit = checked_time_limit(options.time_limit)
    if options.command == "verify" and options.graph == options.result == "-":
        raise InputError("the graph and the result cannot both come from standard input")
    return options


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation in a script would break as soon as a flag was added.
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="dkcs", description="Densest k-connected subgraphs.", epilog=_OVERVIEW)
    parser.add_argument("--version", action="version", version=f"dkcs {__version__}")
    parser.set_defaults(output=None, plot=None)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, (purpose, example, flags) in COMMANDS.items():
        command = commands.add_parser(
            name,
            help=purpose,
            usage=f"%(prog)s GRAPH{' -k K' * ('k' in flags)}{' RESULT' * ('result' in flags)} [options]",
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            epilog=f"example:\n  dkcs {name} {example}",
        )
        command.add_argument(
            "graph",
            metavar="GRAPH",
            help="a file, - for standard input, or a data set: a name in graph_tool.collection, "
            "such as lesmis, or a SNAP graph, such as web-Google",
        )
        for flag in flags:
            if flag == "plot":
                add_plot_flags(command.add_argument_group("drawing"))
                continue
            spellings, settings = _FLAGS[flag]
            command.add_argument(*spellings.split(), **settings)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.add_argument("-q", "--quiet", action="store_true", help="print no notes, timings or progress")
        add_reading_flags(command.add_argument_group("reading the graph"))
    return parser


def _flag(spellings: str, help: str, **settings: Any) -> tuple[str, dict[str, Any]]:
    return spellings, settings | {"help": help + (" (default: %(default)s)" if "default" in settings else "")}


_SAVED_AS = "as .txt, .csv, .tsv, .graphml, .gml or .gt"
_FLAGS = {
    "result": _flag("result", "a file that --json wrote, or - for standard input", metavar="RESULT"),
    "k": _flag(
        "-k",
        "the connectivity: a whole number of vertices, or any positive weight of edges",
        type=as_decimal,
        required=True,
    ),
    "connectivity": _flag("--connectivity", "what may be removed", choices=CONNECTIVITIES, default="vertex"),
    "densest-method": _flag(
        "--method",
        "flow, goldberg (on graph-tool's max-flow) and lp are exact; greedy reaches at least half",
        choices=DENSEST_METHODS,
        default="flow",
    ),
    "solve-method": _flag(
        "--method",
        "the proved optimum, the paper's Algorithms 3 and 4, or its Algorithms 5 and 6",
        choices=SOLVE_METHODS,
        default="exact",
    ),
    "gamma": _flag(
        "--gamma",
        "for bicriteria, from 1 to 2: accept connectivity k/G for a better guarantee of density",
        type=as_decimal,
        default=1,
        metavar="G",
    ),
    "time-limit": _flag(
        "--time-limit",
        "seconds after which the exact solver gives its best answer so far; inf for no limit",
        type=as_float,
        default=60,
        metavar="S",
    ),
    "output": _flag("-o --output", f"save the subgraph {_SAVED_AS}", metavar="FILE"),
    "output-largest": _flag("-o --output", f"save the largest one {_SAVED_AS}", metavar="FILE"),
}
