"""The few functions of the subcarrier that make up a channel, from the delays of its paths.

The power at each delay is found by sparse Bayesian learning: Wipf and Rao, "An empirical Bayesian
strategy for solving the simultaneous sparse approximation problem", IEEE Transactions on Signal
Processing 55(7), 2007. A few echoes then need only a few functions, which four pilots can follow.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from eqnet.ofdm.numerology import GUARD, Layout, delay_response

_STEP = 0.5  # samples
# A frame starts on its strongest path, which a cyclic shift can make look 4 samples early.
_DELAYS = np.arange(-GUARD - 2, GUARD + 6, _STEP)
_ITERATIONS = 6
_FADED = 0.03  # of the power: an echo that a lone snapshot hides in a fade. Several seldom all do.
_UNSEEN = 0.05  # of a snapshot's noise: the paths that are too weak to find


def delay_functions(raw: NDArray, layout: Layout) -> tuple[NDArray, NDArray]:
    """Functions (carriers, count) of unit power, and each one's share of it, the largest first.

    raw: (snapshots, carriers), estimates of H with an error of variance 1.
    """
    rotation, atoms, gram, tapered = _dictionary(layout)
    snapshots, size = raw.shape
    total = max(np.vdot(raw, raw).real / raw.size - 1, 0.1)
    matches = atoms.T @ (rotation.conj().T @ raw.T)
    # Start from a periodogram with low side lobes, on which noise alone has the mean 1.
    rough = (abs(tapered @ raw.T) ** 2).mean(axis=1)
    active = np.flatnonzero(rough >= min(1 + 2 / np.sqrt(snapshots), rough.max()))
    powers = rough[active] * (total / (rough[active].sum() + 1e-30)) + 1e-9
    for _ in range(_ITERATIONS):
        covariance = np.linalg.inv(gram[np.ix_(active, active)] + np.diag(1 / powers))
        determined = np.maximum(1 - covariance.diagonal() / powers, 1e-9)
        powers = (abs(covariance @ matches[active]) ** 2).mean(axis=1) / determined + 1e-9
        kept = powers >= min(0.02 / size, powers.max())
        active, powers = active[kept], powers[kept]

    centre = np.average(_DELAYS[active], weights=powers)
    near = np.exp(-abs(_DELAYS - centre - 2) / 3)
    profile = near / near.sum() * (_UNSEEN + _FADED * total / snapshots**3)
    profile[active] += powers
    values, vectors = np.linalg.eigh((atoms * profile) @ atoms.T)
    functions = rotation @ vectors[:, ::-1] * np.sqrt(size)
    return functions, np.maximum(values[::-1], 0) / values.sum()


@cache
def _dictionary(layout: Layout) -> tuple[NDArray, NDArray, NDArray, NDArray]:
    """A rotation, each delay's response after it, their products, and a Hann window's filters.

    Sums and differences of mirror subcarriers make every response real, which is much quicker.
    """
    responses = delay_response(layout.carriers, _DELAYS).astype(np.complex128)
    half = np.eye(layout.edge) / np.sqrt(2)
    rotation = np.block([[half[::-1], 1j * half[::-1]], [half, -1j * half]])
    atoms = np.ascontiguousarray((rotation.conj().T @ responses).real)
    window = np.cos(np.pi / 2 * layout.carriers / (layout.edge + 1)) ** 2
    return rotation, atoms, atoms.T @ atoms, responses.conj().T * window / np.linalg.norm(window)
