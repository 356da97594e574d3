"""Improves a held estimate from the blocks that have decoded, at little cost."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.ofdm.estimation.field import Field, Known
from eqnet.support.arrays import Complex, Real

# The smoothed training symbols are about as good as least squares over so many data symbols.
_HELD_WEIGHT = 6


def refit(held: Field, known: Known) -> Field:
    """Least squares on each subcarrier. Its error is the noise times streams / known symbols."""
    calm = held.noise_var <= np.fmin.reduce(held.noise_var)
    streams, trained = held.h.shape[2], np.ascontiguousarray(held.h.swapaxes(1, 2))
    gram, cross, energy, count = _sums(held.y, trained, known.mean, known.variance, calm)
    if count <= 2 * streams:
        return held
    step = np.linalg.solve(gram + _HELD_WEIGHT * np.eye(streams, dtype=np.float32), cross)
    noise = (energy - np.vdot(cross, step).real) / (count - streams)
    noise *= (1 + streams / (count + _HELD_WEIGHT)) / held.h[..., 0].size
    noise_var = np.where(calm, np.float32(max(noise, 0)), held.noise_var)
    return replace(held, h=held.h + step.swapaxes(1, 2), noise_var=noise_var)


@kernel
def _sums(
    y: Complex, h: Complex, sent: Complex, variance: Real, calm: NDArray
) -> tuple[Complex, Complex, float, float]:
    """Over the sure symbols x, with the errors e that h (carriers, streams, antennas) leaves.

    Returns each subcarrier's xᴴx and xᴴe, the energy of all e, and the symbols on a subcarrier.
    """
    size, streams, antennas = h.shape
    gram, cross = np.zeros((size, streams, streams), np.complex64), np.zeros_like(h)
    # The subcarriers lie last in these rows, so that each loop over them runs in vectors.
    x, error = np.empty((streams, size), np.complex64), np.empty(size, np.complex64)
    energy, count = 0.0, 0
    for symbol in np.flatnonzero(calm):
        for k in range(size):
            count += variance[symbol, k] == 0
        for stream in range(streams):
            for k in range(size):
                x[stream, k] = sent[symbol, k, stream] if variance[symbol, k] == 0 else 0
            for other in range(stream + 1):
                for k in range(size):
                    gram[k, other, stream] += x[other, k].conjugate() * x[stream, k]
        for antenna in range(antennas):
            for k in range(size):
                error[k] = y[symbol, k, antenna] if variance[symbol, k] == 0 else 0
            for stream in range(streams):
                for k in range(size):
                    error[k] -= x[stream, k] * h[k, stream, antenna]
            for stream in range(streams):
                for k in range(size):
                    cross[k, stream, antenna] += x[stream, k].conjugate() * error[k]
            for value in error:
                energy += value.real**2 + value.imag**2
    for k in range(size):
        for stream in range(streams):
            for other in range(stream):
                gram[k, stream, other] = gram[k, other, stream].conjugate()
    return gram, cross, energy, count / size
