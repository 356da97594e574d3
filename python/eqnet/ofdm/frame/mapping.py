"""Where a payload's channel uses lie in the frame."""

import hashlib
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from eqnet.kernels.jit import kernel
from eqnet.ofdm.frame.header import CARRIERS, MAX_SYMBOLS, Header, payload_symbols
from eqnet.support.arrays import Complex

Places = NDArray[np.uint32]

# Neighbouring uses lie far apart, so that a short block still sees the whole band.
ORDER = (CARRIERS // 2 + 19 * np.arange(CARRIERS)) % CARRIERS


@cache
def _turns() -> Complex:
    """A quarter turn for each place. With them no payload adds up to a peak."""
    stream = hashlib.shake_128(b"gr-eqnet ofdm").digest(MAX_SYMBOLS * CARRIERS)
    return np.array([1, 1j, -1, -1j], np.complex64)[np.frombuffer(stream, np.uint8) & 3]


@lru_cache(maxsize=16)
def _all_places(symbols: int, slots: int) -> Places:
    grid = np.arange(symbols * CARRIERS, dtype=np.uint32).reshape(-1, slots, CARRIERS)
    return grid[..., ORDER].swapaxes(1, 2).ravel()


def places(header: Header) -> Places:
    """For each use, a packet's slots in a row: its symbol · 52 + its data subcarrier.

    The places of the padding follow, up to a whole symbol.
    """
    return _all_places(payload_symbols(header), header.slots)


def to_grid(values: Complex, header: Header) -> Complex:
    """(count · slots, streams) -> (symbols, 52, streams). The padding is ones."""
    grid = _scatter(np.ascontiguousarray(values), places(header), _turns())
    return grid.reshape(-1, CARRIERS, values.shape[1])


def from_grid(y: Complex, chosen: Places) -> Complex:
    """(symbols, 52, receive) -> (chosen places, receive)."""
    return _gather(y.reshape(-1, y.shape[2]), chosen, _turns())


@kernel
def _scatter(values: Complex, chosen: Places, turns: Complex) -> Complex:
    grid = np.empty((len(chosen), values.shape[1]), np.complex64)
    for column in range(values.shape[1]):
        for use in range(len(values)):
            grid[chosen[use], column] = values[use, column] * turns[chosen[use]]
        for use in range(len(values), len(chosen)):
            grid[chosen[use], column] = turns[chosen[use]]
    return grid


@kernel
def _gather(grid: Complex, chosen: Places, turns: Complex) -> Complex:
    values = np.empty((len(chosen), grid.shape[1]), np.complex64)
    for column in range(grid.shape[1]):
        for use in range(len(chosen)):
            values[use, column] = grid[chosen[use], column] * turns[chosen[use]].conjugate()
    return values
