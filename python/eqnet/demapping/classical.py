"""The exact and max-log demappers: equations 3 and 4 of the LLRnet paper."""

import numpy as np

from eqnet.constellations import Constellation
from eqnet.demapping.base import Demapper, rms
from eqnet.demapping.kernels import demap_points, demap_qam_maxlog
from eqnet.demapping.tile import Width
from eqnet.support.arrays import Complex, Real


class ClassicalDemapper(Demapper):
    """ln Σ exp(-|y - c|² / noise_var) over the points c where a bit is 1, less the same for 0.

    The method "maxlog" keeps only the largest term of each sum.
    """

    def __init__(
        self, method: str, constellation: Constellation, clip: float | None = None
    ) -> None:
        super().__init__(method, constellation, clip)
        # With one point on each side of a bit, max-log is exact.
        group, table = point_table(constellation)
        exact = method == "exact" and len(group) > 1
        self._settings: tuple[object, ...]
        if constellation.levels is not None and not exact:
            step = float(np.abs(constellation.levels).min()) * self._scale
            self._kernel, self._settings = demap_qam_maxlog, (step,)
        else:
            self._kernel, self._settings = demap_points, (group, table, exact)

    def demap(self, y: Complex, noise_var: Real, out: Real, limit: float) -> int:
        settings = (limit, self._scale, self._width, *self._settings)
        return self._run(self._kernel, y, noise_var, out, *settings)


def point_table(constellation: Constellation) -> tuple[Width, Real]:
    """The `group` and `table` of the kernels: one axis of square QAM, or else all the points."""
    given = constellation.points if constellation.levels is None else constellation.levels
    points = given.astype(complex) / rms(constellation)
    table = np.stack([2 * points.real, 2 * points.imag, np.abs(points) ** 2], axis=1)
    return (0,) * (len(points).bit_length() - 1), table.astype(np.float32)
