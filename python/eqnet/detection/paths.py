"""The K-best search (Guo and Nilsson, 2006), with a channel use in each lane.

A path is a level for each axis decided so far. Levels are numbered from the highest down, and
packed into the bits of a few words. A path's cost is -ln of its probability, with the undecided
axes taken as Gaussian. Each survivor tries only its nearest few levels, and the better it ranks
the more. A candidate's key is its cost with its parent and level in the lowest bits, so that a
sorting network moves all three with a minimum and a maximum.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eqnet.detection.gram import PRIOR_PRECISION
from eqnet.detection.ordering import Order
from eqnet.detection.pam import HUGE, axis_bits, innermost_level
from eqnet.detection.sorting import exchange, selection_network
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import (
    LANES,
    Vec,
    bit_and,
    bit_or,
    from_word,
    get,
    pick,
    put,
    rows,
    shift_left,
    shift_right,
    to_word,
    vclip,
    vfloor,
    vlog,
    vmax,
    vmin,
    where,
)
from eqnet.support.arrays import Real

MAX_LIST = 4096
_WORD_BITS = 31  # a word is read as a signed number
_LARGEST_COST = 1e30


class Plan(NamedTuple):
    """children: (depths, k), how many levels the survivor of each rank tries.

    steps: (depths, 3), the survivors after a depth, and its first and last rows of `pairs`.
    """

    children: NDArray[np.int64]
    steps: NDArray[np.int64]
    pairs: NDArray[np.uint32]


def make_plan(streams: int, levels: int, k: int) -> Plan:
    """The c-th child of the j-th parent has about c · j better rivals, so it is tried up to k."""
    children, alive = np.zeros((2 * streams, k), np.int64), 1
    networks: list[np.ndarray] = []
    steps, spans = [], {}
    for tried in children:
        tried[:alive] = np.clip(k // np.arange(1, alive + 1), 1, levels)
        size = int(tried.sum())
        alive = min(k, size)
        if size not in spans:
            start = sum(map(len, networks))
            networks.append(selection_network(size, alive))
            spans[size] = start, start + len(networks[-1])
        steps.append((alive, *spans[size]))
    return Plan(children, np.array(steps, np.int64), np.concatenate(networks))


class Paths(NamedTuple):
    """cost: (k,), from the least up. words: (2, words, k), of which the first half is the result.

    frontier: (1,), the least cost at which any depth was cut off. The rest is scratch.
    """

    cost: Real
    words: Real
    frontier: Real
    centre: Real
    keys: Real
    k: int
    word_count: int
    axes_in_word: int
    spare_bits: int


@inline
def make_paths(plan: Plan, levels: Real) -> Paths:
    (n, k), bits = plan.children.shape, axis_bits(levels)
    spare_bits, axes_in_word = bits, _WORD_BITS // bits
    while 1 << spare_bits < k << bits:
        spare_bits += 1
    word_count, candidates = -(-n // axes_in_word), k << bits
    return Paths(
        rows(k),
        rows(2 * word_count * k),
        rows(1),
        rows(k),
        rows(candidates),
        k,
        word_count,
        axes_in_word,
        spare_bits,
    )


@inline
def place_of(paths: Paths, axis: int, bits: int) -> tuple[int, int]:
    """The row of the best path's word that holds an axis, and the axis's shift within it."""
    word = axis // paths.axes_in_word
    return word * paths.k, (axis - word * paths.axes_in_word) * bits


@stage
def search(paths: Paths, plan: Plan, order: Order, levels: Real) -> int:
    """Returns how many paths reach the end. The depths are even, so they end in the first half."""
    alive, old, new = 1, 0, paths.word_count * paths.k
    put(paths.cost, 0, 0.0)
    put(paths.frontier, 0, HUGE)
    for word in range(paths.word_count):
        put(paths.words, word * paths.k, 0.0)
    for depth in range(len(plan.steps)):
        _find_centres(paths, order, levels, depth, old, alive)
        _expand(paths, plan, order, levels, depth, alive)
        exchange(paths.keys, plan.pairs, plan.steps[depth, 1], plan.steps[depth, 2])
        possible, alive = alive * len(levels), plan.steps[depth, 0]
        _extend(paths, get(order.axis, depth), axis_bits(levels), old, new, alive)
        if alive < possible:
            put(paths.frontier, 0, vmin(get(paths.frontier, 0), get(paths.cost, alive - 1)))
        old, new = new, old
    return alive


@inline
def _find_centres(
    paths: Paths, order: Order, levels: Real, depth: int, old: int, alive: int
) -> None:
    """The mean of this depth's axis, given each path."""
    n, bits, highest = len(order.axis) // LANES, axis_bits(levels), -levels[-1]
    weights = depth * (n + 1)
    centre = get(order.mean, weights + n)
    for axis in range(n):
        centre -= get(order.mean, weights + axis) * highest
    for path in range(alive):
        put(paths.centre, path, centre)
    row, shift, step = old, 0, 2.0 * innermost_level(levels)
    for axis in range(0, n if depth else 0):
        if shift == paths.axes_in_word * bits:
            row, shift = row + paths.k, 0
        weight = get(order.mean, weights + axis) * (step / (1 << shift))
        for path in range(alive):
            level = from_word(bit_and(get(paths.words, row + path), (len(levels) - 1) << shift))
            put(paths.centre, path, get(paths.centre, path) + weight * level)
        shift += bits


@inline
def _expand(paths: Paths, plan: Plan, order: Order, levels: Real, depth: int, alive: int) -> None:
    """Write the candidates' keys. A decided axis trades its Gaussian prior for the true one."""
    size, bits, highest = len(levels), axis_bits(levels), -levels[-1]
    step, spare = -2.0 * innermost_level(levels), (1 << paths.spare_bits) - 1
    half, prior_half = 0.5 * get(order.precision, depth), 0.5 * PRIOR_PRECISION
    slope, offset = half / (vmax(half - prior_half, 1e-6) * step), -highest / step
    constant = 0.5 * vlog(prior_half * size * size / half)
    candidate = 0
    for path in range(alive):
        tried, centre = plan.children[depth, path], get(paths.centre, path)
        level = vfloor(centre * slope + offset + (1.0 - 0.5 * tried))
        level, before = vmin(vmax(level, 0.0), size - tried), get(paths.cost, path) + constant
        for child in range(tried):
            x = level * step + highest
            miss = x - centre
            cost = vclip(before + half * miss * miss - prior_half * x * x, _LARGEST_COST)
            origin = bit_or(to_word(level), path << bits)
            put(paths.keys, candidate + child, bit_or(bit_and(cost, ~spare), origin))
            level += 1.0
        candidate += tried


@inline
def _extend(paths: Paths, axis: Vec, bits: int, old: int, new: int, alive: int) -> None:
    """Make the survivors' costs and words from their keys."""
    spare = (1 << paths.spare_bits) - 1
    for word in range(paths.word_count):
        within, row = axis - word * paths.axes_in_word, word * paths.k
        here = (within >= 0) & (within < paths.axes_in_word)
        shift = to_word(where(here, within * bits, 0.0))
        mask = to_word(where(here, (1 << bits) - 1, 0.0))
        for path in range(alive):
            key = get(paths.keys, path)
            parent = pick(paths.words, old + row, shift_right(bit_and(key, spare), bits))
            put(
                paths.words, new + row + path, bit_or(parent, shift_left(bit_and(key, mask), shift))
            )
            put(paths.cost, path, bit_and(key, ~spare))
