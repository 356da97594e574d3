"""What a decoder believes of the bits, as the kernels use it: a cost for each level of each axis.

A kernel adds the costs to its distances, and takes each bit's own prior out of the result again.
What is left is extrinsic: news to the decoder.
"""

from typing import NamedTuple

from eqnet.detection.pam import axis_bits, llr_row
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import Vec, gather, get, put, rows, splat, vclip, vmax, where
from eqnet.support.arrays import Real

# A bit this sure is wrong twice in 10⁹. The limit leaves room for news below the ±41 at which
# sums of float32 weights level off.
MAX_PRIOR = 20.0


class Priors(NamedTuple):
    """llrs: (streams, bits). costs: (axes, levels), -ln P up to a constant. Zero unless `given`."""

    llrs: Real
    costs: Real
    given: bool


@inline
def make_priors(prior: Real, streams: int, levels: Real) -> Priors:
    """prior: (uses, streams · bits), or no rows at all."""
    axes = 2 * streams
    return Priors(rows(axes * axis_bits(levels)), rows(axes * len(levels)), len(prior) > 0)


@inline
def held(llr: Vec) -> Vec:
    """A prior within its limit. NaN says nothing."""
    return where(llr == llr, vclip(llr, MAX_PRIOR), 0.0)


@stage
def load_priors(priors: Priors, prior: Real, first: int, levels: Real) -> None:
    if not priors.given:
        return
    size, bits = len(levels), axis_bits(levels)
    gather(prior, first, priors.llrs)
    for row in range(prior.shape[1]):
        put(priors.llrs, row, held(get(priors.llrs, row)))
    for axis in range(prior.shape[1] // bits):
        for label in range(size):
            cost = splat(0.0)
            for bit in range(bits):
                llr = get(priors.llrs, llr_row(axis, bit, bits))
                cost += vmax(-llr if label & (size >> (bit + 1)) else llr, 0.0)
            put(priors.costs, axis * size + label, cost)


@inline
def leave_out(priors: Priors, llrs: Real, count: int) -> None:
    """Turn `count` posterior LLRs into extrinsic ones."""
    for row in range(count if priors.given else 0):
        put(llrs, row, get(llrs, row) - get(priors.llrs, row))
