"""From a frame's soft bits to its MAC frames."""

import zlib
from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.coding import convolutional
from eqnet.kernels.jit import kernel
from eqnet.support.arrays import Bits, Real
from eqnet.wifi.signal_fields import CRC8, SERVICE_BITS, WifiRate

# The coded bits that are sent, for the rates 1/2, 2/3, 3/4 and 5/6.
_KEPT = {1: "11", 2: "1110", 3: "111001", 5: "1110011001"}
_PUNCTURED = -1
_DELIMITER = 4
_DELIMITER_SIGNATURE = 0x4E
_SHORTEST = 14  # bytes, as in an ACK


def decode_data(llr: Real, mode: WifiRate) -> bytes:
    """llr: (symbols, carriers, streams, bits) for the project's labels, those of TS 38.211."""
    carriers = len(mode.layout.data)
    places = _places(carriers, mode.streams, mode.bits_per_carrier, mode.rate_numerator)
    by_symbol = llr.reshape(mode.symbols, carriers * mode.streams * mode.bits_per_carrier)
    coded = _gather(by_symbol, places)
    return _descramble(convolutional.decode(coded[: 2 * mode.data_bits])).tobytes()


@cache
def _places(carriers: int, streams: int, width: int, rate_numerator: int) -> NDArray[np.int64]:
    """For each bit that the encoder gives in one symbol, its place among that symbol's LLRs."""
    places = np.arange(carriers * streams * width).reshape(carriers, streams, width)
    # 802.11 sends one axis after the other, where TS 38.211 takes them in turn.
    sent = places[..., np.r_[0:width:2, 1:width:2]]
    by_stream = [
        sent[:, stream].ravel()[convolutional.interleaving(carriers, width, stream)]
        for stream in range(streams)
    ]
    # The stream parser deals out an axis's worth of bits at a time: 19.3.11.8.2.
    dealt = np.reshape(by_stream, (streams, -1, max(width // 2, 1))).swapaxes(0, 1)
    kept = np.array([flag == "1" for flag in _KEPT[rate_numerator]])
    coded = np.full((dealt.size // kept.sum(), len(kept)), _PUNCTURED)
    coded[:, kept] = dealt.reshape(len(coded), -1)
    return coded.ravel()


@kernel
def _gather(llr: Real, places: NDArray[np.int64]) -> Real:
    coded = np.zeros((len(llr), len(places)), np.float32)
    for symbol in range(len(llr)):
        for bit, place in enumerate(places):
            if place != _PUNCTURED:
                # 802.11 has the same Gray code as TS 38.211, with every bit inverted.
                coded[symbol, bit] = -llr[symbol, np.uintp(place)]
    return coded.ravel()


@kernel
def _descramble(bits: Bits) -> NDArray[np.uint8]:
    """The bytes after the service field. The scrambler is x⁷ + x⁴ + 1: 17.3.5.5."""
    # The service field starts with zeros, so its first seven bits are the scrambler's own.
    register = 0
    for i in range(7):
        register = register << 1 | bits[i]
    data = np.zeros(len(bits) // 8, np.uint8)
    for i in range(7, len(bits)):
        mask = (register >> 6 ^ register >> 3) & 1
        register = register << 1 | mask
        data[i >> 3] |= (bits[i] ^ mask) << (i & 7)
    return data[SERVICE_BITS // 8 :]


def fcs_matches(frame: bytes) -> bool:
    return len(frame) >= _SHORTEST and zlib.crc32(frame[:-4]).to_bytes(4, "little") == frame[-4:]


def split_aggregate(data: bytes) -> list[bytes]:
    """The MAC frames of an A-MPDU. After a damaged delimiter, the next good one is sought."""
    words = np.frombuffer(data[: len(data) // _DELIMITER * _DELIMITER], np.uint8)
    words = words.reshape(-1, _DELIMITER)
    lengths = words[:, 0].astype(int) >> 4 | words[:, 1].astype(int) << 4
    checked = CRC8.check(np.unpackbits(words[:, :3], axis=1, bitorder="little"))
    frames, end = [], 0
    for word in np.flatnonzero(checked & (words[:, 3] == _DELIMITER_SIGNATURE) & (lengths > 0)):
        if word * _DELIMITER >= end:
            start = (word + 1) * _DELIMITER
            end = start + lengths[word]
            frames.append(data[start:end])
    return frames
