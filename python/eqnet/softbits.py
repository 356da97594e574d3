"""Compressed soft bits as a stream or a file, in chunks that name the model that wrote them."""

import struct
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eqnet.constellations import Constellation
from eqnet.kernels.workers import Workers
from eqnet.quantization import Quantizer
from eqnet.quantization.named import named_quantizer
from eqnet.support.arrays import Bits, Real, checked, whole_number
from eqnet.support.writing import write_file

FORMAT = 1
MAX_CHUNK_USES = 65536

_MAGIC = b"EQS"
_FIELDS = struct.Struct(">3sB?BBHIII")
_CRC = struct.Struct(">I")
_HEADER_BYTES = _FIELDS.size + _CRC.size
_MAX_CHUNK_BYTES = 64 << 20


class _Header(NamedTuple):
    """It is followed by its CRC-32, the model's name, the packed bits, and those two's CRC-32."""

    magic: bytes
    format: int
    last: bool
    streams: int
    bits_per_symbol: int
    name_bytes: int
    number: int
    uses: int
    data_bytes: int


class SoftBitWriter:
    """Turns LLRs, cut anywhere, into chunks of `chunk_uses` channel uses."""

    def __init__(self, quantizer: Quantizer, chunk_uses: int = 4096, threads: int = 1) -> None:
        self._quantizer = quantizer
        self._shape = (quantizer.streams, quantizer.bits_per_symbol)
        self._width = quantizer.streams * quantizer.bits_per_symbol
        self._chunk = whole_number(chunk_uses, "chunk_uses", 1, MAX_CHUNK_USES) * self._width
        self._workers = Workers(threads)
        self._held: Real = np.empty(0, np.float32)
        self._number = 0
        quantizer.compress(np.zeros((1, *self._shape), np.float32))  # compiles it

    @property
    def leftover(self) -> int:
        """LLRs so far that do not fill a channel use."""
        return len(self._held) % self._width

    def write(self, llr: ArrayLike) -> bytes:
        """Take a plain stream of LLRs, and return the chunks that it completes."""
        values = checked(llr, "llr", np.float32, "values")
        needed = -len(self._held) % self._chunk
        self._held, values = np.concatenate([self._held, values[:needed]]), values[needed:]
        if 0 < len(self._held) < self._chunk:
            return b""
        whole = len(values) // self._chunk * self._chunk
        chunks = [*self._held.reshape(-1, self._chunk), *values[:whole].reshape(-1, self._chunk)]
        self._held = values[whole:].copy()
        parts = self._workers.split(len(chunks), lambda part: list(map(self._pack, chunks[part])))
        uses = self._chunk // self._width
        return b"".join(self._frame(data, uses, False) for part in parts for data in part)

    def flush(self) -> bytes:
        """Return a short chunk of the whole channel uses that are held, if there are any."""
        uses = len(self._held) // self._width
        values, self._held = np.split(self._held, [uses * self._width])
        return self._frame(self._pack(values), uses, False) if uses else b""

    def discard(self) -> None:
        """Forget the LLRs that are held, as what was to follow them is lost."""
        self._held = self._held[:0]

    def close(self) -> bytes:
        """Return the chunk that ends the stream. What is written next starts a new one."""
        uses = len(self._held) // self._width
        last = self._frame(self._pack(self._held[: uses * self._width]), uses, True)
        self._held, self._number = np.empty(0, np.float32), 0
        return last

    def _pack(self, values: Real) -> bytes:
        return self._quantizer.compress(values.reshape(-1, *self._shape))

    def _frame(self, data: bytes, uses: int, last: bool) -> bytes:
        name = self._quantizer.identity.encode()
        fields = _FIELDS.pack(
            _MAGIC, FORMAT, last, *self._shape, len(name), self._number, uses, len(data)
        )
        self._number = (self._number + 1) % 2**32
        return _sealed(fields) + _sealed(name + data)


class SoftBitReader:
    """Turns such chunks, cut anywhere, back into LLRs. Whole streams may follow one another.

    quantizer: the only one whose streams are read. With None, the reader follows the one that each
    stream names, and `.quantizer` is the latest. It looks for a model at `model`, and then among
    the shipped ones and the user's. shape: the streams and the constellation that it must be for.
    """

    def __init__(
        self,
        quantizer: Quantizer | None = None,
        threads: int = 1,
        source: object = "the stream",
        *,
        model: str | Path | None = None,
        shape: tuple[int, Constellation] | None = None,
    ) -> None:
        self.quantizer, self._follows = quantizer, quantizer is None
        self._source, self._model, self._shape = source, model, shape
        self._workers = Workers(threads)
        self._held = bytearray()
        self._number: int | None = None  # of the next chunk, or None between streams
        self._offset = 0
        self._adrift = False
        if quantizer:
            quantizer.decompress(bytes(-(-quantizer.bits_per_use // 8)), 1)  # compiles it

    @property
    def midway(self) -> bool:
        """Whether a stream has begun and not ended."""
        return not self._adrift and (bool(self._held) or self._number is not None)

    def read(self, data: bytes | Bits) -> Iterator[Real]:
        """Yield (uses, streams, bits) for each chunk that `data` completes, up to any damage."""
        self._held += bytes(data)
        chunks, problem = [], None
        try:
            while chunk := self._next_chunk():
                chunks.append(chunk)
        except ValueError as error:
            problem = error
        for part in self._workers.split(len(chunks), lambda at: [job() for job in chunks[at]]):
            yield from part
        if problem:
            raise problem

    def resync(self) -> None:
        """Bytes were lost here: go on from the next sound header, whatever its chunk's number."""
        self._drop(len(self._held))
        self._number, self._adrift = None, True

    def close(self) -> None:
        """Raise a ValueError if the stream stopped short of its end."""
        if self.midway:
            raise self._damage("is cut off")

    def _next_chunk(self) -> Callable[[], Real] | None:
        """Check the next chunk, if it is whole, and return the job that restores it."""
        held = self._held
        if self._adrift and not self._find_header():
            return None
        if not _MAGIC.startswith(held[: len(_MAGIC)]):
            raise self._damage("is damaged" if self._offset else "does not hold soft bits")
        if len(held) < _HEADER_BYTES:
            return None
        header = _Header(*_FIELDS.unpack_from(held))
        if header.format > FORMAT:
            raise self._damage(f"is in format {header.format}, which needs a newer gr-eqnet,")
        if _sealed(held[: _FIELDS.size]) != held[:_HEADER_BYTES] or header.format != FORMAT:
            raise self._damage("is damaged")
        if header.uses > MAX_CHUNK_USES or header.data_bytes > _MAX_CHUNK_BYTES:
            raise self._damage(f"has a chunk past the limit of {MAX_CHUNK_USES} uses or 64 MiB")
        size = _HEADER_BYTES + header.name_bytes + header.data_bytes + _CRC.size
        if len(held) < size:
            return None
        body = bytes(held[_HEADER_BYTES : size - _CRC.size])
        if _CRC.pack(zlib.crc32(body)) != held[size - _CRC.size : size]:
            raise self._damage("is damaged")
        quantizer = self._check(header, body[: header.name_bytes].decode(errors="replace"))
        self._drop(size)
        self._adrift = False
        self._number = None if header.last else (header.number + 1) % 2**32
        return partial(quantizer.decompress, body[header.name_bytes :], header.uses)

    def _find_header(self) -> bool:
        """Drop the bytes before the first header with a right CRC, or that cannot start one."""
        held = self._held
        at = held.find(_MAGIC)
        while 0 <= at <= len(held) - _HEADER_BYTES:
            if _sealed(held[at : at + _FIELDS.size]) == held[at : at + _HEADER_BYTES]:
                self._drop(at)
                return True
            at = held.find(_MAGIC, at + 1)
        self._drop(max(0, len(held) - _HEADER_BYTES))
        return False

    def _drop(self, count: int) -> None:
        del self._held[:count]
        self._offset += count

    def _check(self, header: _Header, name: str) -> Quantizer:
        mine = self.quantizer
        if mine is None or (self._follows and self._number is None and name != mine.identity):
            mine = self.quantizer = self._follow(name)
        written = (name, header.streams, header.bits_per_symbol)
        if written != (wanted := (mine.identity, mine.streams, mine.bits_per_symbol)):
            form = "{!r:.200} ({} streams, {} bits a symbol)".format
            raise ValueError(
                f"{self._source} was written by {form(*written)}, so {form(*wanted)} cannot read it"
            )
        if header.number != (self._number or 0) and not self._adrift:
            raise self._damage("has a chunk missing or repeated")
        if header.data_bytes != -(-header.uses * mine.bits_per_use // 8):
            raise self._damage("is damaged")
        return mine

    def _follow(self, name: str) -> Quantizer:
        try:
            quantizer = named_quantizer(name, self._model, self._shape and self._shape[1])
            if (
                self._shape
                and (link := f"{self._shape[0]}x{self._shape[1].name}") not in name.split()
            ):
                raise ValueError(f"{link} was expected")
        except ValueError as error:
            raise ValueError(f"{self._source} was written by {name!r:.200}: {error}") from None
        return quantizer

    def _damage(self, problem: str) -> ValueError:
        return ValueError(f"{self._source} {problem} at byte {self._offset}")


def write_soft_bits(path: str | Path, quantizer: Quantizer, llr: ArrayLike) -> None:
    """Compress LLRs (uses, streams, bits) into a file."""
    values = checked(llr, "llr", np.float32, "uses", quantizer.streams, quantizer.bits_per_symbol)
    writer = SoftBitWriter(quantizer)
    write_file(path, writer.write(values.reshape(-1)) + writer.close())


def read_soft_bits(
    path: str | Path, quantizer: Quantizer | None = None, model: str | Path | None = None
) -> Real:
    """The LLRs (uses, streams, bits) of a file. The arguments are those of `SoftBitReader`."""
    reader = SoftBitReader(quantizer, source=path, model=model)
    parts: list[Real] = []
    with Path(path).open("rb") as file:
        while data := file.read(1 << 20):
            parts += reader.read(data)
    reader.close()
    if not parts:
        raise ValueError(f"{path} is empty")
    if len({part.shape[1:] for part in parts}) > 1:
        raise ValueError(f"{path} holds soft bits of several links; read it with SoftBitReader")
    return np.concatenate(parts)


def _sealed(data: bytes | bytearray) -> bytes:
    return bytes(data) + _CRC.pack(zlib.crc32(data))
