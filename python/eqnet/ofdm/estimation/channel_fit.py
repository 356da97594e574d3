"""Linear MMSE estimation of a channel that changes with time and frequency.

Each entry of H is a weighted sum of a few slow functions of time, each times a few functions of
the subcarrier. All receive antennas heard the same symbols, so one inverse serves them all. Zemen
and Mecklenbräuker, "Time-variant channel estimation using discrete prolate spheroidal sequences",
IEEE Transactions on Signal Processing 53(9), 2005.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.estimation.motion import Motion, slow_functions
from eqnet.ofdm.estimation.products import weighted_sums
from eqnet.support.arrays import Complex, Real

_LEFT_OUT = 0.02  # of the noise, which costs 0.09 dB: the weakest products are left out up to this
_MOST_WEIGHTS = 512  # bounds the time of a fit
_WIDER = 1.15  # half a step between the guesses at the Doppler shift


class Basis(NamedTuple):
    """Products of `slow` (rows, I) and the first `counts[i]` of `delays` (carriers, D)."""

    slow: NDArray
    delays: NDArray
    counts: NDArray
    spreads: NDArray
    """(I, D): the standard deviation of each product's weight, in units of the noise's."""
    left_out: float
    """The power of all other products, for all streams."""


def make_basis(
    times: NDArray, motion: Motion, delays: NDArray, shares: NDArray, power: float, streams: int
) -> Basis:
    """times: (rows,), in symbols. delays, shares: from `delay_functions`. power: of one entry."""
    slow, variances = np.ones((len(times), 1)), power * shares[None]
    if motion.power:
        functions, parts = slow_functions(times, _WIDER * motion.doppler)
        # What moves may be a weak echo beside a strong still path, but no echo moves by more than
        # its own power, and none by more than all do.
        moving = np.minimum(2 * power * shares, motion.power)
        moving[1:] *= power * shares[1:] > _LEFT_OUT
        slow = np.hstack([slow, functions])
        variances = np.vstack([variances, np.outer(parts, moving * (motion.power / moving.sum()))])
    ranked = np.sort(variances, axis=None) * streams
    dropped = int(np.searchsorted(ranked.cumsum(), _LEFT_OUT))
    dropped = min(max(dropped, len(ranked) - _MOST_WEIGHTS // streams), len(ranked) - 1)
    counts = (variances * streams >= ranked[dropped]).sum(axis=1)
    used, most = counts > 0, counts.max()
    spreads, left_out = np.sqrt(variances[used, :most]), ranked[:dropped].sum()
    return Basis(slow[:, used], delays[:, :most], counts[used], spreads, left_out)


class ChannelFit:
    """The estimator for one set of known symbols. Whatever was heard can be put through it.

    sent: (rows, carriers, streams). weights: (rows, carriers), one over each value's noise.
    """

    def __init__(self, sent: Complex, weights: Real, basis: Basis) -> None:
        self._basis, (rows, size, streams) = basis, sent.shape
        self._sent, self._weights = sent, weights
        kept = np.arange(basis.delays.shape[1]) < basis.counts[:, None]
        self._stream, self._slow, self._delay = np.nonzero(np.tile(kept, (streams, 1, 1)))
        self._scales = basis.spreads[self._slow, self._delay]
        self._functions = basis.delays[:, self._delay] * self._scales
        self._edges = np.r_[0, np.tile(basis.counts, streams).cumsum()]
        self._products = (basis.slow[:, :, None] * basis.slow[:, None]).reshape(rows, -1)

        count = len(basis.counts)
        pairs = weighted_sums(self._products, sent, weights, sent)
        pairs = pairs.reshape(count, count, size, streams, streams).transpose(3, 0, 2, 4, 1)
        pairs = pairs.reshape(streams * count, size, streams * count)
        owners = self._stream * count + self._slow
        gram = np.concatenate(
            [
                self._functions[:, part].conj().T @ (pair[:, owners] * self._functions)
                for pair, part in zip(pairs, self._parts(), strict=True)
            ]
        )
        self._covariance = np.linalg.inv(gram + np.eye(len(gram)))

    def __call__(self, heard: Complex) -> Complex:
        """(rows, carriers, antennas) -> H as (rows, carriers, streams, antennas)."""
        basis, streams = self._basis, self._sent.shape[2]
        weights = np.zeros((*basis.spreads.shape, streams, heard.shape[2]), np.complex128)
        solved = self._covariance @ self._project(heard)
        weights[self._slow, self._delay, self._stream] = solved * self._scales[:, None]
        by_carrier = basis.delays @ weights.reshape(*basis.spreads.shape, -1)
        parts = by_carrier.astype(np.complex64).view(np.float32).reshape(len(weights), -1)
        h = (basis.slow.astype(np.float32) @ parts).view(np.complex64)
        return h.reshape(*heard.shape[:2], streams, -1)

    def absorbed(self, columns: Complex) -> NDArray:
        """(count, count): the part of the columns' weighted products that a channel can mimic."""
        projected = self._project(columns)
        return projected.conj().T @ self._covariance @ projected

    def error(self) -> Real:
        """(rows, carriers): the variance that H's error adds on an antenna, from all streams."""
        count, size = len(self._basis.counts), len(self._functions)
        by_pair = np.zeros((count, count, size))
        for number, part in enumerate(self._parts()):
            edges = self._edges[number - number % count :][: count + 1]
            own = slice(edges[0], edges[-1])
            terms = self._functions[:, part] @ self._covariance[part, own]
            terms = (terms * self._functions[:, own].conj()).real
            by_pair[number % count] += np.add.reduceat(terms, edges[:-1] - edges[0], axis=1).T
        error = self._products @ by_pair.reshape(-1, size)
        return (np.maximum(error, 0) + self._basis.left_out).astype(np.float32)

    def _parts(self) -> list[slice]:
        """The weights of each stream and slow function."""
        return list(map(slice, self._edges[:-1], self._edges[1:]))

    def _project(self, heard: Complex) -> NDArray:
        basis, streams = self._basis, self._sent.shape[2]
        sums = weighted_sums(basis.slow, self._sent, self._weights, heard)
        sums = basis.delays.conj().T @ sums.reshape(*sums.shape[:2], -1)
        sums = sums.reshape(*basis.spreads.shape, streams, -1)
        return sums[self._slow, self._delay, self._stream] * self._scales[:, None]
