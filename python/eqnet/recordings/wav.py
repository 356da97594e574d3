"""I and Q as the left and right channels of a WAV or RF64 file (EBU Tech 3306).

The header is read here and not by an audio library, which would hide the tuning in the `auxi`
chunk, and trust sizes that a recorder never came back to fill in.
"""

import re
import struct
from pathlib import Path
from typing import IO, NamedTuple

from eqnet.recordings.metadata import Metadata
from eqnet.support.documents import validate

_INTEGER, _FLOAT, _EXTENSIBLE = 1, 3, 0xFFFE
_DATATYPES = {
    (_INTEGER, 8): "cu8",
    (_INTEGER, 16): "ci16_le",
    (_INTEGER, 32): "ci32_le",
    (_FLOAT, 32): "cf32_le",
    (_FLOAT, 64): "cf64_le",
}
_MAX_CHUNKS = 1000
_CHUNK_START = 64  # bytes, which hold every field that is used
_WRAP = 1 << 32
_UNITS = {"": 1.0, "k": 1e3, "m": 1e6}


class Wav(NamedTuple):
    metadata: Metadata
    """What the header says, in SigMF's terms."""
    cut_off: bool


def is_wav(head: bytes) -> bool:
    """head: a file's first 12 bytes."""
    return head[:4] in (b"RIFF", b"RF64", b"BW64") and head[8:12] == b"WAVE"


def read_wav(file: IO[bytes], path: Path, size: int) -> Wav:
    """Read the header of a file of `size` bytes, and go back to its start."""
    try:
        chunks, start, declared = _read_chunks(file, path)
        kind, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", chunks.get(b"fmt ", b""))
        if kind == _EXTENSIBLE:
            (kind,) = struct.unpack_from("<H", chunks[b"fmt "], 24)
        if b"ds64" in chunks:
            (declared,) = struct.unpack_from("<Q", chunks[b"ds64"], 8)
    except struct.error:
        raise ValueError(f"{path}: its WAV header is cut off or damaged") from None
    if (kind, bits) not in _DATATYPES:
        raise ValueError(
            f"{path}: has WAV samples of type {kind} with {bits} bits; those that are read are "
            "integers of 8, 16 or 32 bits, and floats"
        )
    if channels % 2:
        raise ValueError(f"{path}: has {channels} audio channels, but I and Q come in pairs")
    present = size - start
    if declared in (0, _WRAP - 1):  # the recorder was killed, or wrote to a pipe
        declared = present
    # Some recorders go on past 4 GiB, and let the size wrap round.
    trailing = (present - declared) % _WRAP if present >= declared else 0
    info = {
        "core:datatype": _DATATYPES[kind, bits],
        "core:num_channels": channels // 2,
        "core:sample_rate": rate,
        "core:trailing_bytes": trailing,
    }
    capture = {"core:header_bytes": start} | _tuning(chunks.get(b"auxi", b""), path.name)
    file.seek(0)
    return Wav(
        validate({"global": info, "captures": [capture]}, Metadata, path), present < declared
    )


def _read_chunks(file: IO[bytes], path: Path) -> tuple[dict[bytes, bytes], int, int]:
    """The start of each chunk before the samples, where these begin, and their stated size."""
    chunks: dict[bytes, bytes] = {}
    place = 12
    for _ in range(_MAX_CHUNKS):
        file.seek(place)
        name, length = struct.unpack("<4sI", file.read(8))
        if name == b"data":
            return chunks, place + 8, length
        chunks[name] = file.read(min(length, _CHUNK_START))
        place += 8 + length + length % 2
    raise ValueError(f"{path}: has no samples in its first {_MAX_CHUNKS:,} WAV chunks")


def _tuning(auxi: bytes, name: str) -> dict[str, object]:
    """SDR# and SDRangel write two Windows SYSTEMTIMEs and then the frequency; SDR++ only a name."""
    found: dict[str, object] = {}
    if len(auxi) >= 36:
        year, month, _, day, *clock, frequency = struct.unpack_from("<8H16xI", auxi)
        if 1 <= month <= 12:  # other programs keep XML here
            time = "{:02}:{:02}:{:02}.{:03}".format(*clock)
            found["core:datetime"] = f"{year:04}-{month:02}-{day:02}T{time}Z"
            found["core:frequency"] = frequency
    # The name goes first, since the chunk's 32 bits end at 4.3 GHz.
    if named := re.search(r"_(\d{1,12})([km]?)hz[_.]", name.lower()):
        found["core:frequency"] = int(named[1]) * _UNITS[named[2]]
    return found
