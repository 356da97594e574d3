"""The widths of an OFDM channel. Narrower ones send the same frames on a slower clock: 17.1.1."""

import math

BANDWIDTHS = (20e6, 10e6, 5e6)
_CLOCK_ERROR = 1e-4  # a recorder may state its true rate, such as 19,999,980


def choose_bandwidth(asked: float | None, sample_rate: float | None) -> float:
    """The one asked for, in Hz or MHz, or else the widest that this sample rate holds.

    >>> choose_bandwidth(None, 12.5e6), choose_bandwidth(10, 20e6)
    (10000000.0, 10000000.0)
    """
    widths = [width for width in BANDWIDTHS if asked is None or asked in (width, width / 1e6)]
    if not widths:
        raise ValueError(f"a Wi-Fi channel's bandwidth is 20e6, 10e6 or 5e6, not {asked:g}")
    for width in widths:
        if width * (1 - _CLOCK_ERROR) <= (math.inf if sample_rate is None else sample_rate):
            return width
    raise ValueError(
        f"Wi-Fi needs at least {widths[-1] / 1e6:g} MS/s, not {sample_rate:g} samples a second"
    )
