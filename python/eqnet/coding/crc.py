"""Cyclic redundancy checks on batches of bit rows: those of TS 38.212 section 5.1, and CRC-32."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.coding.base import Flags, checked_bits
from eqnet.kernels.jit import inline, kernel
from eqnet.support.arrays import Bits
from eqnet.support.names import choose

Masks = NDArray[np.int64]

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
        words, k = rows.shape
        packed = np.zeros((words, -(-(k + self.length) // 8)), np.uint8)
        packed[:, : -(-k // 8)] = np.packbits(rows, axis=1)
        self.attach_packed(packed, k, np.zeros(words, np.int64))
        return np.unpackbits(packed, axis=1, count=k + self.length)

    def check(self, bits: ArrayLike) -> Flags:
        """(words, k + length) -> one bool a word: whether it ends in its own CRC."""
        rows = checked_bits(bits, "bits", "k + CRC")
        k = rows.shape[1] - self.length
        if k < 0:
            raise ValueError(f"a word must hold its {self.length} CRC bits, not {rows.shape[1]}")
        return self.check_packed(np.packbits(rows, axis=1), k, np.zeros(len(rows), np.int64))

    def syndromes(self, n: int) -> NDArray[np.int64]:
        """For each of n bits, a number. Those of a good word's ones XOR to 0 (not if inverted)."""
        values, value = np.empty(n, np.int64), 1
        for position in reversed(range(n)):
            values[position] = value
            value <<= 1
            if value >> self.length:
                value ^= 1 << self.length | self.polynomial
        return values

    def attach_packed(self, packed: Bits, k: int, masks: Masks) -> None:
        """Fill the zeros after the first k bits of each packed row with its CRC XOR its mask."""
        _attach(packed, k, self._table, self._start, self.length, masks)

    def check_packed(self, packed: Bits, k: int, masks: Masks) -> Flags:
        """Whether each packed row is one that `attach_packed` could have made."""
        ok = np.empty(len(packed), np.bool_)
        _check(packed, k, self._table, self._start, self.length, masks, ok)
        return ok

    @property
    def _start(self) -> int:
        return _WORD << 32 - self.length & _WORD if self.inverted else 0

    @cached_property
    def _table(self) -> NDArray[np.int64]:
        """What each byte leaves in a register that is aligned to the top of 32 bits."""
        register = np.arange(256, dtype=np.int64) << 24
        for _ in range(8):
            register = (register << 1 & _WORD) ^ (register >> 31) * (
                self.polynomial << 32 - self.length
            )
        return register


@inline
def _remainder(row: Bits, k: int, table: Masks, start: int, length: int) -> int:
    """A byte at a time: Sarwate, Communications of the ACM 31(8), 1988."""
    register, tail = start, k % 8
    for byte in range(k // 8):
        register = (register << 8 & _WORD) ^ table[np.uint8(register >> 24 ^ row[byte])]
    if tail:
        register = (register << tail & _WORD) ^ table[(register >> 24 ^ row[k // 8]) >> 8 - tail]
    return (register ^ start) >> 32 - length


@kernel
def _attach(packed: Bits, k: int, table: Masks, start: int, length: int, masks: Masks) -> None:
    for word in range(len(packed)):
        value = _remainder(packed[word], k, table, start, length) ^ masks[word] & (1 << length) - 1
        value <<= -(k + length) % 8
        for byte in range((k + length - 1) // 8, k // 8 - 1, -1):
            packed[word, byte] |= value & 0xFF
            value >>= 8


@kernel
def _check(
    packed: Bits, k: int, table: Masks, start: int, length: int, masks: Masks, ok: Flags
) -> None:
    for word in range(len(packed)):
        held = 0
        for byte in range(k // 8, (k + length + 7) // 8):
            held = held << 8 | packed[word, byte]
        held = held >> -(k + length) % 8 ^ masks[word]
        ok[word] = held & (1 << length) - 1 == _remainder(packed[word], k, table, start, length)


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
    """Return a CRC by its name in `CRCS`.

    >>> word = make_crc("crc6").attach([[1, 0, 0, 0]])
    >>> word[0, 4:].tolist(), make_crc("crc6").check(word).tolist()
    ([1, 0, 1, 1, 1, 1], [True])
    """
    return CRCS[choose(name, CRCS, "CRC")]
