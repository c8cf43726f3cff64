"""The clocks: of a call, of the unit U, and of a whole command."""

import json
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from dkcs_gt import InputError
from dkcs_gt.core import _gt
from dkcs_gt.core._gt import Graph
from dkcs_gt.core._jit import clock

Result = TypeVar("Result")
Row = dict[str, Any]

_LONG_SECONDS = 3  # noise matters little to a call of this length, so it is not repeated

# A child's peak memory starts from its parent's, so a small process stands in between.
_LAUNCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], capture_output=True, text=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([time.perf_counter() - start, peak, done.returncode, done.stdout, done.stderr]))
"""


def timed(call: Callable[[], Result]) -> tuple[float, Result]:
    """The seconds that one call takes, and its result. Time spent compiling kernels does not count."""
    start = clock()
    result = call()
    return clock() - start, result


def best_time(call: Callable[[], object], repeats: int = 3) -> float:
    times = [timed(call)[0]]
    while len(times) < repeats and min(times) < _LONG_SECONDS:
        times.append(timed(call)[0])
    return min(times)


def unit(g: Graph) -> float:
    """U: the seconds of graph-tool's k-core decomposition."""
    return best_time(partial(_gt.core_numbers, g))


def rounded(value: float) -> str:
    """Two significant digits, or a whole number."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}" if value >= 1e-4 else f"{value:.6f}"


def run_command(*arguments: object, repeats: int = 1) -> tuple[Row, str]:
    """The seconds and peak bytes of the fastest run of a ``dkcs`` command, and what it printed."""
    command = [sys.executable, "-c", _LAUNCHER, sys.executable, "-m", "dkcs_gt", *map(str, arguments)]
    runs = [json.loads(subprocess.check_output(command)) for _ in range(repeats)]
    for _, _, status, _, errors in runs:
        if status:
            raise InputError(f"dkcs {arguments[0]} ended with status {status}: {errors.strip()}")
    seconds, peak, _, output, _ = min(runs)
    return {"seconds": seconds, "bytes": peak}, output
