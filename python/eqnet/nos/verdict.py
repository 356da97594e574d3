"""Which of a search's candidates to deliver, and whether to trust it.

A CRC alone is too weak here: each wrong candidate passes CRC-11 once in 2,048, and a list holds
hundreds. So a packet must also be likelier than its rivals, and fit y better than noise could.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv, expit

from eqnet.coding.base import Flags
from eqnet.kernels.jit import kernel
from eqnet.nos.search import UNDECIDED, Numbers, Tables, Words
from eqnet.support.arrays import Complex, Real

Doubles = NDArray[np.float64]

NOISE_PASSES = 1e-3
_LN2 = np.log(2)
_TINY = 1e-9  # of the chosen candidate's likelihood
# The log odds that a rival outside the list was sent, by logistic regression on 4×4 Rayleigh fading
# from -2 to 4 dB with CRC-11, for packets of 32 and 64 bits. The terms are those of `_unlisted`.
_FITTED_BITS = (32, 64)
_WEIGHTS = ((-1.94, 0.18), (0.446, 0.285), (0.243, 0.404), (-0.008, -0.142))
# The highest log odds of an error to accept, against the channel's capacity over the packet's bits.
# Weak channels make nearly all wrong packets, so strictness there buys the most. For each length
# of CRC, these hold wrong packets to about 1 in 1,000 at the worst SNR on 4×4 Rayleigh fading.
_ODDS_ALLOWED = (-5.0, 0.0)
_CAPACITIES = {11: (0.92, 1.42), 6: (1.15, 1.7), 0: (1.55, 2.25)}


class Verdict(NamedTuple):
    """For each packet. `residual` is the mean of |y − hx|² over its samples."""

    words: Words
    ok: Flags
    confidence: Doubles
    residual: Doubles


def judge(
    tables: Tables, payload_bits: int, y: Complex, h: Complex, noise_var: Real, found: Words
) -> Verdict:
    """Pick from (packets, K, layers) candidates. y and h are finite and of about unit size."""
    layers, words = tables.keys.shape
    bits, samples = layers * (words.bit_length() - 1), y.shape[1] * y.shape[2]
    distance, strength, passes = _measure(tables.codewords, tables.syndromes, y, h, found)
    rows, best = np.arange(len(found)), np.where(passes, distance, np.inf).argmin(axis=1)
    residual, strength = distance[rows, best], strength[rows, best]
    energy = np.square(y.view(np.float32), dtype=np.float64).sum(axis=(1, 2))

    # White noise of any power points in a random direction. By the union bound, it comes within
    # the angle of this squared sine of some codeword less often than NOISE_PASSES.
    widest = betaincinv(samples - 0.5, 0.5, 2 * NOISE_PASSES * 2.0**-payload_bits)
    overlap = np.maximum(energy + strength - residual, 0) / 2
    plausible = passes[rows, best] & (overlap**2 > (1 - widest) * energy * strength)

    # A noise variance that is far too low, as it is with a poor channel estimate, is mended.
    variance = np.maximum(noise_var, residual / (2 * samples))
    likelihood = np.exp(np.clip((residual[:, None] - distance) / variance[:, None], -99, 99))
    likelihood[rows, best] = 0
    explained, capacity = _as_gaussian(y, h, variance)
    expected = payload_bits * _LN2 - capacity + (residual - energy + explained) / variance
    near_misses = np.log(likelihood.sum(axis=1) + _TINY) + (payload_bits - bits) * _LN2
    listed = np.log((likelihood * passes).sum(axis=1) + _TINY)
    odds = np.logaddexp(listed, _unlisted(bits, expected, near_misses, found.shape[1]))
    allowed = np.interp(capacity / (bits * _LN2), _CAPACITIES[bits - payload_bits], _ODDS_ALLOWED)
    confidence = np.where(plausible, expit(-odds), 0)
    return Verdict(found[rows, best], plausible & (odds < allowed), confidence, residual / samples)


def _unlisted(bits: int, expected: Doubles, near_misses: Doubles, list_size: int) -> Doubles:
    """Weigh two estimates of the log odds of a rival that the search has missed.

    expected: the mean over random Gaussian codebooks. near_misses: from the rest of the list, each
    candidate taken to pass the CRC by chance.
    """
    offset, far, near, longer = (np.interp(bits, _FITTED_BITS, pair) for pair in _WEIGHTS)
    return offset + far * expected + near * near_misses + longer * np.log(list_size / 4)


def _as_gaussian(y: Complex, h: Complex, noise_var: Doubles) -> tuple[Doubles, Doubles]:
    """The energy of y that a Gaussian input would explain, and the packet's capacity in nats."""
    adjoint = h.conj().swapaxes(1, 2).astype(np.complex128)
    gram = adjoint @ adjoint.conj().swapaxes(1, 2) / noise_var[:, None, None] + np.eye(h.shape[2])
    matched = adjoint @ y
    explained = (matched.conj() * np.linalg.solve(gram, matched)).real.sum(axis=(1, 2))
    return explained / noise_var, y.shape[2] * np.linalg.slogdet(gram)[1]


@kernel
def _measure(
    codewords: Real, syndromes: Numbers, y: Complex, h: Complex, found: Words
) -> tuple[Doubles, Doubles, Flags]:
    """For each candidate: |y − hx|², |hx|², and whether it passes the CRC."""
    streams, slots = h.shape[2], y.shape[2]
    distance, strength = np.full(found.shape[:2], np.inf), np.zeros(found.shape[:2])
    passes = np.zeros(found.shape[:2], np.bool_)
    x, heard = np.zeros(codewords.shape[2], np.float32), np.zeros((2, slots), np.float32)
    for packet in range(len(y)):
        for k in range(found.shape[1]):
            if found[packet, k, 0] == UNDECIDED:
                break
            x.fill(0)
            syndrome, apart, total = 0, 0.0, 0.0
            for layer in range(len(codewords)):
                word = found[packet, k, layer]
                syndrome ^= syndromes[layer, word]
                for i in range(len(x)):
                    x[i] += codewords[layer, word, i]
            for antenna in range(y.shape[1]):
                heard.fill(0)
                for j in range(streams):
                    gain = h[packet, antenna, j]
                    for slot in range(slots):
                        real = x[np.uint64(j * slots + slot)]
                        imag = x[np.uint64((streams + j) * slots + slot)]
                        heard[0, slot] += gain.real * real - gain.imag * imag
                        heard[1, slot] += gain.real * imag + gain.imag * real
                for slot in range(slots):
                    sample, real, imag = y[packet, antenna, slot], heard[0, slot], heard[1, slot]
                    apart += (sample.real - real) ** 2 + (sample.imag - imag) ** 2
                    total += real**2 + imag**2
            distance[packet, k], strength[packet, k] = apart, total
            passes[packet, k] = syndrome == 0
    return distance, strength, passes
