"""What every channel code shares: argument checks, erasures, and tiles that bound the memory."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from threading import Lock

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Bits, Real, checked, kernel_ready, output_array

Flags = NDArray[np.bool_]
Indices = NDArray[np.uint32]
Rows = NDArray[np.int64]
# (LLRs, which rows of them) -> each of those words' packed bits, and whether it was solved at all.
# It is quick, solves the easy words only, and takes any floats.
FirstTry = Callable[[Real, Rows], tuple[Bits, Flags]]

_TILE_VALUES = 1 << 18  # a megabyte of LLRs, which bounds the working memory
_EASY_WORDS = 1024  # the same for a first try, which copies no LLRs
LARGEST_LLR = np.float32(1e6)  # far beyond certainty, and sums of it stay finite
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
    that were NaN or infinite, and so were taken as 0. A batch goes `tile_words` at a time.
    """

    redundancy_versions: tuple[int, ...] = (0,)

    def __init__(self, name: str, k: int, n: int, buffer_size: int) -> None:
        self.name, self.k, self.n, self.buffer_size = name, k, n, buffer_size
        self.erasures = 0
        self.tile_words = max(1, _TILE_VALUES // max(n, buffer_size))

    def __repr__(self) -> str:
        return f"<code {self.name}: k={self.k}, n={self.n}>"

    def encode(self, bits: ArrayLike, rv: int = 0) -> Bits:
        """(words, k) bits -> (words, n) bits of redundancy version `rv`."""
        rows, rv = checked_bits(bits, "bits", self.k), self._checked_version(rv)
        return self._by_tiles(rows, lambda tile: self._encode(tile, rv), self.n)

    def decode(self, llr: ArrayLike, rv: int = 0) -> tuple[Bits, Flags]:
        """(words, n) LLRs, ln P(1)/P(0) -> (words, k) bits, and whether each word decoded."""
        rows, rv = checked(llr, "llr", np.float32, "words", self.n), self._checked_version(rv)
        bits, ok = self._easy_words(rows, self._plain_first_try)
        for tile in self._tiles_left(ok):
            buffer = self._to_buffer(self._finite(rows[tile]), rv)
            bits[tile], ok[tile] = self._decode(buffer, False)
        return bits, ok

    def to_buffer(self, llr: ArrayLike, rv: int = 0, copy: bool = True) -> Real:
        """(words, n) LLRs -> (words, buffer_size), laid out so that attempts at one word add.

        With `copy=False` the result may be `llr` itself.
        """
        rows, rv = checked(llr, "llr", np.float32, "words", self.n), self._checked_version(rv)
        buffer = self._by_tiles(
            rows, lambda tile: self._to_buffer(self._finite(tile), rv), self.buffer_size
        )
        return buffer.copy() if copy and buffer is rows else buffer

    def from_buffer(self, buffer: ArrayLike, rv: int = 0) -> Real:
        """(words, buffer_size) LLRs -> (words, n): those of the bits that version `rv` sends."""
        rows = checked(buffer, "buffer", np.float32, "words", self.buffer_size)
        llr = self._from_buffer(rows, self._checked_version(rv))
        return llr.copy() if llr is rows else llr

    def decode_buffer(
        self, buffer: ArrayLike, beliefs: Real | None = None, tried: bool = False
    ) -> tuple[Bits, Flags]:
        """Decode a sum of results of `to_buffer`, as `decode` does one attempt.

        beliefs: an array like `buffer`, or `buffer` itself, that takes the decoder's soft output.
        A word whose checks fail gets its LLRs plus what the checks say. Any other gets its LLRs.
        tried: the words have had their `first_try`.
        """
        rows = checked(buffer, "buffer", np.float32, "words", self.buffer_size)
        if beliefs is not None and beliefs is not rows:
            output_array(beliefs, *rows.shape)[:] = rows
        bits, ok = self._easy_words(rows, None if tried else self._plain_first_try)
        for tile in self._tiles_left(ok):
            finite = self._finite(rows[tile])
            bits[tile], ok[tile] = self._decode(finite, beliefs is not None)
            if beliefs is not None:
                beliefs[tile] = finite
        return bits, ok

    def first_try(self, places: Indices, signs: Real) -> FirstTry | None:
        """A decoder of easy words, if the code has one. Its buffer is then the same as its LLRs.

        It reads words as they arrive: bit i at `places[i]`, its LLR times `signs[places[i]]`.
        """
        return None

    @abstractmethod
    def _encode(self, bits: Bits, rv: int) -> Bits: ...

    @abstractmethod
    def _decode(self, buffer: Real, soft: bool) -> tuple[Bits, Flags]:
        """Decode a buffer of finite LLRs, which changes only with `soft`: to the beliefs."""

    @cached_property
    def _plain_first_try(self) -> FirstTry | None:
        return self.first_try(np.arange(self.n, dtype=np.uint32), np.ones(self.n, np.float32))

    def _easy_words(self, llr: Real, first_try: FirstTry | None) -> tuple[Bits, Flags]:
        bits, ok = np.empty((len(llr), self.k), np.uint8), np.zeros(len(llr), np.bool_)
        if first_try is None:
            return bits, ok
        for start in range(0, len(llr), _EASY_WORDS):
            tile = slice(start, start + _EASY_WORDS)
            packed, ok[tile] = first_try(llr[tile], np.arange(len(ok[tile])))
            bits[tile] = np.unpackbits(packed, axis=1, count=self.k)
        return bits, ok

    def _to_buffer(self, llr: Real, rv: int) -> Real:
        return llr

    def _from_buffer(self, buffer: Real, rv: int) -> Real:
        return buffer

    def _checked_version(self, rv: int) -> int:
        if rv not in self.redundancy_versions:
            allowed = ", ".join(map(str, sorted(self.redundancy_versions)))
            raise ValueError(f"rv of {self.name} must be one of {allowed}, not {rv!r}")
        return int(rv)

    def _tiles(self, words: int) -> Iterator[slice]:
        return (slice(start, start + self.tile_words) for start in range(0, words, self.tile_words))

    def _by_tiles(self, rows: NDArray, job: Callable[[NDArray], NDArray], width: int) -> NDArray:
        if 0 < len(rows) <= self.tile_words:
            return job(rows)
        result = np.empty((len(rows), width), rows.dtype)
        for tile in self._tiles(len(rows)):
            result[tile] = job(rows[tile])
        return result

    def _tiles_left(self, ok: Flags) -> Iterator[Rows]:
        left = np.flatnonzero(~ok)
        return (left[tile] for tile in self._tiles(len(left)))

    def _finite(self, llr: Real) -> Real:
        if within_limits(llr.reshape(-1)):
            return llr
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
def within_limits(llr: Real) -> bool:
    """Whether all of a flat array is finite, and small enough to add up."""
    # As integers, the magnitudes of floats keep their order, and NaN lies above infinity.
    numbers, largest = llr.view(np.int32), np.int32(0)
    for i in range(len(numbers)):
        largest = max(largest, np.int32(numbers[i] & 0x7FFFFFFF))
    return bool(largest <= np.float32(LARGEST_LLR).view(np.int32))


@kernel
def _erase(llr: Real, finite: Real) -> int:
    erased = 0
    for i in range(len(llr)):
        known = abs(llr[i]) < np.float32(np.inf)
        finite[i] = min(max(llr[i], -LARGEST_LLR), LARGEST_LLR) if known else np.float32(0)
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
