"""MIMO-NOS: a learned near-orthogonal superposition code for short packets.

Bian, Hsu, Lee and Kim, "Learning-Based Near-Orthogonal Superposition Code for MIMO Short Message
Transmission".
"""

from pathlib import Path

from eqnet.nos.code import Decoded, Nos
from eqnet.nos.payload import bits_to_bytes, bytes_to_bits

__all__ = ["Decoded", "Nos", "bits_to_bytes", "bytes_to_bits", "make_nos"]


def make_nos(
    bits: int,
    streams: int = 4,
    crc: str | None = "crc11",
    model: str | Path | None = None,
    *,
    decoder: str = "kbest",
    list_size: int = 256,
    grow: bool = True,
    loops: int | None = None,
    sorting: str = "per-branch",
    score: str = "whitened",
    residual_tests: bool = True,
) -> Nos:
    """Return the code for packets of `bits` bits, the CRC included, over `streams` antennas.

    crc: "crc11", "crc6" or None. decoder: "kbest", or "neural" for a model that holds one.
    list_size: K. With `grow`, a packet gets lists of 2, 16, 64 and so on up to K, until it is good.
    loops: how many layers are chosen again after the last; every layer once, unless given.
    sorting: "per-branch" or "per-layer". score: "whitened" or "paper".
    residual_tests: with False the CRC alone decides, as in the paper, and many wrong packets pass.

    >>> make_nos(64, streams=4).payload_bits
    53
    """
    search = list_size, grow, loops, sorting, score
    return Nos(bits, streams, crc, model, decoder, *search, residual_tests)
