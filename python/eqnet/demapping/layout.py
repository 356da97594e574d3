"""What an LLRnet reads and returns: the symmetry of its constellation, and the noise level."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from scipy.spatial import KDTree

from eqnet.constellations import Constellation, label_bits
from eqnet.demapping.base import rms
from eqnet.support.documents import Document

Knee = Annotated[float, Field(ge=1e-9, le=1e9)]
Mask = Annotated[int, Field(ge=0, lt=1 << 16)]

# The turns to try in search of mirror axes: those of 8PSK and the APSKs are multiples of 360° / 32.
_TURNS = np.arange(8) * 11.25
# Each knee is a multiple of the squared distance between neighbouring points, up to a limit.
_KNEES = ((1, 0.2), (15, 1.2))


class Layout(Document):
    """A network maps (u, v, f1, f2) to LLR × noise variance, all at unit mean energy.

    u + jv is the symbol turned by `turn` degrees, and f = variance / (variance + knee).
    mirrors: the bits of a label that flip when u changes sign, and when v does. With these the
    network reads |u| and |v|, and the signs are put back afterwards.
    by_axis: the network serves each axis of square QAM in turn, and reads (|u|, f1, f2).
    """

    by_axis: bool
    turn: float
    mirrors: tuple[Mask, Mask] | None
    knees: tuple[Knee, Knee]

    @property
    def inputs(self) -> int:
        return 3 if self.by_axis else 4

    def flips(self, bits: int) -> NDArray[np.uint8]:
        """(2, bits): which bits each mirror flips."""
        return label_bits(bits)[np.array(self.mirrors or (0, 0)) % (1 << bits)]

    def examples(self, y: NDArray, noise_var: NDArray, llrs: NDArray) -> tuple[NDArray, ...]:
        """The network's inputs, the LLRs that it should give, and the variance, for each row.

        y, noise_var: (symbols,), at unit mean energy. llrs: (symbols, bits).
        """
        turned = y * np.exp(1j * np.radians(self.turn))
        place = np.stack([turned.real, turned.imag], axis=1)
        if self.mirrors:
            flipped = (place < 0).astype(np.uint8) @ self.flips(llrs.shape[1]) % 2
            place, llrs = np.abs(place), np.where(flipped, -llrs, llrs)
        if self.by_axis:
            place, noise_var = place.reshape(-1, 1), noise_var.repeat(2)
            llrs = llrs.reshape(len(y), -1, 2).swapaxes(1, 2).reshape(len(place), -1)
        variance = noise_var[:, None]
        return np.hstack([place, variance / (variance + self.knees)]), llrs, variance


def find_layout(constellation: Constellation, fold: bool = True) -> Layout:
    """The layout that uses what symmetry the points have, or with `fold` off, none."""
    points = constellation.points.astype(complex) / rms(constellation)
    tree = KDTree(_plane(points))
    spacing = float(np.median(tree.query(tree.data, 2)[0][:, 1]))
    low, high = (float(f"{np.clip(times * spacing**2, 1e-9, top):.3g}") for times, top in _KNEES)
    for turn in _TURNS if fold else []:
        turned = points * np.exp(1j * np.radians(turn))
        across, down = _mirror(turned, -turned.conj()), _mirror(turned, turned.conj())
        if across is not None and down is not None:
            by_axis = constellation.levels is not None
            return Layout(by_axis=by_axis, turn=turn, mirrors=(across, down), knees=(low, high))
    return Layout(by_axis=False, turn=0, mirrors=None, knees=(low, high))


def _plane(points: NDArray) -> NDArray:
    return np.stack([points.real, points.imag], axis=1)


def _mirror(points: NDArray, images: NDArray) -> int | None:
    """The bits by which every point's label differs from its image's, if they are the same."""
    distances, labels = KDTree(_plane(points)).query(_plane(images))
    masks = labels ^ np.arange(len(points))
    return int(masks[0]) if distances.max() < 1e-4 and (masks == masks[0]).all() else None
