import time

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import vector
from gnuradio.eqnet.runtime.frame_sender import LENGTH_TAG, Bursts, FrameSender
from gnuradio.eqnet.runtime.harq_pmt import BURST_TAG, burst_from_pmt
from gnuradio.eqnet.runtime.hier_block import EndWatcher
from gnuradio.eqnet.runtime.links import link_fields, whole_link

from eqnet.harq import Burst
from eqnet.link import Link
from eqnet.ofdm import Framer, Mode
from eqnet.ofdm.frame.framer import AMPLITUDE, GAP, SYMBOLS
from eqnet.ofdm.numerology import MAX_OFDM_STREAMS
from eqnet.support.arrays import whole_number

# A frame of packets that is not full leaves after this long.
_PATIENCE_SECONDS = {"throughput": 0.1, "latency": 0.0}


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
        link: Link | None = None,
    ) -> None:
        streams = whole_number(streams, "streams", 1, MAX_OFDM_STREAMS)
        framer, bursts = Framer(symbols, gap, amplitude), Bursts(length_tag, timed_rate, tail)
        if link is not None or not slots:
            link = whole_link(link, streams, modulation, code)
        core: _Sender
        if link and not slots:
            core = _BlockSender(framer, Mode.of(link), bursts, tuning)
            core.link_fields = link_fields(link.streams, link.constellation, link.code)
        else:
            core = _PacketSender(framer, link.streams if link else streams, slots, bursts, tuning)
        super().__init__(core)


class _Sender(FrameSender):
    def __init__(self, framer: Framer, streams: int, bursts: Bursts, tuning: str) -> None:
        super().__init__([vector(streams)], streams, bursts, tuning)
        self._framer = framer
        framer.packets(np.zeros((1, streams, 1)))  # compiles it

    def flush(self) -> None:
        self.send_tail()


class _BlockSender(_Sender):
    def __init__(self, framer: Framer, mode: Mode, bursts: Bursts, tuning: str) -> None:
        super().__init__(framer, mode.streams, bursts, tuning)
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
            self.send(self._framer.blocks(self._mode, self._burst, np.concatenate(self._pieces)))
            self._pieces = []


class _PacketSender(_Sender):
    def __init__(
        self, framer: Framer, streams: int, slots: int, bursts: Bursts, tuning: str
    ) -> None:
        self._frame_uses = framer.packets_per_frame(slots) * slots
        super().__init__(framer, streams, bursts, tuning)
        self._held = np.empty((0, streams), np.complex64)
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
        self.send(self._framer.packets(packets.swapaxes(1, 2)))
