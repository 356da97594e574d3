"""eqnet sim: error-rate and throughput curves."""

import math
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.table import Table

from eqnet_cli import output

if TYPE_CHECKING:
    from eqnet.simulation import Sweep
    from eqnet.simulation.results import Loss, Rates
    from eqnet.simulation.study import Study

_LOG_SECONDS = 10


def command(
    scenario: Annotated[
        str | None, typer.Argument(help="A YAML file or a shipped name. Without it, list those.")
    ] = None,
    out: Annotated[Path, typer.Option(help="The folder for the results.")] = Path("results"),
    workers: Annotated[int | None, typer.Option(help="Processes. Default: every core.")] = None,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    case: Annotated[list[str] | None, typer.Option(help="Only this case. May repeat.")] = None,
    only: Annotated[list[str] | None, typer.Option(help="Only this receiver. May repeat.")] = None,
    snr: Annotated[list[float] | None, typer.Option(help="An SNR in dB. May repeat.")] = None,
    errors: Annotated[int | None, typer.Option(help="Block errors that end a point.")] = None,
    blocks: Annotated[int | None, typer.Option(help="The most blocks for a point.")] = None,
    seed: Annotated[int | None, typer.Option(help="The seed of bits, channel and noise.")] = None,
    channel: Annotated[str | None, typer.Option(help="Another channel: a name or file.")] = None,
    axes: Annotated[str | None, typer.Option(help="The axes of the channel file.")] = None,
    variable: Annotated[str | None, typer.Option(help="The array in the channel file.")] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Discard earlier batches.")] = False,
    as_json: output.JsonOption = False,
) -> None:
    """Compare receivers on the same noise, and write CSV and a plot. A sweep resumes."""
    from eqnet.simulation import Sweep, load_study

    if scenario is None:
        _list_scenarios(as_json)
        return
    changes = _given(
        snr_db=snr or None,
        seed=seed,
        stop=_given(errors=errors, blocks=blocks) or None,
        channel=_channel(channel, axes, variable),
    )
    study = load_study(scenario, case or (), only or (), **changes)
    journal = out / f"{study.source.stem}.jsonl"
    _protect_inputs(study, journal)
    sweep = Sweep(study, journal, fresh)
    try:
        _run(sweep, workers, scheduler)
    finally:
        _report(sweep, journal, as_json)


def _results_of(journal: Path) -> list[Path]:
    return [journal.with_name(journal.stem + end) for end in (".csv", "-loss.csv", ".png")]


def _protect_inputs(study: "Study", journal: Path) -> None:
    from eqnet.support.writing import refuse_overwrite

    channels = (getattr(scenario, "channel", None) for scenario in study.cases.values())
    inputs = [study.source, *(channel.name for channel in channels if channel)]
    for target in (journal, *_results_of(journal)):
        refuse_overwrite(target, inputs)


def _given(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}


def _channel(name: str | None, axes: str | None, variable: str | None) -> dict[str, Any] | None:
    from eqnet.channels import ChannelOptions
    from eqnet.support.documents import validate

    if name is None:
        if axes or variable:
            raise ValueError("--axes and --variable describe the file of --channel")
        return None
    chosen = validate(_given(name=name, axes=axes, variable=variable), ChannelOptions, "--channel")
    return chosen.relative_to(Path.cwd()).model_dump(exclude_defaults=True)


def _list_scenarios(as_json: bool) -> None:
    from eqnet.simulation import shipped_scenarios
    from eqnet.support.documents import read_yaml

    titles = {name: read_yaml(path).get("title", "") for name, path in shipped_scenarios().items()}
    (output.print_json if as_json else output.print_summary)(titles)


def _run(sweep: "Sweep", workers: int | None, scheduler: str | None) -> None:
    if resumed := sum(point.blocks for point in sweep.points):
        output.messages.print(f"Resuming after {resumed:,} blocks")
    logged = time.monotonic()

    def show() -> None:
        nonlocal logged
        finished = sum(point.progress == 1 for point in sweep.points)
        blocks = sum(point.blocks for point in sweep.points)
        status = f"{finished} of {len(sweep.points)} points, {blocks:,} blocks"
        bar.update(task, completed=sweep.progress, description=status)
        if bar.disable and time.monotonic() - logged > _LOG_SECONDS:
            logged = time.monotonic()
            output.messages.print(f"{sweep.progress:4.0%}  {status}")

    with output.progress_bar() as bar:
        task = bar.add_task("starting", total=1)
        sweep.run(workers, scheduler, show)


def _report(sweep: "Sweep", journal: Path, as_json: bool) -> None:
    from eqnet.simulation import error_rates, losses
    from eqnet.simulation.plot import draw
    from eqnet.simulation.results import as_record, write_csv

    rates, lost = error_rates(sweep), losses(sweep)
    if not rates:
        return
    files = _results_of(journal)
    write_csv(files[0], rates)
    write_csv(files[1], lost)
    draw(files[2], sweep.study, rates)
    if sweep.progress < 1:
        output.messages.print(f"Unfinished, in {files[0]} so far. The same command resumes.")
    elif as_json:
        records = {"rates": list(map(as_record, rates)), "losses": list(map(as_record, lost))}
        output.print_json(records | {"files": list(map(str, files))})
    else:
        for label, scenario in sweep.study.cases.items():
            _print_rates(label, scenario.plot, [row for row in rates if row.case == label])
            _print_losses([row for row in lost if row.case == label])
        output.results.print(f"Wrote {', '.join(map(str, files))}")


def _print_rates(label: str, figure: str, rows: list["Rates"]) -> None:
    from eqnet.simulation.plot import AXIS_LABELS

    output.results.print(AXIS_LABELS[figure] + (f": {label}" if label else ""), style="bold")
    table = Table("receiver", "SNR (dB)", "blocks", "errors", "value", "95% interval", box=None)
    for row in rows:
        value, low, high = getattr(row, figure)
        counts = f"{row.snr_db:g}", f"{row.blocks:,}", f"{row.block_errors:,}"
        table.add_row(row.receiver, *counts, f"{value:.3g}", f"{low:.3g} to {high:.3g}")
    output.results.print(table, "", soft_wrap=False)


def _print_losses(rows: list["Loss"]) -> None:
    def text(value: float, low: float, high: float) -> str:
        if math.isnan(value):
            return "-"
        return f"{value:.3f}" if math.isnan(low) else f"{value:.3f} ± {high - value:.3f}"

    if all(math.isnan(row.snr_db.value) for row in rows):
        return
    needed = f"dB for a BLER of {rows[0].target_bler:g}"
    table = Table("receiver", needed, "dB lost", "against", box=None)
    for row in rows:
        table.add_row(row.receiver, text(*row.snr_db), text(*row.loss_db), row.reference)
    output.results.print(table, "", soft_wrap=False)
