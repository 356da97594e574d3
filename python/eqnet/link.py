"""The one description of a link: from a block's payload to channel uses, and from LLRs back."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from eqnet.coding import Code, code_options, make_code
from eqnet.coding.base import FirstTry, Flags, Rows, checked_bits
from eqnet.coding.crc import CRCS
from eqnet.coding.shuffle import Shuffle
from eqnet.constellations import Constellation, make_constellation
from eqnet.decoding import DEFAULT_PASSES, Decoding
from eqnet.support.arrays import MAX_STREAMS, Bits, Complex, Real, checked, whole_number
from eqnet.support.names import simplified

if TYPE_CHECKING:
    from eqnet.detection import Detector

MAX_ATTEMPTS = 16

Group = slice | Rows

_CRC = CRCS["crc32"]
_CERTAIN_ZERO = -1e3  # the LLR of a padding bit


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
        self._shuffled = shuffle and not self.code.name.startswith("nr")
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
        self._shuffles: dict[int | None, Shuffle] = {}
        self._first_tries: dict[int, FirstTry | None] = {}
        self._detectors: dict[str, Detector] = {}

    def __repr__(self) -> str:
        return f"<link: {self.streams} × {self.modulation}, {self.code.name}>"

    def __str__(self) -> str:
        return f"{self.streams}×{self.modulation} {self.code.name}"

    def encode(self, payload: ArrayLike, ids: ArrayLike = 0, attempts: ArrayLike = 0) -> Bits:
        """(blocks, payload_bits) -> (blocks, bits), in the order that the mapper takes them."""
        return self.encode_bytes(self._packed(payload), ids, attempts)

    def transmit(self, payload: ArrayLike, ids: ArrayLike = 0, attempts: ArrayLike = 0) -> Complex:
        """(blocks, payload_bits) -> symbols (blocks · uses, streams)."""
        return self.transmit_bytes(self._packed(payload), ids, attempts)

    def encode_bytes(self, data: Bits, ids: ArrayLike = 0, attempts: ArrayLike = 0) -> Bits:
        """`encode` for a packed payload, (blocks, packed_bytes)."""
        sent = np.empty((len(data), self.bits), np.uint8)
        for rows, coded, shuffle in self._coded(data, ids, attempts):
            sent[rows] = shuffle.bits(coded)
        return sent

    def transmit_bytes(self, data: Bits, ids: ArrayLike = 0, attempts: ArrayLike = 0) -> Complex:
        """`transmit` for a packed payload, (blocks, packed_bytes)."""
        sent = np.empty((len(data), self.uses * self.streams), np.complex64)
        for rows, coded, shuffle in self._coded(data, ids, attempts):
            sent[rows] = shuffle.symbols(coded, self.constellation.points)
        return sent.reshape(-1, self.streams)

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

        >>> link = make_link(2, "16qam")
        >>> payload = np.ones((3, link.payload_bits))
        >>> x = link.transmit(payload)
        >>> h = np.tile([[1, 0.5], [-0.5j, 1]], (len(x), 1, 1))
        >>> bits, ok = link.receive(np.einsum("urs,us->ur", h, x), h, 0.01, "lmmse")
        >>> ok.tolist(), bool((bits == payload).all())
        ([True, True, True], True)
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

    def warm_up(self) -> None:
        """Compile or load every kernel that a receiver will need, before the first block waits."""
        decoding = self.begin(1)
        decoding.decode([0], np.zeros((1, self.bits), np.float32))
        decoding.symbols([0])
        self.transmit_bytes(decoding.data)

    def to_buffer(self, llr: ArrayLike, attempts: ArrayLike = 0) -> Real:
        """Whole blocks' LLRs in the detector's order -> (blocks, code.buffer_size).

        The buffers of different attempts at one block add.
        """
        given = self.as_blocks(llr)
        buffer = np.empty((len(given), self.code.buffer_size), np.float32)
        for attempt, rows in self._groups(attempts, len(given)):
            coded = self._shuffle(attempt).undo(given[rows])
            part = self.code.to_buffer(coded, self._version(attempt), copy=False)
            if len(part) == len(buffer):
                return part
            buffer[rows] = part
        return buffer

    def from_buffer(self, buffer: Real, attempts: ArrayLike = 0) -> Real:
        """(blocks, code.buffer_size) LLRs -> (blocks, bits), as an attempt sends the bits."""
        llr = np.empty((len(buffer), self.bits), np.float32)
        for attempt, rows in self._groups(attempts, len(buffer)):
            coded = self.code.from_buffer(buffer[rows], self._version(attempt))
            llr[rows] = self._shuffle(attempt).llrs(coded, padding=_CERTAIN_ZERO)
        return llr

    def decode_buffer(self, buffer: ArrayLike, ids: ArrayLike = 0) -> tuple[Bits, Flags]:
        """A sum of buffers -> the payload (blocks, payload_bits), and whether each is good."""
        data, ok = self.decode_bytes(buffer, ids)
        return np.unpackbits(data, axis=1, count=self.payload_bits), ok

    def decode_bytes(
        self,
        buffer: ArrayLike,
        ids: ArrayLike = 0,
        beliefs: Real | None = None,
        tried: bool = False,
    ) -> tuple[Bits, Flags]:
        """`decode_buffer` with a packed payload. The other arguments are those of the code's."""
        words, ok = self.code.decode_buffer(buffer, beliefs, tried)
        masks = _for_each_block(ids, "ids", len(words))
        return self._checked_payload(np.packbits(words, axis=1), ok, masks)

    def decode(
        self, llr: ArrayLike, ids: ArrayLike = 0, attempts: ArrayLike = 0
    ) -> tuple[Bits, Flags]:
        """Decode one attempt at each block by itself."""
        return self.decode_buffer(self.to_buffer(llr, attempts), ids)

    def decode_easy(self, llr: Real, rows: Rows, ids: Rows, attempts: Rows) -> tuple[Bits, Flags]:
        """The code's first try at `llr[rows]`, from the detector's order straight to bytes.

        It checks no argument: `Decoding` is the way to it.
        """
        packed = np.zeros((len(rows), -(-self.code.k // 8)), np.uint8)
        solved = np.zeros(len(rows), np.bool_)
        for attempt, group in _by_attempt(attempts):
            if attempt not in self._first_tries:
                shuffle = self._shuffle(attempt)
                self._first_tries[attempt] = self.code.first_try(shuffle.places, shuffle.signs)
            if first_try := self._first_tries[attempt]:
                packed[group], solved[group] = first_try(llr, rows[group])
        return self._checked_payload(packed, solved, ids)

    def as_blocks(self, llr: ArrayLike) -> Real:
        """LLRs as (blocks, bits), from that shape or (blocks · uses, streams, bits a symbol)."""
        given = np.asarray(llr)
        per_use = (self.streams, self.bits_per_symbol)
        if given.shape[1:] == per_use and len(given) % self.uses == 0:
            given = given.reshape(-1, self.bits)
        return checked(given, "llr", np.float32, "blocks", self.bits)

    def _checked_payload(self, packed: Bits, ok: Flags, ids: Rows) -> tuple[Bits, Flags]:
        if self.crc:
            ok &= _CRC.check_packed(packed, self.code.k - _CRC.length, ids)
        return packed[:, : self.packed_bytes], ok

    def _detector(self, detector: "str | Detector") -> "Detector":
        from eqnet.detection import Detector, make_detector

        if isinstance(detector, str):
            if detector not in self._detectors:
                self._detectors[detector] = make_detector(
                    detector, self.streams, self.constellation
                )
            return self._detectors[detector]
        if not isinstance(detector, Detector):
            raise ValueError(f"detector must be a name or from make_detector, not {detector!r}")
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

    def _shuffle(self, attempt: int) -> Shuffle:
        key = attempt if self._shuffled else None
        if key not in self._shuffles:
            self._shuffles[key] = Shuffle(self.bits, self.code.n, key)
        return self._shuffles[key]

    def _packed(self, payload: ArrayLike) -> Bits:
        return np.packbits(checked_bits(payload, "payload", self.payload_bits), axis=1)

    def _coded(
        self, data: Bits, ids: ArrayLike, attempts: ArrayLike
    ) -> Iterator[tuple[Group, Bits, Shuffle]]:
        """For each group of blocks, their rows, their codewords and their shuffle."""
        if np.asarray(data).dtype != np.uint8:
            raise ValueError(f"data must hold uint8 bytes, not {np.asarray(data).dtype}")
        data, k = checked(data, "data", np.uint8, "blocks", self.packed_bytes), self.code.k
        packed = np.zeros((len(data), -(-k // 8)), np.uint8)
        packed[:, : self.packed_bytes] = data
        if self.crc:
            _CRC.attach_packed(packed, k - _CRC.length, _for_each_block(ids, "ids", len(data)))
        for attempt, rows in self._groups(attempts, len(data)):
            words = np.unpackbits(packed[rows], axis=1, count=k)
            yield rows, self.code.encode(words, self._version(attempt)), self._shuffle(attempt)

    def _groups(self, attempts: ArrayLike, blocks: int) -> Iterator[tuple[int, Group]]:
        """Each attempt number that occurs, and the blocks that have it, a tile at a time."""
        step = self.code.tile_words
        for attempt, rows in _by_attempt(_for_each_block(attempts, "attempts", blocks)):
            for start in range(0, blocks if isinstance(rows, slice) else len(rows), step):
                tile = slice(start, start + step)
                yield attempt, tile if isinstance(rows, slice) else rows[tile]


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


def _for_each_block(values: ArrayLike, name: str, blocks: int) -> Rows:
    given = np.asarray(values)
    if given.shape not in ((), (blocks,)) or (given.size and given.dtype.kind not in "iu"):
        raise ValueError(f"{name} must be a whole number, or {blocks} of them")
    return given.astype(np.int64) if given.ndim else np.full(blocks, given.astype(np.int64))


def _by_attempt(attempts: Rows) -> Iterator[tuple[int, Group]]:
    """Each attempt number that occurs, and the blocks that have it."""
    alike = not np.count_nonzero(attempts != attempts[:1])
    for attempt in (attempts[:1] if alike else np.unique(attempts)).tolist():
        whole_number(attempt, "an attempt", 0, MAX_ATTEMPTS - 1)
        yield attempt, slice(None) if alike else np.flatnonzero(attempts == attempt)
