"""What every channel code shares: argument checks, erasures, and tiles that bound the memory."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from threading import Lock

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Bits, Real, checked, kernel_ready

Flags = NDArray[np.bool_]
Indices = NDArray[np.uint32]

_TILE_VALUES = 1 << 17
_LARGEST_LLR = np.float32(1e6)  # far beyond certainty, and sums of it stay finite
_COUNTING = Lock()


def checked_bits(bits: ArrayLike, name: str, width: int | str) -> Bits:
    """Return (words, width) uint8, and refuse anything but 0 and 1."""
    given = np.asarray(bits)
    with np.errstate(invalid="ignore"):
        rows = checked(given, name, np.uint8, "words", width)
    if rows.max(initial=0) > 1 or (given.dtype != np.uint8 and (rows != given).any()):
        raise ValueError(f"{name} must be 0 or 1, one bit to an element")
    return rows


class Code(ABC):
    """A channel code of `k` information bits and `n` sent bits. Threads may share one.

    `redundancy_versions` is the order in which HARQ should send them. `erasures` counts the LLRs
    that were NaN or infinite, and so were taken as 0.
    """

    redundancy_versions: tuple[int, ...] = (0,)

    def __init__(self, name: str, k: int, n: int, buffer_size: int) -> None:
        self.name, self.k, self.n, self.buffer_size = name, k, n, buffer_size
        self.erasures = 0

    def __repr__(self) -> str:
        return f"<code {self.name}: k={self.k}, n={self.n}>"

    def encode(self, bits: ArrayLike, rv: int = 0) -> Bits:
        """(words, k) bits -> (words, n) bits of redundancy version `rv`."""
        rows, rv = checked_bits(bits, "bits", self.k), self._checked_version(rv)
        coded = np.empty((len(rows), self.n), np.uint8)
        for tile in self._tiles(len(rows)):
            coded[tile] = self._encode(rows[tile], rv)
        return coded

    def decode(self, llr: ArrayLike, rv: int = 0) -> tuple[Bits, Flags]:
        """(words, n) LLRs, ln P(1)/P(0) -> (words, k) bits, and whether each word decoded."""
        rows, rv = checked(llr, "llr", np.float32, "words", self.n), self._checked_version(rv)
        bits, ok = np.empty((len(rows), self.k), np.uint8), np.empty(len(rows), np.bool_)
        for tile in self._tiles(len(rows)):
            bits[tile], ok[tile] = self._decode(self._to_buffer(self._finite(rows[tile]), rv))
        return bits, ok

    def to_buffer(self, llr: ArrayLike, rv: int = 0) -> Real:
        """(words, n) LLRs -> (words, buffer_size), laid out so that attempts at one word add."""
        rows, rv = checked(llr, "llr", np.float32, "words", self.n), self._checked_version(rv)
        buffer = np.empty((len(rows), self.buffer_size), np.float32)
        for tile in self._tiles(len(rows)):
            buffer[tile] = self._to_buffer(self._finite(rows[tile]), rv)
        return buffer

    def from_buffer(self, buffer: ArrayLike, rv: int = 0) -> Real:
        """(words, buffer_size) LLRs -> (words, n): those of the bits that version `rv` sends."""
        rows = checked(buffer, "buffer", np.float32, "words", self.buffer_size)
        return self._from_buffer(rows, self._checked_version(rv))

    def decode_buffer(self, buffer: ArrayLike, beliefs: Real | None = None) -> tuple[Bits, Flags]:
        """Decode a sum of results of `to_buffer`, as `decode` does one attempt.

        beliefs: an array like `buffer`, or `buffer` itself, that takes the decoder's soft output.
        A word whose checks fail gets its LLRs plus what the checks say. Any other gets its LLRs.
        """
        rows = checked(buffer, "buffer", np.float32, "words", self.buffer_size)
        bits, ok = np.empty((len(rows), self.k), np.uint8), np.empty(len(rows), np.bool_)
        for tile in self._tiles(len(rows)):
            finite = self._finite(rows[tile])
            bits[tile], ok[tile] = self._decode(finite)
            if beliefs is not None:
                beliefs[tile] = finite
        return bits, ok

    @abstractmethod
    def _encode(self, bits: Bits, rv: int) -> Bits: ...

    @abstractmethod
    def _decode(self, buffer: Real) -> tuple[Bits, Flags]:
        """Decode a buffer of finite LLRs, and leave the decoder's beliefs in it."""

    def _to_buffer(self, llr: Real, rv: int) -> Real:
        return llr

    def _from_buffer(self, buffer: Real, rv: int) -> Real:
        return buffer.copy()

    def _checked_version(self, rv: int) -> int:
        if rv not in self.redundancy_versions:
            allowed = ", ".join(map(str, sorted(self.redundancy_versions)))
            raise ValueError(f"rv of {self.name} must be one of {allowed}, not {rv!r}")
        return int(rv)

    def _tiles(self, words: int) -> Iterator[slice]:
        step = max(1, _TILE_VALUES // max(self.n, self.buffer_size))
        return (slice(start, start + step) for start in range(0, words, step))

    def _finite(self, llr: Real) -> Real:
        finite = np.empty_like(llr)
        if erased := _erase(llr.reshape(-1), finite.reshape(-1)):
            with _COUNTING:
                self.erasures += erased
        return finite


def gather(values: NDArray, positions: Indices) -> NDArray:
    """Pick `positions` from each row."""
    picked = np.empty((len(values), len(positions)), values.dtype)
    _gather(kernel_ready(values), positions, picked)
    return picked


def scatter(llr: Real, positions: Indices, size: int) -> Real:
    """Undo `gather` for LLRs: those of a repeated bit add, and a bit that was not sent gets 0."""
    buffer = np.zeros((len(llr), size), np.float32)
    _scatter(llr, positions, buffer)
    return buffer


@kernel
def _erase(llr: Real, finite: Real) -> int:
    erased = 0
    for i in range(len(llr)):
        known = abs(llr[i]) < np.float32(np.inf)
        finite[i] = min(max(llr[i], -_LARGEST_LLR), _LARGEST_LLR) if known else np.float32(0)
        erased += not known
    return erased


@kernel
def _gather(values: NDArray, positions: Indices, picked: NDArray) -> None:
    for word in range(len(values)):
        for i in range(len(positions)):
            picked[word, i] = values[word, positions[i]]


@kernel
def _scatter(llr: Real, positions: Indices, buffer: Real) -> None:
    for word in range(len(llr)):
        for i in range(len(positions)):
            buffer[word, positions[i]] += llr[word, i]
