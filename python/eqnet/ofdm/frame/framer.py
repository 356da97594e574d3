"""The transmitter: channel uses in, frames of samples out."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from eqnet.channels.impairments import AMPLITUDE
from eqnet.harq.messages import Burst, Feedback
from eqnet.ofdm import numerology as n
from eqnet.ofdm import synthesis
from eqnet.ofdm.frame import header as headers
from eqnet.ofdm.frame import header_coding
from eqnet.ofdm.frame.harq_fields import MAX_BLOCKS
from eqnet.ofdm.frame.header import CARRIERS, MAX_SYMBOLS, Blocks, Header, Mode, Packets
from eqnet.ofdm.frame.mapping import to_grid
from eqnet.ofdm.frame.notices import Answer, Sounding
from eqnet.support.arrays import Bits, Complex, checked, whole_number

SYMBOLS = 128
GAP = 160
PEAK = 0.99
MAX_GAP = 1 << 20


class Framer:
    """Each frame is (samples, streams), with an RMS of `amplitude` and no peak above 0.99.

    symbols: a frame's data symbols, at most; a block or packet that is longer gets its own.
    gap: zeros after each frame. They push it through the filters between here and the receiver.
    """

    def __init__(
        self, symbols: int = SYMBOLS, gap: int = GAP, amplitude: float = AMPLITUDE
    ) -> None:
        self.symbols = whole_number(symbols, "symbols", 1, MAX_SYMBOLS)
        self.gap = whole_number(gap, "gap", 0, MAX_GAP)
        if not 0 < amplitude <= 1:
            raise ValueError(f"amplitude must be above 0 and at most 1, not {amplitude}")
        self.amplitude = amplitude

    def blocks_per_frame(self, mode: Mode) -> int:
        return min(max(self.symbols * CARRIERS // mode.uses, 1), MAX_BLOCKS)

    def packets_per_frame(self, slots: int) -> int:
        return max(self.symbols // whole_number(slots, "slots", 1, MAX_SYMBOLS), 1) * CARRIERS

    def blocks(self, mode: Mode, burst: Burst, symbols: ArrayLike) -> list[Complex]:
        """Frames of about equal length for a burst's symbols: (blocks · uses, streams)."""
        return self.cut(Blocks(mode, burst), symbols)

    def cut(self, header: Blocks, symbols: ArrayLike, size: int = 0) -> list[Complex]:
        """The same for blocks of any content. With `size`, all frames but the last have so many."""
        values = checked(symbols, "symbols", np.complex64, header.count, header.streams)
        blocks = len(header.burst)
        count = -(-blocks // (size or self.blocks_per_frame(header.mode)))
        starts = [part * size or blocks * part // count for part in range(count)]
        return self._split(header, values, [*starts, blocks])

    def notice(self, header: Answer | Sounding) -> list[Complex]:
        """A frame with nothing but this header. A long row of ACKs takes several."""
        if isinstance(header, Answer) and isinstance(acks := header.message, Feedback):
            count = len(acks.ids)
            if count > MAX_BLOCKS or len(headers.pack(header)) > header_coding.MAX_HEADER_BITS:
                halves = (
                    Feedback(acks.ids[half], acks.attempts[half], acks.ok[half], acks.session)
                    for half in (slice(count // 2), slice(count // 2, None))
                )
                return [
                    frame for half in halves for frame in self.notice(replace(header, message=half))
                ]
        return [
            self._frame(header, headers.pack(header), np.ones((1, header.streams), np.complex64))
        ]

    def packets(self, symbols: ArrayLike) -> list[Complex]:
        """Frames for packets, such as NOS's: (packets, streams, slots)."""
        values = checked(symbols, "symbols", np.complex64, "packets", "streams", "slots")
        _, streams, slots = values.shape
        whole_number(streams, "an OFDM frame's streams", 1, n.MAX_OFDM_STREAMS)
        size, frames = self.packets_per_frame(slots), []
        for first in range(0, len(values), size):
            part = values[first : first + size].swapaxes(1, 2)
            header = Packets(streams, slots, len(part))
            frames.append(self._frame(header, headers.pack(header), part.reshape(-1, streams)))
        return frames

    def _split(self, whole: Blocks, values: Complex, edges: list[int]) -> list[Complex]:
        frames, burst, uses = [], whole.burst, whole.mode.uses
        for start, stop in pairwise(edges):
            ids, attempts, floor = burst.ids[start:stop], burst.attempts[start:stop], burst.floor
            if burst.max_attempts == 1:  # so the receiver need not wait for a frame that it missed
                floor = int(burst.ids[start:].min())
            header = replace(whole, burst=replace(burst, ids=ids, attempts=attempts, floor=floor))
            part = values[start * uses : stop * uses]
            fields = headers.pack(header)
            if len(fields) > header_coding.MAX_HEADER_BITS:
                frames += self._split(header, part, [0, (stop - start) // 2, stop - start])
            else:
                frames.append(self._frame(header, fields, part))
        return frames

    def _frame(self, header: Header, fields: Bits, values: Complex) -> Complex:
        streams, signal = header.streams, header_coding.encode(fields, headers.version_of(header))
        grid = to_grid(values, header)
        legacy_pilots = n.legacy_pilots(0, len(signal))
        pilots = n.ht_pilots(len(signal), len(grid), streams)
        parts = [
            synthesis.preamble(streams),
            synthesis.modulate(
                signal[..., None], legacy_pilots, n.LEGACY, n.LEGACY_SHIFTS[streams]
            ),
            synthesis.stream_training(streams),
            synthesis.modulate(grid, pilots, n.HT, n.HT_SHIFTS[:streams]),
        ]
        return synthesis.join(parts, self.gap, self.amplitude, PEAK)
