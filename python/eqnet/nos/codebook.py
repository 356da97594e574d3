"""A NOS codebook: how it is stored, laid over antennas, and how alike its codewords are."""

import numpy as np
from numpy.typing import NDArray

from eqnet.models.store import Model, pack_arrays
from eqnet.support.arrays import Complex

FILE = "codebook.npz"
MAX_LAYERS = 16
MAX_WORDS = 4096
MAX_LENGTH = 256
MAX_NOS_ANTENNAS = 8
_WORDS_COMPARED = 256


def pack_codebook(codebook: Complex) -> bytes:
    """The file of a (layers, words, length) codebook. Half precision is 70 dB below the signal."""
    return pack_arrays(codebook=np.stack([codebook.real, codebook.imag], -1).astype(np.float16))


def read_codebook(model: Model) -> Complex:
    """(layers, words, length), scaled so that a sum of one word from each layer has unit power."""
    parts = model.arrays(FILE).get("codebook", np.empty(0))
    if parts.ndim == 4 and parts.dtype.kind == "f" and np.isfinite(parts).all() and parts.any():
        layers, words, length, two = parts.shape
        fits = layers <= MAX_LAYERS and 2 <= words <= MAX_WORDS and length <= MAX_LENGTH
        if fits and two == 2 and words.bit_count() == 1:
            codebook = parts[..., 0].astype(np.float64) + 1j * parts[..., 1]
            power = codebook.var(axis=1).sum(axis=0) + abs(codebook.mean(axis=1).sum(axis=0)) ** 2
            return (codebook / np.sqrt(power.mean())).astype(np.complex64)
    raise ValueError(
        f"model {model.folder}: {FILE} must hold finite numbers of the shape (up to {MAX_LAYERS}"
        f" layers, a power of two up to {MAX_WORDS} words, up to {MAX_LENGTH} samples, 2)"
    )


def over_antennas(samples: Complex, streams: int) -> Complex:
    """(..., length) -> (..., streams, slots): each slot takes the next `streams` samples."""
    return np.ascontiguousarray(samples.reshape(*samples.shape[:-1], -1, streams).swapaxes(-1, -2))


def correlation(codebook: Complex, h: Complex) -> dict[str, float]:
    """How alike codewords are after the channels h: (draws, receive, streams).

    Gives Re⟨a, b⟩ in dB against a codeword's mean energy: the RMS and the largest magnitude between
    layers, and the RMS and the largest positive value within a layer.
    """
    words = over_antennas(codebook[:, :_WORDS_COMPARED], h.shape[2])
    layer = np.repeat(np.arange(len(words)), words.shape[1])
    same = layer[:, None] == layer
    pairs = {"between": ~same, "within": same & ~np.eye(len(layer), dtype=np.bool_)}
    squares, peaks, energy = dict.fromkeys(pairs, 0.0), dict.fromkeys(pairs, 0.0), 0.0
    for channel in h:
        received = (channel @ words).astype(np.complex64).reshape(len(layer), -1).view(np.float32)
        products = received @ received.T
        energy += products.diagonal().mean() / len(h)
        for name, chosen in pairs.items():
            values = abs(products[chosen]) if name == "between" else products[chosen]
            squares[name] += float(np.square(values).sum()) / max(values.size, 1) / len(h)
            peaks[name] = max(peaks[name], values.max(initial=0))
    return {
        f"{name}_{measure}": _decibels(value / energy)
        for name in pairs
        for measure, value in (("rms", np.sqrt(squares[name])), ("peak", peaks[name]))
    }


def _decibels(ratio: NDArray[np.float64] | float) -> float:
    return round(float(10 * np.log10(max(ratio, 1e-9))), 1)
