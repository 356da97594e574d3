"""What every quantizer does around its codec."""

import io
import threading
from collections.abc import Iterator
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from eqnet.support.arrays import Bits, Real, checked, kernel_ready, output_array, whole_number

_CHUNK_LLRS = 1 << 18
_MAX_LLR = 1e30


class Codec(Protocol):
    """Turns rows of `row_llrs` finite LLRs into `row_bits` bits each, with no gaps, and back."""

    row_llrs: int
    row_bits: int

    def pack(self, rows: Real, out: Bits) -> None: ...

    def unpack(self, data: Bits, rows: Real) -> None: ...


class Quantizer:
    """Stores soft bits in a few bits each. Several threads may use one quantizer at once.

    method: which one it is, never "auto".
    bits_per_use: the size of one channel use. identity: the method, model and size; only a
    quantizer of the same identity can restore the bytes. erasures: how many uses so far held NaN
    or infinity. Those, like LLRs of 0, come back as 0 if a use takes 6 bits or more.
    """

    def __init__(self, identity: str, shape: tuple[int, int], codec: Codec) -> None:
        self.identity, self.method = identity, identity.partition(" ")[0]
        self.streams, self.bits_per_symbol = shape
        self.bits_per_use = self.streams * self.bits_per_symbol // codec.row_llrs * codec.row_bits
        self.erasures = 0
        self._codec = codec
        self._lock = threading.Lock()

    def compress(self, llr: ArrayLike) -> bytes:
        """Pack LLRs, (uses, streams, bits), into uses · bits_per_use bits."""
        llrs = checked(llr, "llr", np.float32, "uses", self.streams, self.bits_per_symbol)
        data = io.BytesIO(bytes(self._size(len(llrs))))  # which hands its bytes over without a copy
        for uses, part in self._chunks(len(llrs)):
            rows = self._cleaned(llrs[uses]).reshape(-1, self._codec.row_llrs)
            self._codec.pack(rows, np.frombuffer(data.getbuffer(), np.uint8)[part])
        return data.getvalue()

    def decompress(self, data: bytes, uses: int, out: Real | None = None) -> Real:
        """Restore LLRs as (uses, streams, bits), in `out` where that is given."""
        uses = whole_number(uses, "uses", 0, 2**48)
        packed = np.frombuffer(data, np.uint8)
        if len(packed) != self._size(uses):
            raise ValueError(
                f"{uses} uses of {self.bits_per_use} bits take {self._size(uses)} bytes, "
                f"not {len(packed)}"
            )
        llrs = output_array(out, uses, self.streams, self.bits_per_symbol)
        for chunk, part in self._chunks(uses):
            rows = llrs[chunk].reshape(-1, self._codec.row_llrs)
            self._codec.unpack(kernel_ready(packed[part]), rows)
        return llrs

    def _size(self, uses: int) -> int:
        return -(-uses * self.bits_per_use // 8)

    def _chunks(self, uses: int) -> Iterator[tuple[slice, slice]]:
        """Runs of uses and of their bytes. Eight uses always fill whole bytes."""
        step = _CHUNK_LLRS // (self.streams * self.bits_per_symbol) // 8 * 8
        for first in range(0, uses, step):
            yield slice(first, first + step), slice(self._size(first), self._size(first + step))

    def _cleaned(self, llrs: Real) -> Real:
        if llrs.min() > -_MAX_LLR and llrs.max() < _MAX_LLR:
            return llrs
        usable = np.isfinite(llrs).all(axis=(1, 2), keepdims=True)
        with self._lock:
            self.erasures += int((~usable).sum())
        return np.where(usable, llrs, np.float32(0)).clip(-_MAX_LLR, _MAX_LLR, dtype=np.float32)


def whole_bits(bits_per_llr: float, llrs: int, fewest: int, most: int) -> int:
    """The bits that `llrs` LLRs take together, which must be a whole number within the limits."""
    if isinstance(bits_per_llr, bool) or not isinstance(bits_per_llr, int | float | np.number):
        raise ValueError(f"bits_per_llr must be a number, not {bits_per_llr!r}")
    total = float(bits_per_llr) * llrs
    if not fewest - 0.05 < total < most + 0.05 or abs(total - round(total)) > 0.05:
        raise ValueError(
            f"bits_per_llr must be a multiple of 1/{llrs} from {fewest / llrs:.4g} "
            f"to {most / llrs:.4g}, not {bits_per_llr}"
        )
    return round(total)
