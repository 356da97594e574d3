"""OFDM frames through a channel of samples, between the library's transmitter and receiver."""

import hashlib
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from eqnet.channels import ChannelOptions, Impairments, Noise, SampleChannel
from eqnet.channels.noise import make_generator
from eqnet.constellations import modulation_name
from eqnet.link import Link
from eqnet.modem import receiver as modem
from eqnet.modem.options import ReceiverOptions, TransmitterOptions
from eqnet.modem.passes import Passes
from eqnet.modem.transmitter import Transmitter
from eqnet.ofdm import Blocks, Framer, Mode
from eqnet.ofdm.frame.framer import GAP, SYMBOLS
from eqnet.ofdm.frame.header import CARRIERS, MAX_SYMBOLS
from eqnet.ofdm.frame.mapping import ORDER
from eqnet.ofdm.numerology import FFT_SIZE, HT, MAX_OFDM_STREAMS, SYMBOL
from eqnet.simulation.receiver import BuiltReceiver, Receiver, decoder_options
from eqnet.simulation.scenario import BaseScenario, Label
from eqnet.simulation.tally import Tally
from eqnet.support.arrays import Bits, Complex, Real

_REVISION = 3  # raise it when the receiver changes, so that old batches are not mixed in

Outcome = tuple[Bits, np.ndarray]
"""The counted blocks as decoded, (frames, counted, bytes), and whether each is good."""


class OfdmReceiver(Receiver):
    """With `known`, it is told the channel, the noise and a neighbour, and its radios are ideal."""

    known: bool = False
    impairments: Impairments = Impairments()


class Scenario(BaseScenario):
    """A frame's blocks fade together, so only `counted` of them, evenly spread, are counted.

    impairments: for every receiver, beneath its own.
    """

    streams: int = Field(default=2, ge=1, le=MAX_OFDM_STREAMS)
    receivers: int | None = Field(default=None, ge=1, le=16)
    modulation: Annotated[str, BeforeValidator(modulation_name)] = "64qam"
    code: str = "wifi-648-1/2"
    channel: ChannelOptions = ChannelOptions(name="tdl-a", delay_spread=30e-9)
    sample_rate: float = Field(default=20e6, gt=0, le=1e10)
    symbols: int = Field(default=SYMBOLS, ge=1, le=MAX_SYMBOLS)
    counted: int = Field(default=4, ge=1)
    impairments: Impairments = Impairments()
    compare: dict[Label, OfdmReceiver]

    def make_trial(self) -> "OfdmTrial":
        return OfdmTrial(self)

    def relative_to(self, folder: Path) -> BaseScenario:
        moved = super().relative_to(folder)
        return moved.model_copy(update={"channel": self.channel.relative_to(folder)})


class _Stored:
    """A scenario's detector, whose soft bits go through its quantizer."""

    def __init__(self, receiver: BuiltReceiver) -> None:
        self._receiver, self.method = receiver, receiver.settings.detector_method

    def __call__(self, y: Complex, h: Complex, noise_var: Real, prior: Real | None = None) -> Real:
        return self._receiver.stored(self._receiver.detect(y, h, noise_var, prior))


class OfdmTrial:
    """All receivers get the same blocks and the same fading."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._receive = scenario.receivers or scenario.streams
        if self._receive < scenario.streams:
            raise ValueError(f"receivers: must be at least the {scenario.streams} streams")
        self._link = self._make_link({})
        self._size = Framer(scenario.symbols).blocks_per_frame(Mode.of(self._link))
        counted = min(scenario.counted, self._size)
        self._counted = (2 * np.arange(counted) + 1) * self._size // (2 * counted)
        self.block_bits = self._link.payload_bits
        self.bits_per_use = self.block_bits / self._link.uses
        self._receivers = {name: self._build(name) for name in scenario.compare}

    def identity(self, name: str) -> str:
        taps = self._channel(Impairments(), 0, 0).filter.taps.current
        measured = self._scenario.channel.family == "file"
        fading = hashlib.sha256(taps.tobytes()).hexdigest() * measured
        return f"{_REVISION} {self._receivers[name].identity} {fading}"

    def run(self, snr_db: float, seed: int, blocks: int, names: Sequence[str]) -> dict[str, Tally]:
        shape = (-(-blocks // len(self._counted)), self._size, self._link.payload_bytes)
        data = make_generator(seed, purpose=4).integers(0, 256, shape, np.uint8)
        frames, tallies = self._send(data), {}
        for name in names:
            settings, receiver = self._scenario.compare[name], self._receivers[name].for_batch()
            channel = self._channel(settings.impairments, snr_db, seed)
            decoded, ok = (
                self._told(receiver, channel, frames, data[:, self._counted], seed)
                if settings.known
                else self._heard(receiver, channel, frames)
            )
            errors = np.unpackbits(decoded ^ data[:, self._counted], axis=2).sum(axis=2)
            tallies[name] = Tally.of(errors.ravel()[:blocks], ok.ravel()[:blocks])
        return tallies

    def _make_link(self, options: dict) -> Link:
        scenario = self._scenario
        return Link(scenario.streams, scenario.modulation, scenario.code, **options)

    def _build(self, name: str) -> BuiltReceiver:
        scenario = self._scenario
        settings = scenario.compare[name]
        try:
            if settings.known and settings.impairments != Impairments():
                raise ValueError("a known channel has only the scenario's impairments")
            named = settings.impairments.model_fields_set | scenario.impairments.model_fields_set
            if settings.estimate_error or {"redraw", "sample_rate"} & named:
                raise ValueError("estimate_error, redraw and sample_rate are not a receiver's here")
            self._channel(settings.impairments, 0, 0)
            link = self._make_link(decoder_options(scenario.code, settings.decoder))
            return BuiltReceiver(settings, link)
        except ValueError as error:
            raise ValueError(f"compare.{name}: {error}") from None

    def _channel(self, radios: Impairments, snr_db: float, seed: int) -> SampleChannel:
        scenario = self._scenario
        own = radios.model_dump(exclude_unset=True) | {"sample_rate": scenario.sample_rate}
        radios = scenario.impairments.model_copy(update=own)
        return SampleChannel(
            scenario.channel, self._receive, scenario.streams, snr_db, radios, seed
        )

    def _send(self, data: Bits) -> list[Complex]:
        """One frame for each (blocks, bytes) of `data`."""
        options = TransmitterOptions(
            processes=4 * max(self._size, 64), session=0, symbols=self._scenario.symbols
        )
        transmitter, frames = Transmitter(self._link, options), []
        for blocks in data:
            transmitter.write(blocks.tobytes())
            frames.append(np.concatenate(transmitter.next_frames()))
        return frames

    def _heard(
        self, receiver: BuiltReceiver, channel: SampleChannel, frames: list[Complex]
    ) -> Outcome:
        """A frame that was not found is a row of failures."""
        settings, link = receiver.settings, receiver.link
        options = ReceiverOptions(quantizer="none", passes=settings.passes, only=link)
        plain = settings.model_fields_set <= {"detector", "passes", "impairments", "decoder"}
        own: Any = None if plain and settings.detector_method == "auto" else _Stored(receiver)
        listener = modem.Receiver(self._receive, options, partial(Passes, detector=own))

        decoded = np.zeros((len(frames) * self._size, link.payload_bytes), np.uint8)
        ok = np.zeros(len(decoded), np.bool_)
        for arrival in _arrivals(listener, channel, frames):
            if arrival.decoding:
                headers = [frame.header for frame in arrival.frames]
                ids = np.concatenate(
                    [each.burst.ids for each in headers if isinstance(each, Blocks)]
                )
                new = ~ok[ids]
                decoded[ids[new]], ok[ids[new]] = (
                    arrival.decoding.data[new],
                    arrival.decoding.ok[new],
                )
        by_frame = decoded.reshape(len(frames), self._size, -1), ok.reshape(len(frames), -1)
        return by_frame[0][:, self._counted], by_frame[1][:, self._counted]

    def _told(
        self,
        receiver: BuiltReceiver,
        channel: SampleChannel,
        frames: list[Complex],
        data: Bits,
        seed: int,
    ) -> Outcome:
        link = receiver.link
        uses = np.add.outer(self._counted * link.uses, np.arange(link.uses)).ravel()
        symbols, which = np.unique(uses // CARRIERS, return_inverse=True)
        # From the end of a frame's samples to the middle of these symbols.
        middles = (symbols + 1 + self._size * link.uses // -CARRIERS) * SYMBOL - GAP - FFT_SIZE // 2
        responses, sent = [], 0
        for samples in frames:
            sent += len(samples)
            channel(samples[:-GAP])  # the gap's silence brings the next frame's channel
            response = channel.response(HT.carriers[HT.data], sent + middles)
            responses.append(response[which, ORDER[uses % CARRIERS]])
            channel(samples[-GAP:])
        covariance = channel.noise_covariance().astype(np.complex128)
        whitener = np.linalg.inv(np.linalg.cholesky(covariance))
        scale = np.linalg.norm(whitener) / np.sqrt(len(whitener))  # keeps H near unit power
        h = (whitener / scale @ np.concatenate(responses)).astype(np.complex64)
        x = link.transmit_bytes(data.reshape(-1, link.payload_bytes))
        y = Noise(seed).add(np.einsum("urs,us->ur", h, x), scale**-2)
        decoding = link.begin(data.shape[0] * data.shape[1])
        decoding.run(y, h, scale**-2, _Stored(receiver), receiver.settings.passes)
        return decoding.data.reshape(data.shape), decoding.ok


def _arrivals(
    listener: modem.Receiver, channel: SampleChannel, frames: list[Complex]
) -> Iterator[modem.Arrival]:
    for samples in frames:
        yield from listener.push(channel(samples))
    yield from listener.push(channel.flush()) + listener.finish()
