"""A frame's noise and interference: across antennas, subcarriers and symbols."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.numerology import PILOT_PERIOD
from eqnet.support.arrays import Complex, Real

NOISE_FLOOR = 1e-7  # of an antenna's power: about what single precision leaves

_WIDTHS = (1.5, 5.0)  # in subcarriers, over which the covariance is averaged if not over all


@dataclass(frozen=True)
class Noise:
    """A value's covariance is `covariance` times its row's and its subcarrier's level."""

    covariance: NDArray
    """(antennas, antennas). Diagonal unless the antennas do share something."""
    rows: NDArray
    """(rows,). Infinite where samples are missing."""
    carriers: NDArray
    """(carriers,)."""
    shapes: NDArray | None = None
    """(carriers, antennas, antennas): the covariance that whitening leaves, if it is not white."""

    @cached_property
    def whitener(self) -> Complex:
        """Values with the antennas last, times this, have white noise of their level."""
        return _whitener(self.covariance)

    @property
    def levels(self) -> Real:
        return self.rows.astype(np.float32)[:, None] * self.carriers.astype(np.float32)

    @cached_property
    def coupled(self) -> bool:
        return np.count_nonzero(self.covariance) > len(self.covariance)

    def whiten(self, values: NDArray) -> NDArray:
        """(..., antennas), by the covariance of the whole band."""
        if self.coupled:
            return (values.reshape(-1, values.shape[-1]) @ self.whitener).reshape(values.shape)
        rows = values.reshape(len(values), -1)  # NumPy is quick only along a long last axis
        scales = np.tile(self.whitener.diagonal(), rows.shape[1] // values.shape[-1])
        return (rows * scales).reshape(values.shape)

    def whiteners(self) -> Complex:
        """(carriers, antennas, antennas): each subcarrier's own."""
        if self.shapes is None:
            return np.broadcast_to(self.whitener, (len(self.carriers), *self.whitener.shape))
        return self.whitener @ _whitener(self.shapes)


def first_noise(long_symbols: Complex, pilots: Complex, shape: tuple[int, int]) -> Noise:
    """From what should repeat and does not, so that no channel need be known.

    long_symbols: (2, 52, antennas). pilots: (symbols, 4, antennas), without their common sign.
    shape: the frame's rows and subcarriers. Its last rows are the pilots'.
    """
    lag = PILOT_PERIOD
    # A second difference is blind to a channel that moves at a steady pace.
    bends = (pilots[: -2 * lag] - 2 * pilots[lag:-lag] + pilots[2 * lag :]) / 6**0.5
    differences = ((long_symbols[0] - long_symbols[1]) / 2**0.5).reshape(-1, *pilots.shape[1:])
    samples = np.concatenate([bends, differences])
    present = np.isfinite(samples).all(axis=(1, 2))
    powers = np.where(present[:, None], (abs(samples) ** 2).sum(axis=1), np.inf)
    scales = np.clip(np.sort(powers, axis=0)[len(powers) // 10], NOISE_FLOOR, 1e3)
    levels, usual = _levels((powers / scales).mean(axis=1), present * samples.shape[1])
    calm = samples[present & (levels == usual)].reshape(-1, samples.shape[2])

    # A bad row spoils three second differences, and a good one has at least one that is sound.
    near = np.full((3, shape[0]), np.inf)
    for step, row in enumerate(near):
        first = shape[0] - len(pilots) + step * lag
        row[first : first + len(bends)] = np.where(present, levels / usual, np.inf)[: len(bends)]
    rows = np.where(near.min(axis=0) < np.inf, near.min(axis=0), 1)
    return Noise(_covariance(calm, len(calm)), rows, np.ones(shape[1]))


def measure_noise(residual: Complex, counts: NDArray, last: Noise, segments: NDArray) -> Noise:
    """From what a fit has left over: (rows, carriers, antennas), and 0 where nothing was known.

    counts: (rows, carriers), the share of each value's noise that the fit has not absorbed.
    segments: (rows,), the number of each row's stretch between two breaks.
    """
    antennas, missing = residual.shape[2], np.isinf(last.rows)
    white = last.whiten(residual).view(np.float32)
    powers = np.einsum("tka,tka->tk", white, white)
    # A spoiled row must not spoil its subcarriers. Its geometric mean ignores a spoiled subcarrier.
    known = counts > 0
    logs = (np.log(powers + np.float32(1e-12)) * known).sum(axis=1) / np.maximum(known.sum(1), 1)
    rough, _ = _levels(np.exp(logs) * known.sum(axis=1), known.sum(axis=1))
    carriers, usual = _levels((1 / rough) @ powers, antennas * counts.sum(axis=0))
    carriers /= usual
    sums, sizes, rows = (
        powers @ (1 / carriers),
        antennas * counts.sum(axis=1),
        np.empty(len(powers)),
    )
    for segment in np.unique(segments):
        inside = segments == segment
        rows[inside] = _levels(sums[inside], sizes[inside])[0]
    rows = np.where(missing, np.inf, rows / np.sort(rows)[len(rows) // 4])

    even = residual * (np.outer(rows, carriers) ** -0.5).astype(np.float32)[..., None]
    noise = Noise(_covariance(even.reshape(-1, antennas), counts.sum()), rows, carriers)
    if (shapes := _shapes(noise.whiten(even), counts)) is None:
        return noise
    sizes = np.trace(shapes, axis1=1, axis2=2).real / antennas
    return Noise(noise.covariance, rows, carriers * sizes, shapes / sizes[:, None, None])


def _levels(sums: NDArray, counts: NDArray) -> tuple[NDArray, float]:
    """The level of each sum of so many powers, and the usual one, which all have but outliers."""
    measured = counts > 0.5
    if not measured.any():
        return np.ones(len(sums)), 1.0
    counts = np.maximum(counts, 0.5)
    means = np.where(measured, sums / counts, 0)
    limits = 1 + 3 / np.sqrt(counts) + 4 / counts  # a mean of exponentials passes it once in 2,000
    # Start low, since a gap or a collision can spoil most of a frame.
    usual = max(np.sort((means * limits)[measured])[measured.sum() // 10] / limits.min(), 1e-12)
    for _ in range(3):
        calm = measured & (means <= usual * limits)
        usual = max(sums[calm].sum() / max(counts[calm].sum(), 0.5), 1e-12)
    return np.where(means <= usual * limits, usual, means), usual


def _covariance(samples: NDArray, count: float) -> NDArray:
    antennas, samples = samples.shape[1], samples.astype(np.complex128)
    covariance = samples.T @ samples.conj() / max(count, 1)
    powers = covariance.diagonal().real + NOISE_FLOOR
    # By chance, each pair adds an exponential of mean 1 to this sum.
    shared = count * (abs(np.triu(covariance, 1)) ** 2 / np.outer(powers, powers)).sum()
    pairs = antennas * (antennas - 1) / 2
    if shared < pairs + 3 * np.sqrt(pairs) + 4 or count < 2 * antennas:
        return np.diag(powers).astype(np.complex128)
    return covariance + np.diag(NOISE_FLOOR + 1e-6 * powers)


def _whitener(covariance: NDArray) -> Complex:
    return np.linalg.inv(np.linalg.cholesky(covariance)).swapaxes(-1, -2).astype(np.complex64)


def _shapes(white: Complex, counts: NDArray) -> NDArray | None:
    """Each subcarrier's covariance, if that of the even rows explains the odd ones, and back."""
    _, size, antennas = white.shape
    halves = [white[first::2].swapaxes(0, 1) for first in (0, 1)]
    sums = np.array([half.swapaxes(1, 2) @ half.conj() for half in halves], np.complex128)
    sizes = np.array([counts[first::2].sum(axis=0) for first in (0, 1)])
    trained = _averaged(sums[:, None], sizes[:, None], _neighbourhoods(size))
    tested = np.einsum("hwkab,hkba->w", np.linalg.inv(trained), sums[::-1]).real
    costs = tested + np.einsum("hwk,hk->w", np.linalg.slogdet(trained)[1], sizes[::-1])
    if not costs.min() < np.einsum("hkaa->", sums).real - 2 * antennas**2:
        return None
    return _averaged(sums.sum(axis=0), sizes.sum(axis=0), _neighbourhoods(size)[costs.argmin()])


def _averaged(sums: NDArray, sizes: NDArray, weights: NDArray) -> NDArray:
    antennas = sums.shape[-1]
    near = weights @ sums.reshape(*sums.shape[:-2], -1)
    count = weights @ sizes[..., None] + 1e-3
    mean = (near / count).reshape(*near.shape[:-1], antennas, antennas)
    # One white sample more keeps a covariance of few samples from being singular.
    load = (np.trace(mean, axis1=-2, axis2=-1).real[..., None] / antennas + 1e-3) / count
    return mean + load[..., None] * np.eye(antennas)


@cache
def _neighbourhoods(size: int) -> NDArray:
    """(widths, carriers, carriers)."""
    distances = np.subtract.outer(np.arange(size), np.arange(size))
    return (
        np.exp(-0.5 * (distances / np.reshape(_WIDTHS, (-1, 1, 1))) ** 2).astype(np.complex128).real
    )
