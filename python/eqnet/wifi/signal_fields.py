"""The signal fields, which say how the rest of a frame is sent: 17.3.4 and 19.3.9.4.3."""

from dataclasses import dataclass

import numpy as np

from eqnet.coding.crc import Crc
from eqnet.ofdm.numerology import FFT_SIZE, GUARD, HT, LEGACY, Layout
from eqnet.support.arrays import Bits

SERVICE_BITS = 16
CRC8 = Crc(8, 0x07, inverted=True)
MODULATIONS = {1: "bpsk", 2: "qpsk", 4: "16qam", 6: "64qam"}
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

    @property
    def layout(self) -> Layout:
        return LEGACY if self.mcs is None else HT

    @property
    def data_bits_per_symbol(self) -> int:
        coded = len(self.layout.data) * self.bits_per_carrier
        return coded * self.rate_numerator // (self.rate_numerator + 1)

    @property
    def data_bits(self) -> int:
        """With the service field and the code's tail."""
        return SERVICE_BITS + 8 * self.length + 6

    @property
    def symbols(self) -> int:
        return -(-self.data_bits // self.data_bits_per_symbol)

    @property
    def samples(self) -> int:
        return self.symbols * (FFT_SIZE + self.guard)

    @property
    def mbps(self) -> float:
        return self.data_bits_per_symbol * 20 / (FFT_SIZE + self.guard)


def _number(bits: Bits) -> int:
    return int(bits @ (1 << np.arange(len(bits))))


def parse_legacy(bits: Bits) -> WifiRate | None:
    """The 18 bits of L-SIG. None if they are damaged."""
    rate = _LEGACY_RATES.get("".join(map(str, bits[:4])))
    length = _number(bits[5:17])
    if rate is None or bits[4] or bits.sum() % 2 or not length:
        return None
    return WifiRate(*rate, length)


def parse_ht(bits: Bits) -> WifiRate | str | None:
    """The 42 bits of HT-SIG. None if they are damaged, or what this receiver lacks for them."""
    if not CRC8.check(bits[None])[0]:
        return None
    mcs, length = _number(bits[:7]), _number(bits[8:24])
    lacking = {
        "40 MHz": bits[7],
        "several streams": mcs >= len(_HT_RATES),
        "STBC": bits[28:30].any(),
        "LDPC": bits[30],
        "no data": not length,
    }
    for feature, used in lacking.items():
        if used:
            return feature
    mode = WifiRate(
        *_HT_RATES[mcs],
        length,
        mcs,
        guard=GUARD // 2 if bits[31] else GUARD,
        aggregated=bool(bits[27]),
        extra_training=(0, 1, 2, 4)[_number(bits[32:34])],
    )
    return mode if mode.samples <= MAX_SAMPLES else None
