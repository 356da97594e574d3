"""Where a payload's channel uses lie in the frame."""

import hashlib
from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.frame.header import CARRIERS, MAX_SYMBOLS, Header, payload_symbols
from eqnet.support.arrays import Complex

# Neighbouring uses lie far apart, so that a short block still sees the whole band.
_ORDER = (CARRIERS // 2 + 19 * np.arange(CARRIERS)) % CARRIERS
_PLACES = np.argsort(_ORDER)


@cache
def _turns() -> Complex:
    """(symbols, carriers, 1): quarter turns. With them no payload adds up to a peak."""
    stream = hashlib.shake_128(b"gr-eqnet ofdm").digest(MAX_SYMBOLS * CARRIERS)
    quarters = np.frombuffer(stream, np.uint8).reshape(MAX_SYMBOLS, CARRIERS, 1) & 3
    return np.array([1, 1j, -1, -1j], np.complex64)[quarters]


def to_grid(values: Complex, header: Header) -> Complex:
    """(count · slots, streams), a packet's slots in a row -> (symbols, 52, streams)."""
    symbols, streams = payload_symbols(header), header.streams
    padded = np.ones((symbols * CARRIERS, streams), np.complex64)
    padded[: len(values)] = values
    grid = padded.reshape(-1, CARRIERS, header.slots, streams).swapaxes(1, 2)
    return grid.reshape(symbols, CARRIERS, streams).take(_PLACES, axis=1) * _turns()[:symbols]


def from_grid(y: Complex, header: Header) -> Complex:
    """(symbols, 52, receive) -> (count · slots, receive)."""
    grid = (y * _turns()[: len(y)].conj()).take(_ORDER, axis=1)
    values = grid.reshape(-1, header.slots, *y.shape[1:]).swapaxes(1, 2)
    return values.reshape(-1, y.shape[2])[: header.count * header.slots]


def for_each_packet(by_carrier: NDArray, header: Header) -> NDArray:
    """(52, ...) -> (count, ...)."""
    rows = -(-header.count // CARRIERS)
    return np.tile(by_carrier[_ORDER], (rows,) + (1,) * (by_carrier.ndim - 1))[: header.count]
