"""Finds the subcarriers of a measurement on which nothing was sent, and which hold 0 or junk."""

import numpy as np
from numpy.typing import NDArray

OCCUPIED = {64: (1, 26), 128: (2, 58), 256: (2, 122)}
"""By the FFT's size, the subcarriers on each side that 802.11 fills at 20, 40 and 80 MHz."""
# A Rayleigh subcarrier is this far above the median once in 2³⁰, and this far below once in 40.
# Averaging over antennas and snapshots makes both far rarer.
_ODD_RATIO = 30


def occupied_bins(size: int) -> NDArray:
    """The FFT's bins that carry a signal, from the lowest frequency to the highest."""
    first, last = OCCUPIED[size]
    return np.r_[-last : 1 - first, first : last + 1] % size


def useful_subcarriers(power: NDArray) -> NDArray:
    """Which to keep, in order, given each one's mean power.

    An array does not say that it is a whole FFT of a Wi-Fi signal, nor whether its centre is in
    the middle. It is taken for one where the null subcarriers of that layout stand out.
    """
    size, kept, most = len(power), np.arange(len(power)), 0
    for shift in (0, size // 2) if size in OCCUPIED else ():
        bins = (occupied_bins(size) + shift) % size
        typical, nulls = np.median(power[bins]), np.delete(power, bins)
        loud, faint = np.sum(nulls > _ODD_RATIO * typical), np.sum(nulls < typical / _ODD_RATIO)
        # One loud null does the harm, but it takes several faint ones to rule out a fade.
        if (loud or 3 * faint >= len(nulls)) and loud + faint > most:
            kept, most = bins, loud + faint
    return kept[power[kept] > 0]


def junk_share(power: NDArray) -> float:
    """The share of all power in subcarriers that are far stronger than nine tenths of them."""
    return float(power[power > _ODD_RATIO * np.quantile(power, 0.9)].sum() / power.sum())
