"""Draw a sweep: a panel for each case."""

import math
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from eqnet.simulation.results import Rates
from eqnet.simulation.scenario import BaseScenario
from eqnet.simulation.study import Study
from eqnet.support.writing import replacing

AXIS_LABELS = {
    "bler": "Block error rate",
    "ber": "Bit error rate",
    "throughput": "Throughput (bits a channel use)",
}
_COLOURS = 10
_MARKERS = "osD^v<>"
# Labels are the user's text, never formulas.
_STYLE = {"text.parse_math": False, "font.size": 9, "axes.grid": True, "grid.alpha": 0.25}


def draw(path: Path, study: Study, rows: list[Rates]) -> None:
    """Write the curves with their 95% intervals, in the format that the path's suffix names."""
    count = len(study.cases)
    columns = 2 if count == 4 else min(count, 3)
    lines = math.ceil(count / columns)
    size = (7.5, 5.0) if count == 1 else (4.6 * columns, 3.7 * lines + 0.3)
    # A receiver keeps its colour from panel to panel, if there are colours enough.
    names = list(dict.fromkeys(name for each in study.cases.values() for name in each.compare))
    with matplotlib.rc_context(_STYLE):
        figure = Figure(size, layout="constrained")
        figure.suptitle(study.title, fontsize=11, wrap=True)
        for index, (label, scenario) in enumerate(study.cases.items()):
            axes = figure.add_subplot(lines, columns, index + 1, title=label, xlabel="SNR (dB)")
            _draw_case(axes, scenario, [row for row in rows if row.case == label], names)
        with replacing(path) as file:
            figure.savefig(file, format=Path(path).suffix[1:] or "png", dpi=110)


def _draw_case(axes: Any, scenario: BaseScenario, rows: list[Rates], names: list[str]) -> None:
    logarithmic = scenario.plot != "throughput"
    legend = {}
    for name in scenario.compare:
        points = [
            (row.snr_db, *getattr(row, scenario.plot)) for row in rows if row.receiver == name
        ]
        if shown := [point for point in points if point[1] > 0 or not logarithmic]:
            snr, value, low, high = np.transpose(shown)
            index = (names if len(names) <= _COLOURS else list(scenario.compare)).index(name)
            legend[name] = axes.errorbar(
                snr,
                value,
                np.abs([value - low, high - value]),
                color=f"C{index % _COLOURS}",
                marker=_MARKERS[index % len(_MARKERS)],
                markersize=5,
                markerfacecolor="none",
                linewidth=1.1,
                capsize=2,
            )
    for index, curve in enumerate(scenario.curves if scenario.plot == "bler" else []):
        style = ("x--", "+:", "1-.")[index % 3]
        drawn = axes.plot(curve.snr_db, curve.error_rate, style, color="0.25", linewidth=1)
        legend[f"{curve.label} ({curve.source})"] = drawn[0]
    axes.set_ylabel(AXIS_LABELS[scenario.plot])
    if logarithmic and legend:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter("")
        axes.set_ylim(10 ** math.floor(math.log10(axes.get_ylim()[0])), 1.1)
        axes.grid(which="minor", axis="y", alpha=0.1)
    if legend:
        # matplotlib hides a label that starts with an underscore.
        axes.legend(legend.values(), [f" {label}" for label in legend], fontsize=7.5)
