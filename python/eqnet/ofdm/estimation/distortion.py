"""IQ imbalance at either end, and what is left of DC and tones.

Each adds a known waveform with an unknown weight. Uneven branches add a signal's own conjugate:
at the receiver that of the samples, and at the transmitter that of the mirror subcarrier. Tarighat,
Bagheri and Sayed, "Compensation schemes and performance analysis of IQ imbalances in OFDM
receivers", IEEE Transactions on Signal Processing 53(8), 2005.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.estimation.channel_fit import ChannelFit, through
from eqnet.ofdm.estimation.noise import Noise
from eqnet.support.arrays import Complex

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
        weights: NDArray,
        noise: Noise,
        h: Complex,
        sent: Complex,
    ) -> None:
        """One step of least squares, jointly with the channel, from what `fit` has left over."""
        root = np.sqrt(weights, dtype=np.float32)[..., None]
        for antenna, variance in enumerate(noise.covariance.diagonal().real):
            columns = np.concatenate([self._mirrors[..., antenna, None], self._tones], axis=2)
            own, left = self._received[antenna], residual[..., antenna, None]
            own += _step(fit, columns[:, :, None], left, root, own, self._spreads / variance)
        images = noise.whiten(h) * sent[:, ::-1, :, None].conj()
        spreads = np.full(len(self.transmitted), _USUAL_IMAGE)
        left = noise.whiten(residual)
        self.transmitted += _step(fit, images.swapaxes(2, 3), left, root, self.transmitted, spreads)


def _step(
    fit: ChannelFit, columns: Complex, left: Complex, root: NDArray, last: Complex, spreads: NDArray
) -> NDArray:
    """columns: (rows, carriers, antennas, count). spreads: the weights' variances over noise."""
    *shape, antennas, count = columns.shape
    flat = (columns * root[..., None]).reshape(-1, count)
    matched = flat.conj().T
    gram, pull = (
        matched @ flat + np.diag(1 / spreads),
        matched @ (left * root).ravel() - last / spreads,
    )
    scale = np.vdot(left * root, left * root).real / (np.count_nonzero(root) * antennas)
    if not np.vdot(pull, np.linalg.solve(gram, pull)).real > (_SIGNIFICANT + count) * scale:
        return np.zeros(count, np.complex64)
    absorbed = fit.absorbed(columns.reshape(*shape, -1)).reshape(antennas, count, antennas, count)
    # The small load stands for the rounding of `gram`, where a channel can mimic nearly all.
    gram += 1e-4 * np.diag(gram.diagonal()) - np.einsum("aiaj->ij", absorbed)
    return np.linalg.solve(gram, pull).astype(np.complex64)
