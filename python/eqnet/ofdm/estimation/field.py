"""What an estimator hands to a detector, and what a decoder hands back."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.kernels.scalars import power
from eqnet.support.arrays import Complex, Real


@dataclass(frozen=True)
class Field:
    """Data symbols. The antennas are mixed so that their noise is white, and h has unit power."""

    y: Complex
    """(symbols, data subcarriers, receive)."""
    h: Complex
    """(data subcarriers, receive, streams), after an axis of symbols if it is followed in time."""
    noise_var: Real
    """(symbols,) or (symbols, data subcarriers), with h's error. NaN where samples are missing."""
    antenna_snr: NDArray
    """(receive,), as power ratios."""
    carrier_offset: float
    """In subcarrier spacings."""
    clock_offset: float
    """Above 0 when the transmitter's clock is the faster one."""
    doppler: float = 0.0
    """The RMS Doppler spread, in cycles a sample."""
    interference: float = 0.0
    """The power of tones and of noise that the antennas share, against the signal's."""
    uncertainty: Real | None = None
    """(symbols,): the share of `noise_var` that is h's error, where that is known."""

    @property
    def snr_db(self) -> float:
        return float(10 * np.log10(max(self.antenna_snr.sum() / len(self.antenna_snr), 1e-10)))

    def by_use(self) -> tuple[Complex, Complex, Real]:
        """y, h and noise_var as views that all begin with (symbols, data subcarriers)."""
        shape = self.y.shape[:2]
        noise_var = np.broadcast_to(self.noise_var.reshape(len(self.y), -1), shape)
        return self.y, np.broadcast_to(self.h, shape + self.h.shape[-2:]), noise_var

    def combined(self) -> tuple[Complex, Real]:
        """One stream, equalised by maximum-ratio combining, and its noise: (symbols, data) each."""
        h = np.ascontiguousarray(self.h).reshape(-1, *self.h.shape[-3:])
        return _combine(self.y, h, self.noise_var.reshape(len(self.y), -1))


@dataclass(frozen=True)
class Known:
    """What the data subcarriers carried, as far as a decoder knows."""

    mean: Complex
    """(symbols, data subcarriers, streams)."""
    variance: Real
    """(symbols, data subcarriers), of all streams together: 0 if sure, infinite if unknown."""


@kernel
def _combine(y: Complex, h: Complex, noise_var: Real) -> tuple[Complex, Real]:
    """An axis of length 1 holds for all. A missing value becomes 0, with a huge variance."""
    symbols, carriers, antennas = y.shape
    values = np.zeros((symbols, carriers), np.complex64)
    variances = np.full((symbols, carriers), 1e12, np.float32)
    for symbol in range(symbols):
        channel = h[min(symbol, len(h) - 1)]
        for k in range(carriers):
            total, gain, noise = 0j, 1e-12, noise_var[symbol, min(k, noise_var.shape[1] - 1)]
            for antenna in range(antennas):
                total += y[symbol, k, antenna] * channel[k, antenna, 0].conjugate()
                gain += power(channel[k, antenna, 0])
            if power(total) + noise < 1e12:
                values[symbol, k] = total * (1 / gain)
                variances[symbol, k] = noise / gain
    return values, variances
