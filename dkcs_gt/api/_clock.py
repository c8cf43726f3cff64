"""Running a solver against the clock: time limits, progress and Ctrl-C."""

import time
from collections.abc import Callable
from typing import Protocol, TypeVar

from ..core._errors import Interrupted
from ..core._stop import Stopped, supervise
from ..core._text import number
from ..exact._answer import Answer
from ..results._solution import Progress
from ._instance import Instance

Result = TypeVar("Result")

_PROGRESS_SECONDS = 0.25
_GRACE_SECONDS = 1.0


class Anytime(Protocol):
    """A solver that another thread may read and stop."""

    current: Answer | None  # None until there is something to return
    settled: bool  # whether the answer is as good as those of the paper's algorithms

    def run(self) -> None: ...


def watch(
    instance: Instance,
    solver: Anytime,
    result: Callable[[list[str]], Result],
    began: float,
    time_limit: float,
    progress: Callable[[Progress], None] | None,
) -> Result:
    """Run ``solver`` until it ends, its time is up or Ctrl-C comes, and then make its ``result``."""
    reported = began

    def out_of_time() -> bool:
        nonlocal reported
        now, answer = time.monotonic(), solver.current
        if answer is None:
            return False
        if progress is not None and now - reported >= _PROGRESS_SECONDS:
            reported = now
            density, bound = instance.network.value(answer.best.density), instance.network.value(answer.bound)
            progress(Progress(now - began, instance.level(answer.k), density, bound))
        return now - began > time_limit + (0 if solver.settled else _GRACE_SECONDS)

    try:
        supervise(solver.run, out_of_time)
    except Stopped:
        return result([f"stopped at the time limit of {number(time_limit)} s"])
    except KeyboardInterrupt:
        if solver.current is None:
            raise
        raise Interrupted(result(["interrupted"])) from None
    return result([])
