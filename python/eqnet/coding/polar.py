"""The polar code of the 5G NR uplink: TS 38.212 sections 5.3.1, 5.4.1 and 6.3.1."""

import math

import numpy as np

from eqnet.coding.base import Code, Flags, Indices, gather, scatter
from eqnet.coding.crc import CRCS
from eqnet.coding.polar_list import decode_list, transform
from eqnet.coding.polar_scan import extrinsic
from eqnet.coding.tables import table
from eqnet.support.arrays import Bits, Real, whole_number

MAX_LIST = 4096
_CRC = CRCS["crc11"]
_SUB_BLOCKS = np.array(  # Table 5.4.1.1-1
    [
        [0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19],
        [12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27, 29, 30, 31],
    ]
).ravel()
_CERTAIN = 1e3


class PolarCode(Code):
    """k bits, CRC-11, rate matching to n bits and the channel interleaver.

    Decoding is by successive cancellation with a list, which starts short and grows to `list_size`
    while no candidate passes the CRC. A word is good when one does. The soft output of any other
    comes from soft cancellation.
    """

    def __init__(self, *, k: int, n: int, list_size: int = 16) -> None:
        # Outside these limits the standard adds parity-check bits, or splits the block in two.
        k = whole_number(k, "k of a polar code", 20, 1012)
        total = k + _CRC.length
        n = whole_number(
            n, f"n of a polar code with k = {k}", total + 1, 1087 if k >= 360 else 8192
        )
        size = _mother_size(total, n)
        super().__init__(f"polar-{k}-{n}", k, n, size)
        longest = whole_number(list_size, "list_size", 1, MAX_LIST)
        self._lists = np.array([*(s for s in (2, 16, 128) if 2 * s <= longest), longest], np.int64)

        order = np.arange(size).reshape(32, -1)[_SUB_BLOCKS].ravel()
        frozen = np.zeros(size, np.bool_)
        self._shortened = order[:0]
        if n >= size:
            sent = np.resize(order, n)
        elif 16 * total <= 7 * n:
            sent = order[size - n :]
            frozen[order[: size - n]] = True
            early = 3 * size / 4 - n / 2 if 4 * n >= 3 * size else 9 * size / 16 - n / 4
            frozen[: math.ceil(early)] = True
        else:
            sent, self._shortened = order[:n], order[n:]
            frozen[self._shortened] = True
        usable = [i for i in table("polar")["sequence"] if i < size and not frozen[i]]
        self._information = np.sort(usable[-total:]).astype(np.uint32)
        self._positions = sent[_triangle(n)].astype(np.uint32)
        self._syndromes = np.zeros(size, np.int64)  # 0 marks a frozen bit
        self._syndromes[self._information] = _CRC.syndromes(total)

    def _encode(self, bits: Bits, rv: int) -> Bits:
        words = np.zeros((len(bits), self.buffer_size), np.uint8)
        words[:, self._information] = _CRC.attach(bits)
        transform(words)
        return gather(words, self._positions)

    def _to_buffer(self, llr: Real, rv: int) -> Real:
        return scatter(llr, self._positions, self.buffer_size)

    def _from_buffer(self, buffer: Real, rv: int) -> Real:
        return gather(buffer, self._positions)

    def _decode(self, buffer: Real, soft: bool) -> tuple[Bits, Flags]:
        heard = np.count_nonzero(buffer, axis=1) >= len(self._information)
        llr = np.clip(buffer, -_CERTAIN, _CERTAIN)
        llr[:, self._shortened] = -_CERTAIN
        words, ok = np.empty(llr.shape, np.uint8), np.empty(len(llr), np.bool_)
        decode_list(llr, self._syndromes, self._lists, words, ok)
        transform(words)
        if soft and not ok.all():
            news = llr[~ok]
            extrinsic(news, self._syndromes == 0, news)
            buffer[~ok] += news
        return gather(words, self._information[: self.k]), ok & heard


def _mother_size(total: int, n: int) -> int:
    power = (n - 1).bit_length()
    if 16 * n <= 9 << power and 16 * total < 9 * n:
        power -= 1
    return 1 << max(min(power, (8 * total - 1).bit_length(), 10), 5)


def _triangle(n: int) -> Indices:
    """The channel interleaver: written by rows into a triangle, and read by columns."""
    side = math.ceil((math.sqrt(8 * n + 1) - 1) / 2)
    cells = np.full((side, side), n, np.uint32)
    cells[np.add.outer(np.arange(side), np.arange(side)) < side] = range(side * (side + 1) // 2)
    return cells.T[(cells < n).T]
