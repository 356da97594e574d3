"""The link's own interleaver and scrambler, which differ from one attempt to the next."""

import hashlib

import numpy as np

from eqnet.coding.base import Indices, gather
from eqnet.kernels.jit import inline, kernel
from eqnet.support.arrays import Bits, Complex, Real

at = np.uint64  # an unsigned index spares numba's test for a negative one


class Shuffle:
    """Moves a block's `bits` to the places where they are sent, and flips about half of them.

    The first `n` are the code's, and the rest are padding. With `attempt=None` nothing changes.

    places: (n,), where each coded bit is sent. signs: (bits,), −1 at each place that is flipped.
    """

    def __init__(self, bits: int, n: int, attempt: int | None) -> None:
        order, flips = np.arange(bits), np.zeros(bits, np.uint8)
        if attempt is not None:
            # A hash, unlike NumPy's generators, gives the same numbers in every release.
            stream = hashlib.shake_128(b"gr-eqnet link" + bytes([attempt]))
            keys = np.frombuffer(stream.digest(8 * bits), ">u8")
            order = np.argsort(keys >> np.uint64(1), kind="stable")
            flips = (keys & np.uint64(1)).astype(np.uint8)
        self._order = order.astype(np.uint32)  # for each place, its bit
        self.places = np.argsort(order)[:n].astype(np.uint32)
        self._flips, self.signs = flips, 1 - 2 * flips.astype(np.float32)

    def bits(self, coded: Bits) -> Bits:
        """(blocks, n) -> (blocks, bits)."""
        sent = gather(self._padded(coded, 0), self._order)
        sent ^= self._flips
        return sent

    def symbols(self, coded: Bits, points: Complex) -> Complex:
        """(blocks, n) -> (blocks, symbols): `bits`, mapped in the same pass."""
        width = len(points).bit_length() - 1
        sent = np.empty((len(coded), len(self._order) // width), np.complex64)
        _send(self._padded(coded, 0), self._order, self._flips, points, width, sent)
        return sent

    def llrs(self, coded: Real, padding: float) -> Real:
        """Like `bits`, for LLRs. The padding gets the LLR `padding`."""
        sent = gather(self._padded(coded, padding), self._order)
        sent *= self.signs
        return sent

    def undo(self, llr: Real) -> Real:
        """(blocks, bits) LLRs -> (blocks, n), in the code's order."""
        coded = np.empty((len(llr), len(self.places)), np.float32)
        _undo(llr, self.signs, self.places, coded)
        return coded

    def _padded(self, coded: np.ndarray, value: float) -> np.ndarray:
        if not (missing := len(self._order) - coded.shape[1]):
            return coded
        return np.concatenate([coded, np.full((len(coded), missing), value, coded.dtype)], axis=1)


@inline
def _label(word: Bits, order: Indices, first: int, width: int) -> int:
    label = 0
    for place in range(first, first + width):
        label = 2 * label + word[order[at(place)]]
    return label


@kernel
def _send(
    coded: Bits, order: Indices, flips: Bits, points: Complex, width: int, sent: Complex
) -> None:
    straight = np.arange(len(flips)).astype(np.uint32)
    masks = np.array([_label(flips, straight, i, width) for i in range(0, len(flips), width)])
    for block in range(len(coded)):
        word, symbols = coded[block], sent[block]
        for i in range(len(masks)):
            symbols[i] = points[at(_label(word, order, i * width, width) ^ masks[i])]


@kernel
def _undo(llr: Real, signs: Real, places: Indices, coded: Real) -> None:
    plain = np.empty(len(signs), np.float32)
    for block in range(len(llr)):
        for place in range(len(signs)):
            plain[place] = llr[block, place] * signs[place]
        for bit in range(len(places)):
            coded[block, bit] = plain[places[bit]]
