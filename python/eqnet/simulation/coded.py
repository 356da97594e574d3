"""Send coded blocks to several receivers over one channel and noise, with or without HARQ."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from eqnet.channels import Noise, noise_variance
from eqnet.decoding import Decoding
from eqnet.harq import Burst, HarqReceiver
from eqnet.harq.store import MAX_LIMIT_BYTES
from eqnet.link import Link
from eqnet.simulation.receiver import BuiltReceiver, Options, Receiver
from eqnet.simulation.tally import Tally
from eqnet.support.arrays import Bits, Complex, Real

MAX_BATCH_VALUES = 1 << 26  # half a gigabyte of channel entries


class Round(NamedTuple):
    """What each HARQ process meets in one round. Arrays start with (processes, uses)."""

    h: Complex
    estimate: Complex
    noise: Complex
    estimate_noise: Complex | None


class CodedTrial:
    """A subclass gives the channel. In each round, every process sends one attempt at a block."""

    def __init__(
        self,
        compare: Mapping[str, Receiver],
        make_link: Callable[[Options], Link],
        attempts: int,
    ) -> None:
        self.link, self.attempts = make_link({}), attempts
        self.block_bits = self.link.payload_bits
        self.bits_per_use = self.link.payload_bits / self.link.uses
        self.receivers: dict[str, BuiltReceiver] = {}
        for name, receiver in compare.items():
            try:
                link = make_link(receiver.decoder) if receiver.decoder else self.link
                self.receivers[name] = BuiltReceiver(receiver, link)
            except ValueError as error:
                raise ValueError(f"compare.{name}: {error}") from None

    def processes(self, blocks: int) -> int:
        """How many blocks are in flight together."""
        return blocks

    def channels(self, seed: int, processes: int) -> Iterator[tuple[Complex, Complex]]:
        """Each round's channel and its estimate: (processes · uses, receive, streams)."""
        raise NotImplementedError

    def identity(self, name: str) -> str:
        return self.receivers[name].identity

    def check_size(self, blocks: int, receive: int) -> None:
        link = self.link
        values = max(link.uses * receive * link.streams, link.bits, link.code.buffer_size)
        if self.processes(blocks) * values > MAX_BATCH_VALUES:
            most = max(1, MAX_BATCH_VALUES // values)
            raise ValueError(f"batch: must be at most {most} for blocks of this size")

    def run(self, snr_db: float, seed: int, blocks: int, names: Sequence[str]) -> dict[str, Tally]:
        processes, noise_var = self.processes(blocks), noise_variance(snr_db, self.link.streams)
        states = {
            name: _Processes(self.receivers[name].for_batch(), processes, self.attempts)
            for name in names
        }
        rounds, rng = self._rounds(seed, processes, names), np.random.default_rng(seed)
        for number in count():
            offered = None
            if number * processes < blocks:
                offered = rng.integers(0, 2, (processes, self.block_bits), np.uint8)
            elif not any(state.busy.any() for state in states.values()):
                break
            medium = next(rounds)
            # Receivers differ in what they ask to be sent again, but the first round is alike.
            shared: dict[object, Any] = {}
            for state in states.values():
                state.play(medium, noise_var, offered, {} if number else shared)
        return {name: state.tally for name, state in states.items()}

    def _rounds(self, seed: int, processes: int, names: Sequence[str]) -> Iterator[Round]:
        noise, estimate_noise = Noise(seed), Noise((seed, 1))
        misinformed = any(self.receivers[name].settings.estimate_error for name in names)
        for h, estimate in self.channels(seed, processes):
            shape = (processes, self.link.uses, *h.shape[1:])
            yield Round(
                h.reshape(shape),
                estimate.reshape(shape),
                noise.draw(*shape[:3]),
                estimate_noise.draw(*shape) if misinformed else None,
            )


class _Processes:
    """One receiver's blocks in flight, each on a process of its own, with perfect feedback.

    With one attempt, the decoder reads what the quantizer returns. With more, the quantizer holds
    the failed attempts in the library's HARQ receiver, as it does in a flowgraph.
    """

    def __init__(self, receiver: BuiltReceiver, processes: int, attempts: int) -> None:
        self.receiver, self.link, self.limit = receiver, receiver.link, attempts
        self.harq = HarqReceiver(self.link, receiver.quantizer, MAX_LIMIT_BYTES, needs_crc=False)
        self.tally = Tally()
        self.busy = np.zeros(processes, bool)
        self.ids = np.full(processes, -1)
        self.attempts = np.zeros(processes, np.int64)
        self.payload = np.zeros((processes, self.link.payload_bits), np.uint8)

    def play(self, medium: Round, noise_var: float, offered: Bits | None, shared: dict) -> None:
        """Send an attempt on every process that has a block. Idle ones take an offered block."""
        if offered is not None:
            idle = np.flatnonzero(~self.busy)
            self.ids[idle] = self.ids.max() + 1 + np.arange(len(idle))
            self.payload[idle], self.attempts[idle], self.busy[idle] = offered[idle], 0, True
        if not len(rows := np.flatnonzero(self.busy)):
            return
        ids, attempts = self.ids[rows], self.attempts[rows]
        decoding = self.harq.begin(Burst(ids, attempts, 0, int(ids.min()), self.limit))
        self._decode(decoding, *self._observe(medium, noise_var, shared), noise_var)
        ok = self.harq.commit(decoding)[0].ok

        bits = np.unpackbits(decoding.data, axis=1, count=self.link.payload_bits)
        wrong = (bits != self.payload[rows]).sum(axis=1, dtype=np.int32)
        done = ok | (attempts + 1 == self.limit)
        self.tally += Tally.of(wrong[done], ok[done], attempts[done] + 1)
        self.attempts[rows] += 1
        self.busy[rows] = ~done

    def _observe(
        self, medium: Round, noise_var: float, shared: dict
    ) -> tuple[Complex, Complex, Real]:
        """What arrives, the channel that this receiver is told, and its first pass's LLRs."""
        rows = slice(None) if self.busy.all() else self.busy

        def by_use(array: Complex) -> Complex:
            return array[rows].reshape(-1, *array.shape[2:])

        if "y" not in shared:
            x = self.link.transmit(self.payload[rows], self.ids[rows], self.attempts[rows])
            noise = by_use(medium.noise) * np.float32(noise_var**0.5)
            shared["y"] = np.einsum("urs,us->ur", by_use(medium.h), x) + noise
        if self.receiver.front_end not in shared:
            h, error = by_use(medium.estimate), self.receiver.settings.estimate_error
            if medium.estimate_noise is not None and error:
                h = h + by_use(medium.estimate_noise) * np.float32(error**0.5)
            shared[self.receiver.front_end] = h, self.receiver.detect(shared["y"], h, noise_var)
        return shared["y"], *shared[self.receiver.front_end]

    def _decode(
        self, decoding: Decoding, y: Complex, h: Complex, first: Real, noise_var: float
    ) -> None:
        reader = _Reader(self.receiver, compressed=self.limit == 1)
        decoding.decode(slice(None), reader.read(first))
        if (later := self.receiver.settings.passes - 1) > 0:
            decoding.run(y, h, noise_var, reader, later)


class _Reader:
    """A receiver's detector as its decoder sees it: through the quantizer, if `compressed`."""

    def __init__(self, receiver: BuiltReceiver, compressed: bool) -> None:
        self._receiver, self._compressed, self.method = receiver, compressed, receiver.method

    def __call__(self, y: Complex, h: Complex, noise_var: Real, prior: Real | None) -> Real:
        return self.read(self._receiver.detect(y, h, noise_var, prior))

    def read(self, llr: Real) -> Real:
        return self._receiver.stored(llr) if self._compressed else llr
