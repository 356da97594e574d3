"""A frame's own samples, and their spectra."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from eqnet.kernels.jit import kernel
from eqnet.kernels.scalars import phasor
from eqnet.ofdm.estimation.tones import Tone, remove_tones
from eqnet.ofdm.numerology import FFT_SIZE, GUARD
from eqnet.ofdm.sync.acquisition import DELAY_REACH, Acquisition
from eqnet.ofdm.sync.backlog import Backlog
from eqnet.support.arrays import Complex, Real

MARGIN = 64  # a symbol's window can end this far after its place: echoes and clock drift

_LOUDEST = np.float32(1e6)  # times the preamble's power: more is no sample of this frame
_FAINTEST_PATH = 0.003  # of the strongest: the side lobes of the profile lie below -25 dB


@dataclass(frozen=True)
class Capture:
    """Places count samples from the frame's start."""

    samples: Complex
    """(antennas, samples), at unit power, without DC, and with I and Q the right way round."""
    offset: float
    """Carrier offset in radians a sample."""
    paths: NDArray
    """The delay profile above its floor."""
    swapped: bool
    tones: tuple[Tone, ...] | None = None
    """Those that were removed, or None if nobody has looked."""

    @classmethod
    def of(cls, backlog: Backlog, found: Acquisition, length: int, tones: bool) -> "Capture":
        """Samples that have not come are NaN. tones: whether some are known to be there."""
        first = found.start - backlog.origin
        stop = min(first + length + MARGIN, backlog.end - backlog.origin)
        samples = np.empty((len(backlog.buffer), length + MARGIN), np.complex64)
        levels = found.dc, found.dc_variance + tones * 1e30, found.gains
        source, sign = backlog.buffer.view(np.float32), -1 if found.swapped else 1
        _normalise(source, first, stop, sign, *levels, samples.view(np.float32))
        capture = cls(samples, sign * found.offset, _paths(found.delay_profile), found.swapped)
        return capture.without_tones() if tones else capture

    def without_tones(self) -> "Capture":
        if self.tones is not None:
            return self
        samples, tones = remove_tones(self.samples)
        return replace(self, samples=samples, tones=tones)

    def spectra(self, bodies: NDArray[np.int64], guard: int = GUARD, clock: float = 0.0) -> Complex:
        """(symbols, antennas, 64), as if each window began at its place in `bodies`.

        clock: an offset of the sample clock, which the windows follow.
        """
        backoff = int((_leakage(guard) @ self.paths).argmin()) - DELAY_REACH
        windows = _cut(self.samples, bodies, backoff, clock, self.offset)
        return fft.fft(windows, overwrite_x=True)


@cache
def _leakage(guard: int) -> NDArray:
    """(how early the window starts, path): the harm that each path does."""
    steps = np.arange(-DELAY_REACH, DELAY_REACH + 1)
    off_centre = np.abs(np.add.outer(steps, steps) - guard / 2)
    # Samples from the neighbouring symbol, and a slight pull to the middle of the guard interval.
    return np.maximum(off_centre - guard / 2 + 1, 0) + 1e-4 * off_centre**2


def _paths(profile: NDArray) -> NDArray:
    ranked = np.sort(profile)  # most lags hold no path, so the median is the noise
    return np.maximum(profile - max(2 * ranked[DELAY_REACH], _FAINTEST_PATH * ranked[-1]), 0)


@kernel
def _normalise(
    source: Real,
    first: int,
    stop: int,
    sign: int,
    dc: NDArray,
    dc_variance: NDArray,
    gains: NDArray,
    out: Real,
) -> None:
    """Arrays of samples hold I and Q side by side. A silent antenna gives zeros."""
    count, zero = stop - first, np.float32(0)
    for antenna in range(len(out)):
        x, y, gain = source[antenna, 2 * first : 2 * stop], out[antenna], np.float32(gains[antenna])
        if gain == 0:
            y[:] = 0
            continue
        dc_i, dc_q = np.float32(dc[antenna].real), np.float32(dc[antenna].imag)
        sum_i = sum_q = zero
        for n in range(count):
            i, q = (x[2 * n] - dc_i) * gain, (x[2 * n + 1] - dc_q) * gain
            sound = i * i + q * q < _LOUDEST
            sum_i, sum_q = sum_i + (i if sound else zero), sum_q + (q if sound else zero)
        # The mean has the variance 1 / count. The longer the frame, the more it improves the DC.
        doubt = dc_variance[antenna] * gains[antenna] ** 2 * count
        step = np.float32(doubt / (1 + doubt) / count)
        rest_i, rest_q, turn = sum_i * step, sum_q * step, np.float32(sign)
        for n in range(count):
            i, q = (x[2 * n] - dc_i) * gain - rest_i, (x[2 * n + 1] - dc_q) * gain - rest_q
            y[2 * n], y[2 * n + 1] = i if i * i + q * q < _LOUDEST else np.float32(np.nan), q * turn
        y[2 * count :] = np.nan


@kernel
def _cut(samples: Complex, bodies: NDArray, backoff: int, clock: float, offset: float) -> Complex:
    """Windows without the carrier offset, each rotated back by as much as it starts early."""
    antennas, available = samples.shape
    windows = np.empty((len(bodies), antennas, FFT_SIZE), np.complex64)
    ramp, turns = np.empty(FFT_SIZE, np.complex64), np.empty(FFT_SIZE, np.complex64)
    for n in range(FFT_SIZE):
        ramp[n] = phasor(-offset * n) / np.sqrt(FFT_SIZE)
    for symbol in range(len(bodies)):
        early = backoff + int(np.rint(clock * bodies[symbol]))
        first, split = bodies[symbol] - early, early & (FFT_SIZE - 1)
        if first < 0 or first + FFT_SIZE > available:
            windows[symbol] = np.nan
            continue
        turn = np.complex64(phasor(-offset * first))
        for n in range(FFT_SIZE):
            turns[n] = ramp[n] * turn
        for antenna in range(antennas):
            x, window = samples[antenna, first:], windows[symbol, antenna]
            head, head_turns, end = x[split:], turns[split:], window[FFT_SIZE - split :]
            for n in range(FFT_SIZE - split):
                window[n] = head[n] * head_turns[n]
            for n in range(split):
                end[n] = x[n] * turns[n]
    return windows
