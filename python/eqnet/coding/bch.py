"""Shortened binary BCH codes, the outer codes of DVB-S2: EN 302 307 section 5.3.1.

Decoding is by the Berlekamp-Massey algorithm and Chien's search, as in Lin and Costello, "Error
Control Coding", 2nd edition, chapter 6.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.coding.base import Flags
from eqnet.kernels.jit import inline, kernel
from eqnet.support.arrays import Bits, kernel_ready

Elements = NDArray[np.int32]


class Bch:
    """Corrects `t` errors. `primitive` is the field's polynomial, with x^i in bit i.

    Words and their `parity_bits` must be whole bytes.
    """

    def __init__(self, primitive: int, t: int) -> None:
        self.t, self.parity_bits = t, t * (primitive.bit_length() - 1)
        self._powers, self._logs = _field(primitive)
        self._table = _division_table(primitive, t)

    def encode(self, bits: Bits) -> Bits:
        """(words, k) -> (words, k + parity_bits)."""
        return np.concatenate([bits, self._parity(bits)], axis=1)

    def correct(self, words: Bits) -> Flags:
        """Mend (words, n) in place, and say which are now codewords."""
        k = words.shape[1] - self.parity_bits
        remainders = kernel_ready(self._parity(words[:, :k]) ^ words[:, k:])
        ok = np.ones(len(words), np.bool_)
        _correct(words, remainders, self.t, self._powers, self._logs, ok)
        return ok

    def _parity(self, bits: Bits) -> Bits:
        registers = np.empty((len(bits), 3), np.uint64)
        _divide(np.packbits(bits, axis=1), self._table, registers)
        return np.unpackbits(registers.astype(">u8").view(np.uint8), axis=1, count=self.parity_bits)


@cache
def _field(primitive: int) -> tuple[Elements, Elements]:
    """The powers of the primitive element, twice over, and their logarithms."""
    size = 1 << primitive.bit_length() - 1
    powers, value = [], 1
    for _ in range(size - 1):
        powers.append(value)
        value = value << 1 ^ (primitive if value << 1 >= size else 0)
    logs = np.zeros(size, np.int32)
    logs[powers] = np.arange(size - 1)
    return np.array(powers * 2, np.int32), logs


@cache
def _division_table(primitive: int, t: int) -> NDArray[np.uint64]:
    """What each byte leaves in a register that is aligned to the top of three 64-bit words."""
    powers, logs = _field(primitive)
    degree, order = primitive.bit_length() - 1, len(logs) - 1
    roots = {(odd << i) % order for odd in range(1, 2 * t, 2) for i in range(degree)}
    generator = np.ones(1, np.int32)  # highest power first
    for root in roots:
        scaled = np.where(generator, powers[logs[generator] + root], 0)
        generator = np.append(generator, 0) ^ np.append(0, scaled)
    divisor = int("".join(map(str, generator)), 2) << 192 - len(roots)
    rows = []
    for byte in range(256):
        register = byte << 184
        for _ in range(8):
            register = register << 1 ^ (divisor if register >> 191 else 0)
        rows.append([register >> shift & (1 << 64) - 1 for shift in (128, 64, 0)])
    return np.array(rows, np.uint64)


@kernel
def _divide(packed: Bits, table: NDArray[np.uint64], registers: NDArray[np.uint64]) -> None:
    byte, rest = np.uint64(8), np.uint64(56)
    for word in range(len(packed)):
        high = middle = low = np.uint64(0)
        for i in range(packed.shape[1]):
            top = high >> rest ^ np.uint64(packed[word, i])
            high = (high << byte | middle >> rest) ^ table[top, 0]
            middle = (middle << byte | low >> rest) ^ table[top, 1]
            low = low << byte ^ table[top, 2]
        registers[word, 0], registers[word, 1], registers[word, 2] = high, middle, low


@inline
def _times(a: int, b: int, powers: Elements, logs: Elements) -> int:
    return powers[logs[a] + logs[b]] if a and b else 0


@inline
def _locator(syndromes: Elements, powers: Elements, logs: Elements) -> Elements:
    """Berlekamp-Massey: the polynomial whose roots are the inverses of the errors' places."""
    size = len(syndromes) + 1
    locator, previous = np.zeros(size, np.int32), np.zeros(size, np.int32)
    locator[0] = previous[0] = 1
    errors, gap, inverse = 0, 1, 1
    for step in range(len(syndromes)):
        discrepancy = 0
        for i in range(errors + 1):
            discrepancy ^= _times(locator[i], syndromes[step - i], powers, logs)
        before, scale = locator.copy(), _times(discrepancy, inverse, powers, logs)
        for i in range(size - gap):
            locator[i + gap] ^= _times(scale, previous[i], powers, logs)
        gap += 1
        if discrepancy and 2 * errors <= step:
            errors, previous, gap = step + 1 - errors, before, 1
            inverse = powers[len(logs) - 1 - logs[discrepancy]]
    return locator[: errors + 1]


@kernel
def _correct(
    words: Bits, remainders: Bits, t: int, powers: Elements, logs: Elements, ok: Flags
) -> None:
    n, order, width = words.shape[1], len(logs) - 1, remainders.shape[1]
    places = np.empty(t, np.int64)
    for word in range(len(words)):
        if not remainders[word].any():
            continue
        syndromes = np.zeros(2 * t, np.int32)
        for degree in range(width):
            if remainders[word, width - 1 - degree]:
                for i in range(2 * t):
                    syndromes[i] ^= powers[(i + 1) * degree]
        locator = _locator(syndromes, powers, logs)
        errors, found = len(locator) - 1, 0
        if errors <= t:
            values = np.zeros(n, np.int32)  # Chien's search
            for i in range(errors + 1):
                exponent = logs[locator[i]]
                for degree in range(n if locator[i] else 0):
                    values[degree] ^= powers[exponent]
                    exponent += order - i if exponent < i else -i
            for degree in range(n):
                if values[degree] == 0:
                    places[found] = n - 1 - degree
                    found += 1
        ok[word] = found == errors
        for i in range(found if ok[word] else 0):
            words[word, places[i]] ^= 1
