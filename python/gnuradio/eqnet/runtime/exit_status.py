"""Gives a script that Companion generated an exit status of 1 after a block has failed.

Such a script never looks at its blocks, and would exit with 0. A program that someone wrote keeps
its own status: it can call `raise_if_failed`.
"""

import atexit
import os
import sys
from pathlib import Path

# Every Python script of Companion has this line in its opening comment.
_MARK = b"\n# GNU Radio Python Flow Graph"
_OPENING_BYTES = 1024


def fail_at_exit() -> None:
    """Do nothing unless the running program is one of Companion's."""
    script = getattr(sys.modules["__main__"], "__file__", None)
    if script and Path(script).is_file():
        with Path(script).open("rb") as file:
            if _MARK in file.read(_OPENING_BYTES):
                atexit.unregister(_exit)
                atexit.register(_exit)


def _exit() -> None:
    # An exit handler cannot change the status, except by ending the process. The others run first.
    atexit.unregister(_exit)
    atexit._run_exitfuncs()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(1)
