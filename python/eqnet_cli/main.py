"""Run a subcommand, and turn what goes wrong into a message and an exit status."""

import os
import signal
import sys
from typing import NoReturn

from eqnet.health import explained_imports

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def main() -> NoReturn:
    # Being told to terminate is handled as Ctrl-C is, so that finished work is kept.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with explained_imports(for_flowgraphs=sys.argv[1:2] in (["doctor"], ["link"], ["grc"])):
            _run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except (ValueError, OSError, ImportError, RuntimeError, MemoryError) as error:
        if os.environ.get("EQNET_DEBUG"):
            raise
        print(f"eqnet: {_describe(error)}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, ValueError) else FAILED)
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
