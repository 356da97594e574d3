"""The pcap files of nexmon_csi, for Broadcom chips: a UDP packet for each pair of antennas.

Its packed floats are decoded here. csiread scales each packet by itself, which loses how strong
the antennas are against each other.
"""

import struct
from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from eqnet.channels.formats.csi_logs import Log
from eqnet.channels.formats.subcarriers import OCCUPIED, filled_bins

# With times in microseconds and in nanoseconds, in each byte order.
PCAP_ORDERS = {
    b"\xd4\xc3\xb2\xa1": "<",
    b"\x4d\x3c\xb2\xa1": "<",
    b"\xa1\xb2\xc3\xd4": ">",
    b"\xa1\xb2\x3c\x4d": ">",
}
_FILE_HEADER, _RECORD_HEADER, _UDP_HEADERS, _NEXMON_HEADER = 24, 16, 42, 18
_SIGNATURE = b"\x11\x11"
# The bits of a mantissa and of the exponent, or None for 16-bit integers, by the number that the
# firmware gives its chip. CSIKit has collected these numbers.
_CHIPS = {
    **dict.fromkeys((0x0001, 0x0065, 0xA6DC)),  # BCM4339 and BCM43455c0
    **dict.fromkeys((0x0003, 0xDEAD), (9, 5)),  # BCM4358
    **dict.fromkeys((0x006A, 0xE834), (12, 6)),  # BCM4366c0
}

_Frame = dict[tuple[int, int], bytes]
"""What was measured of one frame, by receive and transmit antenna."""


def read_nexmon(data: bytes) -> Log:
    notes: list[str] = []
    frames = list(_frames(_packets(data, notes)))
    if not frames:
        raise ValueError("this pcap file holds no packets of nexmon_csi")
    layouts = [(kind, tuple(sorted(frame))) for kind, frame in frames]
    ((usual, count),) = Counter(layouts).most_common(1)
    (chip, subcarriers), pairs = usual
    receivers, transmitters = (len(set(antennas)) for antennas in zip(*pairs, strict=True))
    if chip not in _CHIPS:
        raise ValueError(f"its chip, number {chip:#06x}, is none whose format is known")
    if len(pairs) != receivers * transmitters:
        raise ValueError(f"most of its frames lack some pairs of antennas, and have only {pairs}")
    if count < len(frames):
        notes.append(f"left out {len(frames) - count:,} frames with other antennas or bandwidth")
    kept = (frame for (_, frame), layout in zip(frames, layouts, strict=True) if layout == usual)
    values = _unpack(b"".join(frame[pair] for frame in kept for pair in pairs), _CHIPS[chip])
    responses = values.reshape(count, receivers, transmitters, subcarriers).transpose(0, 3, 1, 2)
    bins = filled_bins(np.mean(abs(responses) ** 2, axis=(0, 2, 3)))
    notes.append(f"left out {subcarriers - len(bins)} null subcarriers of {subcarriers}")
    return Log(responses[:, bins], notes)


def _packets(data: bytes, notes: list[str]) -> Iterator[bytes]:
    place, order = _FILE_HEADER, PCAP_ORDERS[data[:4]]
    while place + _RECORD_HEADER <= len(data):
        (length,) = struct.unpack_from(f"{order}8xI", data, place)
        start = place + _RECORD_HEADER
        if start + length > len(data):
            break
        place = start + length
        yield data[start + _UDP_HEADERS : place]
    if place < len(data):
        notes.append(f"left out its last {len(data) - place:,} bytes, which are cut off or damaged")


def _frames(packets: Iterator[bytes]) -> Iterator[tuple[tuple[int, int], _Frame]]:
    """Each frame, with its chip and its number of subcarriers."""
    frame: _Frame = {}
    identity, kind = b"", (0, 0)
    for packet in packets:
        room = (len(packet) - _NEXMON_HEADER) // 4
        subcarriers = max((size for size in OCCUPIED if size <= room), default=0)
        if not (subcarriers and packet.startswith(_SIGNATURE)):
            continue
        sender_and_number, low, high, chip = struct.unpack_from("<4x8sBB2xH", packet)
        antennas = low | high  # firmwares differ in which byte they use
        pair = antennas & 7, antennas >> 3 & 7
        if frame and (
            pair in frame or (identity, kind) != (sender_and_number, (chip, subcarriers))
        ):
            yield kind, frame
            frame = {}
        identity, kind = sender_and_number, (chip, subcarriers)
        frame[pair] = packet[_NEXMON_HEADER : _NEXMON_HEADER + 4 * subcarriers]
    if frame:
        yield kind, frame


def _unpack(data: bytes, widths: tuple[int, int] | None) -> NDArray:
    if widths is None:
        return np.frombuffer(data, "<i2").astype(np.float32).view(np.complex64)
    # From the top: the sign and size of I, those of Q, and an exponent in two's complement.
    (mantissa, exponent), words = widths, np.frombuffer(data, "<u4").astype(np.int64)

    def part(shift: int) -> NDArray:
        return _bits(words, shift, mantissa - 1) * (1 - 2 * _bits(words, shift + mantissa - 1, 1))

    power = _bits(words, 0, exponent - 1) - (_bits(words, exponent - 1, 1) << exponent - 1)
    return (part(exponent + mantissa) + 1j * part(exponent)) * 2.0**power


def _bits(words: NDArray, shift: int, count: int) -> NDArray:
    return words >> shift & (1 << count) - 1
