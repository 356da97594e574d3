"""The logs of the Intel 5300 and Atheros CSI tools, which the csiread package decodes.

csiread trusts every length in a log, and a damaged one overruns its buffers. So the records are
checked here, and it is given only sound ones, all of one size.
"""

import struct
from collections import Counter
from collections.abc import Callable, Iterator
from tempfile import NamedTemporaryFile
from typing import Any, NamedTuple

from numpy.typing import NDArray

from eqnet.channels.formats.nested import MAX_ENTRIES
from eqnet.support.install_checks import import_extra

_INTEL_CSI, _INTEL_HEADER, _INTEL_SUBCARRIERS = 0xBB, 20, 30
_ATHEROS_HEADER, _ATHEROS_SUBCARRIERS = 25, (56, 114)
_ANTENNAS = (1, 2, 3)


class Log(NamedTuple):
    responses: NDArray
    """(snapshots, subcarriers, receive, transmit)."""
    notes: list[str]
    """What was left out."""


class _Record(NamedTuple):
    end: int
    """Its place in the log."""
    size: tuple[int, int, int] | None = None
    """Subcarriers, receive and transmit antennas. None if it holds no channel."""
    data: bytes = b""


def read_csi_log(data: bytes) -> Log | None:
    """None if this is neither tool's log. Neither has a signature, so each is tried."""
    # Later Atheros logs start with a byte that tells the byte order.
    tries = [(_intel_records(data), _decode_intel)] + [
        (_atheros_records(data, start, order), _decode_atheros)
        for start in (0, 1)
        for order in "<>"
    ]
    for walk, decode in tries:
        records = list(walk)
        if any(record.size for record in records):
            return _decode(records, len(data), decode)
    return None


def _decode(records: list[_Record], length: int, decode: Callable[..., NDArray]) -> Log:
    sizes = Counter(record.size for record in records if record.size)
    ((size, count),) = sizes.most_common(1)
    if count * size[0] * size[1] * size[2] > MAX_ENTRIES:
        raise ValueError(f"it holds more than the limit of {MAX_ENTRIES:,} entries")
    notes = []
    if others := sizes.total() - count:
        notes.append(f"left out {others:,} packets with other antennas or bandwidth than the rest")
    if unread := length - records[-1].end:
        notes.append(f"left out its last {unread:,} bytes, which are cut off or damaged")
    csiread = import_extra("csiread", "the log of a CSI tool")
    with NamedTemporaryFile() as sound:
        sound.writelines(record.data for record in records if record.size == size)
        sound.flush()
        return Log(decode(csiread, sound.name, count, *size), notes)


def _intel_records(data: bytes) -> Iterator[_Record]:
    place = 0
    while place + 3 <= len(data):
        length, code = struct.unpack_from(">HB", data, place)
        start, place = place, place + 2 + length
        if length == 0 or place > len(data):
            return
        if code != _INTEL_CSI:
            yield _Record(place)
            continue
        if length <= _INTEL_HEADER:
            return
        receivers, transmitters, order, stated = struct.unpack_from("<8xBB5xBH", data, start + 3)
        # Each subcarrier has 3 spare bits, and 16 for each pair of antennas.
        needed = (_INTEL_SUBCARRIERS * (3 + 16 * receivers * transmitters) + 7) // 8
        connectors = {order >> 2 * chain & 3 for chain in range(receivers)}
        if not (receivers in _ANTENNAS and transmitters in _ANTENNAS):
            return
        if stated != needed or length != 1 + _INTEL_HEADER + needed:
            return
        size = (_INTEL_SUBCARRIERS, receivers, transmitters)
        known = len(connectors - {3}) == receivers
        yield _Record(place, size, data[start:place]) if known else _Record(place)


def _decode_intel(
    csiread: Any, path: str, count: int, _: int, receivers: int, transmitters: int
) -> NDArray:
    log = csiread.Intel(path, max(_ANTENNAS), transmitters, if_report=False, bufsize=count)
    log.read()
    # The card's gain control is undone, and a connector without an antenna is left out.
    responses = log.get_scaled_csi()[log.csi.any(axis=(1, 2, 3))]
    used = abs(responses).sum(axis=(0, 1, 3)).argsort()[::-1][:receivers]
    return responses[:, :, sorted(used)]


def _atheros_records(data: bytes, place: int, order: str) -> Iterator[_Record]:
    while place + 2 + _ATHEROS_HEADER <= len(data):
        length, stated, *size, payload = struct.unpack_from(f"{order}H8xH6xBBB4xH", data, place)
        start, place = place + 2 + _ATHEROS_HEADER, place + 2 + length
        if length != _ATHEROS_HEADER + stated + payload or place > len(data):
            return
        if not stated:
            yield _Record(place)
            continue
        subcarriers, receivers, transmitters = size
        needed = (20 * subcarriers * receivers * transmitters + 15) // 16 * 2  # in 16-bit words
        plausible = receivers in _ANTENNAS and transmitters in _ANTENNAS
        if not (plausible and subcarriers in _ATHEROS_SUBCARRIERS and needed <= stated):
            return
        header = struct.pack("<H8xH6xBBB4xH", _ATHEROS_HEADER + needed, needed, *size, 0)
        record = header + data[start : start + needed]
        yield _Record(place, (subcarriers, receivers, transmitters), record)


def _decode_atheros(
    csiread: Any, path: str, count: int, subcarriers: int, receivers: int, transmitters: int
) -> NDArray:
    log = csiread.Atheros(path, receivers, transmitters, 0, subcarriers, False, count)
    log.read()
    return log.csi
