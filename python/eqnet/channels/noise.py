"""Seeded noise, and the project's definition of SNR."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.support.arrays import Complex

Seed = int | Sequence[int]

MAX_SNR_DB = 300.0


def make_generator(seed: Seed, purpose: int) -> np.random.Generator:
    """A generator that shares no numbers with one of the same seed and another purpose."""
    try:
        sequence = np.random.SeedSequence(seed, spawn_key=(purpose,))
    except (TypeError, ValueError):
        raise ValueError(f"the seed must be a whole number from 0 up, not {seed!r}") from None
    return np.random.Generator(np.random.SFC64(sequence))


def complex_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> Complex:
    """Circular Gaussian values of unit variance."""
    parts = rng.standard_normal(2 * math.prod(shape), dtype=np.float32)
    parts *= np.float32(math.sqrt(0.5))
    return parts.view(np.complex64).reshape(shape)


def noise_variance(snr_db: float, streams: int = 1) -> float:
    """The variance of one complex noise sample, for an SNR measured at one receive antenna.

    >>> noise_variance(snr_db=10, streams=2)
    0.2
    """
    if not snr_db >= -MAX_SNR_DB:
        raise ValueError(f"the SNR must be a number of dB from {-MAX_SNR_DB:g} up, not {snr_db}")
    return streams * 10.0 ** (-snr_db / 10)


class Noise:
    """White Gaussian noise that depends on the seed alone, not on how the stream is cut."""

    def __init__(self, seed: Seed = 0) -> None:
        self._rng = make_generator(seed, purpose=0)

    def draw(self, *shape: int) -> Complex:
        """The next values, of unit variance."""
        return complex_normal(self._rng, shape)

    def add(self, signal: NDArray, noise_var: ArrayLike) -> Complex:
        """A noisy copy of signal: (uses, ...). noise_var: a number, or (uses,)."""
        variance = np.asarray(noise_var, np.float64)
        if not (variance >= 0).all():
            raise ValueError("noise_var must be 0 or more")
        deviation = np.sqrt(variance).astype(np.float32)
        noisy = self.draw(*signal.shape)
        noisy *= deviation.reshape(deviation.shape + (1,) * (signal.ndim - deviation.ndim))
        noisy += signal
        return noisy
