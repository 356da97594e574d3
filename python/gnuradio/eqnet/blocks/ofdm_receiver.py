from pathlib import Path
from typing import Any

from gnuradio import blocks, gr
from gnuradio.eqnet.runtime.antennas import AntennaEndWatcher
from gnuradio.eqnet.runtime.frame_receiver import FrameReceiver
from gnuradio.eqnet.runtime.links import link_fields, whole_link

from eqnet.decoding import DEFAULT_PASSES
from eqnet.harq.receiver import DEFAULT_LIMIT_BYTES
from eqnet.link import Link
from eqnet.modem import Receiver, ReceiverOptions
from eqnet.modem.options import is_auto, machine_threads
from eqnet.modem.wording import describe_signal
from eqnet.ofdm.front_end import MAX_OFDM_ANTENNAS
from eqnet.ofdm.numerology import MAX_OFDM_STREAMS
from eqnet.support.arrays import whole_number


class ofdm_receiver(AntennaEndWatcher):
    """A stream for each antenna in; what an `ofdm_transmitter` sent out: bytes, or `pdus`.

    It follows the link that the frames' headers name, and gets ready for `streams` of 64-QAM
    unless that is None. Given a `link` or a `modulation`, it takes only that link's frames.
    `receivers` of None is one input that interleaves up to four antennas. `threads` of 0 suits the
    machine. With `refill`, a looped transmission fills its gaps, and such bytes come out of order.

    ACKs and channel reports leave by `feedback`, and those that came over the air by `heard`.
    `report` is for `link_monitor`, and `constellation` and `channel` are for stock plots. The
    counters are `frames`, `gaps` and `skipped`, and those of `harq` and `packets`.
    """

    def __init__(
        self,
        streams: int | None = 2,
        receivers: int | None = 2,
        modulation: str = "auto",
        code: str = "wifi-648-1/2",
        detector: str = "auto",
        quantizer: str = "auto",
        bits_per_llr: float = 3,
        *,
        detector_model: str | Path | None = None,
        quantizer_model: str | Path | None = None,
        limit_bytes: int = DEFAULT_LIMIT_BYTES,
        threads: int = 0,
        tuning: str = "throughput",
        link: Link | None = None,
        passes: int = DEFAULT_PASSES,
        refill: bool = False,
    ) -> None:
        if streams is not None:
            whole_number(streams, "streams", 1, MAX_OFDM_STREAMS)
        if link is not None or not is_auto(modulation):
            named = "64qam" if is_auto(modulation) else modulation
            link = whole_link(link, streams or 2, named, code)
        if receivers is not None:
            whole_number(receivers, "receivers", link.streams if link else 1, MAX_OFDM_ANTENNAS)
        options = ReceiverOptions(
            detector,
            quantizer,
            bits_per_llr,
            detector_model or None,
            quantizer_model or None,
            threads or machine_threads(),
            passes,
            limit_bytes,
            only=link,
            refill=refill,
        )
        receiver = Receiver(receivers, options)
        if link:
            receiver.prepare(link)
        elif streams:
            receiver.expect(Link(min(streams, receivers or streams), "64qam", code))
        core = FrameReceiver(receiver, receivers or 1, tuning)
        if link:
            core.link_fields = link_fields(link.streams, link.constellation, link.code)
        super().__init__(core)
        # GNU Radio ends a block that has no reader before it has given its last packets.
        self.connect(core, blocks.null_sink(gr.sizeof_char))
        self._counted = (0, 0)

    @property
    def deframer(self) -> Any:
        """Has the front end's `frames`, `gaps`, `skipped`, `last` and `status()`."""
        return self

    def status(self) -> str:
        """What was measured of the signal and, if blocks fail, the likely cause. For a label."""
        return "; ".join(filter(None, [describe_signal(self.report()), self.diagnosis()]))

    signal_status = status

    def error_status(self) -> str:
        """The block error rate since the last call, and the totals, for a label."""
        harq, (attempts, failures) = self.harq, self._counted
        self._counted = harq.attempts, harq.failures
        heard = harq.attempts - attempts
        rate = f"{(harq.failures - failures) / heard:.1%} now" if heard else "no blocks now"
        return f"{rate}; {harq.delivered:,} blocks delivered, {harq.lost:,} lost"
