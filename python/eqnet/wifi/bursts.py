"""The way from samples to MAC frames: find a burst, read its signal fields, detect, decode."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eqnet.coding import convolutional
from eqnet.ofdm.estimation.field import Field
from eqnet.ofdm.estimation.held import Training
from eqnet.ofdm.front_end import FrontEnd, Reading
from eqnet.ofdm.numerology import PREAMBLE, SYMBOL, ht_pilots, legacy_pilots, training_map
from eqnet.ofdm.outline import Outline
from eqnet.ofdm.reception import Reception
from eqnet.support.arrays import Complex
from eqnet.wifi import skipping
from eqnet.wifi.payload import decode_data, fcs_matches, split_aggregate
from eqnet.wifi.signal_fields import WifiRate, parse_ht, parse_legacy
from eqnet.wifi.soft_bits import SoftBits

_AFTER_SIGNAL = PREAMBLE + SYMBOL
_AFTER_HT_SIGNAL = _AFTER_SIGNAL + 2 * SYMBOL
_HT_TRAINING = _AFTER_HT_SIGNAL + SYMBOL  # after the second short training field
# The search goes on from here after a later standard's burst, whose training looks like a preamble.
_PAST_HT_TRAINING = _HT_TRAINING + 2 * SYMBOL
# A tone in noise can look like a preamble, and one in eight random signal fields is valid. But
# it leaves most subcarriers empty, and no frame this weak can be decoded.
_LEAST_SNR = 0.5


@dataclass(frozen=True)
class WifiFrame:
    """One MAC frame."""

    data: bytes
    """With its FCS."""
    fcs_ok: bool
    position: int
    """The first sample of the burst that carried it, counted at the rate of `mode.bandwidth`."""
    mode: WifiRate
    snr_db: float
    carrier_offset: float
    """In subcarrier spacings: 312.5 kHz in a channel of 20 MHz."""


class Burst(NamedTuple):
    position: int
    frames: list[WifiFrame]
    skipped: str | None = None
    """Why it was not decoded, or not to its end."""


class BurstReader:
    """Takes samples at the rate `bandwidth`."""

    def __init__(self, antennas: int, soft_bits: SoftBits, bandwidth: float) -> None:
        self._front_end = FrontEnd(antennas, self._read)
        self._soft_bits, self._bandwidth = soft_bits, bandwidth
        self.antennas = self._front_end.antennas

    def push(self, samples: Complex) -> list[Burst]:
        return self._front_end.push(samples)

    def flush(self) -> list[Burst]:
        return self._front_end.flush()

    def restarted(self) -> "BurstReader":
        """One for another stream, which shares this one's models."""
        return BurstReader(self.antennas, self._soft_bits, self._bandwidth)

    def _read(self, reception: Reception) -> Reading[Burst]:
        position = reception.position
        complete = yield _AFTER_SIGNAL
        legacy = reception.legacy_training()
        if not legacy.median_snr() > _LEAST_SNR:
            return None, 0
        if not complete:
            return Burst(position, [], skipping.CUT_OFF), 0
        mode = yield from self._read_mode(reception, legacy)
        if mode is None:
            return Burst(position, [], skipping.DAMAGED), 0
        if isinstance(mode, str):
            return Burst(position, [], mode), _PAST_HT_TRAINING
        if mode.streams > self.antennas:
            return Burst(position, [], skipping.TOO_FEW_ANTENNAS), _PAST_HT_TRAINING

        reception.header_end = _AFTER_SIGNAL if mode.mcs is None else _AFTER_HT_SIGNAL
        outline = _outline(mode)
        complete = yield (end := outline.start + mode.samples)
        payload = reception.payload(outline, legacy)
        frames = self._decode(payload.held, mode, position)
        if not (payload.holds_still or all(frame.fcs_ok for frame in frames)):
            again = self._decode(payload.best(), mode, position)
            frames = max(frames, again, key=lambda found: sum(frame.fcs_ok for frame in found))
        if not complete:
            return Burst(position, [f for f in frames if f.fcs_ok], skipping.CUT_OFF), end
        # One parity bit guards a legacy length, and a stronger frame may have begun on top of this
        # one. So only a good FCS lets the search skip to the end.
        sure = PREAMBLE if mode.mcs is None else outline.start
        return Burst(position, frames), end if frames[-1].fcs_ok else sure

    def _read_mode(
        self, reception: Reception, legacy: Training
    ) -> Generator[int, bool, WifiRate | str | None]:
        """The rate, or why the frame is skipped, or None if its signal field is damaged."""
        real, _ = reception.legacy_bits(1, legacy)
        mode = parse_legacy(convolutional.decode(real.ravel()), self._bandwidth)
        if mode is None or (mode.bits_per_carrier, mode.rate_numerator) != (1, 1):
            return mode
        # Later standards claim the lowest rate, and show themselves by BPSK on the imaginary axis.
        if not (yield _AFTER_HT_SIGNAL):
            return skipping.CUT_OFF
        real, imag = (llr[1:] for llr in reception.legacy_bits(3, legacy))
        turned = np.sum(imag**2 - real**2, axis=1) > 0
        if turned[0]:
            return parse_ht(convolutional.decode(imag.ravel()), self._bandwidth)
        return "802.11ac" if turned[1] else mode

    def _decode(self, field: Field, mode: WifiRate, position: int) -> list[WifiFrame]:
        data = decode_data(self._soft_bits(field, mode), mode)
        parts = (split_aggregate(data) if mode.aggregated else None) or [data]
        return [
            WifiFrame(part, fcs_matches(part), position, mode, field.snr_db, field.carrier_offset)
            for part in parts
        ]


def _outline(mode: WifiRate) -> Outline:
    if mode.mcs is None:
        return Outline(_AFTER_SIGNAL, legacy_pilots(1, mode.symbols))
    start = _HT_TRAINING + (training_map(mode.streams).shape[1] + mode.extra_training) * SYMBOL
    pilots = ht_pilots(3, mode.symbols, mode.streams)
    return Outline(start, pilots, _HT_TRAINING, mode.guard, smooth=mode.smoothing)
