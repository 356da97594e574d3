"""The receiver: samples in; y, H and the noise variance of each frame out."""

from collections import Counter
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from eqnet.ofdm import numerology as n
from eqnet.ofdm.frame import header_coding
from eqnet.ofdm.frame.framer import Framer
from eqnet.ofdm.frame.header import CARRIERS, Header, payload_symbols, unpack
from eqnet.ofdm.frame.mapping import for_each_packet, from_grid
from eqnet.ofdm.front_end import FrontEnd, Reading
from eqnet.ofdm.reception import Field, Reception
from eqnet.support.arrays import Complex, Real

DAMAGED, CUT_OFF, NEWER = "damaged header", "cut off", "newer format"


@dataclass(frozen=True)
class Frame:
    """One received frame."""

    header: Header
    position: int
    """Its first sample in the stream."""
    field: Field
    """Its data symbols, with the SNR and the offsets."""

    def uses(self) -> tuple[Complex, Complex, Real]:
        """y (uses, receive), h (uses, receive, streams) and noise_var (uses,), for a detector."""
        y, h, noise_var = self.packets()
        slots = self.header.slots
        if slots > 1:
            h, noise_var = h.repeat(slots, axis=0), noise_var.repeat(slots)
        return y.swapaxes(1, 2).reshape(-1, y.shape[1]), h, noise_var

    def packets(self) -> tuple[Complex, Complex, Real]:
        """y (packets, receive, slots), h (packets, receive, streams) and noise_var (packets,)."""
        header, field = self.header, self.field
        y = from_grid(field.y, header).reshape(header.count, header.slots, -1).swapaxes(1, 2)
        noise_var = field.noise_var.reshape(-1, header.slots).mean(axis=1).repeat(CARRIERS)
        return y, for_each_packet(field.h, header), noise_var[: header.count]

    def measurements(self) -> dict[str, float]:
        """Conditioning is H's largest over its smallest singular value: the band's median."""
        field = self.field
        values = np.linalg.svd(field.h[2::4], compute_uv=False) + 1e-10
        ratio = np.sort(values[:, 0] / values[:, -1])[len(values) // 2]
        return {
            "snr_db": field.snr_db,
            "carrier_offset": field.carrier_offset,
            "clock_offset_ppm": field.clock_offset * 1e6,
            "conditioning_db": float(20 * np.log10(ratio)),
        }

    def equalised(self, points: int) -> Complex:
        """The first symbols by zero forcing, all streams in a row, for a constellation plot."""
        inverse = np.linalg.pinv(self.field.h)
        y = from_grid(self.field.y, self.header)
        rows = for_each_packet(inverse, self.header).repeat(self.header.slots, axis=0)
        uses = points // self.header.streams
        return np.nan_to_num(np.einsum("usr,ur->us", rows[:uses], y[:uses])).ravel()

    def gains_db(self) -> Real:
        """|H| as (receive, streams, subcarriers)."""
        return 20 * np.log10(np.abs(self.field.h.transpose(1, 2, 0)) + 1e-5)


class Deframer:
    """Gives the same frames however the stream is cut.

    `skipped` counts by the reason the preambles that gave no frame, or only the start of one.
    """

    def __init__(self, receivers: int) -> None:
        self.skipped: Counter[str] = Counter()
        self._front_end = FrontEnd(receivers, self._read)

    def push(self, samples: ArrayLike) -> list[Frame]:
        """Take the next (samples, receivers), and return the frames that they complete."""
        return self._front_end.push(samples)

    def flush(self) -> list[Frame]:
        """End the stream, or a stretch of it before a gap. Missing symbols become erasures."""
        return self._front_end.flush()

    def _read(self, reception: Reception) -> Reading[Frame]:
        if not (yield n.PREAMBLE + n.SYMBOL):
            return self._skip(CUT_OFF)
        legacy = reception.legacy_estimate()
        prefix = header_coding.decode_prefix(reception.legacy_bits(n.PREAMBLE, 1, legacy)[0])
        if prefix is None:
            return self._skip(DAMAGED)
        version, header_symbols = prefix[0], 1 + prefix[1]
        training = n.PREAMBLE + header_symbols * n.SYMBOL
        if not (yield training):
            return self._skip(CUT_OFF)
        llr, _ = reception.legacy_bits(n.PREAMBLE, header_symbols, legacy)
        if (fields := header_coding.decode_fields(llr)) is None:
            return self._skip(DAMAGED)
        if version > header_coding.VERSION:
            return self._skip(NEWER)
        try:
            header = unpack(fields)
        except ValueError:
            return self._skip(DAMAGED)

        start = training + n.training_map(header.streams).shape[1] * n.SYMBOL
        symbols = payload_symbols(header)
        if not (yield start + symbols * n.SYMBOL):
            self.skipped[CUT_OFF] += 1
        estimate = reception.stream_estimate(training, header.streams, legacy)
        field = reception.field(
            start, n.ht_pilots(header_symbols, symbols, header.streams), estimate
        )
        # The search goes on inside the payload: if samples were dropped, the next frame is there.
        return Frame(header, reception.position, field), training

    def _skip(self, reason: str) -> tuple[None, int]:
        self.skipped[reason] += 1
        return None, 0


@cache
def warm_up() -> None:
    """Compile or load the front end's kernels now: a radio does not wait."""
    Deframer(1).push(np.concatenate(Framer().packets(np.ones((1, 1, 1)))))
