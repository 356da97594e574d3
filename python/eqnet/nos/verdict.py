"""Which of a search's candidates to deliver, and whether to trust it.

A CRC alone is too weak here: each wrong candidate passes CRC-11 once in 2,048, and a list holds
hundreds. So a packet must also be likelier than its rivals, and fit y better than noise could.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv, expit

from eqnet.arrays import Complex, Real
from eqnet.coding.base import Flags
from eqnet.jit import kernel
from eqnet.nos.search import UNDECIDED, Numbers, Tables, Words

Doubles = NDArray[np.float64]

NOISE_PASSES = 1e-3
_LN2 = np.log(2)
# Averaged over random codebooks, rivals weigh more than they typically do. This line maps that
# average's log to the log odds of an error, and was fitted on 4×4 Rayleigh fading from -2 to 4 dB.
_RIVAL_SLOPE, _RIVAL_OFFSET = 0.62, -1.7
# The highest log odds of an error to accept, against the channel's capacity over the packet's bits.
# Weak channels make nearly all wrong packets, so strictness there buys the most.
_CAPACITIES, _ODDS_ALLOWED = (0.92, 1.3), (-5.0, 0.0)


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
    # A likely candidate that fails the CRC hints at others that a short list has missed.
    missed = 2.0 ** (payload_bits - bits) * min(1, 4 / found.shape[1])
    listed = (likelihood * np.where(passes, 1, missed)).sum(axis=1)
    explained, capacity = _as_gaussian(y, h, variance)
    rivals = payload_bits * _LN2 - capacity + (residual - energy + explained) / variance
    odds = np.logaddexp(np.log(listed + 1e-300), _RIVAL_SLOPE * rivals + _RIVAL_OFFSET)
    allowed = np.interp(capacity / (bits * _LN2), _CAPACITIES, _ODDS_ALLOWED)
    confidence = np.where(plausible, expit(-odds), 0)
    return Verdict(found[rows, best], plausible & (odds < allowed), confidence, residual / samples)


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
