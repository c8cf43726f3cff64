"""The one way in which kernels are compiled."""

import importlib
import logging
import signal
import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.registry import CPUDispatcher

Function = TypeVar("Function", bound=Callable[..., Any])

_SHARED = (
    "core/_adjacency.py",
    "core/_cores.py",
    "connectivity/_bulk.py",
    "connectivity/_dense_fan.py",
    "connectivity/_fan.py",
    "connectivity/_local_flow.py",
    "connectivity/_marks.py",
    "connectivity/_nearby.py",
    "connectivity/_removal.py",
    "connectivity/_seeds.py",
    "connectivity/_sweep.py",
)
_SIGNALS = [int(number) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)]
_HELPER = "_numba_unpickle"
_signal = importlib.import_module("_signal")  # the signal module's conversions cost more than a small kernel


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache beside the source or in the user's cache folder."""
    try:
        compiled: Any = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
        with suppress(AttributeError):  # these are numba's private names
            index = compiled._cache._cache_file
            # numba watches only a kernel's own file, yet compiles in whatever it calls from others.
            index._source_stamp = index._source_stamp, _shared_source()
            _load_without_the_compiler(compiled._cache)
            _survive_failed_writes(compiled._cache)
    except RuntimeError:  # numba found no writable folder
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    if type(compiled) is CPUDispatcher:  # under NUMBA_DISABLE_JIT it is the plain function
        compiled.__class__ = _Dispatcher
    return cast(Function, compiled)


class _Dispatcher(CPUDispatcher):
    """Calls a kernel so that Ctrl-C cannot crash Python. Only the main thread handles signals.

    A signal that comes during a kernel is handled by the next Python code to run. That is a helper which numba
    calls while it wraps each returned array, and numba does not expect it to raise. The result would be a
    ``SystemError``, or a tuple with a hole that crashes the interpreter. So a signal that lands there waits
    until the kernel has returned.
    """

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if threading.get_ident() != threading.main_thread().ident:
            return CPUDispatcher.__call__(self, *arguments, **keywords)
        return self._guarded_call(arguments, keywords)

    def _guarded_call(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        handlers: dict[int, Callable[[int, FrameType | None], object]] = {}
        waiting: list[int] = []

        def handle(number: int, frame: FrameType | None) -> None:
            if _in_helper(frame):
                waiting.append(number)
            else:  # compiling, for one, can be interrupted as ever
                handlers[number](number, frame)

        try:
            for number in _SIGNALS:
                if callable(handler := _signal.getsignal(number)):
                    handlers[number] = handler
                    try:
                        _signal.signal(number, handle)
                    except ValueError:  # an embedded interpreter, which gets no signals
                        del handlers[number]
            return CPUDispatcher.__call__(self, *arguments, **keywords)
        finally:
            for number, handler in handlers.items():
                _signal.signal(number, handler)
            for number in waiting:
                handlers[number](number, None)


def _in_helper(frame: FrameType | None) -> bool:
    while frame is not None and frame.f_code.co_name != _HELPER:
        frame = frame.f_back
    return frame is not None


def _load_without_the_compiler(store: Any) -> None:
    """Before it loads cached code, numba imports all that it could compile, and SciPy's linear algebra with it.

    That is a third of a short command's time. Cached code needs only numba's memory runtime, unless it hashes
    text, which no kernel does. A compilation still makes those imports for itself.
    """
    with suppress(AttributeError, ImportError):  # under other private names, numba's own way stays
        from numba.core.runtime import rtsys

        start_runtime, load = rtsys.initialize, store._load_overload

        def load_overload(signature: Any, context: Any) -> Any:
            start_runtime(context)
            return load(signature, context)

        store.load_overload = load_overload


def _survive_failed_writes(store: Any) -> None:
    """Let a full disk or an unreadable cache cost a compilation, and never the run or a right answer."""
    index = store._cache_file
    save_index, save, load = index._save_index, store.save_overload, store.load_overload

    def save_index_without_old_code(file_names: dict[Any, str]) -> None:
        # numba writes the index before the code, and reuses file names. If the second write then failed,
        # the new index would vouch for the code of an earlier version.
        for newest in list(file_names.values())[-1:]:
            Path(store.cache_path, newest).unlink(missing_ok=True)
        save_index(file_names)

    def try_to_save(*arguments: Any) -> None:
        try:
            save(*arguments)
        except OSError as error:
            _warn_of_no_cache(error.strerror)

    def try_to_load(*arguments: Any) -> Any:
        with suppress(OSError):
            return load(*arguments)

    index._save_index, store.save_overload, store.load_overload = save_index_without_old_code, try_to_save, try_to_load


@cache  # so that it is said once
def _warn_of_no_cache(reason: str | None) -> None:
    logging.getLogger("dkcs_gt").warning(
        "compiled routines cannot be cached (%s), so the next run compiles them again; "
        "NUMBA_CACHE_DIR names another folder",
        reason,
    )


@cache
def _shared_source() -> int:
    """A checksum of the files whose kernels and constants are used by kernels in other files."""
    package = Path(__file__).parents[1]
    return zlib.crc32(b"".join((package / name).read_bytes() for name in _SHARED))


class _CompileWatch(event.Listener):
    """Says once why the first call is slow, and adds up the time spent compiling.

    numba compiles under one lock, so the events of different threads do not interleave.
    """

    said = False
    depth = 0
    spent: tuple[float, float | None] = 0.0, None  # the seconds so far, and when the current stretch began

    def on_start(self, started: Any) -> None:
        self.depth += 1
        if self.depth == 1:
            self.spent = self.spent[0], time.monotonic()
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("dkcs_gt."):
            self.said = True
            logging.getLogger("dkcs_gt").warning(
                "compiling routines on their first use; this can take a minute, and the result is cached"
            )

    def on_end(self, ended: Any) -> None:
        self.depth -= 1
        if self.depth == 0:
            self.spent = time.monotonic() - clock(), None


def clock() -> float:
    """A monotonic time in seconds that stands still while kernels are compiled. Time limits run on it."""
    seconds, since = _watch.spent
    return (time.monotonic() if since is None else since) - seconds


_watch = _CompileWatch()
event.register("numba:compile", _watch)
