"""PuLP and CBC, and every difference between their versions.

PuLP builds and writes the model. CBC is started here and not by PuLP, which gives no way to end the
process and, before version 4, calls a run that timed out "Optimal".
"""

import atexit
import importlib.util
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

import numpy as np

from ._errors import SolverError
from ._stop import check_stop
from ._text import printable
from ._types import Floats, Integers, Mask

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 0.4  # for CBC to write its best solution once its time is up
_FEASIBILITY = 1e-5  # CBC works to 1e-6 at worst, and prints eight digits
_HOW_TO_GET_CBC = (
    "get it with `apt install coinor-cbc`, `conda install --override-channels -c conda-forge coin-or-cbc` or "
    "`brew install cbc`, or set DKCS_CBC to its path"
)
_NUMBER = r"(-?\d+\.?\d*(?:e[-+]?\d+)?)"


@dataclass(frozen=True, eq=False)
class Program:
    """Maximise ``objective``·x subject to A x ≤ ``limit`` and 0 ≤ x ≤ ``upper``, with x[``integral``] whole.

    A is in coordinate form, and the values of a repeated (row, column) add up.
    """

    objective: Floats
    upper: Floats
    integral: Mask
    row: Integers
    column: Integers
    value: Floats
    limit: Floats


@dataclass(frozen=True, eq=False)
class Outcome:
    """How a run ended.

    Attributes:
        status: ``"optimal"`` and ``"infeasible"`` are proved, to CBC's tolerances of about 1e-7.
        x: the best feasible point found, to eight digits, with its integral entries rounded.
        bound: no feasible point has a greater objective. It is never below the cutoff.
        multipliers: for an LP that was solved, by how much a unit more of each row's limit raises the objective.
    """

    status: Literal["optimal", "infeasible", "stopped"]
    x: Floats | None = None
    bound: float | None = None
    multipliers: Floats | None = None


def has_cbc() -> bool:
    """Whether :func:`maximise` has what it needs."""
    return importlib.util.find_spec("pulp") is not None and _find_cbc() is not None


def maximise(program: Program, *, seconds: float | None = None, above: float | None = None) -> Outcome:
    """Solve an LP or a MILP with no gap. Only points whose objective exceeds ``above`` count.

    ``seconds`` includes building the model. The run obeys :func:`check_stop`.
    """
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    cutoff = -math.inf if above is None else above
    if importlib.util.find_spec("pulp") is None:
        raise SolverError("this needs PuLP, which is not installed; get it with `pip install pulp`")
    cbc = _find_cbc()
    if cbc is None:
        raise SolverError(f"this needs the CBC solver, which was not found; {_HOW_TO_GET_CBC}")
    rows = _rows(program)
    if (program.limit[np.diff(rows[0]) == 0] < 0).any():
        return Outcome("infeasible")
    if len(program.objective) == 0:
        return Outcome("optimal", np.zeros(0), 0.0) if cutoff < 0 else Outcome("infeasible")

    # CBC minimises, and its tolerances are absolute. A power of two changes no digit.
    exponent = math.frexp(float(np.abs(program.objective).max()))[1]
    scale = -math.ldexp(1.0, min(max(exponent, 1), 30) - exponent)
    cleanup = ExitStack()
    atexit.register(cleanup.close)  # the interpreter does not wait for the daemon thread that this runs on
    try:
        with cleanup:
            folder = Path(tempfile.mkdtemp(prefix="dkcs-"))
            cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            _write_model(program, rows, scale, folder / "model.mps", deadline)
            # CBC overshoots its limit, and has to write its best point before it is killed.
            its_limit = deadline - min((deadline - time.monotonic()) / 10, 1.0)
            ended = _run(cbc, _commands(program, cutoff * scale, its_limit), folder, deadline, cleanup)
            # Out of time, CBC can take an unfinished LP for an infeasible one, so no verdict counts.
            in_time = ended and time.monotonic() < its_limit
            log = (folder / "log").read_text(errors="replace")
            answer = (folder / "answer").read_text() if ended and (folder / "answer").exists() else ""
    except TimeoutError:
        return Outcome("stopped")
    except OSError as error:
        raise SolverError(f"cannot run CBC: {printable(error)}; {_HOW_TO_GET_CBC}") from error
    finally:
        atexit.unregister(cleanup.close)
    return _outcome(program, answer, log, in_time, scale, cutoff)


def _find_cbc() -> str | None:
    if chosen := os.environ.get("DKCS_CBC"):
        found = shutil.which(os.path.expanduser(chosen))
    else:
        # A venv on top of a conda environment has that environment's CBC, which need not be on PATH.
        folders = (os.path.dirname(sys.executable), *os.get_exec_path(), os.path.join(sys.base_prefix, "bin"))
        found = shutil.which("cbc", path=os.pathsep.join(folders)) or _bundled()
    return found and os.path.abspath(found)


def _bundled() -> str | None:
    """The CBC inside PuLP 2 and 3, or the one that PuLP 4 takes from its ``cbc`` extra."""
    import pulp

    if hasattr(pulp, "PULP_CBC_CMD"):
        return shutil.which(getattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", "cbc"))
    return shutil.which(pulp.COIN_CMD().path)


def _rows(program: Program) -> tuple[Integers, Integers, Floats]:
    """A by rows, with repeats added up and zeros dropped: each row's start, the columns and the values."""
    width = max(len(program.objective), 1)
    cells, which = np.unique(program.row.astype(np.int64) * width + program.column, return_inverse=True)
    values = np.bincount(which, program.value, len(cells))
    row, column = np.divmod(cells[values != 0], width)
    return np.searchsorted(row, np.arange(len(program.limit) + 1)), column, values[values != 0]


def _write_model(
    program: Program, rows: tuple[Integers, Integers, Floats], scale: float, path: Path, deadline: float
) -> None:
    import pulp

    def carry_on() -> None:
        check_stop()
        if time.monotonic() >= deadline:
            raise TimeoutError

    problem = pulp.LpProblem("dkcs", pulp.LpMinimize)
    new_variable: Any = getattr(problem, "add_variable", pulp.LpVariable)
    expression: Any = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
    variables = []
    for at, (upper, whole) in enumerate(zip(program.upper.tolist(), program.integral.tolist(), strict=True)):
        carry_on()
        kind = pulp.LpInteger if whole else pulp.LpContinuous
        variables.append(new_variable(f"x{at:07d}", 0, upper if upper < math.inf else None, kind))
    problem += expression(list(zip(variables, (program.objective * scale).tolist(), strict=True)))
    start, columns, values = (array.tolist() for array in rows)
    for at, limit in enumerate(program.limit.tolist()):
        carry_on()
        terms = [(variables[columns[cell]], values[cell]) for cell in range(start[at], start[at + 1])]
        if terms and limit < math.inf:
            problem += expression(terms) <= limit, f"r{at:07d}"
    problem.writeMPS(str(path))
    carry_on()


def _commands(program: Program, cutoff: float, deadline: float) -> list[str]:
    words = ["model.mps"]
    if deadline < math.inf:
        words += ["-timeMode", "elapsed", "-seconds", f"{min(deadline - time.monotonic(), 1e9) + 0.01:.3f}"]
    if not program.integral.any():
        return [*words, "-dualSimplex", "-printingOptions", "all", "-solution", "answer"]
    if cutoff < math.inf:
        words += ["-cutoff", repr(float(cutoff))]
    words += ["-ratioGap", "0", "-allowableGap", "0", "-increment", "1e-9"]
    return [*words, "-solve", "-solution", "answer"]


def _run(cbc: str, commands: list[str], folder: Path, deadline: float, cleanup: ExitStack) -> bool:
    """Run CBC, and say whether it ended by itself. If not, ``cleanup`` ends it."""
    with open(folder / "log", "wb") as log:
        # In a session of its own, CBC does not see the terminal's Ctrl-C.
        process = subprocess.Popen(
            [cbc, *commands], cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
        )
    cleanup.callback(_kill, process)
    while time.monotonic() < deadline + _GRACE_SECONDS:
        check_stop()
        with suppress(subprocess.TimeoutExpired):
            status = process.wait(_POLL_SECONDS)
            if status != 0 and time.monotonic() < deadline:
                raise SolverError(f"CBC ({printable(cbc)}) failed with status {status}; {_HOW_TO_GET_CBC}")
            return status == 0
    return False


def _kill(process: subprocess.Popen[bytes]) -> None:
    if process.poll() is None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)  # the whole group: `cbc` may be a script that starts it
        process.wait()


def _outcome(program: Program, answer: str, log: str, in_time: bool, scale: float, cutoff: float) -> Outcome:
    verdict, _, listing = answer.partition("\n")
    x = _point(program, listing) if answer else None
    reached = -math.inf if x is None else float(program.objective @ x)
    if in_time and verdict.startswith(("Infeasible", "Integer infeasible")):
        return Outcome("infeasible")
    if in_time and verdict.startswith("Optimal"):
        if x is None:
            raise SolverError("CBC called a point optimal that breaks the constraints")
        # A fractional x has eight digits in all, and CBC's objective has eight after the point.
        if (x != np.rint(x)).any():
            reached = float(verdict.split()[-1]) / scale
        multipliers = None if program.integral.any() else _multipliers(program, listing) / scale
        return Outcome("optimal", x, reached, multipliers) if reached > cutoff else Outcome("infeasible")
    if in_time and not verdict.startswith("Stopped"):
        said = verdict or log.strip().rpartition("\n")[2] or "nothing"
        raise SolverError(f"CBC gave no answer (it said: {printable(said[:200])}); {_HOW_TO_GET_CBC}")
    least = _logged_bound(log)
    bound = None if least is None else max(least / scale, reached, cutoff)
    return Outcome("stopped", x if reached > cutoff else None, bound)


def _point(program: Program, listing: str) -> Floats | None:
    """The point that CBC listed, if it is feasible. A run that was stopped lists whatever it last held."""
    x = np.zeros(len(program.objective))
    for at, value in re.findall(rf"\sx(\d+)\s+{_NUMBER}", listing):
        x[int(at)] = float(value)
    tidy = np.clip(np.where(program.integral, np.rint(x), x), 0, program.upper)
    terms = program.value * x[program.column]
    excess = np.bincount(program.row, terms, len(program.limit)) - program.limit
    size = np.bincount(program.row, np.abs(terms) + np.abs(program.value), len(program.limit))
    feasible = (excess <= _FEASIBILITY * (1 + size)).all() and (np.abs(tidy - x) <= _FEASIBILITY).all()
    return tidy if feasible else None


def _multipliers(program: Program, listing: str) -> Floats:
    """CBC lists each row with its activity and then its multiplier."""
    multipliers = np.zeros(len(program.limit))
    for at, _, value in re.findall(rf"\sr(\d+)\s+{_NUMBER}\s+{_NUMBER}", listing):
        multipliers[int(at)] = float(value)
    return multipliers


def _logged_bound(log: str) -> float | None:
    """The best lower bound in the log of an unfinished MILP, less what printing may have rounded up."""
    log = log.rpartition("\n")[0]  # a killed process can leave half a line
    root = re.search(rf"^Continuous objective value is {_NUMBER}", log, re.MULTILINE)
    if root is None:  # the first LP did not finish, so the objective that it had reached bounds nothing
        return None
    bounds = [(root[1], 6)]
    # Only progress lines count: the closing summary may rest on an LP that was cut short.
    bounds += [(text, 8) for text in re.findall(rf"^Cbc0010I .* best possible {_NUMBER}", log, re.MULTILINE)]
    return max(
        float(text) - 10.0 ** (Decimal(text).adjusted() + 1 - digits)
        for text, digits in bounds
        if abs(float(text)) < 1e40 or digits == 6
    )
