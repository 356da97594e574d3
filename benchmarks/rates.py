"""Rate adaptation beside the best fixed link for each condition: python benchmarks/rates.py

Goodput is in bits a sample of air time, which at 1 MS/s is Mbit/s. It pays for every preamble,
sounding and repeat, and for the transmitter's timeout whenever no answer comes. The result does not
depend on the machine's speed. It takes a few minutes.
"""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from markdown import fill, table

from eqnet.channels import ChannelOptions, Impairments, SampleChannel
from eqnet.link import Link
from eqnet.modem import RateControl, Receiver, Transmitter, TransmitterOptions
from eqnet.modem.rates import LADDER, ladder_link
from eqnet.ofdm.frame.header import CARRIERS
from eqnet.ofdm.numerology import SYMBOL

PAGE = Path(__file__).resolve().parents[1] / "docs" / "modem.md"
INDOORS = ChannelOptions(name="tdl-a", delay_spread=30e-9)
IN_FLIGHT = 180_000  # samples: sixteen frames leave before the first answer is heard
TIMEOUT = 2_000_000  # samples: the block's default of 2 s, at 1 MS/s
ADAPTIVE_SAMPLES, FIXED_SAMPLES = 3_000_000, 500_000
SCREENING_SAMPLES = 100_000


@dataclass(frozen=True)
class Air:
    """2×2 indoors. With `fading` the channel is new in every frame. Antennas count from 1."""

    snr_db: float
    fading: bool = False
    dead_transmitter: int = 0
    dead_receiver: int = 0

    def channel(self, seed: int) -> SampleChannel:
        faults = Impairments(
            carrier_offset=0.4,
            redraw=self.fading,
            dead_transmitter=self.dead_transmitter,
            dead_receiver=self.dead_receiver,
        )
        return SampleChannel(INDOORS, 2, 2, self.snr_db, faults, seed)


STEADY = [Air(snr_db, fading) for fading in (False, True) for snr_db in range(5, 36, 5)]
# One run goes through these in turn, without being told.
JOURNEY = {
    "Start, at 30 dB": Air(30),
    "A fade to 10 dB": Air(10),
    "Back at 30 dB": Air(30),
    "Transmit antenna 1 is lost": Air(30, dead_transmitter=1),
    "It is back": Air(30),
    "Receive antenna 2 is lost": Air(30, dead_receiver=2),
}


class Run:
    """A transmitter that always has data, and a receiver whose answers all reach it."""

    def __init__(self, link: Link | RateControl) -> None:
        if isinstance(link, RateControl):
            processes = link.processes_for(IN_FLIGHT)
        else:
            processes = max(4, IN_FLIGHT * CARRIERS // SYMBOL // link.uses)
        self.transmitter = Transmitter(link, TransmitterOptions(True, 8, processes, session=1))
        self._receiver = Receiver(2)
        self._waiting: list[np.ndarray] = []  # bursts that have left, and are not heard yet
        self._random = np.random.default_rng(0)

    def goodput(self, channel: SampleChannel, samples: int, antenna: int = 0) -> float:
        """A fixed link of one stream leaves from `antenna`."""
        transmitter, harq = self.transmitter, self.transmitter.harq
        spent, before = 0, harq.acknowledged
        while spent < samples:
            transmitter.write(self._random.bytes(transmitter.room))
            if frames := transmitter.next_frames():
                self._waiting.append(np.concatenate(frames))
            elif self._waiting:
                burst = self._waiting.pop(0)
                spent += len(burst)
                sent = np.roll(np.pad(burst, ((0, 0), (0, 2 - burst.shape[1]))), antenna, axis=1)
                for arrival in self._receiver.push(channel(sent)):
                    if arrival.feedback:
                        transmitter.hear(arrival.feedback)
            else:
                spent += TIMEOUT
                transmitter.time_out()
        return 8 * harq.link.payload_bytes * (harq.acknowledged - before) / spent


def fixed_links() -> Iterator[Link]:
    """Every step of the adaptive ladder, and the longest Wi-Fi codes with every modulation."""
    for streams in (1, 2):
        yield from (ladder_link(streams, step) for step in range(sum(map(len, LADDER.values()))))
        for modulation in LADDER:
            for rate in ("1/2", "2/3", "3/4", "5/6"):
                yield Link(streams, modulation, f"wifi-1944-{rate}")


@cache
def best_fixed(air: Air, seed: int) -> tuple[float, Link]:
    """The fastest links are tried first, until none that is left could win even with no loss."""
    channel = air.channel(seed)
    h = channel.response(np.arange(-26, 27), [0])[0]
    if air.fading:
        h = np.concatenate([air.channel(n).response([-20, 0, 20], [0])[0] for n in range(100)])
    h = h / np.sqrt(channel.noise_covariance()[0, 0].real)
    # No link is tried above what Shannon allows, nor on an antenna that is the weaker one.
    by_antenna = np.log2(1 + (abs(h) ** 2).sum(axis=1)).mean(axis=0)
    both = np.linalg.slogdet(np.eye(2) + h.conj().swapaxes(1, 2) @ h)[1].mean() / np.log(2)
    capacity = {1: by_antenna.max(), 2: both}
    best = (0.0, Link())
    for link in sorted(fixed_links(), key=lambda link: -link.payload_bits / link.uses):
        bits = link.payload_bits / link.uses
        if bits * CARRIERS / SYMBOL < best[0]:
            break
        if bits > capacity[link.streams]:
            continue
        antenna = int(by_antenna.argmax()) if link.streams == 1 else 0
        if air.fading or Run(link).goodput(air.channel(seed), SCREENING_SAMPLES, antenna) > best[0]:
            goodput = Run(link).goodput(air.channel(seed), FIXED_SAMPLES, antenna)
            best = max(best, (goodput, link), key=lambda found: found[0])
    return best


def row(name: str, run: Run, air: Air, seed: int) -> list[str]:
    adaptive = run.goodput(air.channel(seed), ADAPTIVE_SAMPLES)
    fixed, link = best_fixed(air, seed)
    rival = f"{link.streams} × {link.modulation}, {link.code.name}"
    return [name, f"{adaptive:.2f}", f"{fixed:.2f}", rival, f"{adaptive / fixed:.0%}"]


def rows(seed: int) -> Iterator[list[str]]:
    for air in STEADY:
        name = f"{air.snr_db} dB, {'new in every frame' if air.fading else 'still'}"
        yield row(name, Run(RateControl(2)), air, seed)
    run = Run(RateControl(2))
    for name, air in JOURNEY.items():
        yield row(name, run, air, seed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the channel and the noise")
    parser.add_argument("--write", action="store_true", help="put the table into the manual")
    options = parser.parse_args()
    print(text := table(["Condition", "`auto`", "Best fixed", "Which is", "Share"], []))
    for cells in rows(options.seed):
        print(line := f"| {' | '.join(cells)} |", flush=True)
        text += f"\n{line}"
    if options.write:
        fill(PAGE, {"rates": text})


if __name__ == "__main__":
    main()
