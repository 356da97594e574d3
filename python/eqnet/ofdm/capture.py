"""A frame's own samples, and their spectra."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.ofdm.estimation.tones import Tone, remove_tones
from eqnet.ofdm.numerology import GUARD
from eqnet.ofdm.sync.acquisition import Acquisition, best_backoff
from eqnet.ofdm.sync.backlog import Backlog
from eqnet.ofdm.transform import transform
from eqnet.support.arrays import Complex, Real

MARGIN = 64  # a symbol's window can end this far after its place: echoes and clock drift

_LOUDEST = np.float32(1e6)  # times the preamble's power: more is no sample of this frame


@dataclass(frozen=True)
class Capture:
    """Places count samples from the frame's start."""

    samples: Complex
    """(antennas, samples), at unit power, without DC, and with I and Q the right way round."""
    offset: float
    """Carrier offset in radians a sample."""
    found: Acquisition
    tones: tuple[Tone, ...] | None = None
    """Those that were removed, or None if nobody has looked."""

    @classmethod
    def of(cls, backlog: Backlog, found: Acquisition, length: int, tones: bool) -> "Capture":
        """Samples that have not come are NaN. tones: whether some are known to be there."""
        first = found.start - backlog.origin
        stop = min(first + length + MARGIN, backlog.end - backlog.origin)
        samples = np.empty((len(backlog.buffer), length + MARGIN), np.complex64)
        levels = found.dc, found.dc_variance, found.gains
        if tones:  # the notch has bent the DC that the preamble showed
            levels = found.dc, np.full(len(samples), 1e30), found.gains
        source, sign = backlog.buffer.view(np.float32), -1 if found.swapped else 1
        _normalise(source, first, stop, sign, *levels, samples.view(np.float32))
        capture = cls(samples, sign * found.offset, found)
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
        found = self.found
        backoff = found.backoff if guard == GUARD else best_backoff(found.delay_profile, guard)
        return transform(self.samples, bodies, backoff, clock, self.offset)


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
