"""Complex numbers inside kernels."""

import numpy as np

from eqnet.kernels.jit import inline


@inline
def power(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@inline
def phasor(radians: float) -> complex:
    return complex(np.cos(radians), np.sin(radians))


@inline
def angle(z: complex) -> float:
    return np.arctan2(z.imag, z.real)
