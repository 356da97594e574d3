"""Make Ctrl-C reach the command as a KeyboardInterrupt, wherever it lands."""

import signal
import sys
import threading
import traceback
from types import FrameType
from typing import Any


def handle_interrupts() -> None:
    """Being told to terminate counts as Ctrl-C too, so that finished work is kept."""
    signal.signal(signal.SIGTERM, _interrupt)
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, _interrupt)
    sys.unraisablehook = _unraisable


def _interrupt(number: int, frame: FrameType | None) -> None:
    # An extension module whose import is cut short may swallow the exception, or crash.
    if any(
        "importlib._bootstrap" in each.f_code.co_filename for each, _ in traceback.walk_stack(frame)
    ):
        _try_again()
    else:
        raise KeyboardInterrupt


def _unraisable(report: Any) -> None:
    # Python drops what is raised in a destructor, or in one of the compiler's callbacks.
    if report.exc_type is KeyboardInterrupt:
        _try_again()
    else:
        sys.__unraisablehook__(report)


def _try_again() -> None:
    main = threading.main_thread().ident or 0
    timer = threading.Timer(0.02, signal.pthread_kill, [main, signal.SIGTERM])
    timer.daemon = True
    timer.start()
