import time

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block, vector
from gnuradio.eqnet.runtime.harq_pmt import BURST_TAG, burst_from_pmt
from gnuradio.eqnet.runtime.hier_block import EndWatcher

from eqnet.harq import Burst
from eqnet.link import Link
from eqnet.ofdm import Framer, Mode
from eqnet.ofdm.frame.framer import AMPLITUDE, GAP, MAX_GAP, SYMBOLS
from eqnet.ofdm.numerology import MAX_OFDM_STREAMS
from eqnet.support.arrays import whole_number

LENGTH_TAG = "packet_len"

# A frame of packets that is not full leaves after this long.
_PATIENCE_SECONDS = {"throughput": 0.1, "latency": 0.0}
# A timed burst must reach the radio before its time, and start after the last one has ended.
_LEAD_SECONDS, _IDLE_SAMPLES = 0.1, 64


class ofdm_framer(EndWatcher):
    """A vector for each channel use in; OFDM frames out, as a stream for each antenna.

    With `slots` of 0 it takes the tagged bursts of `harq_transmitter`, through `mimo_mapper`.
    Otherwise it takes packets of that many uses, and `modulation` and `code` are not used.
    Each frame has a `length_tag`, on output 0. With `timed_rate`, the radio's sample rate, it also
    has a `tx_time` by this computer's clock. `tail` zeros follow the last frame.
    """

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        code: str = "wifi-648-1/2",
        slots: int = 0,
        *,
        symbols: int = SYMBOLS,
        gap: int = GAP,
        amplitude: float = AMPLITUDE,
        length_tag: str = LENGTH_TAG,
        timed_rate: float = 0.0,
        tail: int = 0,
        tuning: str = "throughput",
    ) -> None:
        streams = whole_number(streams, "streams", 1, MAX_OFDM_STREAMS)
        if not 0 <= timed_rate < np.inf:
            raise ValueError(f"timed_rate must be 0 or a sample rate, not {timed_rate}")
        framer = Framer(symbols, gap, amplitude)
        core: _Sender
        if slots:
            core = _PacketSender(framer, streams, slots, tuning)
        else:
            core = _BlockSender(framer, Mode.of(Link(streams, modulation, code)), tuning)
        core.length_tag, core.timed_rate = length_tag, timed_rate
        core.tail = whole_number(tail, "tail", 0, MAX_GAP)
        super().__init__(core)


class _Sender(Block):
    length_tag, timed_rate, tail = LENGTH_TAG, 0.0, 0

    def __init__(self, framer: Framer, streams: int, tuning: str) -> None:
        super().__init__([vector(streams)], [np.complex64] * streams, tuning=tuning)
        self.frames = 0
        self._framer = framer
        self._held = np.empty((0, streams), np.complex64)
        self._free_at = 0.0
        self._owes_tail = False
        framer.packets(np.zeros((1, streams, 1)))  # compiles it

    def busy(self) -> bool:
        return self._owes_tail

    def flush(self) -> None:
        if self._owes_tail:
            self._emit_burst(np.zeros((self.tail, self._held.shape[1]), np.complex64))
        self._owes_tail = False

    def _send(self, frames: list[np.ndarray]) -> None:
        for frame in frames:
            self._emit_burst(frame)
            self.frames += 1
            self._owes_tail = self.tail > 0

    def _emit_burst(self, samples: np.ndarray) -> None:
        tags = {self.length_tag: pmt.from_long(len(samples))} if self.length_tag else {}
        if self.timed_rate:
            start = max(time.time() + _LEAD_SECONDS, self._free_at)
            self._free_at = start + (len(samples) + _IDLE_SAMPLES) / self.timed_rate
            tags["tx_time"] = pmt.make_tuple(
                pmt.from_uint64(int(start)), pmt.from_double(start % 1)
            )
        self.emit(*samples.T, tags=tags)


class _BlockSender(_Sender):
    def __init__(self, framer: Framer, mode: Mode, tuning: str) -> None:
        super().__init__(framer, mode.streams, tuning)
        self._mode = mode
        self._burst: Burst | None = None
        self._pieces: list[np.ndarray] = []
        self._missing = 0

    def opened(self) -> None:
        self._pieces, self._missing = [], 0

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        uses, origin = inputs[0], self.nitems_read(0)
        if not len(uses):
            return
        if not self._missing:
            tags = self.get_tags_in_window(0, 0, 1, pmt.intern(BURST_TAG))
            if not tags:
                raise ValueError(
                    f'item {origin} belongs to no "{BURST_TAG}" tag: feed this block from a HARQ '
                    f"transmitter of the same link ({self._mode}), or set its slots"
                )
            self._burst = burst_from_pmt(tags[0].value)
            self._missing = len(self._burst) * self._mode.uses
        self._pieces.append(uses[: self._missing].copy())
        self._missing -= len(self._pieces[-1])
        self.consume(0, len(self._pieces[-1]))
        if not self._missing and self._burst:
            self._send(self._framer.blocks(self._mode, self._burst, np.concatenate(self._pieces)))
            self._pieces = []


class _PacketSender(_Sender):
    def __init__(self, framer: Framer, streams: int, slots: int, tuning: str) -> None:
        self._frame_uses = framer.packets_per_frame(slots) * slots
        super().__init__(framer, streams, tuning)
        self._slots = slots
        self._since = 0.0

    def busy(self) -> bool:
        return len(self._held) >= self._slots or super().busy()

    def flush(self) -> None:
        self._release(self._slots)
        super().flush()

    def step(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        now = time.monotonic()
        if not len(self._held):
            self._since = now
        self._held = np.concatenate([self._held, inputs[0]])
        self.consume(0, len(inputs[0]))
        if len(self._held) >= self._frame_uses:
            self._release(self._frame_uses)
        elif now - self._since >= _PATIENCE_SECONDS[self.tuning]:
            self._release(self._slots)

    def _release(self, unit: int) -> None:
        whole = len(self._held) // unit * unit
        packets = self._held[:whole].reshape(-1, self._slots, self._held.shape[1])
        self._held, self._since = self._held[whole:], time.monotonic()
        self._send(self._framer.packets(packets.swapaxes(1, 2)))
