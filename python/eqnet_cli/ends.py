"""A command's IN and OUT, which "-" turns into standard input and output."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from eqnet_cli import output

PIPE = "-"
End = Path | int
"""A file's name, or a descriptor."""


def source_of(name: str) -> End:
    return 0 if name == PIPE else Path(name)


def target_of(name: str) -> End:
    """With a pipe, the summary goes to standard error from here on."""
    if name != PIPE:
        return Path(name)
    output.results_to_stderr()
    return output.reserve_stdout()


def protect_inputs(
    targets: Iterable[End], sources: Iterable[End | str | None], models: Iterable[str | None] = ()
) -> None:
    """Refuse to write over any file that the command reads. A source that is no file is skipped."""
    from eqnet.models.store import load_model
    from eqnet.support.writing import refuse_overwrite

    read = [_named(source) for source in sources if source is not None]
    for model in filter(None, models):
        read += load_model(model).folder.iterdir()
    for target in targets:
        refuse_overwrite(_named(target), read)


def failure(target: str, summary: dict[str, Any]) -> str:
    """The error of a transfer that is not complete."""
    if target == PIPE:
        return f"the output is not whole: {summary['problem']}"
    kept = f"; the partial file is {summary['output']}" if summary["output"] else ""
    return f"{target} was not written: {summary['problem']}{kept}"


def _named(end: End | str) -> Path:
    return Path(f"/dev/fd/{end}" if isinstance(end, int) else end)
