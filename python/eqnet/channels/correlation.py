"""Correlation between antennas, by the Kronecker model."""

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.options import ChannelOptions
from eqnet.support.arrays import Complex


def correlation_matrix(antennas: int, neighbours: float, spacing: float | None) -> NDArray:
    """(antennas, antennas) for a uniform line of antennas.

    With a spacing in wavelengths it is Clarke's J0(2π·distance), for scatterers all around.
    Where `neighbours` is above 0 it is neighbours^|i - j|, whatever the spacing.
    """
    steps = np.abs(np.subtract.outer(np.arange(antennas), np.arange(antennas)))
    if neighbours or spacing is None:
        return np.power(neighbours, steps)
    from scipy.special import j0  # slow to import, and seldom needed

    return j0(2 * np.pi * spacing * steps)


def _square_root(matrix: NDArray) -> Complex | None:
    """None stands for the identity. Unlike Cholesky's, this root exists at full correlation."""
    if np.array_equal(matrix, np.eye(len(matrix))):
        return None
    values, vectors = np.linalg.eigh(matrix)
    return ((vectors * np.sqrt(values.clip(0))) @ vectors.T).astype(np.complex64)


class Correlation:
    """Turns independent entries into correlated ones of the same power."""

    def __init__(self, options: ChannelOptions, receivers: int, streams: int) -> None:
        spacing = options.antenna_spacing
        self._receive = _square_root(correlation_matrix(receivers, options.rx_correlation, spacing))
        self._transmit = _square_root(correlation_matrix(streams, options.tx_correlation, spacing))

    def __call__(self, h: Complex) -> Complex:
        """h: (..., receive, streams)."""
        if self._receive is not None:
            h = np.tensordot(h, self._receive, (-2, 1)).swapaxes(-1, -2)
        if self._transmit is not None:
            h = np.tensordot(h, self._transmit, (-1, 1))
        return h
