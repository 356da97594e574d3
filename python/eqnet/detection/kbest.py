"""K-best: a breadth-first search that keeps the k likeliest paths, and sums over that list."""

from eqnet.detection.gram import load_problem, make_problem
from eqnet.detection.paths import Plan
from eqnet.detection.tile import store_tile
from eqnet.detection.votes import make_votes, take_votes
from eqnet.kernels.jit import kernel
from eqnet.kernels.simd import LANES, get, put, rows
from eqnet.support.arrays import Real


@kernel
def detect(y: Real, h: Real, noise_var: Real, levels: Real, plan: Plan, out: Real) -> int:
    problem, votes, llrs = make_problem(y, h), make_votes(plan, levels), rows(out.shape[1])
    erased = 0
    for first in range(0, len(y), LANES):
        load_problem(problem, y, h, noise_var, first)
        take_votes(votes, problem, plan, levels)
        for bit in range(out.shape[1]):
            put(llrs, bit, get(votes.sign, bit) * get(votes.support, bit))
        erased += store_tile(problem.tile, llrs, out, first)
    return erased
