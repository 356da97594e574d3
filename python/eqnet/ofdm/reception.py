"""The samples of one frame, turned into y, H and the noise variance field by field."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from eqnet.coding.convolutional import interleaving
from eqnet.kernels.jit import kernel
from eqnet.kernels.scalars import phasor
from eqnet.ofdm import numerology as n
from eqnet.ofdm.estimation.noise import combine, compare_long_symbols, whiten
from eqnet.ofdm.estimation.smoothing import smooth
from eqnet.ofdm.estimation.tracking import track
from eqnet.ofdm.sync.acquisition import DELAY_REACH, Acquisition
from eqnet.support.arrays import Complex, Real


@dataclass(frozen=True)
class Estimate:
    """The channel and the noise, from training symbols."""

    layout: n.Layout
    h: Complex
    """(antennas, streams, carriers)."""
    noise: NDArray
    """(antennas,)."""
    time: float
    """The sample of the frame that it holds for."""

    def median_snr(self) -> float:
        """Of all antennas together, on the middle subcarrier by strength."""
        return float(np.median((np.abs(self.h) ** 2).sum(axis=1).T @ (1 / self.noise)))


@dataclass(frozen=True)
class Field:
    """Data symbols. The antennas are scaled to equal noise, and h to unit mean power."""

    y: Complex
    """(symbols, data subcarriers, receive)."""
    h: Complex
    """(data subcarriers, receive, streams)."""
    noise_var: Real
    """(symbols,). NaN where samples were missing."""
    antenna_snr: NDArray
    """(receive,), as power ratios."""
    carrier_offset: float
    """In subcarrier spacings."""
    clock_offset: float
    """Above 0 when the transmitter's clock is the faster one."""

    @property
    def snr_db(self) -> float:
        return float(10 * np.log10(max(self.antenna_snr.sum() / len(self.antenna_snr), 1e-10)))

    def combined(self) -> tuple[Complex, Real]:
        """One stream, equalised by maximum-ratio combining, and its noise: (symbols, data) each."""
        return combine(self.y, self.h, self.noise_var)


class Reception:
    """A frame whose preamble was found. Places count samples from the frame's start."""

    def __init__(self, samples: Complex, acquisition: Acquisition, position: int) -> None:
        self.position = position
        """The frame's first sample in the whole stream."""
        self._samples = samples
        self._acquisition = acquisition
        profile = acquisition.delay_profile
        floor = max(2 * np.sort(profile)[DELAY_REACH], 0.003 * profile.max())
        self._paths = np.maximum(profile - floor, 0)
        self._backoffs: dict[int, int] = {}

    def rebase(self, samples: Complex, start: int) -> None:
        """Follow the samples to another buffer."""
        self._samples, self._acquisition = samples, replace(self._acquisition, start=start)

    def legacy_estimate(self) -> Estimate:
        """From the preamble, which all antennas send alike: one stream."""
        spectra = self.spectra(n.FIRST_LONG - n.GUARD, 2, n.LEGACY, spacing=n.FFT_SIZE)
        raw, noise = compare_long_symbols(spectra, n.LEGACY.training)
        h = smooth(raw, noise / 2, n.LEGACY)
        return Estimate(n.LEGACY, h, noise, n.FIRST_LONG + n.FFT_SIZE / 2)

    def legacy_bits(self, place: int, symbols: int, estimate: Estimate) -> tuple[Real, Real]:
        """LLRs of BPSK symbols on the real and on the imaginary axis: (symbols, 48) each."""
        pilots = n.legacy_pilots((place - n.PREAMBLE) // n.SYMBOL, symbols)
        values, noise_var = self.field(place, pilots, estimate).combined()
        llr = (4 * values / noise_var)[:, interleaving(len(n.LEGACY.data), 1)]
        return llr.real, llr.imag

    def stream_estimate(self, place: int, streams: int, legacy: Estimate) -> Estimate:
        """From the training symbols at `place`, which tell the streams apart."""
        signs = n.training_map(streams)
        count = signs.shape[1]
        spectra = self.spectra(place, count, n.HT)
        # The cyclic shifts are known, and would look like a long delay spread to the smoother.
        shifts = _stream_shifts(streams)
        raw = np.einsum("sak,ts->atk", spectra, signs) * (shifts.conj() * (n.HT.training / count))
        h = smooth(raw, legacy.noise / count, n.HT) * shifts
        return Estimate(n.HT, h, legacy.noise, place + n.GUARD + n.SYMBOL * (count - 1) / 2)

    def field(self, place: int, pilots: NDArray, estimate: Estimate, guard: int = n.GUARD) -> Field:
        """The data symbols from `place` on. pilots: (symbols, 4, streams)."""
        layout, spacing = estimate.layout, n.FFT_SIZE + guard
        first = float(place + guard - estimate.time)
        known = (estimate.h, pilots, estimate.noise, layout.pilots, layout.carriers)
        spectra = self.spectra(place, len(pilots), layout, guard)
        clock, residual, errors = track(spectra, *known, first, spacing)
        if abs(clock) * spacing * len(pilots) > 1:  # the symbols drift out of their windows
            spectra = self.spectra(place, len(pilots), layout, guard, clock=clock)
            clock, residual, errors = track(spectra, *known, first, spacing)

        offset = (self._acquisition.offset + residual) * n.FFT_SIZE / (2 * np.pi)
        y, h, noise_var, snr = whiten(spectra, estimate.h, layout.data, errors, estimate.noise)
        return Field(y, h, noise_var, snr, offset, clock)

    def spectra(
        self,
        place: int,
        symbols: int,
        layout: n.Layout,
        guard: int = n.GUARD,
        spacing: int | None = None,
        clock: float = 0.0,
    ) -> Complex:
        """(symbols, antennas, carriers), as if each window began where its guard interval ends."""
        found, spacing = self._acquisition, spacing or n.FFT_SIZE + guard
        if guard not in self._backoffs:
            self._backoffs[guard] = int((_leakage(guard) @ self._paths).argmin()) - DELAY_REACH
        timing = (place + guard, spacing, symbols, self._backoffs[guard], clock)
        windows = _cut(self._samples, found.start, timing, found.offset, found.dc, found.gains)
        return fft.fft(windows, norm="ortho", overwrite_x=True).take(layout.carriers, axis=2)


@cache
def _stream_shifts(streams: int) -> Complex:
    return n.delay_response(n.HT.carriers, n.HT_SHIFTS[:streams]).T


@cache
def _leakage(guard: int) -> NDArray:
    """(how early the window starts, path): the harm that each path does."""
    steps = np.arange(-DELAY_REACH, DELAY_REACH + 1)
    off_centre = np.abs(np.add.outer(steps, steps) - guard / 2)
    # Samples from the neighbouring symbol, and a slight pull to the middle of the guard interval.
    return np.maximum(off_centre - guard / 2 + 1, 0) + 1e-4 * off_centre**2


@kernel
def _cut(
    samples: Complex,
    start: int,
    timing: tuple[int, int, int, int, float],
    offset: float,
    dc: NDArray,
    gains: NDArray,
) -> Complex:
    """Windows without DC and carrier offset, each rotated back by as much as it starts early."""
    antennas, available = samples.shape
    body, spacing, symbols, backoff, clock = timing
    windows = np.full((symbols, antennas, n.FFT_SIZE), np.nan, np.complex64)
    turns = np.empty(n.FFT_SIZE, np.complex128)
    for i in range(n.FFT_SIZE):
        turns[i] = phasor(-offset * i)
    for symbol in range(symbols):
        early = backoff + int(np.rint(clock * (body + symbol * spacing)))
        first = start + body + symbol * spacing - early
        if first < 0 or first + n.FFT_SIZE > available:
            continue
        for antenna in range(antennas):
            x, window = samples[antenna, first:], windows[symbol, antenna]
            gain, level = phasor(-offset * (first - start)) * gains[antenna], dc[antenna]
            for i in range(n.FFT_SIZE):
                value = (x[i] - level) * (turns[i] * gain) if gains[antenna] else 0j
                window[(i - early) & (n.FFT_SIZE - 1)] = value
    return windows
