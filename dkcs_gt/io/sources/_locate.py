"""Find the bytes behind a path, an open file, standard input or a data set's name."""

import difflib
import io
import os
import sys
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from ...core._errors import InputError
from ...core._gt import collection_file, collection_names
from ...core._text import printable, quoted
from ._datasets import SNAP, Progress, fetch_dataset


@dataclass(frozen=True)
class Source:
    """``title`` names it in messages. ``path`` is the file on disk, if there is one."""

    file: Any
    title: str
    path: str | None

    @property
    def decoded(self) -> bool:
        """Whether the file gives text, not bytes."""
        return isinstance(self.file, io.TextIOBase)


def open_source(source: Any, stack: ExitStack, progress: Progress | None, *, data_sets: bool = True) -> Source:
    """A file of that name comes before a data set. The caller's own open file is not closed."""
    if hasattr(source, "read"):
        name = getattr(source, "name", None)
        if isinstance(name, str | os.PathLike) and os.path.isfile(name):
            return Source(source, printable(os.fspath(name)), os.fspath(name))
        return Source(source, "the open file", None)
    if not isinstance(source, str | bytes | os.PathLike):
        raise InputError(f"expected a path, an open file or a data set's name, not {type(source).__name__}")
    name = os.fsdecode(source)
    if source == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed")
        # Where the shell redirects a file to standard input, this path leads to it.
        path = "/dev/stdin" if os.path.isfile("/dev/stdin") else None
        return Source(getattr(sys.stdin, "buffer", sys.stdin), "standard input", path)
    title = printable(name) or "''"
    path = name if os.path.exists(name) else os.path.expanduser(name)
    if not os.path.exists(path) or os.path.isdir(path):
        found = None if not data_sets else fetch_dataset(name, progress) if name in SNAP else collection_file(name)
        if isinstance(found, io.BytesIO):
            return Source(found, title, None)
        if found is None:
            cause = "it is a folder" if os.path.isdir(path) else _not_found(name) if data_sets else "no such file"
            raise InputError(f"{title}: {cause}")
        path = os.fspath(found)
    try:
        return Source(stack.enter_context(open(path, "rb")), title, path)
    except OSError as error:
        raise InputError(f"{title}: cannot be read: {error.strerror}") from None


def _not_found(name: str) -> str:
    if "://" in name:
        return "no such file; download it first, and name the copy"
    known = {known.lower(): known for known in (*collection_names(), *SNAP)}
    close = difflib.get_close_matches(name.lower()[:100], known, 1, 0.75)
    return "no such file or data set" + (f"; did you mean {quoted(known[close[0]])}?" if close else "")
