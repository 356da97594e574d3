"""Make Ctrl-C reach the command as a KeyboardInterrupt, wherever it lands."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


@contextmanager
def reliable_interrupts() -> Iterator[None]:
    """Being told to terminate counts as Ctrl-C too, so that finished work is kept."""
    interrupted, main_thread = False, threading.get_ident()

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        sys.excepthook = lambda *_: None  # extension modules print what cuts their import short
        raise KeyboardInterrupt

    def unraisable(report: Any) -> None:
        # Raised inside a destructor or one of the compiler's callbacks, it would be dropped.
        if report.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, signal.pthread_kill, [main_thread, signal.SIGTERM]).start()
        elif not interrupted:
            sys.__unraisablehook__(report)

    signal.signal(signal.SIGTERM, interrupt)
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    sys.unraisablehook = unraisable
    try:
        yield
    except Exception:
        if interrupted:  # an import that is cut short fails with an error of its own
            raise KeyboardInterrupt from None
        raise
