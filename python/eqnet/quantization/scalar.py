"""Scalar quantizers, designed for the LLRs of one stream on Rayleigh fading.

"max-mi" is the quantizer of Rave, "Quantization of log-likelihood ratios to maximize mutual
information" (2009), with its cells found by dynamic programming.
The design draws no random numbers, so it comes out the same on every machine.
"""

from functools import cache

import numpy as np
from scipy.special import logsumexp, ndtri, xlogy

from eqnet.constellations import Constellation, label_bits, make_constellation
from eqnet.quantization.base import Quantizer, whole_bits
from eqnet.quantization.codebook import Codebook
from eqnet.quantization.levels import LevelCodec

MAX_SCALAR_BITS = 8
_LIMIT = 16.0
_BINS = 512
_EDGES = np.linspace(-_LIMIT, _LIMIT, _BINS + 1)
_CENTRES = (_EDGES[1:] + _EDGES[:-1]) / 2
_FADES, _NOISES = 96, 64
# About where a rate-1/2 code starts to work, by bits per symbol.
_DESIGN_SNR_DB = {2: 4.0, 4: 9.5, 6: 14.0, 8: 18.5, 10: 22.5}


def scalar_quantizer(
    method: str, streams: int, constellation: Constellation, bits_per_llr: float
) -> Quantizer:
    bits = constellation.bits_per_symbol
    total = whole_bits(bits_per_llr, bits, bits, bits * MAX_SCALAR_BITS)
    designs = []
    for position in range(bits):
        width = total // bits + (position < total % bits)
        # Other constellations' bits have no fixed roles, so they share the design of all of QAM's.
        role = position // 2 if method == "max-mi" and constellation.levels is not None else None
        designs.append(_design(method, min(bits + bits % 2, 10), role, width))
    levels, thresholds = zip(*designs * streams, strict=True)
    identity = f"{method} {streams}x{constellation.name} {total} bits"
    codec = LevelCodec(streams * bits, Codebook(levels, thresholds, _LIMIT))
    return Quantizer(identity, (streams, bits), codec)


@cache
def _design(method: str, bits: int, role: int | None, width: int) -> tuple[np.ndarray, np.ndarray]:
    histograms = _histograms(bits)
    mass = histograms.mean(axis=0) if role is None else histograms[role]
    ones = mass / (1 + np.exp(-_CENTRES))
    return (_max_mi if method == "max-mi" else _uniform)(mass - ones, ones, 1 << width)


@cache
def _histograms(bits: int) -> np.ndarray:
    """The distribution of the LLR of each bit of an axis, (bits / 2, bins), by quadrature."""
    levels = make_constellation(f"{1 << bits}qam").levels
    assert levels is not None
    snr = -np.log((np.arange(_FADES) + 0.5) / _FADES) * 10 ** (_DESIGN_SNR_DB[bits] / 10)
    noise = ndtri((np.arange(_NOISES) + 0.5) / _NOISES) / np.sqrt(2)
    gaps = np.sqrt(snr)[:, None, None] * (levels[:, None] - levels)
    scores = -np.square(gaps[:, :, None] + noise[:, None]).reshape(-1, len(levels))
    rows = []
    for one in label_bits(bits // 2).T.astype(bool):
        llr = logsumexp(scores[:, one], axis=1) - logsumexp(scores[:, ~one], axis=1)
        rows.append(np.histogram(llr.clip(-_LIMIT, _LIMIT), _EDGES)[0] + 1e-3)
    return np.array(rows)


def _max_mi(zeros: np.ndarray, ones: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The cells that keep the most mutual information, by dynamic programming."""
    below0, below1 = (np.concatenate([[0], np.cumsum(each)]) for each in (zeros, ones))
    a, b = (np.maximum(each - each[:, None], 0) for each in (below0, below1))
    entropy = xlogy(a + b, a + b) - xlogy(a, a) - xlogy(b, b)  # of the cell from row to column
    entropy[np.tril_indices(_BINS + 1)] = np.inf
    best, starts = entropy[0], []
    for _ in range(size - 1):
        totals = best[:, None] + entropy
        starts.append(totals.argmin(axis=0))
        best = totals.min(axis=0)
    cuts = [_BINS]
    for start in reversed(starts):
        cuts.insert(0, start[cuts[0]])
    firsts = [0, *cuts[:-1]]
    return np.log(np.add.reduceat(ones, firsts) / np.add.reduceat(zeros, firsts)), _EDGES[cuts[:-1]]


def _uniform(zeros: np.ndarray, ones: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Even steps, of the size that gives the least cross-entropy."""
    steps = np.geomspace(1 / 16, 2 * _LIMIT / size, 64)[:, None]
    restored = (np.floor(_CENTRES / steps).clip(-size / 2, size / 2 - 1) + 0.5) * steps
    loss = np.logaddexp(0, restored) @ zeros + np.logaddexp(0, -restored) @ ones
    step, places = steps[loss.argmin(), 0], np.arange(size) - size / 2
    return (places + 0.5) * step, places[1:] * step
