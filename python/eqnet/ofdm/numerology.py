"""The subcarriers and training fields of IEEE 802.11-2020 at 20 MHz (clauses 17 and 19)."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from eqnet.support.arrays import Bits, Complex

FFT_SIZE = 64
GUARD = 16
SYMBOL = FFT_SIZE + GUARD
SHORT_PERIOD = 16
SHORT_FIELD = 160
PREAMBLE = 320  # the short and the long training field
FIRST_LONG = 192  # where the first of the two long training symbols starts
MAX_OFDM_STREAMS = 4

RADIANS = 2 * np.pi / FFT_SIZE  # a sample of delay turns each subcarrier this far against the last

PILOT_CARRIERS = np.array([-21, -7, 7, 21])
PILOT_PERIOD = 4  # symbols after which the pilots repeat, but for a common sign


def _signs(text: str) -> NDArray[np.float32]:
    return np.array([{"+": 1, "-": -1}[sign] for sign in text], np.float32)


_LONG_TRAINING = "++--++-+-++++++--++-+-+++++--++-+-+-----++--+-+-++++"


@dataclass(frozen=True, eq=False)
class Layout:
    """The occupied subcarriers, from the lowest to the highest."""

    edge: int
    training: NDArray[np.float32]

    @cached_property
    def carriers(self) -> NDArray[np.int64]:
        return np.r_[-self.edge : 0, 1 : self.edge + 1]

    @cached_property
    def bins(self) -> NDArray[np.int64]:
        """Where the FFT puts `carriers`."""
        return self.carriers % FFT_SIZE

    @cached_property
    def pilots(self) -> NDArray[np.int64]:
        """Places in `carriers`."""
        return np.flatnonzero(np.isin(self.carriers, PILOT_CARRIERS))

    @cached_property
    def data(self) -> NDArray[np.int64]:
        """Places in `carriers`."""
        return np.flatnonzero(~np.isin(self.carriers, PILOT_CARRIERS))


LEGACY = Layout(26, _signs(_LONG_TRAINING))
HT = Layout(28, _signs(f"++{_LONG_TRAINING}--"))

SHORT_CARRIERS = np.r_[-24:0:4, 4:25:4]
SHORT_TRAINING = _signs("+-+--+--++++") * (1 + 1j) / np.sqrt(2)

# In samples, for 1 to 4 antennas: Tables 19-9 and 19-10.
LEGACY_SHIFTS = {1: (0,), 2: (0, -4), 3: (0, -2, -4), 4: (0, -1, -2, -3)}
HT_SHIFTS = (0, -8, -4, -12)

_TRAINING_MAP = np.array([_signs(row) for row in ("+-++", "++-+", "+++-", "-+++")])
# Table 19-19.
_PILOT_PATTERNS = {
    1: ("+++-",),
    2: ("++--", "+--+"),
    3: ("++--", "+-+-", "-++-"),
    4: ("+++-", "++-+", "+-++", "-+++"),
}


def training_map(streams: int) -> NDArray[np.float32]:
    """(streams, symbols): each stream's sign in each of the 1, 2, 4 or 4 training symbols."""
    return _TRAINING_MAP[:streams, : 4 if streams == 3 else streams]


def delay_response(carriers: NDArray, delays: NDArray | tuple[int, ...]) -> Complex:
    """(carriers, delays): what a cyclic delay of so many samples does to each subcarrier."""
    return np.exp(-2j * np.pi * np.outer(carriers, delays) / FFT_SIZE).astype(np.complex64)


@cache
def stream_shifts(streams: int) -> Complex:
    """(56, streams): what its cyclic shift does to each stream's subcarriers."""
    return delay_response(HT.carriers, HT_SHIFTS[:streams])


@cache
def scrambler_sequence() -> Bits:
    """One period of x⁷ + x⁴ + 1, from the state of all ones."""
    bits = [1] * 7
    for _ in range(127):
        bits.append(bits[-7] ^ bits[-4])
    return np.array(bits[7:], np.uint8)


def _polarity(first: int, symbols: int) -> NDArray[np.float32]:
    return 1 - 2 * scrambler_sequence()[np.arange(first, first + symbols) % 127].astype(np.float32)


@lru_cache(maxsize=64)
def legacy_pilots(first: int, symbols: int) -> NDArray[np.float32]:
    """(symbols, 4, 1). `first` counts the symbols with pilots that came before."""
    return (_polarity(first, symbols)[:, None] * _signs("+++-")).reshape(symbols, 4, 1)


@lru_cache(maxsize=64)
def ht_pilots(first: int, symbols: int, streams: int) -> NDArray[np.float32]:
    """(symbols, 4, streams). The pattern moves on by one pilot in each symbol."""
    turns = np.add.outer(np.arange(symbols), np.arange(4)) % 4
    patterns = np.array([_signs(row) for row in _PILOT_PATTERNS[streams]]).T
    return np.ascontiguousarray(_polarity(first, symbols)[:, None, None] * patterns[turns])
