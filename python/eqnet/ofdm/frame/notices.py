"""Frames that carry no blocks. All that they say is in the header, the most robust part."""

from dataclasses import dataclass

from eqnet.harq.messages import ID_RANGE, Feedback
from eqnet.ofdm.frame.bit_fields import BitReader, BitWriter
from eqnet.support.arrays import whole_number

CAPACITY_STEPS = 32
"""In a bit. At the slowest link's half a bit a use, a step is a third of a dB."""
_MOST_CAPACITY = 256  # bits a use: four streams at 190 dB


@dataclass(frozen=True)
class Sounding:
    """Shows the receiver the channel from every antenna, after a session's first `bursts`."""

    streams: int
    session: int
    bursts: int

    slots = count = 1


@dataclass(frozen=True)
class Report:
    """The answer to a `Sounding`.

    capacities: the bits a channel use that each set of transmit antennas could carry, with a
    stream on each. Set number i + 1 holds the antennas whose bits are set in that number.
    """

    session: int
    bursts: int
    capacities: tuple[float, ...]

    def __post_init__(self) -> None:
        whole_number(self.session, "session", 0, ID_RANGE - 1)
        whole_number(self.bursts, "bursts", 0, 1 << 60)
        if len(self.capacities) not in (1, 3, 7, 15):
            raise ValueError("a report has a capacity for each set of 1 to 4 antennas")
        if not all(0 <= capacity <= _MOST_CAPACITY for capacity in self.capacities):
            raise ValueError(f"a capacity must be from 0 to {_MOST_CAPACITY} bits")


@dataclass(frozen=True)
class Answer:
    """Carries ACKs or a report back over the air, to the transmitter at the other end."""

    streams: int
    message: Feedback | Report

    slots = count = 1


def write_report(writer: BitWriter, report: Report) -> None:
    writer.fixed(report.session, 32)
    writer.number(report.bursts)
    writer.fixed(len(report.capacities).bit_length() - 1, 2)
    for capacity in report.capacities:
        writer.number(round(capacity * CAPACITY_STEPS))


def read_report(reader: BitReader) -> Report:
    session, bursts, sets = reader.fixed(32), reader.number(), (2 << reader.fixed(2)) - 1
    return Report(session, bursts, tuple(reader.number() / CAPACITY_STEPS for _ in range(sets)))
