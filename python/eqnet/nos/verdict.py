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
_TINY = 1e-9  # of the chosen candidate's likelihood: too small to count, and keeps a log finite
# The log odds that a rival outside the list was sent, as weights of `Evidence.terms`, for packets
# of each size. They are a logistic regression on 4×4 Rayleigh fading from -2 to 4 dB with CRC-11:
# `python -m eqnet_training.nos.fit_verdict` fits them again, and scores these beside its own.
WEIGHTS = {32: (-1.94, 0.446, 0.243, -0.008), 64: (0.18, 0.285, 0.404, -0.142)}
# The highest log odds of an error to accept, against the channel's capacity over the packet's bits.
# Weak channels make nearly all wrong packets, so strictness there buys the most. For each length
# of CRC, these hold wrong packets to about 1 in 1,000 at the worst SNR on 4×4 Rayleigh fading,
# which `eqnet sim nos-wrong` measures.
_ODDS_ALLOWED = (-5.0, 0.0)
_CAPACITIES = {11: (0.92, 1.42), 6: (1.15, 1.7), 0: (1.55, 2.25)}


class Evidence(NamedTuple):
    """For each packet, about its nearest candidate that passes the CRC.

    passes: there is one. plausible: it also fits y better than noise could. residual: the mean of
    |y − hx|². capacity: the channel's, over the packet's bits. listed: the log odds of a rival in
    the list. terms: (packets, 4), for the log odds of a rival that the search has missed: 1; their
    mean over random Gaussian codebooks; their estimate from the rest of the list, with each
    candidate taken to pass the CRC by chance; and the log of the list's length.
    """

    words: Words
    passes: Flags
    plausible: Flags
    residual: Doubles
    capacity: Doubles
    listed: Doubles
    terms: Doubles


def judge(evidence: Evidence, bits: int, payload_bits: int) -> tuple[Flags, Doubles]:
    """Whether each packet is good, and the probability that it is right."""
    weights = [np.interp(bits, list(WEIGHTS), pair) for pair in zip(*WEIGHTS.values(), strict=True)]
    odds = np.logaddexp(evidence.listed, evidence.terms @ weights)
    allowed = np.interp(evidence.capacity, _CAPACITIES[bits - payload_bits], _ODDS_ALLOWED)
    return evidence.plausible & (odds < allowed), np.where(evidence.plausible, expit(-odds), 0)


def weigh(
    tables: Tables, payload_bits: int, y: Complex, h: Complex, noise_var: Real, found: Words
) -> Evidence:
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
    terms = np.broadcast_arrays(1.0, expected, near_misses, np.log(found.shape[1] / 4))
    return Evidence(
        words=found[rows, best],
        passes=passes[rows, best],
        plausible=plausible,
        residual=residual / samples,
        capacity=capacity / (bits * _LN2),
        listed=np.log((likelihood * passes).sum(axis=1) + _TINY),
        terms=np.stack(terms, axis=1),
    )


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
