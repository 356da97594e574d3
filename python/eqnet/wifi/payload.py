"""From a frame's soft bits to its MAC frames."""

import zlib
from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.coding import convolutional
from eqnet.ofdm.numerology import scrambler_sequence
from eqnet.support.arrays import Real
from eqnet.wifi.signal_fields import CRC8, SERVICE_BITS, WifiRate

# The coded bits that are sent, for the rates 1/2, 2/3, 3/4 and 5/6.
_KEPT = {1: "11", 2: "1110", 3: "111001", 5: "1110011001"}
_DELIMITER = 4
_DELIMITER_SIGNATURE = 0x4E
_SHORTEST = 14  # bytes, as in an ACK


def decode_data(llr: Real, mode: WifiRate) -> bytes:
    """llr: (symbols, carriers, bits) for the project's labels, those of TS 38.211."""
    width = mode.bits_per_carrier
    # 802.11 has the same Gray code with every bit inverted, and sends one axis after the other.
    sent = -llr[..., np.r_[0:width:2, 1:width:2]].reshape(len(llr), -1)
    coded = sent[:, convolutional.interleaving(llr.shape[1], width)]
    kept = np.array([flag == "1" for flag in _KEPT[mode.rate_numerator]])
    full = np.zeros((coded.size // kept.sum(), len(kept)), np.float32)
    full[:, kept] = coded.reshape(len(full), -1)
    bits = convolutional.decode(full.ravel()[: 2 * mode.data_bits])
    # The service field starts with zeros, so its first seven bits show the scrambler's state.
    phase = _scrambler_phases()[np.packbits(bits[:7])[0]]
    bits ^= np.resize(np.roll(scrambler_sequence(), -phase), len(bits))
    return np.packbits(bits[SERVICE_BITS:], bitorder="little").tobytes()


@cache
def _scrambler_phases() -> NDArray[np.int64]:
    places = np.arange(127)
    starts = np.packbits(scrambler_sequence()[np.add.outer(places, np.arange(7)) % 127], axis=1)
    phases = np.zeros(256, np.int64)
    phases[starts[:, 0]] = places
    return phases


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
