"""Numeric arrays from MATLAB files of versions 5 to 7.

SciPy's reader is not used: a damaged file can crash the interpreter inside it, and it unpacks an
array before its size can be checked.
"""

import io
import math
import struct
import zlib
from typing import IO

import numpy as np
from numpy.typing import NDArray

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_CLASSES = range(6, 16)
_COMPLEX_FLAG = 0x800
_TYPES = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
}
_DESCRIPTION_BYTES = 1024  # holds an array's flags, shape and name


class MatFile:
    """`shapes` lists the numeric arrays; `read` unpacks one, and no more than its shape needs."""

    def __init__(self, file: IO[bytes], max_arrays: int) -> None:
        header = file.read(_HEADER_BYTES)
        if header.startswith(b"MATLAB 7.3"):
            raise ValueError("MATLAB's version 7.3 is not read; save it with save(..., '-v7')")
        if header[126:] not in (b"IM", b"MI"):
            raise ValueError("the MATLAB header is damaged")
        self._file = file
        self._order = "<" if header[126:] == b"IM" else ">"
        self._places: dict[str, int] = {}
        self.shapes: dict[str, tuple[int, ...]] = {}
        place, end = _HEADER_BYTES, file.seek(0, io.SEEK_END)
        for _ in range(max_arrays + 1):
            if place >= end:
                return
            body, size = self._variable(place, _DESCRIPTION_BYTES)
            if place + size > end:
                raise ValueError("the file is cut off")
            if int(self._element(body, 2)[0]) & 0xFF in _NUMERIC_CLASSES:
                shape, name = self._shape_and_name(body)
                if name:  # the nameless one is MATLAB's own workspace
                    self.shapes[name], self._places[name] = shape, place
            place += size
        raise ValueError(f"it holds more than {max_arrays} arrays")

    def read(self, name: str) -> NDArray:
        entries = math.prod(self.shapes[name])
        body, _ = self._variable(self._places[name], _DESCRIPTION_BYTES + 16 * entries)
        flags = int(self._element(body, 2)[0])
        self._shape_and_name(body)
        values = self._element(body, entries)
        if flags & _COMPLEX_FLAG:
            values = values.astype(np.result_type(values, np.complex64))
            values.imag = self._element(body, entries)
        return values.reshape(self.shapes[name], order="F")

    def _variable(self, place: int, limit: int) -> tuple[IO[bytes], int]:
        """The first bytes of the variable at this place, and its size in the file."""
        self._file.seek(place)
        kind, size = struct.unpack(self._order + "II", self._file.read(8))
        if kind == _MATRIX:
            return io.BytesIO(self._file.read(min(size, limit))), size + 8
        if kind != _COMPRESSED:
            raise ValueError("the file is damaged")
        packed = self._file.read(min(size, 2 * limit))
        body = io.BytesIO(zlib.decompressobj().decompress(packed, limit))
        body.seek(8)
        return body, size + 8

    def _shape_and_name(self, body: IO[bytes]) -> tuple[tuple[int, ...], str]:
        shape = tuple(int(size) for size in self._element(body))
        return shape, self._element(body).tobytes().decode("latin-1")

    def _element(self, body: IO[bytes], entries: int | None = None) -> NDArray:
        (kind,) = struct.unpack(self._order + "I", body.read(4))
        if kind >> 16:  # four bytes or fewer share the tag
            kind, data = kind & 0xFFFF, body.read(4)[: kind >> 16]
        else:
            (size,) = struct.unpack(self._order + "I", body.read(4))
            data = body.read(size)
            body.read(-size % 8)
        if kind not in _TYPES:
            raise ValueError("the file is damaged")
        values = np.frombuffer(data, self._order + _TYPES[kind])
        if entries not in (None, len(values)):
            raise ValueError("the file is damaged or cut off")
        return values
