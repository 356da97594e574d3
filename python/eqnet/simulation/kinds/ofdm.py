"""OFDM frames through a channel of samples: what estimating everything costs."""

import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from eqnet.channels import ChannelOptions, Impairments, Noise, SampleChannel, noise_variance
from eqnet.channels.noise import make_generator
from eqnet.constellations import modulation_name
from eqnet.harq import Burst
from eqnet.link import Link
from eqnet.ofdm import Blocks, Deframer, Framer, Mode
from eqnet.ofdm.frame.framer import SYMBOLS
from eqnet.ofdm.frame.header import MAX_SYMBOLS
from eqnet.ofdm.frame.mapping import for_each_packet
from eqnet.ofdm.numerology import HT, MAX_OFDM_STREAMS, delay_response
from eqnet.simulation.receiver import BuiltReceiver, Receiver, decoder_options
from eqnet.simulation.scenario import BaseScenario, Label
from eqnet.simulation.tally import Tally
from eqnet.support.arrays import Complex

Observation = tuple[Complex, Complex, np.ndarray]


class OfdmReceiver(Receiver):
    """With `known`, it is told the channel and the noise, and its radios are ideal."""

    known: bool = False
    impairments: Impairments = Impairments()


class Scenario(BaseScenario):
    """A frame's blocks fade together, so only `counted` of them, evenly spread, are decoded."""

    streams: int = Field(default=2, ge=1, le=MAX_OFDM_STREAMS)
    receivers: int | None = Field(default=None, ge=1, le=16)
    modulation: Annotated[str, BeforeValidator(modulation_name)] = "64qam"
    code: str = "wifi-648-1/2"
    channel: ChannelOptions = ChannelOptions(name="tdl-a", delay_spread=30e-9)
    sample_rate: float = Field(default=20e6, gt=0, le=1e10)
    symbols: int = Field(default=SYMBOLS, ge=1, le=MAX_SYMBOLS)
    counted: int = Field(default=4, ge=1)
    compare: dict[Label, OfdmReceiver]

    def make_trial(self) -> "OfdmTrial":
        return OfdmTrial(self)

    def relative_to(self, folder: Path) -> BaseScenario:
        moved = super().relative_to(folder)
        return moved.model_copy(update={"channel": self.channel.relative_to(folder)})


class OfdmTrial:
    """All receivers get the same blocks and the same fading."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._receive = scenario.receivers or scenario.streams
        if self._receive < scenario.streams:
            raise ValueError(f"receivers: must be at least the {scenario.streams} streams")
        self._link = self._make_link({})
        self._mode, self._framer = Mode.of(self._link), Framer(scenario.symbols)
        self._size = self._framer.blocks_per_frame(self._mode)
        counted = min(scenario.counted, self._size)
        self._counted = (2 * np.arange(counted) + 1) * self._size // (2 * counted)
        self.block_bits = self._link.payload_bits
        self.bits_per_use = self.block_bits / self._link.uses
        self._receivers = {name: self._build(name) for name in scenario.compare}

    def identity(self, name: str) -> str:
        taps = self._channel(Impairments(), 0, 0).filter.taps.current
        measured = self._scenario.channel.family == "file"
        return (
            self._receivers[name].identity + hashlib.sha256(taps.tobytes()).hexdigest() * measured
        )

    def run(self, snr_db: float, seed: int, blocks: int, names: Sequence[str]) -> dict[str, Tally]:
        link, frames = self._link, -(-blocks // len(self._counted))
        shape = (frames * len(self._counted), link.payload_bits)
        payload = make_generator(seed, purpose=4).integers(0, 2, shape, np.uint8)
        symbols = link.transmit(payload).reshape(frames, -1, link.uses, link.streams)
        seen: dict[Impairments | None, list[Any]] = {}
        tallies = {}
        for name in names:
            settings, receiver = self._scenario.compare[name], self._receivers[name].for_batch()
            radios = None if settings.known else settings.impairments
            if radios not in seen:
                parts = (
                    self._estimated(symbols, radios, snr_db, seed)
                    if radios
                    else self._known(symbols, snr_db, seed)
                )
                seen[radios] = [np.concatenate(column) for column in zip(*parts, strict=True)]
            bits, ok = receiver.link.decode(receiver.stored(receiver.detect(*seen[radios])))
            tallies[name] = Tally.of((bits != payload).sum(axis=1)[:blocks], ok[:blocks])
        return tallies

    def _make_link(self, options: dict) -> Link:
        scenario = self._scenario
        return Link(scenario.streams, scenario.modulation, scenario.code, False, **options)

    def _build(self, name: str) -> BuiltReceiver:
        scenario = self._scenario
        settings = scenario.compare[name]
        try:
            if settings.known and (
                scenario.channel.doppler or settings.impairments != Impairments()
            ):
                raise ValueError("a known channel has no Doppler and no impairments")
            if (
                settings.estimate_error
                or {"redraw", "sample_rate"} & settings.impairments.model_fields_set
            ):
                raise ValueError("estimate_error, redraw and sample_rate are not a receiver's here")
            self._channel(settings.impairments, 0, 0)
            link = self._make_link(decoder_options(scenario.code, settings.decoder))
            return BuiltReceiver(settings, link)
        except ValueError as error:
            raise ValueError(f"compare.{name}: {error}") from None

    def _channel(self, radios: Impairments, snr_db: float, seed: int) -> SampleChannel:
        scenario = self._scenario
        radios = radios.model_copy(update={"sample_rate": scenario.sample_rate})
        return SampleChannel(
            scenario.channel, self._receive, scenario.streams, snr_db, radios, seed
        )

    def _header(self, frame: int) -> Blocks:
        ids = frame * self._size + np.arange(self._size)
        return Blocks(self._mode, Burst(ids, np.zeros_like(ids), floor=int(ids[0])))

    def _pick(self, uses: np.ndarray) -> np.ndarray:
        """The counted blocks' part of a frame's uses."""
        return uses.reshape(self._size, -1, *uses.shape[1:])[self._counted].reshape(
            -1, *uses.shape[1:]
        )

    def _known(self, symbols: Complex, snr_db: float, seed: int) -> Iterator[Observation]:
        taps, noise = self._channel(Impairments(), snr_db, seed).filter.taps, Noise(seed)
        transform = delay_response(HT.carriers[HT.data], np.arange(taps.length))
        noise_var, header = noise_variance(snr_db, self._link.streams), self._header(0)
        for frame in symbols:
            h = self._pick(for_each_packet(np.tensordot(transform, taps.current, 1), header))
            y = noise.add(np.einsum("urs,us->ur", h, frame.reshape(len(h), -1)), noise_var)
            yield y, h, np.full(len(h), noise_var, np.float32)
            taps.redraw()

    def _estimated(
        self, symbols: Complex, radios: Impairments, snr_db: float, seed: int
    ) -> Iterator[Observation]:
        link, channel = self._link, self._channel(radios, snr_db, seed)
        deframer, rng = Deframer(self._receive), make_generator(seed, purpose=5)
        found = []
        for number, counted in enumerate(symbols):
            values = rng.choice(link.constellation.points, (self._size, link.uses, link.streams))
            values[self._counted] = counted
            burst = self._header(number).burst
            (samples,) = self._framer.blocks(self._mode, burst, values.reshape(-1, link.streams))
            frames = deframer.push(channel(samples))
            if number == len(symbols) - 1:
                frames += deframer.push(channel.flush()) + deframer.flush()
            found += [
                (frame.header.burst.floor // self._size, tuple(map(self._pick, frame.uses())))
                for frame in frames
                if isinstance(frame.header, Blocks)
            ]
        # A frame that was not found is a row of erasures.
        h = np.zeros((len(self._counted) * link.uses, self._receive, link.streams), np.complex64)
        missed, by_number = (h[..., 0], h, np.ones(len(h), np.float32)), dict(found)
        for number in range(len(symbols)):
            yield by_number.get(number, missed)  # type: ignore[misc]
