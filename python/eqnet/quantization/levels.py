"""The codec of the scalar quantizers and of EQ-Net, which round each number to its own levels."""

from collections.abc import Callable

import numpy as np

from eqnet.quantization.codebook import Codebook
from eqnet.support.arrays import Bits, Real

# Fills its second argument from its first, row by row.
Transform = Callable[[Real, Real], None]

# With fewer bits, the row that zeros round to is too common to stand for an erasure.
MIN_BITS_TO_MARK = 6


class LevelCodec:
    """networks: the encoder and the decoder, where latents are rounded in place of the LLRs."""

    def __init__(
        self, row_llrs: int, codebook: Codebook, networks: tuple[Transform, Transform] | None = None
    ) -> None:
        self.row_llrs, self.row_bits = row_llrs, codebook.row_bits
        self._codebook, self._networks = codebook, networks
        self._silence = codebook.rounded(self._encode(np.zeros((1, row_llrs), np.float32)))[0]
        if codebook.row_bits < MIN_BITS_TO_MARK:
            self._silence[:] = np.nan

    def pack(self, rows: Real, out: Bits) -> None:
        self._codebook.pack(self._encode(rows), out)

    def unpack(self, data: Bits, rows: Real) -> None:
        values = rows
        if self._networks:
            values = np.empty((len(rows), self._codebook.columns), np.float32)
        silent = self._codebook.unpack(data, self._silence, values)
        if self._networks:
            self._networks[1](values, rows)
        rows[silent] = 0

    def _encode(self, rows: Real) -> Real:
        if not self._networks:
            return rows
        latents = np.empty((len(rows), self._codebook.columns), np.float32)
        self._networks[0](rows, latents)
        return latents
