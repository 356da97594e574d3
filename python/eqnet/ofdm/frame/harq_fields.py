"""The names of a frame's blocks, and the answers to them, as header bits."""

from itertools import pairwise

import numpy as np

from eqnet.harq.messages import ID_RANGE, Burst, Feedback, Ids
from eqnet.link import MAX_ATTEMPTS
from eqnet.ofdm.frame.bit_fields import BitReader, BitWriter
from eqnet.support.arrays import whole_number

MAX_BLOCKS = 4096

_WIDEST_SKIP = 20  # bits: a transmitter's ids lie within 2**20 of each other
_GROUP_BITS = 32  # about what it costs to start a new group of ids


def write_burst(writer: BitWriter, burst: Burst) -> None:
    floor = min(burst.floor, int(burst.ids.min()))
    writer.fixed(burst.session, 32)
    writer.fixed(burst.max_attempts - 1, 4)
    writer.number(floor % ID_RANGE)
    writer.number(0 if burst.length is None else burst.length + 1)
    _write_ids(writer, burst.ids - floor, burst.attempts)


def read_burst(reader: BitReader) -> Burst:
    session, max_attempts = reader.fixed(32), reader.fixed(4) + 1
    floor, length = whole_number(reader.number(), "floor", 0, ID_RANGE - 1), reader.number()
    ids, attempts = _read_ids(reader)
    return Burst(
        floor + ids, attempts, session, floor, max_attempts, length - 1 if length else None
    )


def write_feedback(writer: BitWriter, feedback: Feedback) -> None:
    floor = int(feedback.ids.min())
    writer.fixed(feedback.session, 32)
    writer.number(floor % ID_RANGE)
    _write_ids(writer, feedback.ids - floor, feedback.attempts)
    width = int(not feedback.ok.all())  # with no NACK, the flags take no room
    writer.fixed(width, 1)
    writer.array((~feedback.ok).astype(np.int64), width)


def read_feedback(reader: BitReader) -> Feedback:
    session, floor = reader.fixed(32), whole_number(reader.number(), "floor", 0, ID_RANGE - 1)
    ids, attempts = _read_ids(reader)
    return Feedback(floor + ids, attempts, reader.array(len(ids), reader.fixed(1)) == 0, session)


def _write_ids(writer: BitWriter, ids: Ids, attempts: Ids) -> None:
    # New blocks count up, and repeated ones are scattered. So send groups of rising ids with the
    # same attempt, and start a new group where a step would make all the others wide.
    skips = ids[1:] - ids[:-1] - 1
    skips[(skips < 0) | (attempts[1:] != attempts[:-1])] = 1 << 40
    edges = [0, len(ids)]
    if skips.any():
        widths = np.arange(_WIDEST_SKIP + 1)
        breaks = skips >= (1 << widths)[:, None]
        best = (widths * len(skips) + _GROUP_BITS * breaks.sum(axis=1)).argmin()
        edges[1:1] = (np.flatnonzero(breaks[best]) + 1).tolist()
    writer.number(len(edges) - 2)
    for start, stop in pairwise(edges):
        width = int(skips[start : stop - 1].max(initial=0)).bit_length()
        for number in (attempts[start], ids[start], stop - start - 1, width):
            writer.number(int(number))
        writer.array(skips[start : stop - 1], width)


def _read_ids(reader: BitReader) -> tuple[Ids, Ids]:
    ids, attempts, room = [], [], MAX_BLOCKS
    for _ in range(reader.number() + 1):
        attempt = whole_number(reader.number(), "attempt", 0, MAX_ATTEMPTS - 1)
        first, count = reader.number(), whole_number(reader.number() + 1, "blocks", 1, room)
        ids.append(np.arange(first, first + count))
        if width := whole_number(reader.number(), "width", 0, _WIDEST_SKIP):
            ids[-1][1:] += reader.array(count - 1, width).cumsum()
        attempts.append(np.full(count, attempt))
        room -= count
    return np.concatenate(ids), np.concatenate(attempts)
