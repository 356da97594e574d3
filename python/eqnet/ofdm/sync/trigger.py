"""Finds short training fields: stretches that repeat after 16 samples.

Schmidl and Cox, "Robust frequency and timing synchronization for OFDM", IEEE Transactions on
Communications 45(12), 1997.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel
from eqnet.kernels.scalars import angle, power
from eqnet.ofdm.numerology import SHORT_PERIOD
from eqnet.support.arrays import Complex

_PERIODS = 7  # pairs of periods in the window; a field has nine
_PEAK_REACH = 4  # a trigger is not beaten by this many later windows: half a field

WINDOW = (_PERIODS + 1) * SHORT_PERIOD
LOOKAHEAD = WINDOW + _PEAK_REACH * SHORT_PERIOD
RETRY_STEP = (_PEAK_REACH + 1) * SHORT_PERIOD


@inline
def _sum_period(x: Complex, start: int, sums: NDArray) -> None:
    """The sums over one period, and the next, that give their covariance."""
    early = late = product = 0j
    energy = 0.0
    for n in range(start, start + SHORT_PERIOD):
        now, later = x[n] + 0j, x[n + SHORT_PERIOD] + 0j  # in double precision
        early += now
        late += later
        product += later * now.conjugate()
        energy += power(now) + power(later)
    sums[0], sums[1], sums[2], sums[3] = early, late, product, energy / 2


@inline
def _correlation(sums: NDArray, oldest: int) -> complex:
    """The correlation coefficient of a window, which neither gain nor DC changes."""
    early = late = product = energy = 0j
    for age in range(_PERIODS):  # in the order of time, so that rounding is the same in every call
        row = (oldest + age) & 7
        early += sums[row, 0]
        late += sums[row, 1]
        product += sums[row, 2]
        energy += sums[row, 3]
    share = 1 / (_PERIODS * SHORT_PERIOD)
    variance = energy.real - (power(early) + power(late)) * share / 2
    if not variance > 1e-12 * energy.real:  # silence, pure DC or NaN
        return 0j
    return (product - late * early.conjugate() * share) * (1 / variance)


@kernel
def find_short_training(samples: Complex, start: int, stop: int) -> tuple[int, float, float]:
    """The first window from `start` up to `stop`, in steps of 16, that stands out.

    samples: (antennas, samples), with `LOOKAHEAD` more after `stop`. Returns the window's start
    (or where to go on), how well it repeats (0 for no find), and the offset in radians a sample.
    """
    antennas = len(samples)
    # Over N samples, noise alone scores a gamma variate of shape `antennas`, divided by N. This
    # line follows the level which that passes once in a thousand windows, up to 16 antennas.
    threshold = (5.5 + 1.5 * antennas) / (_PERIODS * SHORT_PERIOD)
    sums = np.zeros((antennas, 8, 4), np.complex128)
    best, best_score, best_turn = -1, threshold, 0j
    period = 0
    while True:
        oldest = period - _PERIODS + 1
        window = start + oldest * SHORT_PERIOD
        if best < 0 and window >= max(stop, start):
            return window, 0.0, 0.0
        if best >= 0 and window - best > _PEAK_REACH * SHORT_PERIOD:
            offset = angle(best_turn) / SHORT_PERIOD
            return best, np.sqrt(best_score / antennas), offset
        score, turn = 0.0, 0j
        for antenna in range(antennas):
            _sum_period(samples[antenna], start + period * SHORT_PERIOD, sums[antenna, period & 7])
            if oldest >= 0:
                coefficient = _correlation(sums[antenna], oldest)
                score += power(coefficient)
                turn += coefficient * power(coefficient)
        if score > best_score:
            if window >= stop:  # a later call will come to the same peak from here
                return window, 0.0, 0.0
            best, best_score, best_turn = window, score, turn
        period += 1
