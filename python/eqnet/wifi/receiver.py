"""Reads the bursts that the front end finds as Wi-Fi frames."""

from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eqnet.channels.resampler import Resampler
from eqnet.coding import convolutional
from eqnet.demapping import make_demapper
from eqnet.ofdm.estimation.field import Field
from eqnet.ofdm.estimation.held import Training
from eqnet.ofdm.front_end import FrontEnd, Reading
from eqnet.ofdm.numerology import PREAMBLE, SYMBOL, ht_pilots, legacy_pilots
from eqnet.ofdm.outline import Outline
from eqnet.ofdm.reception import Reception
from eqnet.support.arrays import checked
from eqnet.wifi.payload import decode_data, fcs_matches, split_aggregate
from eqnet.wifi.signal_fields import MODULATIONS, WifiRate, parse_ht, parse_legacy

SAMPLE_RATE = 20e6
MAX_SAMPLE_RATE = 250e6

_AFTER_SIGNAL = PREAMBLE + SYMBOL
_AFTER_HT_SIGNAL = _AFTER_SIGNAL + 2 * SYMBOL
_HT_TRAINING = _AFTER_HT_SIGNAL + SYMBOL  # after the second short training field
# A tone in noise can look like a preamble, and one in eight random signal fields is valid. But
# it leaves most subcarriers empty, and no frame this weak can be decoded.
_LEAST_SNR = 0.5
CUT_OFF = "cut off"


@dataclass(frozen=True)
class WifiFrame:
    """One MAC frame."""

    data: bytes
    """With its FCS."""
    fcs_ok: bool
    position: int
    """The first sample of the burst that carried it, counted at 20 MS/s."""
    mode: WifiRate
    snr_db: float
    carrier_offset: float
    """In subcarrier spacings of 312.5 kHz."""


class WifiReceiver:
    """Samples in, MAC frames out. Several antennas are combined. `method` is the demapper's."""

    def __init__(
        self, antennas: int = 1, method: str = "llrnet", sample_rate: float = SAMPLE_RATE
    ) -> None:
        if not SAMPLE_RATE * 0.9999 <= sample_rate <= MAX_SAMPLE_RATE:
            raise ValueError(
                f"Wi-Fi needs {SAMPLE_RATE / 1e6:g} to {MAX_SAMPLE_RATE / 1e6:g} MS/s, "
                f"not {sample_rate:g} samples a second"
            )
        self.skipped: Counter[str] = Counter()
        """Bursts that were not decoded, by the reason."""
        self._demappers = {bits: make_demapper(method, name) for bits, name in MODULATIONS.items()}
        self._front_end = FrontEnd(antennas, self._read)
        step = sample_rate / SAMPLE_RATE
        self._resampler = None if step == 1 else Resampler(step, antennas)

    def push(self, samples: ArrayLike) -> list[WifiFrame]:
        """Take the next (samples, antennas), and return the frames that they complete."""
        given = checked(samples, "samples", np.complex64, "samples", self._front_end.antennas)
        found = self._front_end.push(self._resampler(given) if self._resampler else given)
        return [frame for frames in found for frame in frames]

    def flush(self) -> list[WifiFrame]:
        """End the stream, or a stretch of it before a gap."""
        found = self._front_end.push(self._resampler.flush()) if self._resampler else []
        return [frame for frames in found + self._front_end.flush() for frame in frames]

    def _read(self, reception: Reception) -> Reading[list[WifiFrame]]:
        if not (yield _AFTER_SIGNAL):
            return self._skip(CUT_OFF)
        legacy = reception.legacy_training()
        if legacy.median_snr() < _LEAST_SNR:
            return None, 0
        mode = yield from self._read_mode(reception, legacy)
        if not isinstance(mode, WifiRate):
            return self._skip(mode or "damaged signal field")

        start = _AFTER_SIGNAL
        if mode.mcs is not None:
            start = _HT_TRAINING + (1 + mode.extra_training) * SYMBOL
        complete = yield start + mode.samples
        if mode.mcs is None:
            outline = Outline(start, legacy_pilots(1, mode.symbols))
        else:
            outline = Outline(start, ht_pilots(3, mode.symbols, 1), _HT_TRAINING, mode.guard)
        payload = reception.payload(outline, legacy)
        frames = self._decode(payload.held, mode, reception.position)
        if not (payload.holds_still or all(frame.fcs_ok for frame in frames)):
            again = self._decode(payload.best(), mode, reception.position)
            frames = max(frames, again, key=lambda found: sum(frame.fcs_ok for frame in found))
        if not complete:
            self.skipped[CUT_OFF] += 1
            frames = [frame for frame in frames if frame.fcs_ok]
        # One parity bit guards the length, so only a good FCS lets the search skip that far.
        sure = frames and frames[-1].fcs_ok
        return frames, start + mode.samples if sure else PREAMBLE

    def _skip(self, reason: str) -> tuple[None, int]:
        self.skipped[reason] += 1
        return None, 0

    def _read_mode(self, reception: Reception, legacy: Training) -> Generator[int, bool, Any]:
        real, _ = reception.legacy_bits(1, legacy)
        mode = parse_legacy(convolutional.decode(real.ravel()))
        if mode is None or mode.mbps != 6:
            return mode
        # Later standards claim 6 Mbit/s, and show themselves by BPSK on the imaginary axis.
        if not (yield _AFTER_HT_SIGNAL):
            return CUT_OFF
        real, imag = (llr[1:] for llr in reception.legacy_bits(3, legacy))
        turned = (imag**2).sum(axis=1) > (real**2).sum(axis=1)
        if turned[0]:
            return parse_ht(convolutional.decode(imag.ravel()))
        return "802.11ac" if turned[1] else mode

    def _decode(self, field: Field, mode: WifiRate, position: int) -> list[WifiFrame]:
        symbols, noise_var = field.combined()
        llr = self._demappers[mode.bits_per_carrier](symbols.ravel(), noise_var.ravel())
        data = decode_data(llr.reshape(*symbols.shape, -1), mode)
        parts = (split_aggregate(data) if mode.aggregated else None) or [data]
        return [
            WifiFrame(part, fcs_matches(part), position, mode, field.snr_db, field.carrier_offset)
            for part in parts
        ]
