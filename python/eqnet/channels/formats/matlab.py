"""Numeric arrays, cells and structs from MATLAB files of versions 5 to 7.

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

from eqnet.channels.formats.nested import MAX_ENTRIES, Budget, Cells, Value

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT = 1, 2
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
    16: "u1",  # UTF-8, in which some programs write names
}
_DESCRIPTION_BYTES = 1024  # holds an array's flags, shape and name


class MatFile:
    """`shapes` lists the numeric arrays; `read` unpacks one, and no more than its shape needs.

    `containers` lists the cell arrays and structs, which `unpack` reads.
    """

    def __init__(self, file: IO[bytes], max_arrays: int) -> None:
        header = file.read(_HEADER_BYTES)
        if header[126:] not in (b"IM", b"MI"):
            raise ValueError("the MATLAB header is damaged")
        self._file = file
        self._order = "<" if header[126:] == b"IM" else ">"
        self._places: dict[str, int] = {}
        self.shapes: dict[str, tuple[int, ...]] = {}
        self.containers: list[str] = []
        place, end = _HEADER_BYTES, file.seek(0, io.SEEK_END)
        for _ in range(max_arrays + 1):
            if place >= end:
                return
            body, size = self._variable(place, _DESCRIPTION_BYTES)
            if place + size > end:
                raise ValueError("the file is cut off")
            kind = int(self._element(body, 2)[0]) & 0xFF
            if kind in (_CELL, _STRUCT, *_NUMERIC_CLASSES):
                shape, name = self._shape_and_name(body)
                self._places[name] = place
                if kind not in _NUMERIC_CLASSES:
                    self.containers.append(name)
                elif name:  # the nameless one is MATLAB's own workspace
                    self.shapes[name] = shape
            place += size
        raise ValueError(f"it holds more than {max_arrays} arrays")

    def read(self, name: str) -> NDArray:
        entries = math.prod(self.shapes[name])
        body, _ = self._variable(self._places[name], _DESCRIPTION_BYTES + 16 * entries)
        flags = int(self._element(body, 2)[0])
        return self._numbers(body, flags, self._shape_and_name(body)[0])

    def unpack(self, name: str, budget: Budget) -> Value:
        body, _ = self._variable(self._places[name], 16 * MAX_ENTRIES)
        return self._value(body, budget, 0)

    def _value(self, body: IO[bytes], budget: Budget, depth: int) -> Value:
        flags = int(self._element(body, 2)[0])
        if flags & 0xFF not in (_CELL, _STRUCT, *_NUMERIC_CLASSES):
            return None
        shape, _ = self._shape_and_name(body)
        budget.spend(shape, depth)
        if flags & 0xFF in _NUMERIC_CLASSES:
            return self._numbers(body, flags, shape)
        count = math.prod(shape)
        if flags & 0xFF == _CELL:
            return Cells(shape, [self._inner(body, budget, depth) for _ in range(count)])
        width, names = int(self._element(body, 1)[0]), self._element(body).tobytes()
        fields = [
            names[start : start + width].partition(b"\0")[0].decode("latin-1")
            for start in range(0, len(names), max(width, 1))
        ]
        structs = range(count if fields else 0)
        return Cells(
            shape, [{f: self._inner(body, budget, depth) for f in fields} for _ in structs]
        )

    def _inner(self, body: IO[bytes], budget: Budget, depth: int) -> Value:
        """The next item of a cell array or struct."""
        kind, size = struct.unpack(self._order + "II", body.read(8))
        if kind != _MATRIX:
            raise ValueError("the file is damaged")
        end = body.tell() + size
        value = self._value(body, budget, depth + 1) if size else None
        body.seek(end)
        return value

    def _numbers(self, body: IO[bytes], flags: int, shape: tuple[int, ...]) -> NDArray:
        entries = math.prod(shape)
        values = self._element(body, entries)
        if flags & _COMPLEX_FLAG:
            values = values.astype(np.result_type(values, np.complex64))
            values.imag = self._element(body, entries)
        return values.reshape(shape, order="F")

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
