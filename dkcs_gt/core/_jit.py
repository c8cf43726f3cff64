"""The one way in which kernels are compiled.

Several of numba's private names are used here. Where one is missing, a slower way is taken.

Python runs a signal's handler in the next Python code that the main thread reaches, and numba does not expect
its own helpers to raise. The result would be a ``SystemError``, a lost signal or a crash. So no Python code runs
inside a kernel's call on the main thread, and the caller's handlers need no changing.
"""

import copy
import logging
import pickle
import threading
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from operator import attrgetter
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from ._stop import supervise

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
_compile = partial(numba.njit, nogil=True, error_model="numpy")
_kernels: set[Callable[..., Any]] = set()  # as plain functions


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache beside the source or in the user's cache folder.

    A kernel returns numbers, arrays or plain tuples of them. Making anything else would run Python code.
    """
    _kernels.add(function)
    try:
        compiled: Any = _compile(function, cache=True)
        if compiled is function:  # under NUMBA_DISABLE_JIT
            return function
        _check_the_cache(compiled._cache)
        _load_without_the_compiler(compiled._cache)
    except RuntimeError:  # numba found no writable folder
        compiled = _compile(function)
    except AttributeError:  # a cache that we cannot check might hold an earlier version's code
        _warn_of_no_cache(f"numba {numba.__version__} keeps them in an unknown way")
        compiled = _compile(function)
    if _RETURNS_WITHOUT_PYTHON and hasattr(compiled, "_compile_for_args"):
        compiled._compile_for_args = _off_the_main_thread(compiled._compile_for_args)
    else:
        compiled.__class__ = _calling_off_the_main_thread(compiled.__class__)
    return cast(Function, compiled)


def _off_the_main_thread(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any, **keywords: Any) -> Any:
        task = partial(function, *arguments, **keywords)
        return supervise(task) if threading.current_thread() is threading.main_thread() else task()

    return call


@cache
def _calling_off_the_main_thread(dispatcher: type) -> type:
    return type(dispatcher.__name__, (dispatcher,), {"__call__": _off_the_main_thread(dispatcher.__call__)})


def _return_without_python() -> bool:
    """Compile our kernels, and no others, to find the class of a returned array among their constants.

    numba's own way is to unpickle that class, in Python, for each array. Return whether it could be replaced.
    """
    try:
        _watch.listen()
        from numba.core.pythonapi import EnvironmentManager, PythonAPI

        attrgetter("add_const", "read_const")(EnvironmentManager)
        to_python, *_ = attrgetter("from_native_value", "serialize_object", "unserialize", "incref")(PythonAPI)
    except (AttributeError, ImportError):
        return False

    def from_native_value(api: Any, value_type: Any, value: Any, constants: Any = None) -> Any:
        def new_reference(position: int) -> Any:
            constant = constants.read_const(position)
            api.incref(constant)
            return constant

        if constants is not None and _watch.compiling and _watch.compiling[-1] in _kernels:
            api = copy.copy(api)
            api.serialize_object, api.unserialize = constants.add_const, new_reference
        return to_python(api, value_type, value, constants)

    cast(Any, PythonAPI).from_native_value = from_native_value
    return True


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


def _check_the_cache(store: Any) -> None:
    """Let a full disk or a damaged file cost a compilation, and never the run or a right answer.

    numba writes the index before the code, and reuses file names. After a failed write, or two at once, the index
    would vouch for other code. So each file of code says what it was compiled from, and has a checksum.
    """
    files, save_overload = store._cache_file, store.save_overload
    load_index, load, save, dump = files._load_index, files.load, files.save, files._dump
    # numba watches only a kernel's own file, yet compiles in whatever it calls from others.
    stamp = files._source_stamp = files._source_stamp, _shared_source(), numba.__version__, _RETURNS_WITHOUT_PYTHON

    def load_index_or_nothing() -> Any:
        with suppress(Exception):  # a damaged pickle can raise anything
            return dict(load_index())
        return {}

    def load_if_whole(key: Any) -> Any:
        with suppress(Exception):
            label, packed = load(key)
            if label == (stamp, key, zlib.crc32(packed)):
                return pickle.loads(packed)
        return None

    def save_with_label(key: Any, code: Any) -> None:
        packed = dump(code)
        save(key, ((stamp, key, zlib.crc32(packed)), packed))

    def try_to_save(*arguments: Any) -> None:
        try:
            save_overload(*arguments)
        except OSError as error:
            _warn_of_no_cache(error.strerror)

    files._load_index, files.load, files.save = load_index_or_nothing, load_if_whole, save_with_label
    store.save_overload = try_to_save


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


class _CompileWatch:
    """Knows what is being compiled, says once why the first call is slow, and adds up the time spent.

    numba compiles under one lock, so the events of different threads do not interleave.
    """

    def __init__(self) -> None:
        self.said = False
        self.compiling: list[Callable[..., Any]] = []  # each is called by the one before it
        self.spent: tuple[float, float | None] = 0.0, None  # the seconds so far, and when the current stretch began

    def listen(self) -> None:
        from numba.core.event import Listener, register

        Listener.register(_CompileWatch)
        register("numba:compile", self)

    def notify(self, event: Any) -> None:
        if event.is_start:
            self._start(event.data["dispatcher"].py_func)
        else:
            self.compiling.pop()
            if not self.compiling:
                self.spent = time.monotonic() - clock(), None

    def _start(self, function: Callable[..., Any]) -> None:
        if not self.compiling:
            self.spent = self.spent[0], time.monotonic()
        self.compiling.append(function)
        if not self.said and function in _kernels:
            self.said = True
            logging.getLogger("dkcs_gt").warning(
                "compiling routines on their first use; this can take a minute, and the result is cached"
            )


def clock() -> float:
    """A monotonic time in seconds that stands still while kernels are compiled. Time limits run on it."""
    seconds, since = _watch.spent
    return (time.monotonic() if since is None else since) - seconds


_watch = _CompileWatch()
_RETURNS_WITHOUT_PYTHON = _return_without_python()
