"""From frames to a file: what `eqnet rx` does behind the front end."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from eqnet.harq import Delivery, Feedback
from eqnet.link import Link
from eqnet.modem.files import FileReceiver, Receipt
from eqnet.modem.link_receiver import LinkReceiver, ReceiverChoices, transmissions
from eqnet.ofdm.frame.deframer import Frame
from eqnet.ofdm.frame.header import Mode


class FileListener:
    """Follows the newest session until a file is complete. An abandoned one stays as partial."""

    link: LinkReceiver
    """There from the first frame on."""

    def __init__(self, path: str | Path, choices: ReceiverChoices) -> None:
        self.file = FileReceiver(path)
        self.mode: Mode | None = None
        self.frames = 0
        self.skipped: Counter[str] = Counter()
        self._choices = choices
        self._sessions: list[int] = []
        self._snr_sum = 0.0
        self._prepared: LinkReceiver | None = None

    @property
    def snr_db(self) -> float | None:
        """The mean over the frames so far."""
        return self._snr_sum / self.frames if self.frames else None

    def prepare(self, mode: Mode) -> LinkReceiver:
        """Get ready for a mode, so that a radio need not wait at its first frame."""
        self._prepared = LinkReceiver(mode, self._choices)
        return self._prepared

    def receive(self, frames: Sequence[Frame]) -> list[Feedback]:
        answers = []
        for mode, session, run in transmissions(frames, self.skipped):
            if session not in self._sessions:
                self._begin(mode, session)
            if [session] != self._sessions[-1:] or mode != self.mode:
                self.skipped["another link"] += len(run)
                continue
            self.frames += len(run)
            self._snr_sum += sum(frame.field.snr_db for frame in run)
            feedback, deliveries = self.link.receive(run)
            self._write(deliveries)
            answers.append(feedback)
        return answers

    def close(self) -> Receipt:
        """Give up what is still missing, and put the file in place if it is whole."""
        if self.mode:
            self._write(self.link.harq.finish())
        return self.file.close()

    def _begin(self, mode: Mode, session: int) -> None:
        try:
            Link(mode.streams, mode.modulation, mode.code)
        except ValueError:  # a header can name a code that does not exist
            return
        if self._sessions:
            if self.close().complete:
                return
            self.file = FileReceiver(self.file.path)
        ready = self._prepared if self._prepared and self._prepared.mode == mode else None
        self.link, self.mode, self._prepared = ready or self.prepare(mode), mode, None
        self._sessions = [*self._sessions[-63:], session]

    def _write(self, deliveries: list[Delivery]) -> None:
        for delivery in deliveries:
            self.file.skip(delivery.gap)
            self.file.write(delivery.data)
