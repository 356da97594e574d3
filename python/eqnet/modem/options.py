"""What the user of a transmitter or a receiver chooses. A receiver learns all else from frames."""

from dataclasses import dataclass
from pathlib import Path

from eqnet.decoding import DEFAULT_PASSES, MAX_PASSES
from eqnet.detection import DETECTORS
from eqnet.harq.receiver import DEFAULT_LIMIT_BYTES
from eqnet.kernels.workers import MAX_THREADS
from eqnet.link import Link
from eqnet.models.store import load_model
from eqnet.modem.packets import QUEUE_BYTES
from eqnet.modem.repair import MAX_REDUNDANCY
from eqnet.ofdm.frame.framer import AMPLITUDE, GAP, SYMBOLS
from eqnet.quantization import QUANTIZERS
from eqnet.support.arrays import whole_number
from eqnet.support.machine import cores
from eqnet.support.names import choose, simplified

PAYLOADS = ("bytes", "pdus")

_MOST_USEFUL_THREADS = 8  # beyond these, the front end and the interpreter's lock set the pace


def is_auto(modulation: object) -> bool:
    """Whether the link is left open: to rate adaptation, or to the frames' headers."""
    return isinstance(modulation, str) and simplified(modulation) == "auto"


def machine_threads() -> int:
    """How many threads should decode, on the cores that this process may use."""
    return min(cores(), _MOST_USEFUL_THREADS)


@dataclass(frozen=True)
class TransmitterOptions:
    """With `feedback` a block is sent until it is acknowledged, and without `max_attempts` times.

    processes: blocks in flight. session: a 32-bit name for this run, random unless given.
    payload: "bytes" for one stream, or "pdus" for packets, which wait in `queue_bytes`.
    redundancy: repair data, as a share of the stream.
    symbols, gap, amplitude: those of a `Framer`.
    """

    feedback: bool = False
    max_attempts: int = 1
    processes: int = 1024
    session: int | None = None
    payload: str = "bytes"
    queue_bytes: int = QUEUE_BYTES
    redundancy: float = 0.0
    symbols: int = SYMBOLS
    gap: int = GAP
    amplitude: float = AMPLITUDE

    def __post_init__(self) -> None:
        object.__setattr__(self, "payload", choose(self.payload, PAYLOADS, "payload"))
        if not 0 <= self.redundancy <= MAX_REDUNDANCY:
            raise ValueError(
                f"redundancy is a share from 0 to {MAX_REDUNDANCY:g}, such as 0.2, "
                f"not {self.redundancy:g}"
            )
        if self.redundancy and (self.feedback or self.payload == "pdus"):
            raise ValueError("redundancy is for a stream of bytes on a link without feedback")


@dataclass(frozen=True)
class ReceiverOptions:
    """Names and models are checked here, before any frame has said which link they are for.

    quantizer: for the soft bits of failed blocks, or "none" for float32.
    passes: how often a failed block is estimated, detected and decoded, at most.
    limit_bytes: of the HARQ buffer.
    only: the one link to take, if the frames of all others are to be skipped.
    refill: deliver a lost block late and out of order, if a looped transmission brings it again.
    """

    detector: str = "auto"
    quantizer: str = "auto"
    bits_per_llr: float = 3
    detector_model: str | Path | None = None
    quantizer_model: str | Path | None = None
    threads: int = 1
    passes: int = DEFAULT_PASSES
    limit_bytes: int = DEFAULT_LIMIT_BYTES
    only: Link | None = None
    refill: bool = False

    def __post_init__(self) -> None:
        for part, names in (("detector", DETECTORS), ("quantizer", (*QUANTIZERS, "none"))):
            name = choose(getattr(self, part), dict.fromkeys(("auto", *names)), part)
            object.__setattr__(self, part, name)
        whole_number(self.threads, "threads", 1, MAX_THREADS)
        whole_number(self.passes, "passes", 1, MAX_PASSES)
        if self.only and not self.only.crc:
            raise ValueError("HARQ needs a link with a CRC")
        for model in (self.detector_model, self.quantizer_model):
            if model:
                load_model(model)
