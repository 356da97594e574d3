"""The transport block chain of the 5G NR shared channels: TS 38.212 section 7.2, and scrambling."""

import math
from numbers import Real as Number

import numpy as np

from eqnet.coding.base import Code, Flags, Indices, gather, scatter
from eqnet.coding.crc import CRCS
from eqnet.coding.nr_block import LARGEST_BLOCK, CodeBlock, choose_base_graph
from eqnet.support.arrays import Bits, Real, whole_number

MAX_K = 1 << 21
MAX_N = 1 << 23
_BLOCK_CRC = CRCS["crc24b"]
_SMALL_SIZES = (  # TS 38.214 Table 5.1.3.2-1
    *range(24, 193, 8),
    *range(208, 385, 16),
    *(408, 432, 456, 480, 504, 528, 552, 576, 608, 640, 672, 704, 736, 768, 808, 848, 888, 928),
    *(984, 1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320, 1352, 1416, 1480, 1544, 1608),
    *(1672, 1736, 1800, 1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664),
    *(2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824),
)


def transport_block_size(n: int, target_rate: float) -> int:
    """The k that TS 38.214 section 5.1.3.2 gives to an allocation of n coded bits.

    >>> transport_block_size(58848, 490 / 1024)
    28168
    """
    wanted = whole_number(n, "n", 1, MAX_N) * _checked_rate(target_rate)
    if wanted <= 3824:
        step = 2 ** max(3, math.floor(math.log2(wanted)) - 6)
        return next(size for size in _SMALL_SIZES if size >= wanted // step * step)
    step = 2 ** (math.floor(math.log2(wanted - 24)) - 5)
    total = max(3840, step * math.floor((wanted - 24) / step + 0.5)) + 24
    if target_rate <= 0.25:
        blocks = math.ceil(total / 3816)
    else:
        blocks = math.ceil(total / 8424) if total - 24 > 8424 else 1
    return 8 * blocks * math.ceil(total / (8 * blocks)) - 24


def gold_sequence(seed: int, length: int) -> Bits:
    """The pseudo-random sequence of TS 38.211 section 5.2.1."""
    total = 1600 + length
    sequence = np.zeros(total, np.uint8)
    for state, taps in ((1, (0, 3)), (seed, (0, 1, 2, 3))):
        x = np.zeros(2 * total, np.uint8)
        x[:31] = state >> np.arange(31) & 1
        done = 31
        while done < total:
            # Squaring the polynomial doubles every lag, and so the bits that one step can give.
            lag = 1 << (done // 31).bit_length() - 1
            for tap in taps:
                start = done - (31 - tap) * lag
                x[done : done + 28 * lag] ^= x[start : start + 28 * lag]
            done += 28 * lag
        sequence ^= x[:total]
    return sequence[1600:]


class NrCode(Code):
    """A transport block of k bits in n coded bits, with a full circular buffer.

    `target_rate` picks the base graph, and is k / n unless given. A word is good when the checks
    and the CRC of every code block hold, and the transport block's CRC too.
    """

    redundancy_versions = (0, 2, 3, 1)

    def __init__(
        self,
        *,
        k: int,
        n: int,
        bits_per_symbol: int = 2,
        layers: int = 1,
        rnti: int = 1,
        scrambling_id: int = 1,
        target_rate: float | None = None,
        decoder: str = "layered",
        iterations: int = 50,
    ) -> None:
        k, n = whole_number(k, "k", 1, MAX_K), whole_number(n, "n", 1, MAX_N)
        self._bits_per_symbol = whole_number(bits_per_symbol, "bits_per_symbol", 1, 10)
        per_use = self._bits_per_symbol * whole_number(layers, "layers", 1, 64)
        if n % per_use:
            raise ValueError(
                f"n must be a multiple of bits_per_symbol × layers, {per_use}, not {n}"
            )
        self._crc = CRCS["crc24a" if k > 3824 else "crc16"]
        total = k + self._crc.length
        base_graph = choose_base_graph(
            k, k / n if target_rate is None else _checked_rate(target_rate)
        )
        largest = LARGEST_BLOCK[base_graph]
        self._blocks = blocks = 1 if total <= largest else math.ceil(total / (largest - 24))
        if total % blocks:
            raise ValueError(
                f"k = {k} and its CRC do not split into {blocks} equal code blocks;"
                f" use k = {k - total % blocks}"
            )
        block_bits = total // blocks + (_BLOCK_CRC.length if blocks > 1 else 0)
        if n <= block_bits * blocks:
            raise ValueError(f"n must be more than k and its CRCs, {block_bits * blocks}, not {n}")

        self._block = CodeBlock(block_bits, base_graph, decoder, iterations)
        super().__init__(f"nr-{k}-{n}", k, n, blocks * self._block.size)
        uses, longer = divmod(n // per_use, blocks)
        self._lengths = [per_use * (uses + (i >= blocks - longer)) for i in range(blocks)]
        self._positions = [self._sent_positions(rv) for rv in range(4)]
        seed = whole_number(rnti, "rnti", 0, 65535) << 15
        seed += whole_number(scrambling_id, "scrambling_id", 0, 1023)
        self._scrambling = gold_sequence(seed, n)
        self._signs = 1 - 2 * self._scrambling.astype(np.float32)

    def _sent_positions(self, rv: int) -> Indices:
        block = self._block
        within = {n: block.positions(n, rv, self._bits_per_symbol) for n in set(self._lengths)}
        parts = [within[n] + np.uint32(i * block.size) for i, n in enumerate(self._lengths)]
        return np.concatenate(parts)

    def _encode(self, bits: Bits, rv: int) -> Bits:
        blocks = self._crc.attach(bits).reshape(len(bits) * self._blocks, -1)
        if self._blocks > 1:
            blocks = _BLOCK_CRC.attach(blocks)
        mother = self._block.encode(blocks).reshape(len(bits), -1)
        return gather(mother, self._positions[rv]) ^ self._scrambling

    def _to_buffer(self, llr: Real, rv: int) -> Real:
        return scatter(llr * self._signs, self._positions[rv], self.buffer_size)

    def _from_buffer(self, buffer: Real, rv: int) -> Real:
        return gather(buffer, self._positions[rv]) * self._signs

    def _decode(self, buffer: Real, soft: bool) -> tuple[Bits, Flags]:
        blocks, ok = self._block.decode(buffer.reshape(-1, self._block.size), soft)
        if self._blocks > 1:
            ok &= _BLOCK_CRC.check(blocks)
            blocks = blocks[:, : -_BLOCK_CRC.length]
        bits = blocks.reshape(len(buffer), -1)
        return bits[:, : self.k], ok.reshape(len(buffer), -1).all(axis=1) & self._crc.check(bits)


def _checked_rate(rate: float) -> float:
    if not (isinstance(rate, Number) and 0 < rate < 1):
        raise ValueError(f"target_rate must be between 0 and 1, not {rate!r}")
    return rate
