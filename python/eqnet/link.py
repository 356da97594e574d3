"""The one description of a link: from a block's payload to channel uses, and from LLRs back."""

import hashlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from eqnet.coding import Code, code_options, make_code
from eqnet.coding.base import Flags, Indices, checked_bits, gather
from eqnet.coding.crc import CRCS
from eqnet.constellations import Constellation, make_constellation
from eqnet.decoding import DEFAULT_PASSES, Decoding
from eqnet.kernels.jit import kernel
from eqnet.support.arrays import MAX_STREAMS, Bits, Complex, Real, checked, whole_number
from eqnet.support.names import simplified

if TYPE_CHECKING:
    from eqnet.detection import Detector

MAX_ATTEMPTS = 16

_CRC = CRCS["crc32"]


class _Pattern(NamedTuple):
    """One attempt's shuffle and scrambling, as the sender and as the receiver need them."""

    order: Indices  # for each place, its coded bit
    scrambling: Bits
    places: Indices  # for each coded bit, its place
    signs: Real


class Link:
    """A block is: payload, CRC-32, the code, padding to whole channel uses, shuffle, scrambling.

    code: a name, made with `options`, or a code. With `crc=False` a block is a bare codeword.
    `shuffle=False` leaves out shuffle and scrambling, as for NR, which has its own.
    A block's id is mixed into its CRC, so it passes only under that id, and by chance once in
    2**32. Each attempt at a block (0, 1, ...) has its own redundancy version, shuffle and
    scrambling. `ids` and `attempts` are a number, or one for each block. Threads may share a link.

    >>> link = Link(2, "64qam", "wifi-648-1/2")
    >>> link.payload_bits, link.uses, link.bits
    (288, 54, 648)
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str | Constellation = "64qam",
        code: str | Code = "wifi-648-1/2",
        crc: bool = True,
        shuffle: bool = True,
        **options: Any,
    ) -> None:
        self.streams = whole_number(streams, "streams", 1, MAX_STREAMS)
        self.constellation = make_constellation(modulation)
        self.modulation = self.constellation.name
        self.bits_per_symbol = self.constellation.bits_per_symbol
        self.bits_per_use = self.streams * self.bits_per_symbol
        self.code = code if isinstance(code, Code) else self._make_code(code, options)
        self.crc = crc
        self._shuffle = shuffle and not self.code.name.startswith("nr")
        self.uses = -(-self.code.n // self.bits_per_use)
        self.bits = self.uses * self.bits_per_use
        self.payload_bytes = (self.code.k - _CRC.length * crc) // 8
        self.payload_bits = 8 * self.payload_bytes if crc else self.code.k
        self.packed_bytes = -(-self.payload_bits // 8)
        if crc and self.payload_bytes < 1:
            raise ValueError(
                f"a link's code must carry a byte and a {_CRC.length}-bit CRC, so k must be "
                f"{_CRC.length + 8} or more; {self.code.name} has k = {self.code.k}"
            )
        self._patterns: dict[int, _Pattern] = {}
        self._detectors: dict[str, Detector] = {}

    def __repr__(self) -> str:
        return f"<link: {self.streams} × {self.modulation}, {self.code.name}>"

    def encode(self, payload: ArrayLike, ids: ArrayLike = 0, attempts: ArrayLike = 0) -> Bits:
        """(blocks, payload_bits) -> (blocks, bits), in the order that the mapper takes them."""
        words = checked_bits(payload, "payload", self.payload_bits)
        if self.crc:
            spare = self.code.k - _CRC.length - self.payload_bits
            words = _CRC.attach(np.pad(words, ((0, 0), (0, spare))))
            words[:, -_CRC.length :] ^= _id_bits(ids, len(words))
        sent = np.empty((len(words), self.bits), np.uint8)
        for attempt, rows in _by_attempt(attempts, len(words)):
            coded = self.code.encode(words[rows], self._version(attempt))
            if self.bits > self.code.n:
                coded = np.pad(coded, ((0, 0), (0, self.bits - self.code.n)))
            pattern = self._pattern(attempt)
            sent[rows] = gather(coded, pattern.order) ^ pattern.scrambling
        return sent

    def transmit(self, payload: ArrayLike, ids: ArrayLike = 0, attempts: ArrayLike = 0) -> Complex:
        """(blocks, payload_bits) -> symbols (blocks · uses, streams)."""
        bits = self.encode(payload, ids, attempts)
        return self.constellation.map(bits).reshape(-1, self.streams)

    def receive(
        self,
        y: ArrayLike,
        h: ArrayLike,
        noise_var: ArrayLike,
        detector: "str | Detector" = "auto",
        passes: int = DEFAULT_PASSES,
        ids: ArrayLike = 0,
        attempts: ArrayLike = 0,
    ) -> tuple[Bits, Flags]:
        """Undo `transmit`: the payload (blocks, payload_bits), and whether each block is good.

        y: (blocks · uses, receive). h: (blocks · uses, receive, streams). noise_var: a number, or
        one for each use. detector: a method's name, or a detector. A block that fails is detected
        again with what the decoder has learned, up to `passes` times in all.
        """
        samples = checked(y, "y", np.complex64, "uses", "receive")
        if len(samples) % self.uses:
            raise ValueError(
                f"y must hold whole blocks of {self.uses} uses, not {len(samples)} uses"
            )
        decoding = self.begin(len(samples) // self.uses, ids, attempts)
        decoding.run(samples, h, noise_var, self._detector(detector), passes)
        return np.unpackbits(decoding.data, axis=1, count=self.payload_bits), decoding.ok

    def begin(self, blocks: int, ids: ArrayLike = 0, attempts: ArrayLike = 0) -> Decoding:
        """A `Decoding` of so many blocks, for a receiver that makes its passes itself."""
        numbers = _for_each_block(ids, "ids", blocks), _for_each_block(attempts, "attempts", blocks)
        return Decoding(self, *numbers)

    def to_buffer(self, llr: ArrayLike, attempts: ArrayLike = 0) -> Real:
        """Whole blocks' LLRs in the detector's order -> (blocks, code.buffer_size).

        The buffers of different attempts at one block add.
        """
        given = self.as_blocks(llr)
        buffer = np.empty((len(given), self.code.buffer_size), np.float32)
        for attempt, rows in _by_attempt(attempts, len(given)):
            pattern = self._pattern(attempt)
            coded = np.empty((len(rows), self.code.n), np.float32)
            _restore_order(given, rows, pattern.places, pattern.signs, coded)
            part = self.code.to_buffer(coded, self._version(attempt))
            if len(part) == len(buffer):
                return part
            buffer[rows] = part
        return buffer

    def from_buffer(self, buffer: Real, attempts: ArrayLike = 0) -> Real:
        """(blocks, code.buffer_size) LLRs -> (blocks, bits), as an attempt sends the bits."""
        llr = np.empty((len(buffer), self.bits), np.float32)
        for attempt, rows in _by_attempt(attempts, len(buffer)):
            coded = self.code.from_buffer(buffer[rows], self._version(attempt))
            if self.bits > self.code.n:
                coded = np.pad(coded, ((0, 0), (0, self.bits - self.code.n)), constant_values=-1e3)
            pattern = self._pattern(attempt)
            llr[rows] = gather(coded, pattern.order) * (
                1 - 2 * pattern.scrambling.astype(np.float32)
            )
        return llr

    def decode_buffer(
        self, buffer: ArrayLike, ids: ArrayLike = 0, beliefs: Real | None = None
    ) -> tuple[Bits, Flags]:
        """A sum of buffers -> the payload (blocks, payload_bits), and whether each is good."""
        words, ok = self.code.decode_buffer(buffer, beliefs)
        if self.crc:
            words = np.ascontiguousarray(words)
            words[:, -_CRC.length :] ^= _id_bits(ids, len(words))
            ok = ok & _CRC.check(words)
        return words[:, : self.payload_bits], ok

    def decode(
        self, llr: ArrayLike, ids: ArrayLike = 0, attempts: ArrayLike = 0
    ) -> tuple[Bits, Flags]:
        """Decode one attempt at each block by itself."""
        return self.decode_buffer(self.to_buffer(llr, attempts), ids)

    def as_blocks(self, llr: ArrayLike) -> Real:
        """LLRs as (blocks, bits), from that shape or (blocks · uses, streams, bits a symbol)."""
        given = np.asarray(llr)
        per_use = (self.streams, self.bits_per_symbol)
        if given.shape[1:] == per_use and len(given) % self.uses == 0:
            given = given.reshape(-1, self.bits)
        return checked(given, "llr", np.float32, "blocks", self.bits)

    def _detector(self, detector: "str | Detector") -> "Detector":
        if isinstance(detector, str):
            from eqnet.detection import make_detector

            if detector not in self._detectors:
                self._detectors[detector] = make_detector(
                    detector, self.streams, self.constellation
                )
            return self._detectors[detector]
        if (detector.streams, detector.bits_per_symbol) != (self.streams, self.bits_per_symbol):
            raise ValueError(
                f"the detector is for {detector.streams} streams of {detector.bits_per_symbol} "
                f"bits, but the link has {self.streams} of {self.bits_per_symbol}"
            )
        return detector

    def _make_code(self, name: str, options: dict[str, Any]) -> Code:
        family = simplified(str(name))
        if family == "nr" and "k" not in options:
            options = {"k": 3824, "n": 7680 // self.bits_per_use * self.bits_per_use} | options
        if family == "polar" and "k" not in options:
            options = {"k": 128, "n": 256} | options
        if "layers" in code_options(name):
            options = {"bits_per_symbol": self.bits_per_symbol, "layers": self.streams} | options
        return make_code(name, **options)

    def _version(self, attempt: int) -> int:
        versions = self.code.redundancy_versions
        return versions[attempt % len(versions)]

    def _pattern(self, attempt: int) -> _Pattern:
        if attempt not in self._patterns:
            order, scrambling = np.arange(self.bits), np.zeros(self.bits, np.uint8)
            if self._shuffle:
                # A hash, unlike NumPy's generators, gives the same numbers in every release.
                stream = hashlib.shake_128(b"gr-eqnet link" + bytes([attempt]))
                keys = np.frombuffer(stream.digest(8 * self.bits), ">u8")
                order = np.argsort(keys >> np.uint64(1), kind="stable")
                scrambling = (keys & np.uint64(1)).astype(np.uint8)
            places = np.argsort(order)[: self.code.n].astype(np.uint32)
            signs = 1 - 2 * scrambling[places].astype(np.float32)
            self._patterns[attempt] = _Pattern(order.astype(np.uint32), scrambling, places, signs)
        return self._patterns[attempt]


def make_link(
    streams: int = 2,
    modulation: str | Constellation = "64qam",
    code: str | Code = "wifi-648-1/2",
    **options: Any,
) -> Link:
    """Return the link that both ends share. `options` are those of `Link` and of `make_code`.

    >>> make_link(2, "64-QAM", "wifi-648-1/2")
    <link: 2 × 64qam, wifi-648-1/2>
    """
    return Link(streams, modulation, code, **options)


def _for_each_block(values: ArrayLike, name: str, blocks: int) -> NDArray[np.int64]:
    given = np.asarray(values)
    if given.shape not in ((), (blocks,)) or (given.size and given.dtype.kind not in "iu"):
        raise ValueError(f"{name} must be a whole number, or {blocks} of them")
    return np.broadcast_to(given.astype(np.int64), blocks)


def _id_bits(ids: ArrayLike, blocks: int) -> Bits:
    numbers = _for_each_block(ids, "ids", blocks).astype(">u4")
    return np.unpackbits(numbers.view(np.uint8)).reshape(blocks, _CRC.length)


def _by_attempt(attempts: ArrayLike, blocks: int) -> Iterator[tuple[int, Indices]]:
    """Each attempt number that occurs, and the blocks that have it."""
    numbers = _for_each_block(attempts, "attempts", blocks)
    for attempt in np.unique(numbers).tolist():
        whole_number(attempt, "an attempt", 0, MAX_ATTEMPTS - 1)
        yield attempt, np.flatnonzero(numbers == attempt).astype(np.uint32)


@kernel
def _restore_order(llr: Real, rows: Indices, places: Indices, signs: Real, coded: Real) -> None:
    for block in range(len(rows)):
        received, restored = llr[rows[block]], coded[block]
        for bit in range(len(places)):
            restored[bit] = received[places[bit]] * signs[bit]
