"""The one way in which kernels are compiled."""

import logging
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])

_SHARED = (
    "core/_adjacency.py",
    "core/_cores.py",
    "connectivity/_fan.py",
    "connectivity/_local_flow.py",
    "connectivity/_marks.py",
    "connectivity/_removal.py",
    "connectivity/_sweep.py",
)


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache beside the source or in the user's cache folder."""
    try:
        compiled: Any = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
        # numba watches only a kernel's own file, yet compiles in whatever it calls from others.
        with suppress(AttributeError):
            index = compiled._cache._cache_file
            index._source_stamp = index._source_stamp, _shared_source()
    except RuntimeError:  # numba found no writable folder
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    return cast(Function, compiled)


@cache
def _shared_source() -> int:
    """A checksum of the files whose kernels and constants are used by kernels in other files."""
    package = Path(__file__).parents[1]
    return zlib.crc32(b"".join((package / name).read_bytes() for name in _SHARED))


class _CompileNote(event.Listener):
    """Says once why the first call is slow."""

    said = False

    def on_start(self, started: Any) -> None:
        if not self.said and started.data["dispatcher"].py_func.__module__.startswith("dkcs_gt."):
            self.said = True
            logging.getLogger("dkcs_gt").warning(
                "compiling routines on their first use; this can take a minute, and the result is cached"
            )

    def on_end(self, ended: Any) -> None:
        """Nothing more needs saying."""


event.register("numba:compile", _CompileNote())
