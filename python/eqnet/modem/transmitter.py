"""The transmitter, from bytes to samples. The commands, the block and the simulator run this."""

from collections import deque

import numpy as np

from eqnet.harq import Feedback, HarqTransmitter
from eqnet.link import Link
from eqnet.modem.feeds import Feed, PacketFeed, RepairFeed
from eqnet.modem.options import TransmitterOptions
from eqnet.modem.packets import PacketQueue
from eqnet.modem.rates import PROCESSES_A_FRAME, RateControl
from eqnet.ofdm import Blocks, Framer, Mode
from eqnet.ofdm.frame.notices import Answer, Report, Sounding
from eqnet.support.arrays import Bits, Complex

_MOST_ANSWERS = 256  # that wait for the air. Older ones would come after the other end's timeout.


class Transmitter:
    """Write bytes or packets, take frames, and let it hear the receiver's answers. It has no clock.

    link: from `make_link`, or a `RateControl`, which chooses the link as it goes.
    The counters are `frames`, the channel `uses` of its blocks, and those of `harq` and `queue`.

    >>> transmitter = Transmitter(Link(2, "64qam", "wifi-648-1/2"))
    >>> transmitter.write(bytes(1000))
    >>> transmitter.close()
    >>> [frame.shape[1] for frame in transmitter.next_frames()], transmitter.idle
    ([2], True)
    """

    def __init__(self, link: Link | RateControl, options: TransmitterOptions | None = None) -> None:
        self.options = options = options or TransmitterOptions()
        self.rate = link if isinstance(link, RateControl) else None
        if self.rate and not options.feedback:
            raise ValueError('the modulation "auto" needs feedback from the receiver')
        self.antennas = link.antennas if isinstance(link, RateControl) else link.streams
        self.frames = self.uses = 0
        self.questions = 0
        """The bursts and soundings so far: all that the receiver is to answer."""
        self.queue = PacketQueue(options.queue_bytes)
        self._framer = Framer(options.symbols, options.gap, options.amplitude)
        self._answers: deque[Feedback | Report] = deque(maxlen=_MOST_ANSWERS)
        self._start(link.link if isinstance(link, RateControl) else link, options.session)

    @property
    def room(self) -> int:
        """How many more bytes of a stream are of use now. Write no more to keep the memory flat."""
        return self._feed.room

    @property
    def idle(self) -> bool:
        """Whether all that was written is acknowledged or given up, and all answers have left."""
        return self._feed.idle and not self._answers

    @property
    def starved(self) -> bool:
        """Whether the next frames would be fuller if more bytes came first."""
        return self._feed.starved and not self._answers

    def write(self, data: bytes | Bits) -> None:
        """Add bytes to the stream, or with the payload "pdus" one packet to the queue."""
        self._feed.write(data)

    def close(self) -> None:
        """End the stream, so that a last part-filled block is sent."""
        self._feed.close()

    def restart(self, same_session: bool = False) -> None:
        """Begin another stream. In the same session it must have the same bytes: a loop."""
        self._start(self.harq.link, self.harq.session if same_session else None)

    def answer(self, message: Feedback | Report) -> None:
        """Send what the receiver beside this transmitter has to say to the other end."""
        if isinstance(message, Report) or len(message.ids):
            self._answers.append(message)

    def hear(self, message: Feedback | Report) -> None:
        """Take an answer of the receiver at the other end."""
        if message.session != self.harq.session:
            return
        if self.rate:
            self.rate.hear(message)
        if isinstance(message, Feedback):
            self.harq.receive(message)
        else:  # the sounding came last, so all that will be said of those bursts has been said
            self.harq.time_out(message.bursts)

    def time_out(self) -> None:
        """No answer has come for too long: take every missing one as a NACK."""
        self.harq.time_out()
        self._lose_touch()

    def take_back(self) -> None:
        """The frames in flight never left: send them again, without counting the attempt."""
        self.harq.take_back()
        self._lose_touch()

    def next_frames(self) -> list[Complex]:
        """The frames that are due, each (samples, antennas). None are while answers are awaited."""
        frames = []
        while self._answers:
            frames += self._framer.notice(Answer(self.antennas, self._answers.popleft()))
        own = self._adaptive_burst(self.rate) if self.rate else self._burst()
        self.frames, self.questions = self.frames + len(frames + own), self.questions + bool(own)
        return frames + own

    def warm_up(self) -> None:
        """Compile or load the kernels now, so that the first frame need not wait."""
        link = self.harq.link
        self._framer.packets(link.transmit(np.zeros((1, link.payload_bits), np.uint8))[..., None])

    def _start(self, link: Link, session: int | None) -> None:
        options = self.options
        self.mode = Mode.of(link)
        self.harq = harq = HarqTransmitter(
            link, options.processes, options.max_attempts, options.feedback, session
        )
        self._largest_burst = harq.burst_blocks
        self._feed = Feed(harq)
        if options.payload == "pdus":
            self._feed = PacketFeed(harq, self.queue)
        elif options.redundancy:
            self._feed = RepairFeed(
                harq, options.redundancy, self._framer.blocks_per_frame(self.mode)
            )
        self._lose_touch()

    def _lose_touch(self) -> None:
        self._sounded = False
        if self.rate:
            self.rate.forget()

    def _burst(self) -> list[Complex]:
        harq, feed = self.harq, self._feed
        feed.fill()
        if not (due := harq.next_payloads()):
            return []
        burst, payloads = due
        if self.rate:
            self.rate.note(harq.bursts, burst)
        symbols = harq.link.transmit_bytes(payloads, burst.ids ^ burst.session, burst.attempts)
        self.uses += len(symbols)
        header = Blocks(self.mode, burst, self.options.payload == "pdus", feed.segment)
        return self._framer.cut(header, symbols, feed.frame_blocks)

    def _adaptive_burst(self, rate: RateControl) -> list[Complex]:
        """A burst on the chosen link and a sounding, or a sounding alone until a report comes."""
        harq, frames = self.harq, []
        if rate.informed and harq.ready:
            if rate.link is not harq.link:
                harq.switch(rate.link)
                self.mode = Mode.of(rate.link)
            # A burst takes the same air time on every link, so that a slow one is soon corrected.
            length = max(1, harq.processes // PROCESSES_A_FRAME)
            blocks = length * self._framer.blocks_per_frame(self.mode)
            harq.burst_blocks = min(blocks, self._largest_burst)
            for streams in self._burst():
                frames.append(np.zeros((len(streams), self.antennas), np.complex64))
                frames[-1][:, rate.active] = streams
        if frames or not (self._sounded or self._feed.idle):
            frames += self._framer.notice(Sounding(self.antennas, harq.session, harq.bursts))
            self._sounded = True
        return frames
