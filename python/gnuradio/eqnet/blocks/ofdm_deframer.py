from collections import Counter

import numpy as np
import pmt
from gnuradio.eqnet.runtime.antennas import AntennaBlock, AntennaEndWatcher
from gnuradio.eqnet.runtime.block import vector
from gnuradio.eqnet.runtime.harq_pmt import BURST_TAG, burst_to_pmt
from gnuradio.eqnet.runtime.lifetime import log
from gnuradio.eqnet.runtime.links import link_fields, whole_link
from gnuradio.eqnet.runtime.reports import Plotter, Reporter

from eqnet.link import Link
from eqnet.ofdm import Blocks, Deframer, Frame, Mode, Packets
from eqnet.ofdm.frame.deframer import warm_up
from eqnet.ofdm.frame.header import MAX_SYMBOLS
from eqnet.ofdm.front_end import MAX_OFDM_ANTENNAS
from eqnet.ofdm.numerology import MAX_OFDM_STREAMS
from eqnet.support.arrays import whole_number

_OTHER_LINK = "another link"


class ofdm_deframer(AntennaEndWatcher):
    """A stream for each antenna in; y, the row-major H and the noise variance out.

    It gives the frames of an `ofdm_framer` with the same first arguments, and counts others in
    `skipped`. Each frame's first y has tags: `frame_start` (a sample's number), `snr_db`,
    `carrier_offset` (subcarrier spacings), `clock_offset_ppm` and `conditioning_db`. Five times a
    second, `report` has a message for `link_monitor`, and `constellation` and `channel` for plots.
    """

    def __init__(
        self,
        streams: int = 2,
        receivers: int = 2,
        modulation: str = "64qam",
        code: str = "wifi-648-1/2",
        slots: int = 0,
        *,
        tuning: str = "throughput",
        link: Link | None = None,
    ) -> None:
        if link is not None or not slots:
            whole_number(streams, "streams", 1, MAX_OFDM_STREAMS)
            link = whole_link(link, streams, modulation, code)
            streams = link.streams
        streams = whole_number(streams, "streams", 1, MAX_OFDM_STREAMS)
        receivers = whole_number(receivers, "receivers", 1 if slots else streams, MAX_OFDM_ANTENNAS)
        slots = whole_number(slots, "slots", 0, MAX_SYMBOLS)
        wanted = str(Mode.of(link)) if link and not slots else _packets(streams, slots)
        warm_up()
        super().__init__(_Reader(streams, receivers, wanted, tuning))
        if link and not slots:
            self._core.link_fields = link_fields(streams, link.constellation, link.code)

    def status(self) -> str:
        """The last frame's measurements in a line, for a label."""
        if not self.last:
            return "no frame yet"
        return (
            "SNR {snr_db:.1f} dB, carrier offset {carrier_offset:+.3f} subcarriers, clock "
            "{clock_offset_ppm:+.0f} ppm, conditioning {conditioning_db:.1f} dB"
        ).format(**self.last)


def _packets(streams: int, slots: int) -> str:
    return f"packets of {streams} streams and {slots} slots"


class _Reader(AntennaBlock):
    def __init__(self, streams: int, receivers: int, wanted: str, tuning: str) -> None:
        self._deframer = Deframer(receivers)
        outputs = [vector(receivers), vector(receivers * streams), np.dtype(np.float32)]
        super().__init__(receivers, outputs, tuning)
        self.frames = 0
        self.last: dict[str, float] = {}
        self._wanted = wanted
        self._reporter, self._plotter = Reporter(self), Plotter(self)

    @property
    def skipped(self) -> Counter[str]:
        return self._deframer.skipped

    def take(self, samples: np.ndarray) -> None:
        self._hand_on(self._deframer.push(samples))

    def interrupt(self) -> None:
        self._hand_on(self._deframer.flush())

    def _hand_on(self, frames: list[Frame]) -> None:
        for frame in filter(self._is_wanted, frames):
            self.frames += 1
            self.last = frame.measurements()
            tags = {name: pmt.from_double(value) for name, value in self.last.items()}
            tags["frame_start"] = pmt.from_uint64(max(frame.position, 0))
            if isinstance(frame.header, Blocks):
                tags[BURST_TAG] = burst_to_pmt(frame.header.burst)
            self.emit(*frame.uses(), tags=tags)
            self._reporter.offer_frame(frame, self.frames)
            self._plotter.offer(frame)

    def _is_wanted(self, frame: Frame) -> bool:
        sent = frame.header
        if not isinstance(sent, Blocks | Packets):  # a sounding or an answer, which has no payload
            return False
        heard = _packets(sent.streams, sent.slots) if isinstance(sent, Packets) else str(sent.mode)
        if heard != self._wanted:
            if not self.skipped[_OTHER_LINK]:
                log.warning("frames of %s arrive, but this receiver takes %s", heard, self._wanted)
            self.skipped[_OTHER_LINK] += 1
        return heard == self._wanted
