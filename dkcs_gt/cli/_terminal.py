"""Results to standard output; notes, warnings and progress to standard error."""

import io
import logging
import os
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any, Self, TextIO

from ..core._errors import InputError
from ..core._text import printable

_TICK_SECONDS = 0.25
_SPINNER = "|/-\\"


class Terminal(ExitStack):
    """While this is open, the library's log and Python's warnings come out as single, harmless lines."""

    quiet = False

    def __init__(self) -> None:
        super().__init__()
        self._lock = threading.RLock()  # a thread of its own redraws the progress line
        self._ticker: threading.Thread | None = None
        self._closed = threading.Event()
        self._activity, self._since = "", time.monotonic()
        self._width = self._ticks = 0

    def __enter__(self) -> Self:
        logger = logging.getLogger("dkcs_gt")
        handler = _Notes(self)
        self.callback(logger.setLevel, logger.level)
        self.callback(logger.removeHandler, handler)
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
        self.enter_context(warnings.catch_warnings())
        warnings.showwarning = self._show_warning
        self.callback(self.progress, "")
        self.callback(self._closed.set)
        return self

    def write(self, text: str) -> None:
        """Print a result. A reader that has gone, as ``head`` does, is no reason not to save the files."""
        self.progress("")
        try:
            _send(sys.stdout, text)
        except BrokenPipeError:
            pass
        except OSError as error:
            raise InputError(f"cannot write to standard output: {error.strerror}") from error

    def note(self, text: str) -> None:
        if not self.quiet:
            self.warn(text)

    def warn(self, text: str) -> None:
        """Say something even under ``--quiet``."""
        with self._lock, suppress(OSError):
            self._draw("")
            _send(sys.stderr, f"dkcs: {printable(text.strip().replace(os.linesep, ' '))}\n")
            self._redraw()

    def progress(self, activity: str, seconds: float | None = None) -> None:
        """Say what is being done, on a line that only a terminal gets. An empty text removes it.

        The line starts with the time so far, which ``seconds`` resets. It is drawn at once, since a
        routine that holds the interpreter's lock would keep the ticker from drawing it later.
        """
        if self.quiet or sys.stderr is None or not sys.stderr.isatty():
            return
        with self._lock:
            self._activity = activity
            if seconds is not None:
                self._since = time.monotonic() - seconds
            self._redraw()
        if activity and self._ticker is None:
            self._ticker = threading.Thread(target=self._tick, daemon=True)
            self._ticker.start()

    def downloads(self) -> Callable[[int, int | None], None]:
        """A callback that shows a download's bytes, and then the present activity again."""
        activity = self._activity

        def show(done: int, total: int | None) -> None:
            share = f" of {total / 1e6:.1f} MB [{'#' * (20 * done // total):<20}]" if total else " MB"
            self.progress(activity if done == total else f"downloading: {done / 1e6:.1f}{share}")

        return show

    def _tick(self) -> None:
        while not self._closed.wait(_TICK_SECONDS):
            with self._lock:
                self._ticks += 1
                self._redraw()

    def _redraw(self) -> None:
        spinner = _SPINNER[self._ticks % len(_SPINNER)]
        self._draw(self._activity and f"{time.monotonic() - self._since:.0f} s: {self._activity} {spinner}")

    def _draw(self, text: str) -> None:
        if not (text or self._width):
            return
        with suppress(OSError):
            text = text[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        with suppress(OSError):
            _send(sys.stderr, f"\r{text.ljust(self._width)}" + ("" if text else "\r"))
        self._width = len(text)

    def _show_warning(self, message: Warning | str, *_: Any, **__: Any) -> None:
        self.warn(f"warning: {message}")


class _Notes(logging.Handler):
    def __init__(self, terminal: Terminal) -> None:
        super().__init__()
        self._terminal = terminal

    def emit(self, record: logging.LogRecord) -> None:
        say = self._terminal.warn if record.levelno >= logging.WARNING else self._terminal.note
        say(record.getMessage())


def _send(stream: TextIO | None, text: str) -> None:
    if stream is None:  # closed before the process began
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes once more as it exits, and would report the same failure in its own way.
        with suppress(io.UnsupportedOperation), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
