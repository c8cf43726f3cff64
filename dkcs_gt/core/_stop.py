"""Stopping a computation from outside, for Ctrl-C and time limits.

Python handles signals only between bytecodes of the main thread, so the work runs on a thread of
its own while the caller waits. Long kernels poll a one-element flag and return early; their
wrappers then call :func:`check_stop`, so a half-finished result is never used.
"""

import contextvars
import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from typing import TypeVar

import numpy as np

from ._types import Mask

Result = TypeVar("Result")

_NEVER = np.zeros(1, np.bool_)
_flag: contextvars.ContextVar[Mask] = contextvars.ContextVar("dkcs_stop")
_second_core: contextvars.ContextVar[threading.Lock] = contextvars.ContextVar("dkcs_second_core")  # held while in use
_POLL_SECONDS = 0.05
_UNWIND_SECONDS = 0.5


class Stopped(Exception):
    """The supervisor asked the running task to stop."""


def stop_flag() -> Mask:
    """The flag that the current task's kernels should poll."""
    return _flag.get(_NEVER)


def check_stop() -> None:
    """Raise :class:`Stopped` if the current task has been asked to stop."""
    if stop_flag()[0]:
        raise Stopped


def supervise(task: Callable[[], Result], should_stop: Callable[[], bool] | None = None) -> Result:
    """Run ``task`` so that Ctrl-C stops it. Raise :class:`Stopped` once ``should_stop()`` is true.

    A task that is part of another also stops when that one does.
    """
    flag = np.zeros(1, np.bool_)
    outcome: Future[Result] = Future()

    def flagged() -> Result:
        _flag.set(flag)
        _second_core.set(threading.Lock())
        return task()

    try:
        _start(flagged, outcome)
        while not wait([outcome], _POLL_SECONDS).done:
            check_stop()
            if should_stop is not None and should_stop():
                raise Stopped
    finally:
        flag[0] = True
        wait([outcome], _UNWIND_SECONDS)  # time to end a CBC process and remove its files
    return outcome.result()


def side_by_side(here: Callable[[], Result], beside: Callable[[], Result]) -> tuple[Result, Result]:
    """Run two parts of a supervised task at once, or in turn if it has two threads at work already.

    Both obey its flag. More threads would only wait for Python's lock.
    """
    core = _second_core.get(None) or threading.Lock()
    if not core.acquire(blocking=False):
        return here(), beside()
    first_to_end = threading.Lock()

    def run(part: Callable[[], Result]) -> Result:
        try:
            return part()
        finally:
            if first_to_end.acquire(blocking=False):
                core.release()

    outcome: Future[Result] = Future()
    thread = _start(lambda: run(beside), outcome)
    try:
        first = run(here)
    finally:
        thread.join()
    return first, outcome.result()


def on_two_threads(jobs: Iterable[Callable[[], None]]) -> None:
    """Run independent parts of a supervised task. Each thread takes the next job when it is free."""
    waiting = deque(jobs)

    def work() -> None:
        while True:
            try:
                job = waiting.popleft()
            except IndexError:
                return
            job()

    if len(waiting) > 1:
        side_by_side(work, work)
    work()


def _start(task: Callable[[], Result], outcome: Future[Result]) -> threading.Thread:
    """A daemon, so that a kernel which is still compiling does not hold up the exit."""

    def work() -> None:
        try:
            outcome.set_result(task())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=contextvars.copy_context().run, args=(work,), daemon=True)
    thread.start()
    return thread
