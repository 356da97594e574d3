"""What the sphere search works on: one use's real, sorted, triangular problem.

A path's cost is |z - R x|² - |x|², the squared distance up to a constant. R includes the MMSE
prior, so it stays well conditioned on a singular channel.
"""

from typing import NamedTuple

import numpy as np

from eqnet.detection.pam import HUGE, axis_bits
from eqnet.detection.tile import Tile
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import LANES
from eqnet.support.arrays import Real


class Tree(NamedTuple):
    """r: (axes, axes + 1), with z as its last column. order: the axis at each depth.

    The search starts at the last row, which holds the strongest axis.
    """

    r: np.ndarray
    order: np.ndarray
    columns: np.ndarray
    residual: np.ndarray


@inline
def make_tree(streams: int) -> Tree:
    n = 2 * streams
    return Tree(np.zeros((n, n + 1)), np.zeros(n, np.int64), np.zeros((n + 1, n)), np.zeros(n))


@stage
def load_tree(tree: Tree, tile: Tile, lane: int) -> None:
    """Sorted QR of one lane of a tile that was made with the prior."""
    r, order, columns, energy = tree
    n = len(order)
    for i in range(0, n, 2):
        for j in range(0, n, 2):
            entry = (i // 2 * n + j) * LANES + lane
            real, imag = tile.r[entry], tile.r[entry + LANES]
            columns[j, i], columns[j, i + 1] = real, imag
            columns[j + 1, i], columns[j + 1, i + 1] = -imag, real
    for i in range(n):
        order[i], columns[n, i] = i, tile.z[i * LANES + lane]
        energy[i] = _dot(columns, i, i)
    for i in range(n):
        weakest = i
        for j in range(i + 1, n):
            weakest = j if energy[j] < energy[weakest] else weakest
        order[i], order[weakest] = order[weakest], order[i]
        energy[weakest] = energy[i]
        for row in range(n):
            columns[i, row], columns[weakest, row] = columns[weakest, row], columns[i, row]
        for row in range(i):
            r[row, i], r[row, weakest] = r[row, weakest], r[row, i]
        r[i, i] = np.sqrt(_dot(columns, i, i))
        for j in range(i + 1, n + 1):
            r[i, j] = _dot(columns, i, j) / r[i, i]
            share = r[i, j] / r[i, i]
            for row in range(n):
                columns[j, row] -= share * columns[i, row]
            if j < n:
                energy[j] -= r[i, j] ** 2


@stage
def neighbour_costs(tree: Tree, labels: np.ndarray, levels: Real, costs: np.ndarray) -> None:
    """costs: (depths, bits, 2), the least cost with each value of each bit among the paths that
    differ from `labels` on one axis at most."""
    r, residual, n, bits = tree.r, tree.residual, len(labels), axis_bits(levels)
    cost = 0.0
    for i in range(n):
        residual[i] = r[i, n]
        for j in range(i, n):
            residual[i] -= r[i, j] * levels[labels[j]]
        cost += residual[i] ** 2 - np.float64(levels[labels[i]]) ** 2
    costs[:] = HUGE
    for j in range(n):
        energy, match, now = 0.0, 0.0, np.float64(levels[labels[j]])
        for i in range(j + 1):
            energy, match = energy + r[i, j] ** 2, match + r[i, j] * residual[i]
        for label in range(len(levels)):
            move = levels[label] - now
            moved = cost + move * (move * (energy - 1) - 2 * (match + now))
            for bit in range(bits):
                value = label >> (bits - 1 - bit) & 1
                costs[j, bit, value] = min(costs[j, bit, value], moved)


@inline
def _dot(columns: np.ndarray, a: int, b: int) -> float:
    total = 0.0
    for row in range(columns.shape[1]):
        total += columns[a, row] * columns[b, row]
    return total
