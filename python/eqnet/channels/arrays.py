"""Reads one numeric array from a .npy, .npz or .mat file, within limits and without pickle."""

import math
import zipfile
from collections.abc import Collection
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.matlab import MatFile
from eqnet.support.names import choose

MAX_ENTRIES = 2**27
MAX_ARRAYS = 1000

Shape = tuple[int, ...]


def read_array(path: Path, variable: str | None = None) -> NDArray:
    """The file's array. Its content says which format it is, whatever its name says."""
    try:
        with path.open("rb") as file:
            magic = file.read(6)
            file.seek(0)
            if magic == b"\x93NUMPY":
                return _read_npy(file)
            if magic.startswith(b"PK"):
                return _read_npz(file, variable)
            if magic.startswith((b"MATLAB", b"Octave")):
                return _read_mat(file, variable)
            raise ValueError("this is no NumPy or MATLAB file; in MATLAB or Octave, save with -v7")
    except OSError as error:
        raise ValueError(f"cannot read it: {error.strerror or error}") from None
    except ValueError:
        raise
    except Exception as error:  # zipfile, zlib and NumPy's header parser each have their own kinds
        raise ValueError(f"the file is damaged ({error})") from None


def _pick(shapes: dict[str, Shape], variable: str | None) -> str:
    """The array that was asked for, the only one that can be a channel, or the one called h."""
    if variable is not None:
        return variable if variable in shapes else choose(variable, list(shapes), "variable")
    if not shapes:
        raise ValueError("it holds no numeric array; take the channel out of any struct or cell")
    matrices = [name for name, shape in shapes.items() if sum(size > 1 for size in shape) > 1]
    for names in (list(shapes), [name for name in shapes if name.lower() == "h"], matrices):
        if len(names) == 1:
            return names[0]
    listing = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
    raise ValueError(f'it holds several arrays: {listing}; name one with the option "variable"')


def _check_size(shape: Shape) -> None:
    if not 0 < math.prod(shape) <= MAX_ENTRIES or min(shape, default=1) < 1:
        raise ValueError(f"a channel has 1 to {MAX_ENTRIES:,} entries, not the shape {shape}")


def _check_count(arrays: Collection) -> None:
    if len(arrays) > MAX_ARRAYS:
        raise ValueError(f"it holds more than {MAX_ARRAYS} arrays")


def _read_header(file: IO[bytes]) -> tuple[Shape, bool, np.dtype]:
    if np.lib.format.read_magic(file) == (1, 0):
        return np.lib.format.read_array_header_1_0(file)
    return np.lib.format.read_array_header_2_0(file)


def _read_npy(file: IO[bytes]) -> NDArray:
    shape, fortran_order, dtype = _read_header(file)
    if dtype.kind not in "iufc":
        raise ValueError(f"expected numbers, not {dtype}; Python objects are never loaded")
    _check_size(shape)
    size = math.prod(shape) * dtype.itemsize
    data = file.read(size)
    if len(data) < size:
        raise ValueError(f"the file is cut off: it has {len(data):,} of {size:,} bytes of data")
    return np.frombuffer(data, dtype).reshape(shape, order="F" if fortran_order else "C")


def _read_npz(file: IO[bytes], variable: str | None) -> NDArray:
    with zipfile.ZipFile(file) as archive:
        members = [name for name in archive.namelist() if name.endswith(".npy")]
        _check_count(members)
        shapes = {}
        for name in members:
            with archive.open(name) as member:
                shape, _, dtype = _read_header(member)
            if dtype.kind in "iufc" or len(members) == 1:
                shapes[name.removesuffix(".npy")] = shape
        with archive.open(_pick(shapes, variable) + ".npy") as member:
            return _read_npy(member)


def _read_mat(file: IO[bytes], variable: str | None) -> NDArray:
    mat = MatFile(file, MAX_ARRAYS)
    name = _pick(mat.shapes, variable)
    _check_size(mat.shapes[name])
    return mat.read(name)
