"""The paper's algorithms against the optimum, on real graphs, weighted and not.

Each measurement goes into evaluation.json at once, and only what that file lacks is measured, so an
interrupted run resumes and a finished one only redraws. The exit status is 1 if nothing was measured or
an algorithm fell short of its guarantee.
"""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from dkcs_gt import InputError
from dkcs_gt.core._options import checked_time_limit
from dkcs_gt.core._text import number, printable

from .._environment import hardware, package_versions
from .._script import make_folder, note, parser_for
from .data import TOLERANCE, Record
from .figures import write_figures
from .runs import GRAPHS, is_complete, measure, read
from .tables import write_tables

_DEFAULTS = {"time_limit": 10.0, "seed": 0}


def main(argv: Sequence[str] | None = None) -> int:
    options = _arguments(argv)
    make_folder(options.out)
    path = options.out / "evaluation.json"
    resuming = options.redraw or (path.exists() and not options.fresh)
    record = Record.load(path) if resuming else Record({})
    if not options.redraw:
        asked = {name: getattr(options, name) for name in _DEFAULTS if getattr(options, name) is not None}
        _check_comparable(record, asked)
        conditions = _DEFAULTS | record.conditions | asked
        conditions |= {"versions": package_versions(), "hardware": hardware()}
        for name in dict.fromkeys(options.graphs):
            _complete(record, name, conditions, path)

    scores = record.scores()
    if not scores:
        note("Nothing was measured, so no table or figure was changed.")
        return 1
    write_tables(record, options.out)
    write_figures(record, options.out)
    broken = [s.run for s in scores if s.proved and s.ratio < (s.run.guarantee or 0) * (1 - TOLERANCE)]
    for fault in broken:
        note(f"Below its guarantee: {fault}")
    return 1 if broken else 0


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = parser_for("evaluation", __doc__)
    parser.add_argument(
        "--graphs",
        nargs="+",
        default=list(GRAPHS),
        metavar="NAME",
        help=f"data sets or files (default: {', '.join(GRAPHS)})",
    )
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"for each exact run and each profile (default: {number(_DEFAULTS['time_limit'])})",
    )
    parser.add_argument("--seed", type=int, help=f"for the order of the runs (default: {_DEFAULTS['seed']})")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--fresh", action="store_true", help="discard the saved measurements")
    start.add_argument("--redraw", action="store_true", help="use the saved measurements and solve nothing")
    options = parser.parse_args(argv)
    if options.time_limit is not None and not 0 < checked_time_limit(options.time_limit) < float("inf"):
        parser.error("--time-limit must be a positive number of seconds")
    return options


def _complete(record: Record, name: str, conditions: dict[str, Any], path: Path) -> None:
    if is_complete(record, name):
        note(f"{printable(name)}: already measured")
        return
    start = time.perf_counter()
    try:
        g = read(name)
        if g.num_edges() == 0:
            raise InputError("it has no edges")
    except InputError as error:
        note(f"{printable(name)}: skipped: {error}")
        return
    _check_comparable(record, conditions)
    record.conditions = conditions
    for _ in measure(record, name, g):
        record.save(path)
    note(f"{printable(name)}: measured in {time.perf_counter() - start:.1f} s")


def _check_comparable(record: Record, conditions: dict[str, Any]) -> None:
    """Times from different machines, versions or limits must not end up in one table."""
    for name, value in conditions.items():
        if record.conditions.get(name, value) != value:
            raise InputError(
                f"the saved measurements differ in their {name.replace('_', ' ')} "
                f"({record.conditions[name]}); --fresh measures anew, and --out keeps both"
            )
