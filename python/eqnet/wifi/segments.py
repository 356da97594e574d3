"""Shares a long recording among processes, as segments that overlap.

Wi-Fi frames are short, so their time goes into the interpreter, where threads would not overlap.
"""

import gc
import multiprocessing
import pickle
import signal
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import NamedTuple

import numpy as np

from eqnet.kernels.blas import one_blas_thread
from eqnet.ofdm.numerology import SYMBOL
from eqnet.support.arrays import Complex
from eqnet.wifi.bursts import Burst, BurstReader
from eqnet.wifi.signal_fields import MAX_SAMPLES

_LENGTH = 1 << 19
_FIRST_LENGTH = 1 << 16  # read alone, so that the workers inherit its kernels ready loaded
_LEAD = 1024  # covers the preamble and training of a frame that began in the segment before
_TAIL = MAX_SAMPLES + 2048  # covers the longest frame, with its preamble
_STEP = 4096  # of the tail at a time, until no frame of the segment can be left


class Segment(NamedTuple):
    """Its own bursts begin from `start` up to `stop`. Positions count in the whole recording."""

    pieces: list[Complex]
    origin: int
    """The position of the first piece."""
    start: int
    stop: int
    last: bool
    """Whether a gap or the end comes right after the pieces."""


def read_in_segments(
    chunks: Iterable[tuple[Complex, bool]], reader: BurstReader, workers: int
) -> Iterator[Burst]:
    """The bursts in (samples, gap) pairs, in their order."""
    latest = -np.inf
    for burst in chain.from_iterable(_read_all(_cut(chunks), reader, workers)):
        if burst.position > latest + SYMBOL:  # both neighbours report a burst on their border
            latest = burst.position
            yield burst


def _cut(chunks: Iterable[tuple[Complex, bool]]) -> Iterator[Segment]:
    pieces: list[Complex] = []
    origin = start = end = 0
    length = _FIRST_LENGTH
    for samples, gap in chunks:
        if gap and pieces:
            yield Segment(pieces, origin, start, end, True)
            pieces, origin, start = [], end, end
        pieces.append(samples)
        end += len(samples)
        while end >= start + length + _TAIL:
            stop = start + length
            yield Segment(_between(pieces, 0, stop + _TAIL - origin), origin, start, stop, False)
            pieces = _between(pieces, stop - _LEAD - origin, end - origin)
            origin, start, length = stop - _LEAD, stop, _LENGTH
    yield Segment(pieces, origin, start, end, True)


def _between(pieces: list[Complex], first: int, stop: int) -> list[Complex]:
    kept = []
    for piece in pieces:
        if first < len(piece) and stop > 0:
            kept.append(piece[max(first, 0) : stop])
        first, stop = first - len(piece), stop - len(piece)
    return kept


def _read(segment: Segment, like: BurstReader) -> list[Burst]:
    pieces, origin, start, stop, last = segment
    reader, own = like.restarted(), stop - origin
    bursts = [burst for piece in _between(pieces, 0, own) for burst in reader.push(piece)]
    for first in range(own, sum(map(len, pieces)), _STEP):
        if bursts and bursts[-1].position >= own:
            break
        for piece in _between(pieces, first, first + _STEP):
            bursts += reader.push(piece)
    if last:
        bursts += reader.flush()
    return [
        Burst(at, [replace(frame, position=at) for frame in burst.frames], burst.skipped)
        for burst in bursts
        if start - _LEAD // 2 <= (at := origin + burst.position) < stop
    ]


def _read_all(
    segments: Iterator[Segment], reader: BurstReader, workers: int
) -> Iterator[list[Burst]]:
    yield _read(next(segments), reader)
    lines: deque[Connection] = deque()  # to the busy workers, in the order of their segments
    processes: list[BaseProcess] = []
    try:
        for segment in segments:
            task, bursts = pickle.dumps(segment), []
            with _watched():
                if len(processes) < workers:
                    processes.append(_start_worker(reader, lines))
                else:
                    bursts = _result(lines[0])
                    lines.rotate(-1)
                lines[-1].send_bytes(task)
            yield bursts
        for line in lines:
            with _watched():
                bursts = _result(line)
            yield bursts
    finally:
        for process in processes:
            process.kill()
            process.join()


@contextmanager
def _watched() -> Iterator[None]:
    try:
        yield
    except (EOFError, ConnectionError):
        raise RuntimeError("a worker died, perhaps for want of memory; try fewer") from None


def _result(line: Connection) -> list[Burst]:
    if isinstance(result := line.recv(), Exception):
        raise result
    return result


def _start_worker(reader: BurstReader, lines: deque[Connection]) -> BaseProcess:
    """Adds its line to `lines`. Forking spares it a second or two of imports.

    Python's own pool is not used, since that of 3.11.2 hangs if a worker dies with work waiting.
    """
    context = multiprocessing.get_context("fork")
    near, far = context.Pipe()
    lines.append(near)
    process = context.Process(target=_work, args=(reader, far, lines), daemon=True)
    gc.freeze()  # the parent's garbage may own threads, which the worker does not have
    try:
        with one_blas_thread():  # which the worker inherits, and could not safely set itself
            process.start()
    finally:
        gc.unfreeze()
    far.close()
    return process


def _work(reader: BurstReader, line: Connection, inherited: Iterable[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for other in inherited:
        other.close()  # so that every line ends when the parent does
    with suppress(EOFError, ConnectionError):
        while segment := line.recv():
            try:
                line.send(_read(segment, reader))
            except Exception as error:
                line.send(error)
