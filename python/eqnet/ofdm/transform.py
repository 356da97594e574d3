"""From a frame's samples to the spectra of its symbols.

The FFT is written out here because a library's takes longer to call than a header's few symbols
take to transform, and needs the windows in memory first. Symbols lie along the vector lanes.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.scalars import phasor
from eqnet.kernels.simd import LANES, gather, get, put, rows, scatter
from eqnet.ofdm.numerology import FFT_SIZE
from eqnet.support.arrays import Complex, Real

_TWIDDLES = np.exp(-2j * np.pi * np.arange(FFT_SIZE // 2) / FFT_SIZE).astype(np.complex64)
_REVERSED = np.array([int(f"{n:06b}"[::-1], 2) for n in range(FFT_SIZE)])


@kernel
def transform(
    samples: Complex, bodies: NDArray, backoff: int, clock: float, offset: float
) -> Complex:
    """(antennas, samples) -> (symbols, antennas, 64), without the carrier offset.

    Each window starts `backoff` samples before its place in `bodies`, and follows the `clock`'s
    offset. It is rotated back by as much as it starts early. One that is not all there gives NaN.
    """
    antennas, available = samples.shape
    spectra = np.empty((len(bodies), antennas, FFT_SIZE), np.complex64)
    flat = spectra.reshape(-1, FFT_SIZE).view(np.float32)
    ramp, turns = np.empty(FFT_SIZE, np.complex64), np.empty(FFT_SIZE, np.complex64)
    turn, step = FFT_SIZE**-0.5 + 0j, phasor(-offset)
    for n in range(FFT_SIZE):
        ramp[n], turn = turn, turn * step

    tile, ordered, done = rows(2 * FFT_SIZE), rows(2 * FFT_SIZE), 0
    for symbol in range(len(bodies)):
        early = backoff + int(np.rint(clock * bodies[symbol]))
        first = bodies[symbol] - early
        inside = 0 <= first <= available - FFT_SIZE
        start = np.complex64(phasor(-offset * first) if inside else np.nan)
        for n in range(FFT_SIZE):
            turns[n] = ramp[n] * start
        for antenna in range(antennas):
            x = samples[antenna, first:] if inside else ramp
            _window(x, turns, early & (FFT_SIZE - 1), spectra[symbol, antenna])
        if (symbol + 1) * antennas >= done + LANES:  # while these are still in the cache
            _fft(flat, done, tile, ordered)
            done += LANES
    for rest in range(done, len(flat), LANES):
        _fft(flat, rest, tile, ordered)
    return spectra


@inline
def _window(x: Complex, turns: Complex, split: int, out: Complex) -> None:
    later, later_turns, end = x[split:], turns[split:], out[FFT_SIZE - split :]
    for n in range(FFT_SIZE - split):
        out[n] = later[n] * later_turns[n]
    for n in range(split):
        end[n] = x[n] * turns[n]


@stage
def _fft(windows: Real, first: int, tile: Real, ordered: Real) -> None:
    """Up to 16 rows of I and Q in place, by decimation in frequency: Gentleman and Sande, 1966."""
    gather(windows, first, tile)
    half = FFT_SIZE // 2
    while half:
        for n in range(half):
            twiddle = _TWIDDLES[n * (FFT_SIZE // (2 * half))]
            for upper in range(2 * n, 2 * FFT_SIZE, 4 * half):
                lower = upper + 2 * half
                a, b = get(tile, upper), get(tile, upper + 1)
                c, d = get(tile, lower), get(tile, lower + 1)
                put(tile, upper, a + c)
                put(tile, upper + 1, b + d)
                put(tile, lower, (a - c) * twiddle.real - (b - d) * twiddle.imag)
                put(tile, lower + 1, (a - c) * twiddle.imag + (b - d) * twiddle.real)
        half //= 2
    for k in range(FFT_SIZE):
        put(ordered, 2 * k, get(tile, 2 * _REVERSED[k]))
        put(ordered, 2 * k + 1, get(tile, 2 * _REVERSED[k] + 1))
    scatter(ordered, windows, first)
