"""A sweep's figures as rows, and rows as CSV."""

import csv
import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from eqnet.simulation import statistics
from eqnet.simulation.statistics import UNKNOWN, Curve, Estimate
from eqnet.simulation.sweep import Sweep
from eqnet.simulation.tally import Tally
from eqnet.support.writing import replacing

FORMAT = 1


class Rates(NamedTuple):
    """One receiver at one SNR. throughput: payload bits delivered for each channel use."""

    case: str
    receiver: str
    snr_db: float
    ebn0_db: float
    blocks: int
    block_errors: int
    bit_errors: int
    undetected: int
    transmissions: int
    bler: Estimate
    ber: Estimate
    throughput: Estimate
    complete: bool


class Loss(NamedTuple):
    """The SNR that a receiver needs for the target, and how much more than its reference."""

    case: str
    receiver: str
    target_bler: float
    snr_db: Estimate
    reference: str
    loss_db: Estimate
    complete: bool


def error_rates(sweep: Sweep) -> list[Rates]:
    """A row for each receiver at each SNR that has a finished batch.

    >>> from eqnet.simulation import load_study
    >>> sweep = Sweep(load_study("baselines", ["2×2 64-QAM"], ["exact"], snr_db=5, batch=300))
    >>> sweep.run()
    >>> [(row.receiver, row.blocks, row.bler.value) for row in error_rates(sweep)]
    [('exact', 300, 1.0)]
    """
    return [
        _rates(sweep, label, name, point.snr_db, point.batches[name], point.progress == 1)
        for label, scenario in sweep.study.cases.items()
        for name in scenario.compare
        for point in sweep.points
        if point.label == label and point.batches.get(name)
    ]


def losses(sweep: Sweep) -> list[Loss]:
    """A row for each receiver. A figure is NaN where the curve does not cross the target.

    >>> from eqnet.simulation import load_study
    >>> short = {"snr_db": [14, 15.5], "target_bler": 0.6, "stop": {"blocks": 200}}
    >>> sweep = Sweep(load_study("baselines", ["2×2 64-QAM"], ["lmmse"], **short))
    >>> sweep.run()
    >>> [(row.receiver, 0 < row.loss_db.value < 1) for row in losses(sweep) if row.reference]
    [('lmmse', True)]
    """
    rows = []
    for label, scenario in sweep.study.cases.items():
        points = [point for point in sweep.points if point.label == label]
        complete = bool(points) and all(point.progress == 1 for point in points)
        curves: dict[str, Curve] = {
            name: {point.snr_db: point.batches[name] for point in points if point.batches.get(name)}
            for name in scenario.compare
        }
        for name, curve in curves.items():
            target, reference = scenario.target_bler, scenario.reference_of(name) or name
            needed = statistics.snr_needed(curve, target)
            if reference == name:
                reference, lost = "", UNKNOWN
            else:
                lost = statistics.snr_needed(curve, target, curves[reference])
            rows.append(Loss(label, name, target, needed, reference, lost, complete))
    return rows


def write_csv(path: Path, rows: Sequence[Rates] | Sequence[Loss]) -> None:
    """Write one row or more."""
    records = [{k: _cell(v) for k, v in as_record(row).items()} for row in rows]
    with replacing(path, text=True) as file:
        writer = csv.DictWriter(file, list(records[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(records)


def _rates(
    sweep: Sweep, case: str, name: str, snr_db: float, batches: list[Tally], complete: bool
) -> Rates:
    total, bits_per_use = sum(batches, Tally()), sweep.bits_per_use[case]
    return Rates(
        case,
        name,
        snr_db,
        snr_db - 10 * math.log10(bits_per_use),
        total.blocks,
        total.block_errors,
        total.bit_errors,
        total.undetected,
        total.transmissions,
        statistics.block_error_rate(batches),
        statistics.bit_error_rate(batches, sweep.block_bits[case]),
        statistics.throughput(batches, bits_per_use),
        complete,
    )


def as_record(row: Rates | Loss) -> dict[str, object]:
    """A row's columns. An estimate takes three, NAME, NAME_low and NAME_high, None if unknown."""
    values: dict[str, object] = {"format": FORMAT}
    for name, value in row._asdict().items():
        if isinstance(value, Estimate):
            values |= {name: value.value, f"{name}_low": value.low, f"{name}_high": value.high}
        else:
            values[name] = value
    return {k: None if isinstance(v, float) and math.isnan(v) else v for k, v in values.items()}


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, str):  # a spreadsheet would run such a label as a formula
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else str(value).lower()
