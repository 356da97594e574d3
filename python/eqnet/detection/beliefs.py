"""Expectation propagation (EP) over the real axes.

Each axis's discrete prior is stood in for by a Gaussian site. A round solves the Gaussian problem,
takes each axis's own site out again (its cavity), and moves the site towards the one that matches
the moments of the cavity under the true prior. Gaussians are kept as a precision and a shift, which
is the precision times the mean. (Céspedes, Olmos, Sánchez-Fernández and Pérez-Cruz, 2014.)

The first round is LMMSE. With priors the sites start at their moments, which makes that round soft
interference cancellation with an MMSE filter (Wang and Poor, 1999).
"""

from typing import NamedTuple

from eqnet.detection.gram import PRIOR_PRECISION, ROUNDING, Problem
from eqnet.detection.pam import HUGE, gaussian_scores, moments
from eqnet.detection.priors import Priors, make_priors
from eqnet.kernels.jit import inline, stage
from eqnet.kernels.simd import get, put, rows, splat, vmax, vmin, where
from eqnet.support.arrays import Real

_MIN_SITE_PRECISION = 0.1
# A site far surer than its cavity would leave nothing of the cavity in float32.
_MAX_SITE_RATIO = 30.0
_MIN_STEP = 0.2


class Beliefs(NamedTuple):
    """gram, covariance: (axes, axes). scores: (axes, levels). The others: (axes,)."""

    gram: Real
    matched: Real
    site_precision: Real
    site_shift: Real
    covariance: Real
    mean: Real
    precision: Real
    shift: Real
    scores: Real
    highest: Real
    axes: int
    priors: Priors


@inline
def make_beliefs(problem: Problem, levels: Real, prior: Real) -> Beliefs:
    n = problem.axes
    return Beliefs(
        problem.gram,
        problem.matched,
        rows(n),
        rows(n),
        rows(n * n),
        rows(n),
        rows(n),
        rows(n),
        rows(n * len(levels)),
        rows(n),
        n,
        make_priors(prior, n // 2, levels),
    )


@stage
def start(beliefs: Beliefs, levels: Real) -> None:
    """The first round."""
    for axis in range(beliefs.axes):
        put(beliefs.site_precision, axis, PRIOR_PRECISION)
        put(beliefs.site_shift, axis, 0.0)
        if beliefs.priors.given:
            _start_from_prior(beliefs, axis, levels)
    _solve(beliefs, levels)


@inline
def _start_from_prior(beliefs: Beliefs, axis: int, levels: Real) -> None:
    first = axis * len(levels)
    for entry in range(first, first + len(levels)):
        put(beliefs.scores, entry, -get(beliefs.priors.costs, entry))
    mean, variance = moments(beliefs.scores, first, splat(0.0), levels)
    alone = get(beliefs.gram, axis * (beliefs.axes + 1))  # the most that a cavity can know
    precision = vmin(1.0 / variance, _MAX_SITE_RATIO * (alone + PRIOR_PRECISION))
    put(beliefs.site_precision, axis, precision)
    put(beliefs.site_shift, axis, mean * precision)


@stage
def refine(beliefs: Beliefs, levels: Real, rounds: int) -> None:
    """The later rounds, up to `rounds` in all. The more there are, the shorter their steps."""
    for _ in range(rounds - 1):
        _move_sites(beliefs, levels, max(_MIN_STEP, (rounds - 1.0) ** -0.4))
        _solve(beliefs, levels)


@inline
def _move_sites(beliefs: Beliefs, levels: Real, step: float) -> None:
    for axis in range(beliefs.axes):
        highest = get(beliefs.highest, axis)
        mean, variance = moments(beliefs.scores, axis * len(levels), highest, levels)
        precision, shift = get(beliefs.precision, axis), get(beliefs.shift, axis)
        ceiling = _MAX_SITE_RATIO * (precision + PRIOR_PRECISION)
        target = vmax(vmin(1.0 / variance - precision, ceiling), _MIN_SITE_PRECISION)
        old_precision, old_shift = get(beliefs.site_precision, axis), get(beliefs.site_shift, axis)
        # Mixing variances rather than precisions keeps one sure round from freezing a site.
        old_variance = 1.0 / (precision + old_precision)
        old_mean = (shift + old_shift) * old_variance
        total = 1.0 / (old_variance + step * (1.0 / (precision + target) - old_variance))
        put(beliefs.site_precision, axis, vmax(total - precision, _MIN_SITE_PRECISION))
        put(beliefs.site_shift, axis, (old_mean + step * (mean - old_mean)) * total - shift)


@stage
def _solve(beliefs: Beliefs, levels: Real) -> None:
    covariance, mean, n = beliefs.covariance, beliefs.mean, beliefs.axes
    invert(beliefs)
    for i in range(n):
        total = splat(0.0)
        for j in range(n):
            both = get(beliefs.matched, j) + get(beliefs.site_shift, j)
            total += get(covariance, min(i, j) * n + max(i, j)) * both
        put(mean, i, total)
        whole = 1.0 / get(covariance, i * n + i)
        precision = vmax(whole - get(beliefs.site_precision, i), 0.0)
        heard = get(beliefs.gram, i * n + i) > 1e-12
        shift = where(heard, total * whole - get(beliefs.site_shift, i), 0.0)
        put(beliefs.precision, i, precision)
        put(beliefs.shift, i, shift)
        highest = gaussian_scores(shift, precision, levels, beliefs.scores, i * len(levels))
        if beliefs.priors.given:
            highest = splat(-HUGE)
            for entry in range(i * len(levels), (i + 1) * len(levels)):
                score = get(beliefs.scores, entry) - get(beliefs.priors.costs, entry)
                put(beliefs.scores, entry, score)
                highest = vmax(highest, score)
        put(beliefs.highest, i, highest)


@stage
def invert(beliefs: Beliefs) -> None:
    """The upper triangle of (gram + sites)⁻¹, grown by one row and column at a time."""
    gram, inverse, spare, n = beliefs.gram, beliefs.covariance, beliefs.mean, beliefs.axes
    for k in range(n):
        own = get(gram, k * n + k)
        unexplained = own
        for i in range(k):
            total = splat(0.0)
            for j in range(k):
                total += get(inverse, min(i, j) * n + max(i, j)) * get(gram, j * n + k)
            put(spare, i, total)
            unexplained -= total * get(gram, i * n + k)
        pivot = 1.0 / (vmax(unexplained, ROUNDING * own) + get(beliefs.site_precision, k))
        put(inverse, k * n + k, pivot)
        for i in range(k):
            scaled = get(spare, i) * pivot
            put(inverse, i * n + k, -scaled)
            for j in range(i, k):
                put(inverse, i * n + j, get(inverse, i * n + j) + scaled * get(spare, j))
