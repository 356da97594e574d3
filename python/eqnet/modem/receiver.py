"""The receiver, from samples to bytes. The commands, the block and the simulator all run this."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eqnet.detection import Detector, make_detector
from eqnet.harq import Burst, HarqReceiver
from eqnet.link import Link
from eqnet.modem.options import ReceiverOptions
from eqnet.modem.sessions import Arrival, Sessions
from eqnet.ofdm import Blocks, Deframer, Frame, Mode
from eqnet.ofdm.frame.deframer import warm_up
from eqnet.ofdm.frame.interleaved import InterleavedDeframer


class Receiver:
    """antennas: None for one stream that interleaves an unknown number of them."""

    def __init__(self, antennas: int | None, options: ReceiverOptions | None = None) -> None:
        self.options = options or ReceiverOptions()
        self.sessions = Sessions(self.options)
        self.frames = 0
        self.last_frame: Frame | None = None
        self.detector: Detector | None = None
        warm_up()
        self.deframer = InterleavedDeframer() if antennas is None else Deframer(antennas)
        self._skipped: Counter[str] = Counter()
        self._links: dict[Mode, tuple[Link, Detector]] = {}

    @property
    def mode(self) -> Mode | None:
        return self.sessions.mode

    @property
    def harq(self) -> HarqReceiver | None:
        return self.sessions.harq

    @property
    def skipped(self) -> Counter[str]:
        return self._skipped + self.deframer.skipped

    def push(self, samples: ArrayLike) -> list[Arrival]:
        return self.receive(self.deframer.push(samples))

    def flush(self) -> list[Arrival]:
        return self.receive(self.deframer.flush())

    def finish(self) -> list[Arrival]:
        return self.flush() + self.sessions.finish()

    def prepare(self, mode: Mode) -> tuple[Link, Detector]:
        if mode not in self._links:
            link, options = Link(mode.streams, mode.modulation, mode.code), self.options
            self._links[mode] = (
                link,
                make_detector(
                    options.detector, mode.streams, mode.modulation, options.detector_model
                ),
            )
        return self._links[mode]

    def receive(self, frames: Sequence[Frame]) -> list[Arrival]:
        arrivals = []
        self._skipped["packets, not blocks"] += sum(
            not isinstance(f.header, Blocks) for f in frames
        )
        wanted: list[Any] = [frame for frame in frames if isinstance(frame.header, Blocks)]
        for (mode, session, _), group in groupby(
            wanted, lambda f: (f.header.mode, f.header.burst.session, f.header.burst.max_attempts)
        ):
            run = list(group)
            link, self.detector = self.prepare(mode)
            harq, left = self.sessions.enter(link, mode, session)
            arrivals += left
            if harq is None:
                self._skipped["another link"] += len(run)
                continue
            self.frames, self.last_frame = self.frames + len(run), run[-1]
            y, h, noise_var = map(np.concatenate, zip(*map(Frame.uses, run), strict=True))
            burst = Burst.join([frame.header.burst for frame in run])
            arrivals.append(
                Arrival(mode, session, run, *harq.receive(burst, self.detector(y, h, noise_var)))
            )
        return arrivals

    def report(self) -> dict[str, Any]:
        if not self.last_frame:
            return {}
        snr = 10 * np.log10(self.last_frame.field.antenna_snr + 1e-10)
        return self.last_frame.measurements() | {
            "antenna_snr_db": snr.tolist(),
            "doppler": 0.0,
            "interference_db": None,
        }

    def diagnosis(self) -> str | None:
        return None
