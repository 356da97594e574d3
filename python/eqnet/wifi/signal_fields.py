"""The signal fields, which say how the rest of a frame is sent: 17.3.4 and 19.3.9.4.3."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from eqnet.coding.crc import Crc
from eqnet.ofdm.numerology import FFT_SIZE, GUARD, HT, LEGACY, Layout
from eqnet.support.arrays import Bits

SERVICE_BITS = 16
CRC8 = Crc(8, 0x07, inverted=True)
MODULATIONS = {1: "bpsk", 2: "qpsk", 4: "16qam", 6: "64qam"}
SAMPLE_RATE = 20e6
MAX_SAMPLES = 200_000  # 10 ms, the standard's longest frame

# Bits on a subcarrier, and n of the code rate n / (n + 1).
_LEGACY_RATES = {
    "1101": (1, 1),
    "1111": (1, 3),
    "0101": (2, 1),
    "0111": (2, 3),
    "1001": (4, 1),
    "1011": (4, 3),
    "0001": (6, 2),
    "0011": (6, 3),
}
_HT_RATES = ((1, 1), (2, 1), (2, 3), (4, 1), (4, 3), (6, 2), (6, 3), (6, 5))
_EQUAL_MCS = 32  # the indices below it send one to four streams, all of one modulation
_LAST_MCS = 76
_REMEMBERED = 1024  # signal fields: most frames of a network repeat an earlier one's


@dataclass(frozen=True)
class WifiRate:
    """How a frame's data are sent."""

    bits_per_carrier: int
    rate_numerator: int
    length: int
    """Bytes."""
    mcs: int | None = None
    """None for 802.11a."""
    guard: int = GUARD
    aggregated: bool = False
    extra_training: int = 0
    """Sounding symbols between the training and the data."""
    smoothing: bool = True
    """False where the transmitter steers each subcarrier by itself."""
    bandwidth: float = SAMPLE_RATE
    """In Hz. 802.11p sends the frames of 802.11a at half the speed."""

    @property
    def streams(self) -> int:
        return 1 + (self.mcs or 0) // len(_HT_RATES)

    @property
    def layout(self) -> Layout:
        return LEGACY if self.mcs is None else HT

    @property
    def data_bits_per_symbol(self) -> int:
        coded = len(self.layout.data) * self.streams * self.bits_per_carrier
        return coded * self.rate_numerator // (self.rate_numerator + 1)

    @property
    def data_bits(self) -> int:
        """With the service field and the code's tail."""
        return SERVICE_BITS + 8 * self.length + 6

    @cached_property
    def symbols(self) -> int:
        return -(-self.data_bits // self.data_bits_per_symbol)

    @property
    def samples(self) -> int:
        return self.symbols * (FFT_SIZE + self.guard)

    @cached_property
    def mbps(self) -> float:
        return self.data_bits_per_symbol * (self.bandwidth / 1e6) / (FFT_SIZE + self.guard)


def _number(bits: bytes) -> int:
    return sum(bit << place for place, bit in enumerate(bits))


def parse_legacy(bits: Bits, bandwidth: float = SAMPLE_RATE) -> WifiRate | None:
    """The 18 bits of L-SIG. None if they are damaged."""
    return _parse_legacy(bits.tobytes(), bandwidth)


def parse_ht(bits: Bits, bandwidth: float = SAMPLE_RATE) -> WifiRate | str | None:
    """The 42 bits of HT-SIG. None if they are damaged, or what this receiver lacks for them."""
    return _parse_ht(bits.tobytes(), bandwidth)


@lru_cache(maxsize=_REMEMBERED)
def _parse_legacy(field: bytes, bandwidth: float) -> WifiRate | None:
    rate = _LEGACY_RATES.get("".join(map(str, field[:4])))
    length = _number(field[5:17])
    if rate is None or field[4] or sum(field) % 2 or not length:
        return None
    return WifiRate(*rate, length, bandwidth=bandwidth)


@lru_cache(maxsize=_REMEMBERED)
def _parse_ht(field: bytes, bandwidth: float) -> WifiRate | str | None:
    mcs, length = _number(field[:7]), _number(field[8:24])
    if mcs > _LAST_MCS or not CRC8.check(np.frombuffer(field, np.uint8)[None])[0]:
        return None
    lacking = {
        "40 MHz": field[7],
        "unequal modulation": mcs >= _EQUAL_MCS,
        "STBC": any(field[28:30]),
        "LDPC": field[30],
        "no data": not length,
    }
    for feature, used in lacking.items():
        if used:
            return feature
    mode = WifiRate(
        *_HT_RATES[mcs % len(_HT_RATES)],
        length,
        mcs,
        guard=GUARD // 2 if field[31] else GUARD,
        aggregated=bool(field[27]),
        extra_training=(0, 1, 2, 4)[_number(field[32:34])],
        smoothing=bool(field[24]),
        bandwidth=bandwidth,
    )
    return mode if mode.samples <= MAX_SAMPLES else None
