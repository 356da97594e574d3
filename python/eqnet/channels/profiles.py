"""Delay profiles: TDL and CDL of 3GPP TR 38.901 section 7.7, and ETU of TS 36.104 Annex B.2."""

import json
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_ETU = {
    "delays": [0, 50e-9, 120e-9, 200e-9, 230e-9, 500e-9, 1600e-9, 2300e-9, 5000e-9],
    "powers_db": [-1, -1, -1, 0, 0, 0, -3, -5, -7],
    "line_of_sight": False,
}


@dataclass(frozen=True)
class Profile:
    """The paths of a model. With a line of sight, that is the first path."""

    delays: NDArray
    """(paths,), in seconds."""
    powers: NDArray
    """(paths,), with a sum of 1."""
    line_of_sight: bool
    angles: dict[str, list[float]] = field(default_factory=dict)
    """CDL: each cluster's azimuth and zenith of departure and arrival, in degrees."""
    spreads: dict[str, float] = field(default_factory=dict)
    """CDL: the RMS spread of each of those angles inside a cluster."""
    cross_polar_db: float = 0.0


@cache
def _tables() -> dict[str, dict]:
    return json.loads(Path(__file__).with_name("tr38901.json").read_bytes())


def load_profile(name: str, delay_spread: float) -> Profile:
    """ETU has delays of its own; the others are scaled to the RMS delay spread, in seconds."""
    table = dict(_ETU if name == "etu" else _tables()[name])
    delays = np.array(table.pop("delays")) * (1 if name == "etu" else delay_spread)
    powers = 10 ** (np.array(table.pop("powers_db")) / 10)
    return Profile(delays, powers / powers.sum(), **table)  # type: ignore[arg-type]
