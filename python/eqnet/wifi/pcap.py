"""Writes frames as pcap with radiotap headers, which is what Wireshark expects of a monitor."""

import struct
from typing import IO

from eqnet.ofdm.numerology import GUARD
from eqnet.wifi.bursts import WifiFrame

_MAGIC, _RADIOTAP_LINK = 0xA1B2C3D4, 127
_HAS_FLAGS, _HAS_RATE, _HAS_MCS = 1 << 1, 1 << 2, 1 << 19
_ENDS_IN_FCS, _BAD_FCS = 0x10, 0x40
_KNOWN_MCS_FIELDS = 0x3F  # bandwidth, index, guard interval, format, code and STBC
_SHORT_GUARD = 0x04


class PcapWriter:
    """A frame's time is its place in the recording, after `start_time` in seconds since 1970."""

    def __init__(self, file: IO[bytes], start_time: float = 0.0) -> None:
        self._file = file
        self._start = round(start_time * 1e6)
        file.write(struct.pack("<IHHiIII", _MAGIC, 2, 4, 0, 0, 1 << 18, _RADIOTAP_LINK))

    def write(self, frame: WifiFrame, time: float | None = None) -> None:
        """time: in seconds after `start_time`, where it does not follow from the frame's place."""
        packet = _radiotap(frame) + frame.data
        if time is None:
            time = max(frame.position, 0) / frame.mode.bandwidth
        seconds, microseconds = divmod(self._start + round(time * 1e6), 10**6)
        header = struct.pack("<IIII", seconds % 2**32, microseconds, len(packet), len(packet))
        self._file.write(header + packet)


def _radiotap(frame: WifiFrame) -> bytes:
    flags, mode = _ENDS_IN_FCS | (0 if frame.fcs_ok else _BAD_FCS), frame.mode
    if mode.mcs is None:
        present, fields = _HAS_RATE, [flags, round(2 * mode.mbps)]
    else:
        guard = 0 if mode.guard == GUARD else _SHORT_GUARD
        present, fields = _HAS_MCS, [flags, _KNOWN_MCS_FIELDS, guard, mode.mcs]
    return struct.pack("<BBHI", 0, 0, 8 + len(fields), _HAS_FLAGS | present) + bytes(fields)
