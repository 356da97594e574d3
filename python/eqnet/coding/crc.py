"""Cyclic redundancy checks on batches of bit rows: those of TS 38.212 section 5.1, and CRC-32."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.coding.base import Flags, checked_bits
from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Bits
from eqnet.support.names import choose

_WORD = 0xFFFFFFFF


@dataclass(frozen=True)
class Crc:
    """A CRC of `length` bits. `inverted` starts the register at all ones and inverts the result."""

    length: int
    polynomial: int
    inverted: bool = False

    def attach(self, bits: ArrayLike) -> Bits:
        """(words, k) -> (words, k + length)."""
        rows = checked_bits(bits, "bits", "k")
        return np.concatenate([rows, self._parity(rows)], axis=1)

    def check(self, bits: ArrayLike) -> Flags:
        """(words, k + length) -> one bool a word: whether it ends in its own CRC."""
        rows = checked_bits(bits, "bits", "k + CRC")
        k = rows.shape[1] - self.length
        if k < 0:
            raise ValueError(f"a word must hold its {self.length} CRC bits, not {rows.shape[1]}")
        return (self._parity(rows[:, :k]) == rows[:, k:]).all(axis=1)

    def syndromes(self, n: int) -> NDArray[np.int64]:
        """For each of n bits, a number. Those of a good word's ones XOR to 0 (not if inverted)."""
        values, value = np.empty(n, np.int64), 1
        for position in reversed(range(n)):
            values[position] = value
            value <<= 1
            if value >> self.length:
                value ^= 1 << self.length | self.polynomial
        return values

    def _parity(self, rows: Bits) -> Bits:
        parity = np.empty((len(rows), self.length), np.uint8)
        start = _WORD << 32 - self.length & _WORD if self.inverted else 0
        _divide(np.packbits(rows, axis=1), rows.shape[1], self._table, start, parity)
        return parity

    @cached_property
    def _table(self) -> NDArray[np.int64]:
        """What each byte leaves in a register that is aligned to the top of 32 bits."""
        register = np.arange(256, dtype=np.int64) << 24
        for _ in range(8):
            register = (register << 1 & _WORD) ^ (register >> 31) * (
                self.polynomial << 32 - self.length
            )
        return register


@kernel
def _divide(packed: Bits, k: int, table: NDArray[np.int64], start: int, parity: Bits) -> None:
    tail = k % 8
    for word in range(len(packed)):
        register = start
        for byte in range(k // 8):
            register = (register << 8 & _WORD) ^ table[register >> 24 ^ packed[word, byte]]
        if tail:
            top = (register >> 24 ^ packed[word, k // 8]) >> 8 - tail
            register = (register << tail & _WORD) ^ table[top]
        for bit in range(parity.shape[1]):
            parity[word, bit] = (register ^ start) >> 31 - bit & 1


CRCS = {
    "crc6": Crc(6, 0x21),
    "crc11": Crc(11, 0x621),
    "crc16": Crc(16, 0x1021),
    "crc24a": Crc(24, 0x864CFB),
    "crc24b": Crc(24, 0x800063),
    "crc24c": Crc(24, 0xB2B117),
    # IEEE 802.3's, on the bits in the order given. A word of zeros does not pass it.
    "crc32": Crc(32, 0x04C11DB7, inverted=True),
}


def make_crc(name: str) -> Crc:
    """Return a CRC by its name in `CRCS`."""
    return CRCS[choose(name, CRCS, "CRC")]
