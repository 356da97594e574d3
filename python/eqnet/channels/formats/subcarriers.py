"""Finds the subcarriers of a measurement on which nothing was sent, and which hold 0 or junk."""

import numpy as np
from numpy.typing import NDArray

OCCUPIED = {64: (1, 26), 128: (2, 58), 256: (2, 122)}
"""By the FFT's size, the subcarriers on each side that 802.11 fills at 20, 40 and 80 MHz."""
# A Rayleigh subcarrier is this far above the median once in 2³⁰, and this far below once in 40.
# Averaging over antennas and snapshots makes both far rarer.
_ODD_RATIO = 30
_NARROW = 64  # the bins of 20 MHz


def filled_bins(power: NDArray) -> NDArray:
    """Of an FFT's bins with these mean powers, those with a signal, from the lowest frequency up.

    A card that listens to 40 or 80 MHz also measures frames that fill only some of its 20 MHz
    channels, or that repeat one in each. It reports noise for the rest.
    """
    size = len(power)
    wide = _occupied(size) % size
    centres = np.arange(-size // 2, size // 2, _NARROW) + _NARROW // 2
    channels = np.add.outer(centres, _occupied(_NARROW)) % size
    levels = np.median(power[channels], axis=1)
    floor, between = levels.max() / _ODD_RATIO, np.setdiff1d(wide, channels)
    if len(between) and min(levels.min(), np.median(power[between])) < floor:
        return channels[levels >= floor].ravel()
    return wide


def useful_subcarriers(power: NDArray) -> NDArray:
    """Which to keep, in order, given each one's mean power.

    An array does not say that it is a whole FFT of a Wi-Fi signal, nor whether its centre is in
    the middle. It is taken for one where the null subcarriers of that layout stand out.
    """
    size, kept, most = len(power), np.arange(len(power)), 0
    for shift in (0, size // 2) if size in OCCUPIED else ():
        bins = (filled_bins(np.roll(power, shift)) + shift) % size
        typical, nulls = np.median(power[bins]), np.delete(power, bins)
        loud, faint = np.sum(nulls > _ODD_RATIO * typical), np.sum(nulls < typical / _ODD_RATIO)
        # One loud null does the harm, but it takes several faint ones to rule out a fade.
        if (loud or 3 * faint >= len(nulls)) and loud + faint > most:
            kept, most = bins, loud + faint
    return kept[power[kept] > 0]


def junk_share(power: NDArray) -> float:
    """The share of all power in subcarriers that are far stronger than nine tenths of them."""
    return float(power[power > _ODD_RATIO * np.quantile(power, 0.9)].sum() / power.sum())


def _occupied(size: int) -> NDArray:
    first, last = OCCUPIED[size]
    return np.r_[-last : 1 - first, first : last + 1]
