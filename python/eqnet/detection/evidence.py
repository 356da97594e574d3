"""What the EQ-Net estimator's network reads of each bit: the witness of a list beside that of EP.

Every LLR is taken relative to the bit's value on the list's best path, and every precision
relative to the step between levels. So nothing depends on the gain, the phase, the numbers of
antennas or the constellation's size, and one network serves all links.
"""

from typing import NamedTuple

from eqnet.detection.beliefs import Beliefs, make_beliefs, refine, start
from eqnet.detection.gram import Problem, load_problem, make_problem
from eqnet.detection.pam import axis_bits, innermost_level, llr_row
from eqnet.detection.paths import Plan
from eqnet.detection.votes import LEAST_WEIGHT, Votes, make_votes, take_votes
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import (
    LANES,
    Vec,
    get,
    put,
    rows,
    scatter,
    splat,
    vabs,
    vclip,
    vexp,
    vlog,
    vmax,
    vmin,
    where,
)
from eqnet.support.arrays import Real

FEATURES = 12
# The network weighs this many LLRs, which follow the features. The last is added as it is.
WITNESSES = 3
COLUMNS = FEATURES + WITNESSES + 1
# A decoder is sure of a bit well before this. What the list has beyond it is not weighed.
SURE = 24.0
# The scale on which LLRs are squashed: most of a decoder's work is on bits below it.
_KNEE = 4.0


class Evidence(NamedTuple):
    """llrs: (streams · bits,), EP's. shared: the features that a use's bits have in common."""

    votes: Votes
    beliefs: Beliefs
    llrs: Real
    shared: Real
    weights: Real


@inline
def make_evidence(problem: Problem, plan: Plan, levels: Real) -> Evidence:
    no_prior = problem.gram[:0].reshape(0, 1)
    return Evidence(
        make_votes(plan, levels),
        make_beliefs(problem, levels, no_prior),
        rows(problem.axes * axis_bits(levels)),
        rows(4 + 2 * problem.axes),
        rows(len(levels)),
    )


@stage
def collect(evidence: Evidence, problem: Problem, plan: Plan, levels: Real, rounds: int) -> None:
    """Run the search and EP on a tile."""
    votes, beliefs, llrs, shared, _ = evidence
    take_votes(votes, problem, plan, levels)
    start(beliefs, levels)
    refine(beliefs, levels, rounds)
    n, spacing = problem.axes, innermost_level(levels) ** 2
    for axis in range(n):
        _write_llrs(evidence, axis, levels)
        put(shared, 4 + 2 * axis, _level(get(beliefs.precision, axis) * spacing))
        put(shared, 5 + 2 * axis, _level(get(problem.gram, axis * (n + 1)) * spacing))
    dissent, width = splat(0.0), n * axis_bits(levels)
    for bit in range(width):
        put(llrs, bit, get(llrs, bit) * get(votes.sign, bit))
        dissent += vmax(-get(llrs, bit), 0.0)
    best = get(votes.paths.cost, 0)
    put(shared, 0, _squashed(get(votes.paths.frontier, 0) - best))
    put(shared, 1, _squashed(best))
    put(shared, 2, _squashed(dissent))
    put(shared, 3, 0.5 * vlog(get(votes.total, 0)))


@inline
def describe(evidence: Evidence, axis: int, bit: int, bits: int, features: Real) -> None:
    """Write one bit's features."""
    votes, row = evidence.votes, llr_row(axis, bit, bits)
    put(features, 0, _squashed(get(votes.support, row)))
    put(features, 1, _squashed(get(evidence.llrs, row)))
    put(features, 2, _squashed(get(votes.alone, row) * get(votes.sign, row)))
    put(features, 3, where(get(votes.against, row) > LEAST_WEIGHT, 1.0, 0.0))
    put(features, 4, 0.5 * (bits - 1 - bit))  # how many finer bits the axis has
    put(features, 5, get(evidence.shared, 4 + 2 * axis))
    put(features, 6, get(evidence.shared, 5 + 2 * axis))
    put(features, 7, 0.5 * bits - 1.0)
    for index in range(4):
        put(features, 8 + index, get(evidence.shared, index))


@inline
def witnesses(evidence: Evidence, row: int) -> tuple[Vec, Vec, Vec, Vec]:
    """The LLRs to be weighed, and the list's surplus. All are 0 for a stream that is not heard."""
    support = get(evidence.votes.support, row)
    alone = vmin(vabs(get(evidence.votes.alone, row)), _KNEE)
    held = vclip(support, SURE)
    return held, vclip(get(evidence.llrs, row), SURE), alone, support - held


@inline
def _squashed(llr: Vec) -> Vec:
    return 2.0 * llr / (vabs(llr) + _KNEE)


@inline
def _level(precision: Vec) -> Vec:
    """Its logarithm, over the range in which levels go from merged to wholly apart."""
    return 0.4 * vlog(vmin(precision, 100.0) + 0.01)


@inline
def _write_llrs(evidence: Evidence, axis: int, levels: Real) -> None:
    """EP's LLRs of an axis. They level off at about ±40."""
    beliefs, weights, size, bits = (
        evidence.beliefs,
        evidence.weights,
        len(levels),
        axis_bits(levels),
    )
    for label in range(size):
        score = get(beliefs.scores, axis * size + label)
        put(weights, label, vexp(score - get(beliefs.highest, axis)))
    for bit in range(bits):
        mask, zero, one = size >> (bit + 1), splat(0.0), splat(0.0)
        for index in range(size // 2):
            label = index + (index & -mask)
            zero, one = zero + get(weights, label), one + get(weights, label + mask)
        put(evidence.llrs, llr_row(axis, bit, bits), vlog(one / zero))


@kernel
def extract(
    y: Real, h: Real, noise_var: Real, levels: Real, plan: Plan, rounds: int, out: Real
) -> None:
    """For training. out: for each bit of a use, the columns of its evidence and then its sign."""
    problem, bits, table = make_problem(y, h), axis_bits(levels), rows(out.shape[1])
    evidence = make_evidence(problem, plan, levels)
    for first in range(0, len(y), LANES):
        load_problem(problem, y, h, noise_var, first)
        collect(evidence, problem, plan, levels, rounds)
        for axis in range(problem.axes):
            for bit in range(bits):
                row = llr_row(axis, bit, bits)
                own = table[row * (COLUMNS + 1) * LANES :]
                describe(evidence, axis, bit, bits, own)
                for index, witness in enumerate(witnesses(evidence, row)):
                    put(own, FEATURES + index, witness)
                put(own, COLUMNS, get(evidence.votes.sign, row))
        scatter(table, out, first)
