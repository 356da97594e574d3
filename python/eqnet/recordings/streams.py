"""Steps from the pieces of several files to one stream at the link's rate and frequency."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from eqnet.channels.faults import oscillation
from eqnet.channels.resampler import Resampler
from eqnet.recordings.track import Piece, Track
from eqnet.support.arrays import Complex

Chunk = tuple[Complex, bool]
"""(samples, channels), and whether samples are missing before them."""
_DC_MEMORY = 1 << 17  # samples: the notch is far narrower than a subcarrier, and follows a drift


def joined(tracks: Sequence[Track]) -> Iterator[Piece]:
    """The tracks side by side. What one dropped, all drop, and one that has ended is silent."""
    sources = [iter(track) for track in tracks]
    heads = [next(source, None) for source in sources]
    while pieces := [head for head in heads if head]:
        start = max(piece.number for piece in pieces)
        stop = min(piece.number + len(piece.samples) for piece in pieces)
        if start < stop:
            columns = [
                head.samples[start - head.number : stop - head.number]
                if head
                else np.zeros((stop - start, track.channels), np.complex64)
                for head, track in zip(heads, tracks, strict=True)
            ]
            gap = any(piece.gap for piece in pieces)
            yield Piece(np.concatenate(columns, axis=1), start, gap, pieces[0].frequency)
        for number, head in enumerate(heads):
            if head and head.number < stop:
                rest = head.samples[stop - head.number :]
                left = Piece(rest, stop, head.gap and start >= stop, head.frequency)
                heads[number] = left if len(rest) else next(sources[number], None)


class Shifter:
    """Moves a link to the centre, without the radio's DC, which would land in it as a tone."""

    def __init__(self) -> None:
        self._dc, self._weight = np.zeros(1, np.complex64), 0

    def __call__(self, piece: Piece, offset: float) -> Complex:
        """offset: how many cycles a sample the link lies above the centre."""
        if abs(offset) >= 0.5:  # the radio was tuned elsewhere, and a shift would fold others in
            return np.zeros_like(piece.samples)
        count = len(piece.samples)
        with np.errstate(all="ignore"):  # a piece with NaN in it changes nothing
            mean = np.array([antenna.mean() for antenna in piece.samples.T])
            step = (mean - self._dc) * (count / (self._weight + count))
            self._dc = self._dc + np.where(np.isfinite(step), step, np.complex64(0))
            self._weight = min(self._weight + count, _DC_MEMORY)
            return (piece.samples - self._dc) * oscillation(piece.number, count, np.array(-offset))


def resampled(chunks: Iterable[Chunk], step: float, channels: int) -> Iterator[Chunk]:
    """Output sample m is the input at m · step, and each gap keeps its place."""
    resampler, taken, given = Resampler(step, channels), 0, 0
    gaps: deque[int] = deque()  # the filter's output lags, so these wait for their samples

    def split(samples: Complex) -> Iterator[Chunk]:
        nonlocal given
        while len(samples):
            gap = False
            while gaps and gaps[0] <= given:
                gap = gaps.popleft() > 0
            count = min(gaps[0] - given, len(samples)) if gaps else len(samples)
            yield samples[:count], gap
            samples, given = samples[count:], given + count

    for samples, gap in chunks:
        if gap:
            gaps.append(math.ceil(taken / step))
        taken += len(samples)
        yield from split(resampler(samples))
    yield from split(resampler.flush())
