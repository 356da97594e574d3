"""The typer application, with a subcommand for each file in `commands`."""

import pkgutil
from importlib import import_module
from typing import Annotated

import typer

import eqnet
from eqnet_cli import commands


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
