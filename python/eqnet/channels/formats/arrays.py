"""Reads the channel in a file of any known kind, within limits and without pickle."""

import math
import zipfile
from collections.abc import Collection
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.formats.apart import read_apart
from eqnet.channels.formats.csi_logs import read_csi_log
from eqnet.channels.formats.matlab import MatFile
from eqnet.channels.formats.matlab_hdf5 import HdfMatFile
from eqnet.channels.formats.nested import MAX_ENTRIES, Budget, Stack, flatten
from eqnet.channels.formats.nexmon import PCAP_ORDERS, read_nexmon
from eqnet.support.names import choose

MAX_ARRAYS = 1000
MAX_LOG_BYTES = 1 << 29

Shape = tuple[int, ...]


class Found(NamedTuple):
    array: NDArray
    notes: list[str]
    """What was left out, which the user must be told."""
    is_log: bool = False
    """A log's axes are known: (snapshots, subcarriers, receive, transmit)."""


def read_array(path: Path, variable: str | None = None, may_crash: bool = False) -> Found:
    """The file's array. Its content says which format it is, whatever its name says.

    may_crash: this process exists only to read the file.
    """
    try:
        with path.open("rb") as file:
            magic = file.read(10)
            file.seek(0)
            if magic.startswith(b"\x93NUMPY"):
                return Found(_read_npy(file), [])
            if magic.startswith(b"PK"):
                return Found(_read_npz(file, variable), [])
            if magic.startswith(b"MATLAB 7") and not may_crash:
                return Found(*read_apart(path, variable))
            if magic.startswith((b"MATLAB", b"Octave")):
                kind = HdfMatFile if magic.startswith(b"MATLAB 7") else MatFile
                return _read_mat(kind(file, MAX_ARRAYS), variable)
            return _read_log(file.read(MAX_LOG_BYTES + 1))
    except OSError as error:
        raise ValueError(f"cannot read it: {error.strerror or error}") from None
    except ValueError:
        raise
    except Exception as error:  # zipfile, zlib and NumPy's header parser each have their own kinds
        raise ValueError(f"the file is damaged ({error})") from None


def _pick(shapes: dict[str, Shape], variable: str | None) -> str:
    """The array that was asked for, the only one that can be a channel, or one called h or csi."""
    if variable is not None:
        return variable if variable in shapes else choose(variable, list(shapes), "variable")
    if not shapes:
        raise ValueError("it holds no numeric array")
    h, csi = ([n for n in shapes if n.lower().rpartition(".")[2] == word] for word in ("h", "csi"))
    matrices = [name for name, shape in shapes.items() if _is_matrix(shape)]
    for names in (list(shapes), h, matrices, csi):
        if len(names) == 1:
            return names[0]
    listing = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
    raise ValueError(f'it holds several arrays: {listing}; name one with the option "variable"')


def _is_matrix(shape: Shape) -> bool:
    return sum(size > 1 for size in shape) > 1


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


def _read_mat(mat: MatFile | HdfMatFile, variable: str | None) -> Found:
    shapes, nested = dict(mat.shapes), dict[str, Stack]()
    plain = [name for name, shape in shapes.items() if _is_matrix(shape) or name.lower() == "h"]
    # Cells and structs must be unpacked to be listed, so they are a last resort.
    if variable not in shapes and (variable or not plain):
        budget, asked = Budget(), (variable or "").partition(".")[0]
        for name in [asked] if asked in mat.containers else mat.containers:
            nested |= flatten(name, mat.unpack(name, budget))
        shapes |= {name: stack.array.shape for name, stack in nested.items()}
    name = _pick(shapes, variable)
    left_out = nested[name].left_out if name in nested else 0
    if left_out and not nested[name].array.size:
        raise ValueError(f"the cells of {name} are not all of one shape")
    _check_size(shapes[name])
    if name not in nested:
        return Found(mat.read(name), [])
    note = f"left out {left_out:,} cells of {name} that are empty or of another shape than the rest"
    return Found(nested[name].array, [note] if left_out else [])


def _read_log(data: bytes) -> Found:
    if len(data) > MAX_LOG_BYTES:
        raise ValueError(
            f"it is no NumPy or MATLAB file, and a log has {MAX_LOG_BYTES:,} bytes at most"
        )
    log = read_nexmon(data) if data[:4] in PCAP_ORDERS else read_csi_log(data)
    if log is None:
        raise ValueError(
            "this is no NumPy or MATLAB file, and no log of the Intel 5300, Atheros or nexmon "
            "tool; in Octave, save with -v7"
        )
    _check_size(log.responses.shape)
    return Found(*log, is_log=True)
