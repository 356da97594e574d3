"""Whole numbers packed into bits, most significant first."""

import numpy as np
from numpy.typing import NDArray

from eqnet.support.arrays import Bits

_WIDEST = 62


class BitWriter:
    def __init__(self) -> None:
        self._text: list[str] = []

    def fixed(self, value: int, width: int) -> None:
        self._text.append(f"{value:0{width}b}")

    def number(self, value: int) -> None:
        """Any size from 0 up, the smaller the shorter: Elias's delta code of value + 1."""
        digits = f"{value + 1:b}"
        size = f"{len(digits):b}"
        self._text.append("0" * (len(size) - 1) + size + digits[1:])

    def array(self, values: NDArray[np.int64], width: int) -> None:
        if not width:
            return
        digits = (values[:, None] >> np.arange(width)[::-1] & 1) + ord("0")
        self._text.append(digits.astype(np.uint8).tobytes().decode())

    def bits(self) -> Bits:
        return np.frombuffer("".join(self._text).encode(), np.uint8) - np.uint8(ord("0"))


class BitReader:
    """Raises ValueError where the bits end too soon, or a number has more than 62."""

    def __init__(self, bits: Bits) -> None:
        self._bits = bits
        self._text = (bits + np.uint8(ord("0"))).tobytes().decode()
        self._place = 0

    def fixed(self, width: int) -> int:
        return int(self._text[self._take(width, width)] or "0", 2)

    def number(self) -> int:
        zeros = self._text.index("1", self._place) - self._place
        width = self.fixed(2 * zeros + 1) - 1
        return self.fixed(width) + (1 << width) - 1

    def array(self, count: int, width: int) -> NDArray[np.int64]:
        digits = self._bits[self._take(count * width, width)].reshape(count, width)
        return digits @ (1 << np.arange(width)[::-1])

    def _take(self, count: int, width: int) -> slice:
        if width >= _WIDEST or self._place + count > len(self._text):
            raise ValueError("the bits end too soon")
        self._place += count
        return slice(self._place - count, self._place)
