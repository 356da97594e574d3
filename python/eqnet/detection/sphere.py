"""Max-log detection by a single soft-output tree search (Studer, Burg and Bölcskei, 2008)."""

import numpy as np

from eqnet.detection.pam import HUGE, axis_bits, llr_row
from eqnet.detection.tile import MAX_SNR, load_tile, make_tile, store_tile
from eqnet.detection.tree import Tree, load_tree, make_tree, neighbour_costs
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import LANES, rows
from eqnet.support.arrays import Real

# A singular channel prunes nothing. Past this many nodes, a use gets the best paths found so far.
MAX_NODES = 2_000_000


@kernel
def detect(y: Real, h: Real, noise_var: Real, levels: Real, out: Real) -> int:
    tile, bits = make_tile(y, h, 1, MAX_SNR), axis_bits(levels)
    tree, llrs, n = make_tree(tile.streams), rows(out.shape[1]), 2 * tile.streams
    best, labels = np.zeros((n, bits, 2)), np.zeros(n, np.int64)
    children, bounds = np.zeros((n, len(levels))), np.zeros(n + 1)
    erased = 0
    for first in range(0, len(y), LANES):
        load_tile(tile, y, h, noise_var, first)
        for lane in range(min(LANES, len(y) - first)):
            load_tree(tree, tile, lane)
            _search(tree, levels, best, labels, children, bounds)
            for depth in range(n):
                for bit in range(bits):
                    row = llr_row(tree.order[depth], bit, bits)
                    llrs[row * LANES + lane] = best[depth, bit, 0] - best[depth, bit, 1]
        erased += store_tile(tile, llrs, out, first)
    return erased


@stage
def _search(
    tree: Tree,
    levels: Real,
    best: np.ndarray,
    labels: np.ndarray,
    children: np.ndarray,
    bounds: np.ndarray,
) -> None:
    """Fill `best`, (depths, bits, 2), with the least cost that has each value of each bit."""
    n, bits = len(labels), best.shape[1]
    for depth in range(n - 1, -1, -1):
        _expand(tree, levels, labels, depth, 0.0, children)
        labels[depth] = _cheapest(children, depth)
    neighbour_costs(tree, labels, levels, best)
    _update_bounds(best, bounds)
    # The most that one more axis can take off a cost: the last label is the outermost level.
    slack = np.float64(levels[-1]) ** 2
    depth = n - 1
    _expand(tree, levels, labels, depth, 0.0, children)
    for _ in range(MAX_NODES):
        labels[depth] = _cheapest(children, depth)
        cost = children[depth, labels[depth]]
        children[depth, labels[depth]] = HUGE
        floor = cost - depth * slack
        above = -HUGE
        for decided in range(depth + 1, n):
            above = max(above, _worst_taken(best, decided, labels[decided]))
        if floor >= max(above, bounds[depth + 1]):  # and so are the dearer siblings
            depth += 1
            if depth == n:
                return
        elif depth == 0:
            for each in range(n):
                for bit in range(bits):
                    value = labels[each] >> (bits - 1 - bit) & 1
                    best[each, bit, value] = min(best[each, bit, value], cost)
            _update_bounds(best, bounds)
        elif floor < max(above, bounds[depth], _worst_taken(best, depth, labels[depth])):
            depth -= 1
            _expand(tree, levels, labels, depth, cost, children)


@inline
def _expand(
    tree: Tree, levels: Real, labels: np.ndarray, depth: int, cost: float, children: np.ndarray
) -> None:
    r, n = tree.r, len(labels)
    centre = r[depth, n]
    for j in range(depth + 1, n):
        centre -= r[depth, j] * levels[labels[j]]
    for label in range(len(levels)):
        level = np.float64(levels[label])
        children[depth, label] = cost + (centre - r[depth, depth] * level) ** 2 - level**2


@inline
def _cheapest(children: np.ndarray, depth: int) -> int:
    chosen = 0
    for label in range(1, children.shape[1]):
        chosen = label if children[depth, label] < children[depth, chosen] else chosen
    return chosen


@inline
def _worst_taken(best: np.ndarray, depth: int, label: int) -> float:
    worst, bits = -HUGE, best.shape[1]
    for bit in range(bits):
        worst = max(worst, best[depth, bit, label >> (bits - 1 - bit) & 1])
    return worst


@inline
def _update_bounds(best: np.ndarray, bounds: np.ndarray) -> None:
    """bounds[d]: the highest cost that could still improve a bit at a depth below d."""
    bounds[0] = worst = -HUGE
    for depth in range(len(best)):
        for bit in range(best.shape[1]):
            worst = max(worst, best[depth, bit, 0], best[depth, bit, 1])
        bounds[depth + 1] = worst
