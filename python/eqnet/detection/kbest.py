"""K-best: a breadth-first search that keeps the k cheapest paths, and sums over that list."""

from typing import NamedTuple

import numpy as np

from eqnet.detection.pam import HUGE, axis_bits, llr_row
from eqnet.detection.tile import MAX_SNR, load_tile, make_tile, store_tile
from eqnet.detection.tree import Tree, load_tree, make_tree, neighbour_costs
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import LANES, count, get, load, put, rows, store, vexp
from eqnet.support.arrays import Real

# A bit value that no path has is taken to cost this much more than the dearest path.
_UNSEEN_MARGIN = 1.0


class _Paths(NamedTuple):
    """Paths lie along the lanes, `width` to a row. origin: (depths, k), each one's place among
    the children, which is label · width + parent. residual: (2, depths, width), old and new."""

    cost: Real
    children: Real
    residual: Real
    origin: np.ndarray
    k: int
    width: int


@kernel
def detect(y: Real, h: Real, noise_var: Real, levels: Real, k: int, out: Real) -> int:
    tile, bits = make_tile(y, h, 1, MAX_SNR), axis_bits(levels)
    tree, llrs, n = make_tree(tile.streams), rows(out.shape[1]), 2 * tile.streams
    vectors = 1
    while vectors * LANES < k:
        vectors *= 2  # a power of two, so that an origin splits by a shift
    origin = np.zeros((n, k + 1), np.int64)
    children = rows(vectors * len(levels))
    paths = _Paths(rows(vectors), children, rows(2 * n * vectors), origin, k, vectors * LANES)
    labels, near, mass = np.zeros(n, np.int64), np.zeros((n, bits, 2)), np.zeros((n, len(levels)))
    erased = 0
    for first in range(0, len(y), LANES):
        load_tile(tile, y, h, noise_var, first)
        for lane in range(min(LANES, len(y) - first)):
            load_tree(tree, tile, lane)
            spread = _weigh(paths, _search(tree, levels, paths), mass, labels)
            neighbour_costs(tree, labels, levels, near)
            for depth in range(n):
                for bit in range(bits):
                    llr = _llr(mass, near, depth, bit, spread)
                    llrs[llr_row(tree.order[depth], bit, bits) * LANES + lane] = llr
        erased += store_tile(tile, llrs, out, first)
    return erased


@stage
def _search(tree: Tree, levels: Real, paths: _Paths) -> int:
    """Returns how many paths reach the end."""
    cost, children, residual, origin, k, width = paths
    r, n, shift = tree.r, len(tree.order), axis_bits(cost)
    old, new, alive = 0, n * width, 1
    cost[:], cost[0] = HUGE, 0
    for depth in range(n):
        residual[depth * width] = r[depth, n]
    for depth in range(n - 1, -1, -1):
        for label in range(len(levels)):
            point, energy = r[depth, depth] * levels[label], levels[label] ** 2
            for start in range(0, width, LANES):
                miss = load(residual, old + depth * width + start) - point
                store(children, label * width + start, load(cost, start) + miss * miss - energy)
        alive = _select(children, min(k, alive * len(levels)), origin[depth])
        for path in range(alive):
            child = origin[depth, path]
            cost[path], level, parent = children[child], levels[child >> shift], child & (width - 1)
            for row in range(depth):
                before = residual[np.uintp(old + row * width + parent)]
                residual[np.uintp(new + row * width + path)] = before - r[row, depth] * level
        old, new = new, old
    return alive


@inline
def _select(costs: Real, wanted: int, chosen: np.ndarray) -> int:
    """Find the places of the cheapest costs, by bisection on a threshold."""
    low, high = np.float32(HUGE), np.float32(-HUGE)
    for cost in costs:
        low, high = min(low, cost), max(high, cost if cost < HUGE / 2 else high)
    for _ in range(48):
        middle, below = np.float32(0.5) * (low + high), 0
        for vector in range(len(costs) // LANES):
            below += count(get(costs, vector) <= middle)
        if below <= wanted:
            low = middle
        if below >= wanted:
            high = middle
        if low == high:
            break
    found = 0
    for place in range(len(costs)):
        chosen[min(found, wanted)] = place
        found += costs[place] <= low
    for place in range(len(costs) if found < wanted else 0):  # ties at the threshold
        chosen[min(found, wanted)] = place
        found += low < costs[place] <= high
    return min(found, wanted)


@stage
def _weigh(paths: _Paths, alive: int, mass: np.ndarray, labels: np.ndarray) -> float:
    """Sum the likelihood on each label, note the best path, and return the spread of the costs."""
    cost, weights, shift = paths.cost, paths.children, axis_bits(paths.cost)
    winner, dearest = 0, cost[0]
    for path in range(alive):
        winner, dearest = path if cost[path] < cost[winner] else winner, max(dearest, cost[path])
    for vector in range(paths.width // LANES):
        put(weights, vector, vexp(cost[winner] - get(cost, vector)))
    mass[:] = 0
    for path in range(alive):
        place = path
        for depth in range(len(labels)):
            child = paths.origin[depth, place]
            label, place = child >> shift, child & (paths.width - 1)
            mass[depth, label] += weights[path]
            if path == winner:
                labels[depth] = label
    return dearest - cost[winner]


@stage
def _llr(mass: np.ndarray, near: np.ndarray, depth: int, bit: int, spread: float) -> float:
    mask, zero, one = mass.shape[1] >> (bit + 1), 0.0, 0.0
    for label in range(mass.shape[1]):
        one += mass[depth, label] if label & mask else 0.0
        zero += 0.0 if label & mask else mass[depth, label]
    # The best path's neighbours bound the max-log LLR, and show what the list cannot know.
    bound = abs(near[depth, bit, 0] - near[depth, bit, 1])
    if zero > 0 and one > 0:
        return min(max(np.log(one / zero), -2 * bound), 2 * bound)
    return np.copysign(min(spread + _UNSEEN_MARGIN, bound), one - zero)
