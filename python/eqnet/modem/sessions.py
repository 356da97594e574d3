"""What the frames belong to. A session is one run of a transmitter, and the newest is followed."""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from eqnet.decoding import Decoding
from eqnet.harq import Delivery, Feedback, HarqReceiver
from eqnet.link import Link
from eqnet.modem.options import ReceiverOptions
from eqnet.modem.packets import PacketReader
from eqnet.modem.passes import Passes
from eqnet.modem.repair import Repairer, is_sound
from eqnet.ofdm import Blocks, Frame, Mode
from eqnet.ofdm.frame.notices import Report
from eqnet.quantization import Quantizer, make_quantizer

OTHER_LINK, TOO_MANY_STREAMS = "another link", "more streams than antennas"

_REMEMBERED = 64  # ended sessions, whose late frames must not start them again
_PREPARED = 32  # links: more than rate adaptation goes to and fro between

MakePasses = Callable[[Link, ReceiverOptions], Passes]


@dataclass(frozen=True)
class Arrival:
    """What some frames brought. As a session ends there are no frames.

    mode, session: those of the blocks, or None for a frame without any.
    feedback: what their transmitter should hear.
    deliveries: the stream's bytes, repaired if they came with repair data.
    pdus: in their place, the packets of a transmitter that sends packets.
    heard: an answer that came over the air, for the transmitter beside this receiver.
    """

    mode: Mode | None = None
    session: int | None = None
    frames: list[Frame] = field(default_factory=list)
    feedback: Feedback | Report | None = None
    deliveries: list[Delivery] = field(default_factory=list)
    pdus: list[bytes] = field(default_factory=list)
    heard: Feedback | Report | None = None
    decoding: Decoding | None = None


class Sessions:
    """Keeps `harq` and `passes` on the link of the frames, and reads what the blocks hold.

    `skipped` counts the frames that were turned away, by the reason. `refusals` has a sentence for
    each reason that the user can remove.
    """

    passes: Passes
    """There once a link is in use."""

    def __init__(self, options: ReceiverOptions, make_passes: MakePasses) -> None:
        self.mode: Mode | None = None
        self.harq = HarqReceiver(
            Link(), None, options.limit_bytes, options.threads, refill=options.refill
        )
        self.packets, self.repairer = PacketReader(), Repairer()
        self.skipped: Counter[str] = Counter()
        self.refusals: dict[str, str] = {}
        self._options, self._make_passes = options, make_passes
        self._only = options.only and Mode.of(options.only)
        self._last: Blocks | None = None
        self._ended: deque[int] = deque(maxlen=_REMEMBERED)
        self.prepare = lru_cache(_PREPARED)(self._prepare)

    def use(self, mode: Mode) -> None:
        if mode != self.mode:
            self.passes, quantizer = self.prepare(mode)
            self.harq.switch(self.passes.link, quantizer)
            self.mode = mode

    def warm_up(self, mode: Mode) -> None:
        self.prepare(mode)[0].warm_up()
        if self._last is None:
            self.use(mode)

    def admits(self, header: Blocks, run: Sequence[Frame]) -> bool:
        """Whether to decode these frames. If not, they are counted."""
        mode, only, antennas = header.mode, self._only, run[0].field.y.shape[2]
        if only and mode != only:
            reason = OTHER_LINK
            self.refusals[reason] = f"frames of {mode} arrive, but this receiver takes {only}"
        elif mode.streams > antennas:
            reason = TOO_MANY_STREAMS
            self.refusals[reason] = (
                f"the transmitter sends {mode.streams} streams, which need as many receive "
                f"antennas, but there are {antennas}"
            )
        elif self._fits(header):
            return True
        else:
            reason = OTHER_LINK
        self.skipped[reason] += len(run)
        return False

    def enter(self, header: Blocks) -> list[Arrival]:
        """Get ready for these blocks. If they end a session, return what that still held."""
        left = []
        if self._last and self._last.burst.session != header.burst.session:
            left = self.finish()
            self._ended.append(self._last.burst.session)
            self.packets.restart()
            self.repairer.restart()
        self._last = header
        self.use(header.mode)
        return left

    def deliver(
        self, run: list[Frame], decoding: Decoding, feedback: Feedback, deliveries: list[Delivery]
    ) -> Arrival:
        """Read the blocks that HARQ has let go, after `enter`."""
        header, pdus = self._last, []
        assert header
        if header.pdus:
            pdus, deliveries = self.packets.read(deliveries), []
        elif header.segment:
            deliveries = self.repairer.read(header.segment, deliveries, self.harq.link.packed_bytes)
        return Arrival(
            self.mode, header.burst.session, run, feedback, deliveries, pdus, None, decoding
        )

    def finish(self) -> list[Arrival]:
        """Give up the blocks that are missing, and deliver those that waited behind them."""
        if not (header := self._last):
            return []
        deliveries, pdus = self.harq.finish(), []
        if header.pdus:
            pdus, deliveries = self.packets.read(deliveries), []
            self.packets.finish()
        elif header.segment:
            deliveries = self.repairer.finish(deliveries)
        return [Arrival(self.mode, header.burst.session, deliveries=deliveries, pdus=pdus)]

    def _fits(self, header: Blocks) -> bool:
        """Whether a transmitter could have sent this, and has not been followed by another."""
        last, size = self._last, _block_bytes(header.mode)
        if header.burst.session in self._ended or not size:
            return False
        if header.segment and not is_sound(header.segment, size):
            return False
        if not last or last.burst.session != header.burst.session:
            return True
        before = (_block_bytes(last.mode), last.pdus, not last.segment)
        return (size, header.pdus, not header.segment) == before

    def _prepare(self, mode: Mode) -> tuple[Passes, Quantizer | None]:
        options, quantizer = self._options, None
        link = options.only or _link(mode)
        if options.quantizer != "none":
            quantizer = make_quantizer(
                options.quantizer,
                link.streams,
                link.constellation,
                options.bits_per_llr,
                options.quantizer_model,
            )
        return self._make_passes(link, options), quantizer


def runs(frames: Sequence[Frame]) -> Iterator[list[Frame]]:
    """Frames in a row whose blocks can be decoded as one burst. Any other frame stands alone."""

    def key(frame: Frame) -> object:
        if isinstance(header := frame.header, Blocks):
            burst = header.burst
            return header.mode, burst.session, burst.max_attempts, header.pdus, header.segment
        return object()

    return (list(run) for _, run in groupby(frames, key))


@lru_cache(_PREPARED)
def _link(mode: Mode) -> Link:
    return Link(mode.streams, mode.modulation, mode.code)


def _block_bytes(mode: Mode) -> int:
    """0 for a code that does not exist, which a header can name."""
    try:
        return _link(mode).packed_bytes
    except ValueError:
        return 0
