"""Atomic file writes."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ._errors import InputError
from ._text import printable


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a binary stream whose content replaces ``path`` only if the block finishes."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe holds nothing to lose, and must not be replaced by a file.
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".dkcs-{secrets.token_hex(6)}.part")
        try:
            with open(draft, "xb") as stream:
                yield stream
                if not stream.closed:
                    stream.flush()
                    os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {printable(path)}: {error.strerror or error}") from error
