"""Run a subcommand, and turn what goes wrong into a message and an exit status."""

import gc
import io
import os
import sys
from typing import NoReturn

from eqnet.support.install_checks import explained_imports
from eqnet_cli.interrupts import handle_interrupts

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130

# Imports make half a million objects and little garbage. Searching them takes a fifth of the start.
_LOADING_THRESHOLD = 100_000


def main() -> NoReturn:
    handle_interrupts()
    if isinstance(sys.stdout, io.TextIOWrapper):  # for a terminal without × or a path's accents
        sys.stdout.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:]
    for_flowgraphs = arguments[:1] in (["doctor"], ["link"], ["grc"])
    if arguments[:1] in (["tx"], ["rx"], ["link"]):
        gc.set_threshold(_LOADING_THRESHOLD)  # until the flowgraph starts
    try:
        with explained_imports(for_flowgraphs):
            _run(arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except (ValueError, OSError, ImportError, RuntimeError, MemoryError) as error:
        if os.environ.get("EQNET_DEBUG"):
            raise
        print(f"eqnet: {_describe(error)}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, ValueError) else FAILED)
    finally:
        gc.freeze()  # the process ends, so a last search of all objects would only cost time
    sys.exit(0)


def _run(arguments: list[str]) -> None:
    # Imported here, so that a broken install gets an explanation too.
    from eqnet_cli.app import make_app
    from eqnet_cli.output import reserve_stdout

    if "--json" in arguments and "--help" not in arguments:
        reserve_stdout()
    make_app(arguments[0] if arguments else None)(arguments, prog_name="eqnet")


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return str(error) or type(error).__name__
