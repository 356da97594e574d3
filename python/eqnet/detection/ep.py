"""The EP detector, with or without the correction by pairs."""

from eqnet.detection.beliefs import make_beliefs, refine, start
from eqnet.detection.gram import load_problem, make_problem
from eqnet.detection.pairs import corrected_llrs, make_pairs
from eqnet.detection.pam import scores_to_llrs
from eqnet.detection.priors import leave_out, load_priors
from eqnet.detection.tile import store_tile
from eqnet.kernels.jit import kernel
from eqnet.kernels.simd import LANES, rows
from eqnet.support.arrays import Real


@kernel
def detect(
    y: Real,
    h: Real,
    noise_var: Real,
    prior: Real,
    levels: Real,
    rounds: int,
    pairs: bool,
    out: Real,
) -> int:
    problem = make_problem(y, h)
    beliefs, llrs = make_beliefs(problem, levels, prior), rows(out.shape[1])
    scratch = make_pairs(problem.tile.streams, levels)
    erased = 0
    for first in range(0, len(y), LANES):
        load_priors(beliefs.priors, prior, first, levels)
        load_problem(problem, y, h, noise_var, first)
        start(beliefs, levels)
        refine(beliefs, levels, rounds)
        if pairs:
            corrected_llrs(beliefs, levels, scratch, llrs)
        else:
            scores_to_llrs(beliefs.scores, beliefs.axes, levels, True, llrs)
        leave_out(beliefs.priors, llrs, out.shape[1])
        erased += store_tile(problem.tile, llrs, out, first)
    return erased
