"""The real problem of a tile, as EP and the list search read it: HᵀH and Hᵀy, over the noise.

Axis 2s is the real part of stream s, and axis 2s + 1 its imaginary part. The log-likelihood of
the axes x is then xᵀ · matched - xᵀ · gram · x / 2, up to a constant.
"""

from typing import NamedTuple

from eqnet.detection.tile import Tile, make_tile, whiten_channel, whiten_samples
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import Vec, get, put, rows, splat
from eqnet.support.arrays import Real

# Working on HᵀH squares the condition number, which float32 bears only up to about this SNR.
MAX_SNR = 3e6
# What float32 leaves uncertain of a diagonal entry, after a few products have been taken from it.
ROUNDING = 5e-7
# A symbol has unit energy, so an axis has a variance of 1/2.
PRIOR_PRECISION = 2.0


class Problem(NamedTuple):
    """gram: (axes, axes), of which only the upper triangle is kept. matched: (axes,)."""

    tile: Tile
    gram: Real
    matched: Real
    axes: int


@inline
def make_problem(y: Real, h: Real) -> Problem:
    tile = make_tile(y, h, 0, MAX_SNR)
    n = 2 * tile.streams
    return Problem(tile, rows(n * n), rows(n), n)


@stage
def load_problem(problem: Problem, y: Real, h: Real, noise_var: Real, first: int) -> None:
    """Load the uses from `first` on."""
    tile, gram, matched, n = problem
    new_channel = whiten_channel(tile, h, noise_var, first)
    whiten_samples(tile, y, first)
    for i in range(tile.streams):
        for j in range(i, tile.streams if new_channel else i):
            real, imag = product(tile, i, j)
            put(gram, 2 * i * n + 2 * j, real)
            put(gram, 2 * i * n + 2 * j + 1, -imag)
            put(gram, (2 * i + 1) * n + 2 * j, imag)
            put(gram, (2 * i + 1) * n + 2 * j + 1, real)
        real, imag = product(tile, i, tile.streams)
        put(matched, 2 * i, real)
        put(matched, 2 * i + 1, imag)


@inline
def product(tile: Tile, i: int, j: int) -> tuple[Vec, Vec]:
    """Of two whitened columns, times 2, since a real axis has half the noise."""
    q, height, real, imag = tile.q, 2 * tile.receive, splat(0.0), splat(0.0)
    for part in range(0, height, 2):
        a, b = get(q, i * height + part), get(q, i * height + part + 1)
        c, d = get(q, j * height + part), get(q, j * height + part + 1)
        real, imag = real + a * c + b * d, imag + a * d - b * c
    return 2.0 * real, 2.0 * imag


@inline
def row_times(upper: Real, row: int, x: Real, n: int) -> Vec:
    """One row of a symmetric matrix, of which the upper triangle is kept, times x."""
    total = splat(0.0)
    for column in range(row):
        total += get(upper, column * n + row) * get(x, column)
    for column in range(row, n):
        total += get(upper, row * n + column) * get(x, column)
    return total
