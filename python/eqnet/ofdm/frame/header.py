"""What a frame says about its payload, and those fields as bits. docs/formats.md has the layout."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from eqnet.constellations import make_constellation
from eqnet.harq.messages import ID_RANGE, Burst
from eqnet.link import Link
from eqnet.ofdm.frame.bit_fields import BitReader, BitWriter
from eqnet.ofdm.numerology import HT, MAX_OFDM_STREAMS
from eqnet.support.arrays import Bits, whole_number

CARRIERS = len(HT.data)
MAX_SYMBOLS = 2048
MAX_BLOCKS = 4096

# The places in these two lists are sent, so they may only grow at their ends.
_MODULATIONS = ("bpsk", "qpsk", "16qam", "64qam", "256qam", "1024qam", "8psk", "16apsk", "32apsk")
_FAMILIES = ("wifi", "dvbs2", "nr", "polar")
_BITS_PER_SYMBOL = {name: make_constellation(name).bits_per_symbol for name in _MODULATIONS}
_BLOCKS, _PACKETS = 0, 1
_GROUP_BITS = 32  # about what it costs to start a new group of ids


@dataclass(frozen=True)
class Mode:
    """A link as far as the other end must know it: `Link(streams, modulation, code)` makes it."""

    streams: int
    modulation: str
    code: str

    def __post_init__(self) -> None:
        whole_number(self.streams, "an OFDM frame's streams", 1, MAX_OFDM_STREAMS)
        if self.modulation not in _MODULATIONS:
            raise ValueError(
                f"an OFDM frame carries {', '.join(_MODULATIONS)}, not {self.modulation}"
            )
        if not 0 < self.uses <= MAX_SYMBOLS * CARRIERS:
            raise ValueError(
                f"a block of {self.code} does not fit an OFDM frame's {MAX_SYMBOLS} symbols"
            )

    @classmethod
    def of(cls, link: Link) -> "Mode":
        return cls(link.streams, link.constellation.name, link.code.name)

    @property
    def uses(self) -> int:
        """Channel uses in a block."""
        family, first, second, *_ = re.split("[-/]", self.code)
        n = int(second if family in ("nr", "polar") else first)
        return -(-n // (self.streams * _BITS_PER_SYMBOL[self.modulation]))

    def __str__(self) -> str:
        return f"{self.streams} × {self.modulation}, {self.code}"


@dataclass(frozen=True)
class Blocks:
    """A payload of coded blocks, one after another."""

    mode: Mode
    burst: Burst

    slots = 1

    @property
    def streams(self) -> int:
        return self.mode.streams

    @property
    def count(self) -> int:
        return len(self.burst) * self.mode.uses


@dataclass(frozen=True)
class Packets:
    """A payload of `count` packets. Each stays on one subcarrier, and so on one channel matrix."""

    streams: int
    slots: int
    count: int


Header = Blocks | Packets


def payload_symbols(header: Header) -> int:
    return -(-header.count // CARRIERS) * header.slots


def pack(header: Header) -> Bits:
    writer = BitWriter()
    writer.fixed(_BLOCKS if isinstance(header, Blocks) else _PACKETS, 2)
    writer.fixed(header.streams - 1, 2)
    if isinstance(header, Blocks):
        _write_mode(writer, header.mode)
        _write_burst(writer, header.burst)
    else:
        writer.number(header.slots)
        writer.number(header.count)
    return writer.bits()


def unpack(bits: Bits) -> Header:
    """Raises ValueError for anything that `pack` does not write, before it allocates for it."""
    reader = BitReader(bits)
    kind, streams = reader.fixed(2), reader.fixed(2) + 1
    header: Header
    if kind == _BLOCKS:
        header = Blocks(_read_mode(reader, streams), _read_burst(reader))
    elif kind == _PACKETS:
        header = Packets(streams, reader.number(), reader.number())
    else:
        raise ValueError("unknown kind of payload")
    whole_number(payload_symbols(header), "symbols", 1, MAX_SYMBOLS)
    return header


def _write_mode(writer: BitWriter, mode: Mode) -> None:
    family, *numbers = re.split("[-/]", mode.code)
    writer.fixed(_MODULATIONS.index(mode.modulation), 4)
    writer.fixed(_FAMILIES.index(family), 3)
    for number in numbers:
        writer.number(int(number))


def _read_mode(reader: BitReader, streams: int) -> Mode:
    modulation = whole_number(reader.fixed(4), "modulation", 0, len(_MODULATIONS) - 1)
    family = _FAMILIES[whole_number(reader.fixed(3), "code", 0, len(_FAMILIES) - 1)]
    code = f"{family}-{reader.number()}-{reader.number()}"
    if family in ("wifi", "dvbs2"):
        code += f"/{reader.number()}"
    return Mode(streams, _MODULATIONS[modulation], code)


def _write_burst(writer: BitWriter, burst: Burst) -> None:
    floor = min(burst.floor, int(burst.ids.min()))
    writer.fixed(burst.session, 32)
    writer.fixed(burst.max_attempts - 1, 4)
    writer.number(floor % ID_RANGE)
    writer.number(0 if burst.length is None else burst.length + 1)
    # New blocks count up, and repeated ones are scattered. So send groups of rising ids with the
    # same attempt, and start a new group where a step would make all the others wide.
    skips = np.diff(burst.ids) - 1
    skips[(skips < 0) | (np.diff(burst.attempts) != 0)] = 1 << 40
    widths = np.arange(21)
    breaks = skips >= (1 << widths)[:, None]
    best = (widths * len(skips) + _GROUP_BITS * breaks.sum(axis=1)).argmin()
    edges = [0, *(np.flatnonzero(breaks[best]) + 1).tolist(), len(burst)]
    writer.number(len(edges) - 2)
    for start, stop in pairwise(edges):
        width = int(skips[start : stop - 1].max(initial=0)).bit_length()
        for number in (burst.attempts[start], burst.ids[start] - floor, stop - start - 1, width):
            writer.number(int(number))
        writer.array(skips[start : stop - 1], width)


def _read_burst(reader: BitReader) -> Burst:
    session, max_attempts = reader.fixed(32), reader.fixed(4) + 1
    floor, length = whole_number(reader.number(), "floor", 0, ID_RANGE - 1), reader.number()
    ids, attempts, room = [], [], MAX_BLOCKS
    for _ in range(reader.number() + 1):
        attempt, first = reader.number(), floor + reader.number()
        count = whole_number(reader.number() + 1, "blocks", 1, room)
        skips = reader.array(count - 1, whole_number(reader.number(), "width", 0, 20))
        ids.append(first + np.concatenate([[0], np.cumsum(skips + 1)]))
        attempts.append(np.full(count, attempt))
        room -= count
    return Burst(
        np.concatenate(ids),
        np.concatenate(attempts),
        session,
        floor,
        max_attempts,
        length - 1 if length else None,
    )
