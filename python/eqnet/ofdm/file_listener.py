"""Kept for programs written against version 1.0. New ones use `eqnet.modem.Receiver`."""

from collections.abc import Sequence
from pathlib import Path

from eqnet.harq import Feedback
from eqnet.modem import Arrival, Receiver, ReceiverOptions
from eqnet.modem.files import FileReceiver, Receipt
from eqnet.ofdm import Frame


class FileListener:
    """Writes the file that a `Deframer`'s frames carry."""

    def __init__(self, path: str | Path, choices: ReceiverOptions) -> None:
        self.file, self._receiver = FileReceiver(path), Receiver(None, choices)

    def receive(self, frames: Sequence[Frame]) -> list[Feedback]:
        arrivals = self._write(self._receiver.receive(frames))
        return [each.feedback for each in arrivals if isinstance(each.feedback, Feedback)]

    def close(self) -> Receipt:
        """Give up what is still missing, and put the file in place if it is whole."""
        self._write(self._receiver.finish())
        return self.file.close()

    def _write(self, arrivals: list[Arrival]) -> list[Arrival]:
        for delivery in (delivery for each in arrivals for delivery in each.deliveries):
            self.file.seek(delivery.position)
            self.file.write(delivery.data)
        return arrivals
