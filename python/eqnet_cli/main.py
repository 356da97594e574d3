"""Find the subcommands, run one, and turn what goes wrong into a message and an exit status."""

import os
import pkgutil
import signal
import sys
from importlib import import_module
from typing import Annotated, NoReturn

import typer

import eqnet
from eqnet_cli import commands, output

FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def main() -> NoReturn:
    arguments = sys.argv[1:]
    if "--json" in arguments and "--help" not in arguments:
        output.reserve_stdout()
    # Being told to terminate is handled as Ctrl-C is, so that finished work is kept.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        make_app(arguments[0] if arguments else None)(arguments, prog_name="eqnet")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except (ValueError, OSError, ImportError, RuntimeError, MemoryError) as error:
        if os.environ.get("EQNET_DEBUG"):
            raise
        output.messages.print(f"eqnet: {_describe(error)}", style="red")
        sys.exit(BAD_INPUT if isinstance(error, ValueError) else FAILED)
    sys.exit(0)


def make_app(wanted: str | None = None) -> typer.Typer:
    """The application. If `wanted` names a subcommand, only its file is imported."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_options)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in [wanted] if wanted in names else names:
        app.command(name)(import_module(f"{commands.__name__}.{name}").command)
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"gr-eqnet {eqnet.__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Learned MIMO receivers for GNU Radio."""


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, ImportError) and "eqnet doctor" not in str(error):
        return f'{error}\nRun "eqnet doctor" for the command that mends this.'
    return str(error) or type(error).__name__
