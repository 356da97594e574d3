"""What the commands print. Results go to standard output, and all else to standard error."""

import json
import os
import sys
from typing import Annotated, Any, TextIO

import typer
from rich.console import Console
from rich.progress import (
    BarColumn,
    Progress,
    TaskProgressColumn,
    TextColumn,
    TimeRemainingColumn,
)
from rich.table import Table

# Markup is off, so that a path with brackets in it is shown as it is.
results = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
messages = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON, and no more.")]

_reserved: int | None = None
_json_stream: TextIO | None = None


def reserve_stdout() -> int:
    """Keep standard output for `print_json`, and return its new descriptor.

    All else, GNU Radio's log too, goes to standard error from now on.
    """
    global _reserved, _json_stream
    if _reserved is None:
        sys.stdout.flush()
        _reserved = os.dup(1)
        _json_stream = os.fdopen(_reserved, "w", closefd=False)
        os.dup2(2, 1)
    return _reserved


def results_to_stderr() -> None:
    """For a command whose standard output carries data: the JSON goes to standard error too."""
    global _json_stream
    reserve_stdout()
    _json_stream = sys.stderr


def print_json(result: Any) -> None:
    print(json.dumps(result, indent=2, allow_nan=False), file=_json_stream, flush=True)


def print_summary(rows: dict[str, str]) -> None:
    """Print names and values in two columns."""
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for name, value in rows.items():
        table.add_row(name, value)
    results.print(table)


def progress_bar() -> Progress:
    """A progress display that shows only on a terminal. A task's description is its status."""
    return Progress(
        BarColumn(),
        TaskProgressColumn(),
        TimeRemainingColumn(),
        TextColumn("{task.description}", markup=False),
        console=messages,
        transient=True,
        refresh_per_second=4,
        disable=not messages.is_terminal,
    )
