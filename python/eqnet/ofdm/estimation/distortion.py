"""IQ imbalance at either end, and what is left of DC and tones.

Each adds a known waveform with an unknown weight. Uneven branches add a signal's own conjugate:
at the receiver that of the samples, and at the transmitter that of the mirror subcarrier. Tarighat,
Bagheri and Sayed, "Compensation schemes and performance analysis of IQ imbalances in OFDM
receivers", IEEE Transactions on Signal Processing 53(8), 2005.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.estimation.channel_fit import ChannelFit
from eqnet.ofdm.estimation.noise import Noise
from eqnet.ofdm.estimation.products import row_products, through
from eqnet.support.arrays import Complex, Real

_USUAL_IMAGE = 0.01  # its power: -20 dB, or about 1 dB and 10° of imbalance
_SIGNIFICANT = 7  # a step is taken if it gains more than chance does once in e^7


class Distortion:
    """mirrors, tones: those of an `Observation`. length: of the samples that the tones were in."""

    def __init__(self, mirrors: Complex, tones: Complex, streams: int, length: int) -> None:
        self._mirrors, self._tones = mirrors, tones
        # The signal, at unit power, was the noise of the first estimate of each tone.
        self._spreads = np.r_[_USUAL_IMAGE, np.full(tones.shape[2], 2 / length)]
        self._received = np.zeros((mirrors.shape[2], len(self._spreads)), np.complex64)
        self.transmitted = np.zeros(streams, np.complex64)
        """The weight of each transmit antenna's image."""

    def turn(self, gains: Complex) -> None:
        """What was heard has been multiplied by these: (rows, 1, 1)."""
        self._mirrors, self._tones = self._mirrors * gains, self._tones * gains

    def remove(self, heard: Complex, h: Complex | None, sent: Complex) -> Complex:
        if self._received.any():
            tones = self._tones.reshape(-1, self._tones.shape[2]) @ self._received[:, 1:].T
            heard = heard - self._mirrors * self._received[:, 0] - tones.reshape(heard.shape)
        if h is not None and self.transmitted.any():
            heard = heard - through(h, sent[:, ::-1].conj() * self.transmitted)
        return heard

    def learn(
        self,
        fit: ChannelFit,
        residual: Complex,
        weights: Real,
        noise: Noise,
        h: Complex,
        sent: Complex,
    ) -> None:
        """One step of least squares, jointly with the channel, from what `fit` has left over."""
        tones = list(np.moveaxis(self._tones, 2, 0)[..., None])
        for antenna, variance in enumerate(noise.covariance.diagonal().real):
            own, one = self._received[antenna], np.s_[..., antenna : antenna + 1]
            columns = [self._mirrors[one], *tones]
            own += _step(fit, columns, residual[one], weights, own, self._spreads / variance)
        alone = np.eye(sent.shape[2], dtype=np.float32)
        images = [noise.whiten(through(h, sent[:, ::-1].conj() * row)) for row in alone]
        spreads, left = np.full(len(images), _USUAL_IMAGE), noise.whiten(residual)
        self.transmitted += _step(fit, images, left, weights, self.transmitted, spreads)


def _step(
    fit: ChannelFit,
    columns: list[Complex],
    left: Complex,
    weights: Real,
    last: Complex,
    spreads: NDArray,
) -> NDArray:
    """Each column has the shape of `left`. spreads: the weights' variances, over the noise."""
    count, antennas = len(columns), left.shape[2]
    matches, sizes = np.array([row_products(left, each, weights) for each in columns]).sum(2).T
    pull = matches - last / spreads
    noise = row_products(left, left, weights)[1].sum() / (np.count_nonzero(weights) * antennas)
    if not (abs(pull) ** 2 / (sizes.real + 1 / spreads)).max() > _SIGNIFICANT * noise:
        return np.zeros(count, np.complex64)

    stacked = np.concatenate(columns, axis=2)
    flat = (stacked * np.sqrt(weights)[..., None]).reshape(-1, count * antennas)
    unexplained = flat.conj().T @ flat - fit.absorbed(stacked)
    gram = np.einsum("iaja->ij", unexplained.reshape(count, antennas, count, antennas))
    # The small load stands for rounding, where a channel can mimic nearly all of a column.
    return np.linalg.solve(gram + np.diag(1 / spreads + 1e-4 * sizes), pull).astype(np.complex64)
