"""Sums of products over a frame's few streams and antennas, which NumPy does slowly.

Arrays begin with (rows, carriers). A weight of 0 marks a value that says nothing.
"""

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.kernels.scalars import power
from eqnet.support.arrays import Complex, Real


def through(h: Complex, sent: Complex) -> Complex:
    """(rows or 1, carriers, streams, antennas) and (..., streams) -> (..., antennas)."""
    return _through(np.ascontiguousarray(h, np.complex64), np.ascontiguousarray(sent, np.complex64))


def row_products(heard: Complex, expected: Complex, weights: Real) -> tuple[NDArray, NDArray]:
    """Each row's weighted sum of heard · conj(expected), and that of |expected|²."""
    given = (np.ascontiguousarray(each, np.complex64) for each in (heard, expected))
    return _row_products(*given, np.ascontiguousarray(weights, np.float32))


def weighted_sums(slow: NDArray, sent: Complex, weights: Real, heard: Complex) -> NDArray:
    """(functions, carriers, streams, columns): Σ over rows of slow · weight · conj(sent) · heard.

    slow: (rows, functions). The sums are in double precision, which a high SNR needs.
    """
    products = _weighted_products(sent, weights, np.ascontiguousarray(heard, np.complex64))
    sums = slow.T @ products.view(np.float64).reshape(len(products), -1)
    return sums.view(np.complex128).reshape(-1, *products.shape[1:])


@kernel
def _through(h: Complex, sent: Complex) -> Complex:
    rows, carriers, streams = sent.shape
    out = np.empty((rows, carriers, h.shape[3]), np.complex64)
    for row in range(rows):
        channel = h[min(row, len(h) - 1)]
        for antenna in range(h.shape[3]):
            for k in range(carriers):
                total = np.complex64(0)
                for stream in range(streams):
                    total += channel[k, stream, antenna] * sent[row, k, stream]
                out[row, k, antenna] = total
    return out


@kernel
def _row_products(heard: Complex, expected: Complex, weights: Real) -> tuple[NDArray, NDArray]:
    rows, carriers, antennas = heard.shape
    matches, sizes = np.zeros(rows, np.complex128), np.zeros(rows)
    for row in range(rows):
        match, size = 0j, 0.0
        for k in range(carriers):
            for antenna in range(antennas if weights[row, k] else 0):
                wanted = expected[row, k, antenna]
                match += heard[row, k, antenna] * wanted.conjugate() * weights[row, k]
                size += power(wanted) * weights[row, k]
        matches[row], sizes[row] = match, size
    return matches, sizes


@kernel
def _weighted_products(sent: Complex, weights: Real, heard: Complex) -> NDArray:
    rows, carriers, streams = sent.shape
    out = np.zeros((rows, carriers, streams, heard.shape[2]), np.complex128)
    for row in range(rows):
        for k in range(carriers):
            for stream in range(streams if weights[row, k] else 0):
                matched = np.complex128(sent[row, k, stream].conjugate()) * weights[row, k]
                for column in range(heard.shape[2]):
                    out[row, k, stream, column] = matched * heard[row, k, column]
    return out
