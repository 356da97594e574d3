"""What every demapper does around its kernel."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eqnet.constellations import Constellation
from eqnet.kernels.simd import LANES
from eqnet.support.arrays import Complex, Real, checked, checked_noise_var, output_array

MAX_LLR = 1e6
_CHUNK = 1 << 16


class Demapper:
    """Soft bits from y = symbol + noise. Several threads may call one demapper at once.

    erasures: how many symbols so far held NaN or infinity, and got LLRs of 0.
    identity: the method and its model's fingerprint.
    """

    def __init__(self, identity: str, constellation: Constellation, clip: float | None) -> None:
        self.identity = identity
        self.constellation = constellation
        self.bits_per_symbol = constellation.bits_per_symbol
        self.erasures = 0
        self.clip = clip
        self._scale = 1 / rms(constellation)
        self._width = (0,) * self.bits_per_symbol
        self._lock = threading.Lock()

    @property
    def clip(self) -> float | None:
        """The largest magnitude of an LLR. None or 0 stands for `MAX_LLR`."""
        return self._clip

    @clip.setter
    def clip(self, level: float | None) -> None:
        if level is not None and not level >= 0:
            raise ValueError(f"clip must be 0 or more, not {level}")
        self._clip = level

    def __call__(self, y: ArrayLike, noise_var: ArrayLike, out: Real | None = None) -> Real:
        """Return ln P(1)/P(0) as (symbols, bits), in `out` where that is given.

        y: (symbols,). noise_var: a number, or (symbols,).
        """
        symbols = checked(y, "y", np.complex64, "symbols")
        variance = checked_noise_var(noise_var, len(symbols))
        llrs = output_array(out, len(symbols), self.bits_per_symbol)
        limit, erased = float(min(self.clip or MAX_LLR, MAX_LLR)), 0
        for start in range(0, len(symbols), _CHUNK):
            part = slice(start, start + _CHUNK)
            erased += self.demap(symbols[part], select(variance, part), llrs[part], limit)
        if erased:
            with self._lock:
                self.erasures += erased
        return llrs

    def warm_up(self) -> None:
        """Compile every kernel that a later call may need."""
        self(np.zeros(1), 0.0)

    def demap(self, y: Complex, noise_var: Real, out: Real, limit: float) -> int:
        """Fill `out` from arguments that have been checked, and return the count of erasures."""
        raise NotImplementedError

    def _run(
        self, kernel: Callable[..., int], y: Complex, noise_var: Real, out: Real, *settings: Any
    ) -> int:
        """Call a kernel on the whole tiles, and then on the rest, padded to a tile."""
        count = kernel(y.view(np.float32), noise_var, out, *settings)
        if rest := len(y) % LANES:
            symbols, variance = np.zeros(LANES, np.complex64), np.ones(LANES, np.float32)
            symbols[:rest], variance[:rest] = y[-rest:], noise_var[-rest:]
            llrs = np.empty((LANES, self.bits_per_symbol), np.float32)
            count += kernel(symbols.view(np.float32), variance, llrs, *settings)
            out[-rest:] = llrs[:rest]
        return count


def select(noise_var: Real, symbols: Any) -> Real:
    """The variances of some symbols, where there may be one for all."""
    return noise_var if len(noise_var) == 1 else noise_var[symbols]


def rms(constellation: Constellation) -> float:
    """The root of the mean energy. Kernels and networks work at 1."""
    return float(np.sqrt(np.mean(np.abs(constellation.points.astype(complex)) ** 2)))
