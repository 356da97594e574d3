"""From frames to bytes, for a link that is learned from the frames' headers."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

import numpy as np

from eqnet.detection import DETECTORS, make_detector
from eqnet.harq import Burst, Delivery, Feedback, HarqReceiver
from eqnet.kernels.workers import MAX_THREADS, Workers
from eqnet.link import Link
from eqnet.models.store import load_model
from eqnet.ofdm.frame.deframer import Frame
from eqnet.ofdm.frame.header import Blocks, Mode
from eqnet.quantization import QUANTIZERS, make_quantizer
from eqnet.support.arrays import whole_number
from eqnet.support.names import choose

_LEAST_USES_A_THREAD = 1024

Made = TypeVar("Made")


@dataclass(frozen=True)
class ReceiverChoices:
    """With "auto", a learned method is taken where there is a model, and else a classical one."""

    detector: str = "auto"
    quantizer: str = "auto"
    bits_per_llr: float = 3
    detector_model: str | None = None
    quantizer_model: str | None = None
    threads: int = 1

    def __post_init__(self) -> None:
        whole_number(self.threads, "threads", 1, MAX_THREADS)
        self.detectors(1)
        self.quantizers()
        for model in filter(None, (self.detector_model, self.quantizer_model)):
            load_model(model)

    def detectors(self, streams: int) -> list[str]:
        """The methods to try, in order."""
        classical = ["exact" if streams <= 2 else "ep", "lmmse"]
        method = choose(self.detector, ["auto", *DETECTORS], "detector")
        return _candidates(method, self.detector_model, classical)

    def quantizers(self) -> list[str]:
        method = choose(self.quantizer, ["auto", *QUANTIZERS, "none"], "quantizer")
        return _candidates(method, self.quantizer_model, ["max-mi", "none"])


class LinkReceiver:
    """The detector and the HARQ buffer of one mode."""

    def __init__(self, mode: Mode, choices: ReceiverChoices) -> None:
        self.mode = mode
        link, on = Link(mode.streams, mode.modulation, mode.code), (mode.streams, mode.modulation)
        detecting, self.detector = _first_that_works(
            choices.detectors(mode.streams),
            lambda method: make_detector(method, *on, choices.detector_model),
        )
        storing, quantizer = _first_that_works(
            choices.quantizers(),
            lambda method: (
                None
                if method == "none"
                else make_quantizer(method, *on, choices.bits_per_llr, choices.quantizer_model)
            ),
        )
        self.methods = detecting, storing
        self.harq = HarqReceiver(link, quantizer, threads=choices.threads)
        self._workers = Workers(choices.threads)
        # Compile now: a radio does not wait.
        self.detector(np.ones((1, mode.streams)), np.eye(mode.streams)[None], 1.0)
        link.decode(np.zeros((1, link.bits), np.float32))

    def receive(self, frames: Sequence[Frame]) -> tuple[Feedback, list[Delivery]]:
        """Frames of this mode and of one session."""
        receivers = frames[0].field.y.shape[2]
        if receivers < self.mode.streams:
            raise ValueError(
                f"the transmitter sends {self.mode.streams} streams, which need as many receive "
                f"antennas, but there are {receivers}"
            )
        bursts = [frame.header.burst for frame in frames if isinstance(frame.header, Blocks)]
        return self.harq.receive(Burst.join(bursts), self.detect(frames))

    def detect(self, frames: Sequence[Frame]) -> np.ndarray:
        """(uses, streams, bits)."""
        y, h, noise_var = map(np.concatenate, zip(*map(Frame.uses, frames), strict=True))
        llr = np.empty((len(y), self.mode.streams, self.detector.bits_per_symbol), np.float32)
        self._workers.split(
            len(y),
            lambda part: self.detector(y[part], h[part], noise_var[part], out=llr[part]),
            _LEAST_USES_A_THREAD,
        )
        return llr


def transmissions(
    frames: Sequence[Frame], skipped: Counter[str]
) -> Iterator[tuple[Mode, int, list[Frame]]]:
    """Runs of frames with the same mode and session. Those that hold no blocks are `skipped`."""

    def key(frame: Frame) -> tuple[Mode, int, int] | None:
        header = frame.header
        if not isinstance(header, Blocks):
            return None
        return header.mode, header.burst.session, header.burst.max_attempts

    for found, run in groupby(frames, key):
        if found:
            yield found[0], found[1], list(run)
        else:
            skipped["packets, not blocks"] += len(list(run))


def _candidates(method: str, model: str | None, classical: list[str]) -> list[str]:
    if method != "auto":
        return [method]
    return ["eqnet"] if model else ["eqnet", *classical]


def _first_that_works(methods: list[str], make: Callable[[str], Made]) -> tuple[str, Made]:
    for method in methods[:-1]:
        with suppress(ValueError):
            return method, make(method)
    return methods[-1], make(methods[-1])
