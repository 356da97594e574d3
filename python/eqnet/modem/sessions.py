"""Which HARQ buffer a frame belongs to. A session is one run of a transmitter on one link."""

from collections import deque
from dataclasses import dataclass

from eqnet.harq import Delivery, Feedback, HarqReceiver
from eqnet.link import Link
from eqnet.modem.options import ReceiverOptions
from eqnet.ofdm import Frame, Mode
from eqnet.quantization import make_quantizer

_REMEMBERED = 64  # ended sessions, whose late frames must not start them again


@dataclass(frozen=True)
class Arrival:
    """What some frames of one session brought. As a session ends there are no frames."""

    mode: Mode
    session: int
    frames: list[Frame]
    feedback: Feedback | None
    deliveries: list[Delivery]


class Sessions:
    """Follows the newest session. `mode` and `harq` are its own, or None before the first."""

    def __init__(self, options: ReceiverOptions) -> None:
        self.mode: Mode | None = None
        self.harq: HarqReceiver | None = None
        self._options = options
        self._session: int | None = None
        self._ended: deque[int] = deque(maxlen=_REMEMBERED)

    def enter(
        self, link: Link, mode: Mode, session: int
    ) -> tuple[HarqReceiver | None, list[Arrival]]:
        """The session's buffer, or None if it has ended, and what an earlier session still held."""
        if (mode, session) == (self.mode, self._session):
            return self.harq, []
        if session == self._session or session in self._ended:
            return None, []
        left = self.finish()
        if self._session is not None:
            self._ended.append(self._session)
        if mode != self.mode:
            self.harq = self.make_harq(link)
        self.mode, self._session = mode, session
        return self.harq, left

    def finish(self) -> list[Arrival]:
        """Give up the blocks that are missing, and deliver those that waited behind them."""
        if not (self.mode and self.harq) or self._session is None:
            return []
        return [Arrival(self.mode, self._session, [], None, self.harq.finish())]

    def make_harq(self, link: Link) -> HarqReceiver:
        options, quantizer = self._options, None
        if options.quantizer != "none":
            quantizer = make_quantizer(
                options.quantizer,
                link.streams,
                link.constellation,
                options.bits_per_llr,
                options.quantizer_model,
            )
        return HarqReceiver(link, quantizer, options.limit_bytes, options.threads)
