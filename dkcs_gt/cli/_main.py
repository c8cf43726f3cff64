"""From the arguments to an exit status, with one line and no traceback for whatever goes wrong."""

import atexit
import gc
import os
import traceback
from collections.abc import Sequence

from ..core._errors import InputError, SolverError
from ._arguments import parse
from ._signals import Interrupts
from ._terminal import Terminal

BAD_INPUT = 2
INTERNAL_ERROR = 3
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run ``dkcs`` with these arguments, or with the process's, and give its exit status."""
    if argv is None:
        # numba's import makes a great many lasting objects. Searching them for garbage, time and again
        # and once more on the way out, would take a third of a small command's time.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    with Terminal() as terminal, Interrupts() as interrupts:
        try:
            status = _run(argv, terminal)
        except (Exception, KeyboardInterrupt) as error:
            terminal.progress("")
            if os.environ.get("DKCS_DEBUG"):
                traceback.print_exc()
            # Compiled modules turn a Ctrl-C during their import into errors of other kinds.
            if interrupts.received or isinstance(error, KeyboardInterrupt):
                terminal.warn("interrupted")
                return INTERRUPTED
            status, message = _explained(error)
            terminal.warn(f"error: {message}")
        return status


def _run(argv: Sequence[str] | None, terminal: Terminal) -> int:
    try:
        options = parse(argv, terminal.write)
    except SystemExit:  # after --help or --version
        return 0
    terminal.quiet = options.quiet
    terminal.progress("starting")

    from ._commands import run  # only now are graph-tool and numba loaded

    return run(options, terminal)


def _explained(error: BaseException) -> tuple[int, str]:
    if isinstance(error, InputError | SolverError | ImportError | OSError):
        return BAD_INPUT, str(error)
    if isinstance(error, MemoryError):
        return BAD_INPUT, "out of memory; --min-weight can make a weighted graph smaller"
    advice = "this is a fault in dkcs, and DKCS_DEBUG=1 shows where"
    return INTERNAL_ERROR, f"{type(error).__name__}: {str(error)[:300]} ({advice})"
