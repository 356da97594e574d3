"""The header's protection: one symbol with the version and the size, then the fields.

Both parts are BPSK at rate 1/2 on 48 subcarriers, with a CRC each.
"""

from functools import lru_cache

import numpy as np

from eqnet.coding import convolutional
from eqnet.coding.crc import Crc, make_crc
from eqnet.ofdm.frame.bit_fields import BitReader, BitWriter
from eqnet.ofdm.numerology import LEGACY, scrambler_sequence
from eqnet.support.arrays import Bits, Real

VERSION = 2
MAX_HEADER_SYMBOLS = 127

_CARRIERS = len(LEGACY.data)
_PREFIX_CRC, _CRC = Crc(8, 0x07, inverted=True), make_crc("crc24c")
_EXTRA_BITS = _CRC.length + convolutional.TAIL
MAX_HEADER_BITS = MAX_HEADER_SYMBOLS * _CARRIERS // 2 - _EXTRA_BITS
# Without this, a run of zeros would add up to a peak, and silence would decode as a header.
_WHITENING = 1 - 2 * np.resize(scrambler_sequence(), (1 + MAX_HEADER_SYMBOLS, _CARRIERS)).astype(
    np.float32
)


def encode(fields: Bits, version: int) -> Real:
    """The header's subcarrier values: (symbols, 48)."""
    symbols = -(-2 * (len(fields) + _EXTRA_BITS) // _CARRIERS)
    size = symbols * _CARRIERS // 2 - _EXTRA_BITS
    packed = np.zeros((1, -(-(size + _CRC.length) // 8)), np.uint8)
    packed[0, : -(-len(fields) // 8)] = np.packbits(fields)
    _CRC.attach_packed(packed, size, np.zeros(1, np.int64))
    body = convolutional.encode(np.unpackbits(packed[0], count=size + _CRC.length))
    coded = np.concatenate([_coded_prefix(version, symbols), body]).reshape(-1, _CARRIERS)
    values = np.empty(coded.shape, np.float32)
    values[:, convolutional.interleaving(_CARRIERS, 1)] = (2.0 * coded - 1) * _WHITENING[
        : len(coded)
    ]
    return values


@lru_cache(maxsize=64)
def _coded_prefix(version: int, symbols: int) -> Bits:
    prefix = BitWriter()
    prefix.fixed(version, 3)
    prefix.fixed(symbols, 7)
    return convolutional.encode(_PREFIX_CRC.attach(prefix.bits()[None])[0])


def decode_prefix(llr: Real) -> tuple[int, int] | None:
    """(1, 48) -> the version and the number of symbols that follow. None if it is damaged."""
    return _read_prefix(convolutional.decode(llr[0] * _WHITENING[0]).tobytes())


@lru_cache(maxsize=64)
def _read_prefix(decoded: bytes) -> tuple[int, int] | None:
    bits = np.frombuffer(decoded, np.uint8)
    reader = BitReader(bits)
    version, symbols = reader.fixed(3), reader.fixed(7)
    return (version, symbols) if symbols > 1 and _PREFIX_CRC.check(bits[None])[0] else None


def decode_fields(llr: Real) -> Bits | None:
    """The whole header (symbols, 48) -> its fields. None if they are damaged."""
    bits = convolutional.decode((llr * _WHITENING[: len(llr)])[1:].ravel())
    packed, size = np.packbits(bits)[None], len(bits) - _CRC.length
    good = any(packed.tobytes()) and _CRC.check_packed(packed, size, np.zeros(1, np.int64))[0]
    return bits[:size] if good else None
