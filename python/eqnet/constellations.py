"""Constellations: QAM of TS 38.211, PSK and APSK of DVB-S2 (EN 302 307), and users' own."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from eqnet.support.arrays import Complex, Real, checked
from eqnet.support.names import choose, simplified

MAX_POINTS = 4096

_QAM_BITS = {"qpsk": 2, "16qam": 4, "64qam": 6, "256qam": 8, "1024qam": 10}
# Radii of the rings, which DVB-S2 sets by code rate. A bare name means rate 3/4.
_RADII = {
    "16apsk": (1, 2.85),
    "16apsk-2/3": (1, 3.15),
    "16apsk-4/5": (1, 2.75),
    "16apsk-5/6": (1, 2.70),
    "16apsk-8/9": (1, 2.60),
    "16apsk-9/10": (1, 2.57),
    "32apsk": (1, 2.84, 5.27),
    "32apsk-4/5": (1, 2.72, 4.87),
    "32apsk-5/6": (1, 2.64, 4.64),
    "32apsk-8/9": (1, 2.54, 4.33),
    "32apsk-9/10": (1, 2.53, 4.30),
}
# The ring of each label, and its angle in steps of 7.5 degrees.
_RINGS = {
    "bpsk": ("00", "0 24"),
    "8psk": ("00000000", "6 0 24 30 12 42 18 36"),
    "16apsk": ("1111111111110000", "6 -6 18 -18 2 -2 22 -22 10 -10 14 -14 6 -6 18 -18"),
    "32apsk": (
        "11111111222222221010101022222222",
        "6 10 -6 -10 18 14 -18 -14 3 9 -6 -12 18 12 -21 -15 "
        "2 6 -2 -6 22 18 -22 -18 0 6 -3 -9 21 15 24 -18",
    ),
}
_ALIASES = {"4qam": "qpsk", "4psk": "qpsk", "2psk": "bpsk"}
_ALIASES |= {"16apsk3/4": "16apsk", "32apsk3/4": "32apsk"}

QAM_MODULATIONS = tuple(_QAM_BITS)
MODULATIONS = ("bpsk", *_QAM_BITS, "8psk", *_RADII)


@dataclass(frozen=True, eq=False)
class Constellation:
    """Points indexed by their label, whose most significant bit is sent first.

    levels: for square QAM, the amplitudes on one axis by that axis's label. Bits alternate
    between the real and the imaginary axis. None for any other constellation.
    """

    name: str
    points: Complex
    levels: Real | None = None

    @property
    def bits_per_symbol(self) -> int:
        return len(self.points).bit_length() - 1

    def map(self, bits: ArrayLike) -> Complex:
        """Map bits (..., symbols · bits_per_symbol) to symbols (..., symbols)."""
        given = np.atleast_1d(bits)
        width = self.bits_per_symbol
        if given.shape[-1] % width:
            raise ValueError(
                f"{self.name} takes a multiple of {width} bits on the last axis, "
                f"not {given.shape[-1]}"
            )
        if given.dtype != np.uint8 and ((given == 0) | (given == 1)).all():
            given = given.astype(np.uint8)
        if given.dtype != np.uint8 or given.max(initial=0) > 1:
            raise ValueError("bits must be 0 or 1; unpack bytes first")
        labels = given[..., ::width].astype(np.uint16)
        for position in range(1, width):
            labels += labels
            labels += given[..., position::width]
        return self.points.take(labels)


def modulation_name(name: object) -> str:
    """The one name of a modulation: "64QAM", "64-QAM" and "qam64" all give "64qam"."""
    if isinstance(name, str):
        plain = re.sub(r"^(qam|a?psk)(\d+)$", r"\2\1", simplified(name))
        plain = _ALIASES.get(plain, plain)
        if plain in MODULATIONS:
            return plain
    return choose(name, MODULATIONS, "modulation")


def make_constellation(modulation: str | Constellation | ArrayLike) -> Constellation:
    """Return a named constellation, at unit mean energy, or one of the given points by label."""
    if isinstance(modulation, Constellation):
        return modulation
    if isinstance(modulation, str) or modulation is None:
        named = _named(modulation_name(modulation))
        levels = None if named.levels is None else named.levels.copy()
        return Constellation(named.name, named.points.copy(), levels)
    points = checked(modulation, "points", np.complex64, "count").copy()
    count = len(points)
    if not 2 <= count <= MAX_POINTS or count & (count - 1):
        raise ValueError(
            f"the number of points must be a power of two from 2 to {MAX_POINTS}, not {count}"
        )
    if not np.isfinite(points).all():
        raise ValueError("points must be finite")
    values, repeats = np.unique(points, return_counts=True)
    if repeats.max() > 1:
        raise ValueError(f"points must be distinct: {values[repeats.argmax()]} is a duplicate")
    return Constellation("custom", points)


def label_bits(width: int) -> np.ndarray:
    """The bits of every label, (2**width, width), most significant first."""
    return ((np.arange(1 << width)[:, None] >> np.arange(width)[::-1]) & 1).astype(np.uint8)


@cache
def _named(name: str) -> Constellation:
    if name in _QAM_BITS:
        width = _QAM_BITS[name]
        bits = label_bits(width)
        points = _gray_amplitudes(bits[:, 0::2]) + 1j * _gray_amplitudes(bits[:, 1::2])
        scale = np.mean(np.abs(points) ** 2) ** -0.5
        levels = _gray_amplitudes(label_bits(width // 2)) * scale
        return Constellation(name, (points * scale).astype(np.complex64), levels.astype(np.float32))
    rings, angles = _RINGS[name.partition("-")[0]]
    radii = np.array(_RADII.get(name, (1,)))[[int(ring) for ring in rings]]
    points = radii * np.exp(1j * np.pi / 24 * np.array(angles.split(), float))
    points /= np.sqrt(np.mean(radii**2))
    return Constellation(name, points.round(12).astype(np.complex64))


def _gray_amplitudes(bits: np.ndarray) -> np.ndarray:
    signs = 1.0 - 2.0 * bits
    amplitudes = signs[:, -1]
    for depth in range(1, bits.shape[1]):
        amplitudes = signs[:, -1 - depth] * (2**depth - amplitudes)
    return amplitudes
