"""Encoding of quasi-cyclic codes: each block of parity bits is an XOR of rotated earlier blocks.

Richardson and Urbanke, "Efficient encoding of low-density parity-check codes", IEEE Transactions on
Information Theory 47(2), 2001.
"""

from collections import Counter

import numpy as np

from eqnet.coding.ldpc.graph import Graph, Row, make_graph
from eqnet.coding.ldpc.vectors import LANES, aligned, load, splat, store, xor
from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Bits


class Encoder:
    """Appends to `known` block columns one more for each of `sums`: the XOR of that row."""

    def __init__(self, sums: list[Row], z: int, known: int) -> None:
        self._sums, self._known = make_graph(sums, z), known
        self._n = (known + len(sums)) * z

    @classmethod
    def from_checks(cls, rows: list[Row], z: int, known: int, core: int) -> "Encoder":
        """Solve checks whose first `core` layers have a dual diagonal, as in 802.11n and NR."""
        # In the sum of those layers every parity block cancels but the first.
        edges = Counter((column, shift % z) for row in rows[:core] for column, shift in row)
        total = [edge for edge, times in edges.items() if times % 2]
        sums = []
        for target, row in enumerate([total, *rows[: core - 1], *rows[core:]], known):
            turn = dict(row)[target]
            sums.append([(column, shift - turn) for column, shift in row if column != target])
        return cls(sums, z, known)

    def __call__(self, bits: Bits) -> Bits:
        """(words, up to known · z) -> (words, columns · z). Missing bits are zeros."""
        coded = np.empty((len(bits), self._n), np.uint8)
        _encode(self._sums, self._known, bits, coded)
        return coded


@kernel
def _encode(sums: Graph, known: int, bits: Bits, coded: Bits) -> None:
    z, columns = sums.z, known + len(sums.own_column)
    pitch = 2 * z + LANES  # each block is held twice, so that a rotation is a plain read
    flat, doubled = aligned(columns * z + LANES, np.int8), aligned(columns * pitch, np.int8)
    for word in range(len(bits)):
        for i in range(bits.shape[1]):
            flat[i] = bits[word, i]
        for column in range(columns):
            if column >= known:
                for lane in range(0, z, LANES):
                    total = splat(flat, 0)
                    for edge in range(sums.starts[column - known], sums.starts[column - known + 1]):
                        place = sums.column[edge] * pitch + sums.shift[edge] + lane
                        total = xor(total, load(doubled, place))
                    store(flat, column * z + lane, total)
            for copy in (0, z):
                for lane in range(0, z, LANES):
                    store(doubled, column * pitch + copy + lane, load(flat, column * z + lane))
        for i in range(coded.shape[1]):
            coded[word, i] = flat[i]
