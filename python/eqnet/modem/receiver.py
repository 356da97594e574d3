"""The receiver, from samples to bytes. The commands, the block and the simulator all run this."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eqnet.detection import Detector
from eqnet.harq import Burst, HarqReceiver
from eqnet.link import Link
from eqnet.modem.diagnosis import Health
from eqnet.modem.options import ReceiverOptions
from eqnet.modem.passes import Passes
from eqnet.modem.rates import capacities
from eqnet.modem.sessions import Arrival, MakePasses, Sessions, runs
from eqnet.ofdm import Blocks, Deframer, Frame, Mode
from eqnet.ofdm.frame.deframer import warm_up
from eqnet.ofdm.frame.interleaved import InterleavedDeframer
from eqnet.ofdm.frame.notices import Answer, Report, Sounding


class Receiver:
    """Finds frames, learns their link from the headers, decodes them and delivers what they hold.

    antennas: None for one stream that interleaves an unknown number of them.
    hurry: set it while a live radio's samples pile up, and a block gets only one quick pass.

    >>> transmitter = eqnet.modem.Transmitter(eqnet.make_link(2, "16qam"))
    >>> transmitter.write(b"over the air")
    >>> transmitter.close()
    >>> receiver = Receiver(antennas=2)
    >>> (arrival,) = receiver.push(np.concatenate(transmitter.next_frames()))
    >>> arrival.deliveries[0].data.tobytes(), str(receiver.mode)
    (b'over the air', '2 × 16qam, wifi-648-1/2')
    """

    def __init__(
        self,
        antennas: int | None,
        options: ReceiverOptions | None = None,
        make_passes: MakePasses = Passes,
    ) -> None:
        self.options = options or ReceiverOptions()
        self.deframer = InterleavedDeframer() if antennas is None else Deframer(antennas)
        self.sessions = Sessions(self.options, make_passes)
        self.hurry = False
        self.frames = 0
        self.last_frame: Frame | None = None
        self._health = Health()

    def push(self, samples: ArrayLike) -> list[Arrival]:
        """Take the next (samples, antennas). The result does not depend on how they are cut."""
        return self.receive(self.deframer.push(samples))

    def flush(self) -> list[Arrival]:
        """Samples are missing from here on."""
        return self.receive(self.deframer.flush())

    def finish(self) -> list[Arrival]:
        """The samples have ended: give up what is missing, and deliver all the rest."""
        return self.flush() + self.sessions.finish()

    def receive(self, frames: Sequence[Frame]) -> list[Arrival]:
        """Take frames from `deframer`, which meanwhile may go on in another thread."""
        arrivals = []
        for run in runs(frames):
            header = run[0].header
            if isinstance(header, Blocks):
                if self.sessions.admits(header, run):
                    arrivals += [*self.sessions.enter(header), self._decode(run)]
            elif isinstance(header, Sounding):
                field = run[0].field
                channel = field.h / np.sqrt(field.noise_var.mean())
                report = Report(header.session, header.bursts, capacities(channel))
                arrivals.append(Arrival(frames=run, feedback=report))
            elif isinstance(header, Answer):
                arrivals.append(Arrival(frames=run, heard=header.message))
            else:
                self.sessions.skipped["packets, not blocks"] += 1
        return arrivals

    def _decode(self, run: list[Frame]) -> Arrival:
        bursts = [frame.header.burst for frame in run if isinstance(frame.header, Blocks)]
        decoding = self.harq.begin(Burst.join(bursts))  # with the attempts that it has stored
        hurry = self.hurry
        self.sessions.passes.run(run, decoding, hurry)  # estimate, detect, decode, and again
        feedback, deliveries = self.harq.commit(decoding)
        self._health.note(run, decoding, hurry)
        self.frames, self.last_frame = self.frames + len(run), run[-1]
        return self.sessions.deliver(run, decoding, feedback, deliveries)

    def prepare(self, link: Link) -> None:
        """Load and compile for a link now, so that its first frame need not wait."""
        warm_up()
        self.sessions.warm_up(Mode.of(link))

    def expect(self, link: Link) -> None:
        """The same for a guess. What the options lack for that link is an error if it does come."""
        with suppress(ValueError):
            self.prepare(link)

    @property
    def mode(self) -> Mode | None:
        """The link in use."""
        return self.sessions.mode

    @property
    def detector(self) -> Detector | None:
        return self.sessions.passes.detector if self.mode else None

    @property
    def harq(self) -> HarqReceiver:
        return self.sessions.harq

    @property
    def skipped(self) -> Counter[str]:
        """The frames that were not decoded, by the reason."""
        return self.sessions.skipped + self.deframer.skipped

    def report(self) -> dict[str, Any]:
        """Each antenna's SNR, the conditioning, the offsets, the Doppler and the interference."""
        return self._health.report()

    def diagnosis(self, ever: bool = False) -> str | None:
        """Why blocks have failed lately, or with `ever` at any time, and what to do about it."""
        return self._health.diagnosis(ever)
