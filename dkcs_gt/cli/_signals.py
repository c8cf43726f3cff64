"""Ctrl-C, and the signals that should act like it."""

import _thread
import signal
import sys
import threading
from contextlib import ExitStack
from typing import Any, NoReturn, Self


class Interrupts(ExitStack):
    """While this is open, SIGTERM and SIGHUP unwind as Ctrl-C does, which ends CBC and removes its files."""

    received = False

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                if signal.getsignal(number) not in (signal.SIG_IGN, None):  # nohup's choice stands
                    self.callback(signal.signal, number, signal.signal(number, self._interrupt))
            self._report_unraisable, sys.unraisablehook = sys.unraisablehook, self._unraisable
            self.callback(setattr, sys, "unraisablehook", self._report_unraisable)
        return self

    def _interrupt(self, *_: object) -> NoReturn:
        self.received = True
        raise KeyboardInterrupt

    def _unraisable(self, lost: Any) -> None:
        """Python drops a Ctrl-C that lands in a destructor or in a callback from C, so send it again."""
        if isinstance(lost.exc_value, KeyboardInterrupt):
            again = threading.Timer(0.02, _thread.interrupt_main)
            self.callback(again.cancel)
            again.start()
        else:
            self._report_unraisable(lost)
