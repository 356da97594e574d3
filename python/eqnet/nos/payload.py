"""How bytes map onto a payload that is no whole number of them."""

import numpy as np

from eqnet.support.arrays import Bits


def bytes_to_bits(message: bytes, payload_bits: int) -> Bits:
    """Read `message` as a big-endian number of `payload_bits` bits, in the fewest bytes.

    >>> bytes_to_bits(b"\\x01\\x05", 10).tolist()
    [0, 1, 0, 0, 0, 0, 0, 1, 0, 1]
    """
    size, spare = -(-payload_bits // 8), -payload_bits % 8
    bits = np.unpackbits(np.frombuffer(message, np.uint8))
    if len(message) != size or bits[:spare].any():
        first = f", the first at most {0xFF >> spare}" if spare else ""
        given = f"{len(message)} bytes" if len(message) != size else f"a first byte of {message[0]}"
        raise ValueError(f"a payload of {payload_bits} bits is {size} bytes{first}, not {given}")
    return bits[spare:]


def bits_to_bytes(bits: Bits) -> bytes:
    """The reverse of `bytes_to_bits`, for one packet."""
    return np.packbits(np.pad(bits, (-len(bits) % 8, 0))).tobytes()
