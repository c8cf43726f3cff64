"""The one way in which kernels are compiled."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL, and cache beside the source or in the user's cache folder."""
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # numba found no writable folder
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    return cast(Function, compiled)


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
