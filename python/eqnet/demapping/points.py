"""Users' own constellations: their labels, and whether they are a named one after all."""

import numpy as np
from numpy.typing import ArrayLike

from eqnet.constellations import MODULATIONS, Constellation, make_constellation
from eqnet.demapping.base import rms

_SCALES = (1e-9, 1e9)


def resolve(
    modulation: str | Constellation | ArrayLike, labels: ArrayLike | None = None
) -> Constellation:
    """The constellation, with point i moved to label `labels[i]`.

    Points that are a named constellation at another scale take its name, and so its model.
    """
    constellation = make_constellation(modulation)
    if labels is not None:
        constellation = make_constellation(constellation.points[_order(labels, constellation)])
    if constellation.name != "custom":
        return constellation
    amplitude = rms(constellation)
    if not _SCALES[0] <= amplitude <= _SCALES[1]:
        raise ValueError(f"the points' RMS amplitude must be from 1e-9 to 1e9, not {amplitude:g}")
    for named in map(make_constellation, MODULATIONS):
        if named.points.shape == constellation.points.shape and np.allclose(
            named.points, constellation.points / amplitude, rtol=0, atol=1e-6
        ):
            levels = None if named.levels is None else named.levels * np.float32(amplitude)
            return Constellation(named.name, constellation.points, levels)
    return constellation


def _order(labels: ArrayLike, constellation: Constellation) -> np.ndarray:
    given, count = np.asarray(labels), len(constellation.points)
    if given.shape != (count,) or not np.isin(given, np.arange(count)).all():
        raise ValueError(f"labels must be {count} whole numbers from 0 to {count - 1}")
    repeats = np.bincount(given.astype(int))
    if repeats.max() > 1:
        raise ValueError(f"labels must be distinct: {repeats.argmax()} repeats")
    return np.argsort(given)
