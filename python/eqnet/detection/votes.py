"""What a list of paths says of each bit, relative to the bit's value on the best path."""

from typing import NamedTuple

from eqnet.detection.gram import Problem, row_times
from eqnet.detection.ordering import Order, find_order, make_order
from eqnet.detection.pam import axis_bits, innermost_level, llr_row, maxlog_llrs
from eqnet.detection.paths import Paths, Plan, make_paths, place_of, search
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import (
    Vec,
    bit_and,
    bit_xor,
    from_word,
    get,
    put,
    rows,
    shift_right,
    splat,
    vabs,
    vexp,
    vlog,
    vmax,
    vmin,
    where,
)
from eqnet.support.arrays import Real

# `vexp` stops at 1e-18, so a sum of up to 4,096 weights that is below this is no evidence.
LEAST_WEIGHT = 1e-14
# A value that no path has is taken to cost this much more than the best branch that was cut off,
# since that branch need not have had it either.
_UNSEEN_MARGIN = 1.5


class Votes(NamedTuple):
    """The first four are (streams · bits,).

    sign: 1 where the best path's bit is 1, and else -1. support: the list's LLR for that value.
    against: the weight of the paths with the other value. The best path weighs 1.
    alone: the max-log LLR if all other axes were as on the best path, which bounds the true one.
    total: (1,), the weight of all paths. The rest is scratch.
    """

    sign: Real
    support: Real
    against: Real
    alone: Real
    total: Real
    best: Real
    weight: Real
    differing: Real
    order: Order
    paths: Paths


@inline
def make_votes(plan: Plan, levels: Real) -> Votes:
    n, k = plan.children.shape
    width = n * axis_bits(levels)
    return Votes(
        rows(width),
        rows(width),
        rows(width),
        rows(width),
        rows(1),
        rows(n),
        rows(k),
        rows(k),
        make_order(n),
        make_paths(plan, levels),
    )


@stage
def take_votes(votes: Votes, problem: Problem, plan: Plan, levels: Real) -> None:
    """Search a tile, and count."""
    paths, bits = votes.paths, axis_bits(levels)
    find_order(votes.order, problem)
    alive, total = search(paths, plan, votes.order, levels), splat(0.0)
    for path in range(alive):
        put(votes.weight, path, vexp(get(paths.cost, 0) - get(paths.cost, path)))
        total += get(votes.weight, path)
    put(votes.total, 0, total)
    for axis in range(problem.axes):
        _count(votes, alive, axis, levels)
    for axis in range(0, problem.axes, 2):
        real, imag = _cancelled(votes, problem, axis), _cancelled(votes, problem, axis + 1)
        snr = 0.5 * get(problem.gram, axis * (problem.axes + 1))
        maxlog_llrs(real, imag, snr, innermost_level(levels), bits, votes.alone, axis * bits)
    unseen = vmax(get(paths.frontier, 0) - get(paths.cost, 0), 0.0) + _UNSEEN_MARGIN
    for bit in range(problem.axes * bits):
        against, bound = get(votes.against, bit), vabs(get(votes.alone, bit))
        odds = vlog(vmax(total - against, 1.0) / vmax(against, LEAST_WEIGHT))
        odds = vmin(vmax(odds, -2.0 * bound), 2.0 * bound)
        put(votes.support, bit, where(against > LEAST_WEIGHT, odds, vmin(unseen, bound)))


@inline
def _count(votes: Votes, alive: int, axis: int, levels: Real) -> None:
    words, size, bits = votes.paths.words, len(levels), axis_bits(levels)
    row, shift = place_of(votes.paths, axis, bits)
    best = get(words, row)
    level = bit_and(shift_right(best, shift), size - 1)
    put(votes.best, axis, from_word(level) * (-2.0 * innermost_level(levels)) - levels[-1])
    # TS 38.211 labels a level by the Gray code of its number, with all but the sign inverted.
    label = bit_xor(_gray(level), size // 2 - 1)
    for path in range(1, alive):
        changed = shift_right(bit_xor(get(words, row + path), best), shift)
        put(votes.differing, path, _gray(bit_and(changed, size - 1)))
    for bit in range(bits):
        mask, against = size >> (bit + 1), splat(0.0)
        for path in range(1, alive):
            differs = from_word(bit_and(get(votes.differing, path), mask))
            against += differs * get(votes.weight, path)
        entry = llr_row(axis, bit, bits)
        put(votes.against, entry, against * (1.0 / mask))
        put(votes.sign, entry, where(from_word(bit_and(label, mask)) > 0, 1.0, -1.0))


@inline
def _gray(word: Vec) -> Vec:
    return bit_xor(word, shift_right(word, 1))


@inline
def _cancelled(votes: Votes, problem: Problem, axis: int) -> Vec:
    """The matched filter's estimate of an axis, once the best path's others are taken away."""
    n = problem.axes
    left = get(problem.matched, axis) - row_times(problem.gram, axis, votes.best, n)
    return get(votes.best, axis) + left / vmax(get(problem.gram, axis * (n + 1)), 1e-12)
