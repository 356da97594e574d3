"""What a receiver knows of a frame once it has read the header."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm import numerology as n
from eqnet.support.arrays import Complex, Real

LONG_BODIES = n.FIRST_LONG + n.FFT_SIZE * np.arange(2)


@lru_cache(maxsize=64)
def bodies(place: int, symbols: int, guard: int = n.GUARD) -> NDArray[np.int64]:
    """Where each symbol from `place` on has its guard interval behind it."""
    return np.arange(place + guard, place + symbols * (n.FFT_SIZE + guard), n.FFT_SIZE + guard)


@dataclass(frozen=True)
class Outline:
    """A frame as rows of subcarriers: first those that are known whole, then the data symbols.

    start: the place of the first data symbol. pilots: (symbols, 4, streams).
    training: the place of the symbols that tell the streams apart. A legacy frame has none.
    header: gives the header's values (symbols, 48), if they left the same antennas as the data.
    smooth: False if the transmitter steers each subcarrier by itself.
    """

    start: int
    pilots: Real
    training: int | None = None
    guard: int = n.GUARD
    header: Callable[[], Real] | None = None
    smooth: bool = True

    @property
    def layout(self) -> n.Layout:
        return n.LEGACY if self.training is None else n.HT

    @property
    def streams(self) -> int:
        return self.pilots.shape[2]

    @property
    def data_bodies(self) -> NDArray[np.int64]:
        return bodies(self.start, len(self.pilots), self.guard)

    @property
    def sounding_bodies(self) -> NDArray[np.int64]:
        """The last of the known rows, which by themselves give the channel."""
        if self.training is None:
            return LONG_BODIES
        return bodies(self.training, n.training_map(self.streams).shape[1])

    @property
    def shifts(self) -> Complex:
        """(carriers, streams): the cyclic shifts, which are known and no part of the channel."""
        if self.training is None:
            return np.ones((len(n.LEGACY.carriers), 1), np.complex64)
        return n.stream_shifts(self.streams)

    def rows(self) -> tuple[NDArray[np.int64], Complex]:
        """Each row's place, and (rows, carriers, streams) as sent, with 0 for the data."""
        layout = self.layout
        signs = np.ones((1, 2)) if self.training is None else n.training_map(self.streams)
        data = np.zeros((len(self.pilots), len(layout.carriers), self.streams))
        data[:, layout.pilots] = self.pilots
        places = [self.sounding_bodies, self.data_bodies]
        values = [signs.T[:, None] * layout.training[:, None] * self.shifts, data * self.shifts]
        if self.header:
            legacy = self._legacy_rows(self.header())
            places = [LONG_BODIES, bodies(n.PREAMBLE, len(legacy) - 2), *places]
            values = [legacy, *values]
        return np.concatenate(places), np.concatenate(values).astype(np.complex64)

    def _legacy_rows(self, header: Real) -> Complex:
        rows = np.empty((2 + len(header), len(n.LEGACY.carriers)))
        rows[:2] = n.LEGACY.training
        rows[2:, n.LEGACY.data] = header
        rows[2:, n.LEGACY.pilots] = n.legacy_pilots(0, len(header))[..., 0]
        # The same power on fewer subcarriers.
        rows *= np.sqrt(len(n.HT.carriers) / len(n.LEGACY.carriers))
        spare = n.HT.edge - n.LEGACY.edge
        shifts = n.delay_response(n.HT.carriers, n.LEGACY_SHIFTS[self.streams])
        return np.pad(rows, ((0, 0), (spare, spare)))[..., None] * shifts
