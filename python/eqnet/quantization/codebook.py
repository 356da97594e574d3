"""Round each column of a table to its own levels, and pack the indices into bits."""

from collections.abc import Sequence

import numpy as np

from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Bits, Real

MAX_WIDTH = 10
# Rounding is one look-up in a table of this many cells.
_CELLS = 4096


class Codebook:
    """levels: for each column, 2**width values in rising order.

    thresholds: the borders between them. limit: values are clipped to ±limit first.
    Indices are packed row by row, most significant bit first, with no gaps.
    """

    def __init__(
        self, levels: Sequence[np.ndarray], thresholds: Sequence[np.ndarray], limit: float
    ) -> None:
        self.columns = len(levels)
        self._widths = np.array([len(each).bit_length() - 1 for each in levels], np.uint64)
        self.row_bits = int(self._widths.sum())
        centres = (np.arange(_CELLS) + 0.5) * (2 * limit / _CELLS) - limit
        self._table = np.array([np.searchsorted(each, centres) for each in thresholds], np.uint16)
        self._scale = np.float32(_CELLS / (2 * limit))
        self._levels = np.zeros((self.columns, max(map(len, levels))), np.float32)
        for row, each in zip(self._levels, levels, strict=True):
            row[: len(each)] = each

    def pack(self, values: Real, out: Bits) -> None:
        """values: (rows, columns). out: the bytes, whose last one is filled up with zeros."""
        _pack(values, self._table, self._scale, self._widths, out)

    def unpack(self, data: Bits, marked: Real, out: Real) -> np.ndarray:
        """Fill `out`, (rows, columns), with levels. Returns the rows that equal `marked`."""
        found = np.empty(len(out) + 1, np.int32)
        return found[: _unpack(data, self._levels, self._widths, marked, out, found)]

    def rounded(self, values: Real) -> Real:
        """What `values` become when they are packed and unpacked."""
        data = np.empty(-(-len(values) * self.row_bits // 8), np.uint8)
        result = np.empty_like(values)
        self.pack(values, data)
        self.unpack(data, np.zeros(self.columns, np.float32), result)
        return result


def nearest_level_codebook(levels: Sequence[np.ndarray]) -> Codebook:
    """A codebook for latents, which lie within ±1."""
    return Codebook(levels, [(each[1:] + each[:-1]) / 2 for each in levels], 1.0)


@kernel
def _pack(values: Real, table: np.ndarray, scale: float, widths: np.ndarray, out: Bits) -> None:
    pending, held, at = np.uint64(0), np.uint64(0), 0
    word, byte, top = np.uint64(32), np.uint64(8), np.float32(_CELLS - 1)
    for row in range(len(values)):
        for column in range(len(widths)):
            place = values[row, column] * scale + np.float32(_CELLS / 2)
            place = place if place > 0 else np.float32(0)
            index = table[column, np.uint32(place if place < top else top)]
            pending = pending << widths[column] | np.uint64(index)
            held += widths[column]
            if held >= word:
                for _ in range(4):
                    held -= byte
                    out[np.uintp(at)] = pending >> held
                    at += 1
    for rest in range(at, len(out)):
        out[rest] = pending << (word - held) >> np.uint64(24 - 8 * (rest - at))


@kernel
def _unpack(
    data: Bits, levels: Real, widths: np.ndarray, marked: Real, out: Real, found: np.ndarray
) -> int:
    pending, held, at, matches = np.uint64(0), np.uint64(0), 0, 0
    one, byte, last = np.uint64(1), np.uint64(8), len(data) - 1
    for row in range(len(out)):
        same = True
        for column in range(len(widths)):
            if held < widths[column]:
                for _ in range(4):
                    pending = pending << byte | np.uint64(data[np.uintp(min(at, last))])
                    held += byte
                    at += 1
            held -= widths[column]
            level = levels[column, pending >> held & ((one << widths[column]) - one)]
            out[row, column] = level
            same &= level == marked[column]
        found[np.uintp(matches)] = row
        matches += same
    return matches
