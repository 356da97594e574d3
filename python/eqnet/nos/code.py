"""The NOS encoder and decoder."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eqnet.coding.base import Flags, checked_bits
from eqnet.coding.crc import CRCS
from eqnet.models.store import Model, find_model, load_model
from eqnet.nos.codebook import MAX_NOS_ANTENNAS, over_antennas, read_codebook
from eqnet.nos.neural import NeuralDecoder
from eqnet.nos.search import Words, make_tables, search
from eqnet.nos.verdict import judge, weigh
from eqnet.support.arrays import Bits, Complex, Real, checked, checked_noise_var, whole_number
from eqnet.support.names import choose

CRC_CHOICES = ("crc11", "crc6", "none")
DECODERS = ("kbest", "neural")
SORTINGS = ("per-branch", "per-layer")
SCORES = ("whitened", "paper")
MAX_LIST = 4096
MAX_LOOPS = 256
# Each list is at least four times the last, so the earlier ones add at most a third to the work.
_SHORT_LISTS = (2, 16, 64, 256, 1024)
_SURE = 0.996  # below this confidence, a longer list may still find a better candidate
_TILE_PACKETS = 1024
_TILE_CANDIDATES = 1 << 14
# Against a channel of unit power. Beyond these a packet is beyond doubt, or beyond hope.
_LEAST_NOISE, _MOST_NOISE, _LOUDEST = 1e-6, 1e12, 1e9


class Decoded(NamedTuple):
    """One entry for each packet.

    payload: the best guess, even where `ok` is false. confidence: the estimated probability that it
    is right. residual: the mean of |y − hx|², near the noise variance for a right packet.
    list_size: the last list that was tried; 0 for a packet erased for NaN, infinity or no channel.
    """

    payload: Bits
    ok: Flags
    confidence: Real
    residual: Real
    list_size: np.ndarray


class Nos:
    """A near-orthogonal superposition code for short packets. Threads may share one.

    A packet of `bits` bits holds `payload_bits` and a CRC, and fills `streams` × `slots` samples.
    """

    def __init__(
        self,
        bits: int,
        streams: int,
        crc: str | None,
        model: str | Path | None,
        decoder: str,
        list_size: int,
        grow: bool,
        loops: int | None,
        sorting: str,
        score: str,
        residual_tests: bool = True,
    ) -> None:
        self.bits = whole_number(bits, "bits", 1, 192)
        self.streams = whole_number(streams, "streams", 1, MAX_NOS_ANTENNAS)
        self._crc = CRCS.get(choose("none" if crc is None else crc, CRC_CHOICES, "CRC"))
        self.payload_bits = self.bits - (self._crc.length if self._crc else 0)
        if self.payload_bits < 1:
            raise ValueError(f"a packet of {bits} bits has no room for a payload beside {crc}")
        stored = _load(self.bits, model)
        codebook = read_codebook(stored)
        layers, words, length = codebook.shape
        if layers * (words.bit_length() - 1) != self.bits:
            raise ValueError(f"model {stored.folder}: its codebook is not one of {bits} bits")
        if length % self.streams:
            fitting = [str(n) for n in range(1, MAX_NOS_ANTENNAS + 1) if length % n == 0]
            raise ValueError(
                f"{length} samples do not divide among {streams} streams; use {', '.join(fitting)}"
            )
        self.slots = length // self.streams
        self._codebook = over_antennas(codebook, self.streams)
        self._shifts = np.arange(words.bit_length() - 1)[::-1]
        self._word_bits = (np.arange(words)[:, None] >> self._shifts & 1).astype(np.uint8)
        of_bits = self._crc.syndromes(bits) if self._crc else np.zeros(bits, np.int64)
        syndromes = np.bitwise_xor.reduce(of_bits.reshape(layers, 1, -1) * self._word_bits, axis=2)
        self.tables = make_tables(self._codebook, syndromes)

        longest = whole_number(list_size, "list_size", 1, MAX_LIST)
        # A weak CRC cannot vouch for a list of 2, which may hold neither the packet nor its rival.
        short = _SHORT_LISTS if self.bits - self.payload_bits >= 11 else _SHORT_LISTS[1:]
        self._lists = [*(size for size in short if grow and 2 * size <= longest), longest]
        self._loops = layers if loops is None else whole_number(loops, "loops", 0, MAX_LOOPS)
        self._per_branch = choose(sorting, SORTINGS, "sorting") == "per-branch"
        self._whitened = choose(score, SCORES, "score") == "whitened"
        self._neural = None
        if choose(decoder, DECODERS, "NOS decoder") == "neural":
            self._neural, self._lists = NeuralDecoder(stored, self.streams, layers), [1]
        self._residual_tests = bool(residual_tests)
        settings = (self._lists, self._loops, self._per_branch, self._whitened, bool(self._neural))
        self.identity = f"{stored.manifest.fingerprint} {self.payload_bits} {settings} {_SURE}"
        self.identity += "" if residual_tests else " CRC alone"

    def encode(self, payload: ArrayLike) -> Complex:
        """(packets, payload_bits) -> (packets, streams, slots), of unit mean power."""
        bits = checked_bits(payload, "payload", self.payload_bits)
        sent = np.zeros((len(bits), self.streams, self.slots), np.complex64)
        for start in range(0, len(bits), _TILE_PACKETS):
            tile = slice(start, start + _TILE_PACKETS)
            whole = self._crc.attach(bits[tile]) if self._crc else bits[tile]
            words = whole.reshape(len(whole), -1, len(self._shifts)) @ (1 << self._shifts)
            for codewords, chosen in zip(self._codebook, words.T, strict=True):
                sent[tile] += codewords[chosen]
        return sent

    def decode(self, y: ArrayLike, h: ArrayLike, noise_var: ArrayLike) -> tuple[Bits, Flags]:
        """Return (packets, payload_bits) and whether each packet is good.

        y: (packets, receive, slots). h: (packets, receive, streams).
        noise_var: a number, or one for each packet.
        """
        decoded = self.decode_in_detail(y, h, noise_var)
        return decoded.payload, decoded.ok

    def decode_in_detail(self, y: ArrayLike, h: ArrayLike, noise_var: ArrayLike) -> Decoded:
        """As `decode`, and say how sure each packet is."""
        y = checked(y, "y", np.complex64, "packets", "receive", self.slots)
        packets, receivers, _ = y.shape
        h = checked(h, "h", np.complex64, packets, receivers, self.streams)
        variance = np.broadcast_to(checked_noise_var(noise_var, packets), packets)
        whole_number(receivers, "the number of receive antennas", 1, 1024)
        if self._neural:
            self._neural.check(receivers, self.streams)
        decoded = Decoded(
            np.zeros((packets, self.payload_bits), np.uint8),
            np.zeros(packets, np.bool_),
            np.zeros(packets, np.float32),
            np.zeros(packets, np.float32),
            np.zeros(packets, np.int32),
        )
        for start in range(0, packets, _TILE_PACKETS):
            tile = slice(start, start + _TILE_PACKETS)
            part = Decoded._make(field[tile] for field in decoded)
            self._decode_tile(y[tile], h[tile], variance[tile], part)
        return decoded

    def _decode_tile(self, y: Complex, h: Complex, noise_var: Real, decoded: Decoded) -> None:
        with np.errstate(all="ignore"):  # what does not come out finite is erased
            power = np.square(h.view(np.float32), dtype=np.float64).mean(axis=(1, 2)) * 2
            gain = power[:, None, None] ** -0.5
            y, h = (y * gain).astype(np.complex64), (h * gain).astype(np.complex64)
            usable = (abs(y).max(axis=(1, 2)) < _LOUDEST) & np.isfinite(power + noise_var)
            noise_var = np.clip(noise_var / power, _LEAST_NOISE, _MOST_NOISE).astype(np.float32)
        for size in self._lists:
            settled = decoded.ok & (decoded.confidence > _SURE)
            pending, step = np.flatnonzero(usable & ~settled), _TILE_CANDIDATES // size
            for start in range(0, len(pending), step):
                rows = pending[start : start + step]
                received = y[rows], h[rows], noise_var[rows]
                found = self._candidates(*received, size)
                evidence = weigh(self.tables, self.payload_bits, *received, found)
                ok, decoded.confidence[rows] = judge(evidence, self.bits, self.payload_bits)
                decoded.ok[rows] = ok if self._residual_tests else evidence.passes
                bits = self._word_bits[evidence.words].reshape(len(rows), self.bits)
                decoded.payload[rows] = bits[:, : self.payload_bits]
                decoded.residual[rows] = np.minimum(evidence.residual * power[rows], 1e38)
                decoded.list_size[rows] = size

    def _candidates(self, y: Complex, h: Complex, noise_var: Real, size: int) -> Words:
        if self._neural:
            return self._neural(y, h, noise_var).reshape(len(y), 1, -1)
        found = np.empty((len(y), size, len(self._codebook)), np.int16)
        search(self.tables, y, h, noise_var, self._whitened, self._per_branch, self._loops, found)
        return found


def _load(bits: int, model: str | Path | None) -> Model:
    if model is None and find_model(f"nos-{bits}") is None:
        raise ValueError(
            f"no NOS codebook for {bits} bits; use 32, 48 or 64, or train a recipe named"
            f' nos-{bits} with "eqnet train"'
        )
    return load_model(f"nos-{bits}" if model is None else model, "nos", bits=bits)
