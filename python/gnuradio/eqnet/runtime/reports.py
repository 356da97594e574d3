"""The messages by which the OFDM receivers show what they hear: to `link_monitor`, or to plots.

A report is a PMT dictionary of numbers, text and vectors, so ZeroMQ can carry it to another screen.
"""

import time
from typing import TYPE_CHECKING, Any

import numpy as np
import pmt
from gnuradio.eqnet.runtime.block import Block
from gnuradio.eqnet.runtime.modem_pmt import is_heard

from eqnet.ofdm import Frame

if TYPE_CHECKING:
    from eqnet.modem.receiver import Receiver

PERIOD_SECONDS = 0.2  # often enough to look live
_POINTS = 2048  # eight for each point of 256-QAM


class _Periodic:
    """Gives a block some message outputs. They cost nothing while they are unconnected."""

    def __init__(self, block: Block, *ports: str) -> None:
        self._block, self._ports, self._sent = block, ports, -np.inf
        for port in ports:
            block.add_message_output(port)

    def _due(self, at_once: bool = False) -> bool:
        if not at_once and time.monotonic() - self._sent < PERIOD_SECONDS:
            return False
        self._sent = time.monotonic()
        return any(is_heard(self._block, port) for port in self._ports)


class Reporter(_Periodic):
    """The output `report`."""

    def __init__(self, block: Block) -> None:
        super().__init__(block, "report")

    def offer(self, receiver: "Receiver", last: bool = False) -> None:
        """Call this after every push, whether frames came or not."""
        if not self._due(last):
            return
        fields = _picture(receiver.last_frame) if receiver.last_frame else {}
        # GNU Radio never frees a symbol, so a text that keeps changing goes as bytes.
        diagnosis = np.frombuffer((receiver.diagnosis() or "").encode(), np.uint8)
        fields |= receiver.report() | {"frames": receiver.frames, "diagnosis": diagnosis}
        if receiver.frames:
            harq = receiver.harq
            fields |= {
                "link": str(receiver.mode),
                "attempts": harq.attempts,
                "failures": harq.failures,
                "delivered": harq.delivered,
                "lost": harq.lost,
                "block_bytes": harq.link.payload_bytes,
            }
        self._send(fields)

    def offer_frame(self, frame: Frame, frames: int) -> None:
        """For a block that decodes nothing. frames: how many it has found."""
        if self._due():
            snr_db = 10 * np.log10(frame.best.antenna_snr + 1e-10)
            counts = {"frames": frames, "antenna_snr_db": snr_db.tolist()}
            self._send(_picture(frame) | frame.measurements() | counts)

    def _send(self, fields: dict[str, Any]) -> None:
        known = {name: _plain(value) for name, value in fields.items() if value is not None}
        self._block.publish("report", pmt.to_pmt(known))


class Plotter(_Periodic):
    """The outputs `constellation` and `channel`: PDUs for GNU Radio's own plots."""

    def __init__(self, block: Block) -> None:
        super().__init__(block, "constellation", "channel")

    def offer(self, frame: Frame) -> None:
        if self._due():
            picture = _picture(frame)
            for port, name in (("constellation", "constellation"), ("channel", "channel_db")):
                self._block.publish(port, pmt.cons(pmt.PMT_NIL, pmt.to_pmt(picture[name])))


def _picture(frame: Frame) -> dict[str, Any]:
    gains = frame.gains_db()
    return {
        "constellation": frame.equalised(_POINTS).astype(np.complex64).ravel(),
        "channel_db": gains.astype(np.float32).ravel(),
        "antennas": gains.shape[0],
        "streams": gains.shape[1],
    }


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return np.array(value, np.float32)
    return value.item() if isinstance(value, np.generic) else value
