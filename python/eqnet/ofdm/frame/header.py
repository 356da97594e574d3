"""What a frame says about its payload, and those fields as bits. docs/formats.md has the layout."""

import re
from dataclasses import astuple, dataclass, fields
from functools import cached_property, lru_cache

from eqnet.constellations import make_constellation
from eqnet.harq.messages import Burst
from eqnet.link import Link
from eqnet.ofdm.frame.bit_fields import BitReader, BitWriter
from eqnet.ofdm.frame.harq_fields import read_burst, read_feedback, write_burst, write_feedback
from eqnet.ofdm.frame.notices import Answer, Report, Sounding, read_report, write_report
from eqnet.ofdm.numerology import HT, MAX_OFDM_STREAMS
from eqnet.support.arrays import Bits, whole_number

CARRIERS = len(HT.data)
MAX_SYMBOLS = 2048

# The places in these two lists are sent, so they may only grow at their ends.
_MODULATIONS = ("bpsk", "qpsk", "16qam", "64qam", "256qam", "1024qam", "8psk", "16apsk", "32apsk")
_FAMILIES = ("wifi", "dvbs2", "nr", "polar")
_BITS_PER_SYMBOL = {name: make_constellation(name).bits_per_symbol for name in _MODULATIONS}
_BLOCKS, _PACKETS, _PDUS, _REPAIRABLE, _SOUNDING, _ACKS, _REPORT = range(7)
_EXTENDED = _PDUS  # the kinds from here on came with version 2, and take four more bits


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

    @cached_property
    def uses(self) -> int:
        """Channel uses in a block."""
        family, first, second, *_ = re.split("[-/]", self.code)
        n = int(second if family in ("nr", "polar") else first)
        return -(-n // (self.streams * _BITS_PER_SYMBOL[self.modulation]))

    def __str__(self) -> str:
        return f"{self.streams} × {self.modulation}, {self.code}"


@dataclass(frozen=True)
class Segment:
    """A stretch of the stream with its repair data, as `eqnet.modem.repair` lays it out.

    It starts at `first_block`, and holds the `length` bytes of the stream from `offset` on. It is
    sent as `rows` rows, the first `data_rows` of them the data. A row has `pieces` pieces of
    `width` blocks.
    """

    first_block: int
    offset: int
    length: int
    rows: int
    data_rows: int
    pieces: int
    width: int

    @property
    def row_blocks(self) -> int:
        return self.pieces * self.width

    @property
    def blocks(self) -> int:
        return self.rows * self.row_blocks


@dataclass(frozen=True)
class Blocks:
    """A payload of coded blocks, one after another.

    They hold a plain stream of bytes, or with `pdus` a row of packets, or a part of `segment`.
    """

    mode: Mode
    burst: Burst
    pdus: bool = False
    segment: Segment | None = None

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


Header = Blocks | Packets | Sounding | Answer


def payload_symbols(header: Header) -> int:
    return -(-header.count // CARRIERS) * header.slots


def version_of(header: Header) -> int:
    """The oldest version of the frame that can say this, so that older receivers read most."""
    return 1 if _kind(header) < _EXTENDED else 2


def pack(header: Header) -> Bits:
    writer, kind = BitWriter(), _kind(header)
    writer.fixed(min(kind, _EXTENDED), 2)
    writer.fixed(header.streams - 1, 2)
    if kind >= _EXTENDED:
        writer.fixed(kind - _EXTENDED, 4)
    if isinstance(header, Blocks):
        _write_mode(writer, header.mode)
        write_burst(writer, header.burst)
        for number in astuple(header.segment) if header.segment else ():
            writer.number(number)
    elif isinstance(header, Packets):
        writer.number(header.slots)
        writer.number(header.count)
    elif isinstance(header, Sounding):
        writer.fixed(header.session, 32)
        writer.number(header.bursts)
    elif isinstance(header.message, Report):
        write_report(writer, header.message)
    else:
        write_feedback(writer, header.message)
    return writer.bits()


def unpack(bits: Bits) -> Header:
    """Raises ValueError for anything that `pack` does not write, before it allocates for it."""
    reader = BitReader(bits)
    kind, streams = whole_number(reader.fixed(2), "kind", 0, _EXTENDED), reader.fixed(2) + 1
    if kind == _EXTENDED:
        kind += reader.fixed(4)
    header: Header
    if kind in (_BLOCKS, _PDUS, _REPAIRABLE):
        mode, burst = _read_mode(reader, streams), read_burst(reader)
        numbers = (reader.number() for _ in fields(Segment))
        header = Blocks(
            mode, burst, kind == _PDUS, Segment(*numbers) if kind == _REPAIRABLE else None
        )
    elif kind == _PACKETS:
        header = Packets(streams, reader.number(), reader.number())
    elif kind == _SOUNDING:
        header = Sounding(streams, reader.fixed(32), reader.number())
    elif kind in (_ACKS, _REPORT):
        header = Answer(streams, read_feedback(reader) if kind == _ACKS else read_report(reader))
    else:
        raise ValueError("unknown kind of payload")
    whole_number(payload_symbols(header), "symbols", 1, MAX_SYMBOLS)
    return header


def _kind(header: Header) -> int:
    if isinstance(header, Blocks):
        return _PDUS if header.pdus else _REPAIRABLE if header.segment else _BLOCKS
    if isinstance(header, Answer):
        return _REPORT if isinstance(header.message, Report) else _ACKS
    return _PACKETS if isinstance(header, Packets) else _SOUNDING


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
    return _mode(streams, _MODULATIONS[modulation], code)


_mode = lru_cache(maxsize=64)(Mode)  # checking a mode takes longer than reading it
