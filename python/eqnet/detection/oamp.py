"""OAMP-Net2 (He, Wen, Jin and Li, 2020), the learned rival in the EQ-Net paper.

Each layer takes a step of orthogonal approximate message passing, with four learned numbers. All
axes share one error variance, as they nearly do in a large system.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from eqnet.constellations import Constellation
from eqnet.detection.base import Kernel, handing_over
from eqnet.detection.beliefs import Beliefs, invert, make_beliefs, start
from eqnet.detection.classical import later_passes, qam_levels
from eqnet.detection.gram import (
    PRIOR_PRECISION,
    Problem,
    load_problem,
    make_problem,
    product,
    row_times,
)
from eqnet.detection.pam import gaussian_scores, moments, scores_to_llrs
from eqnet.detection.tile import SNR, TINY, store_tile
from eqnet.kernels.jit import inline, kernel, stage
from eqnet.kernels.simd import LANES, Vec, count, get, put, rows, splat, vclip, vmax, vmin, where
from eqnet.models.store import Model
from eqnet.support.arrays import Real
from eqnet.support.documents import Document, validate

KIND = "oampnet2"
MAX_LAYERS = 100
# Bounds on an axis's estimate and its error variance, which keep a poor layer from running away.
MOST_AMPLITUDE = 10.0
VARIANCES = 1e-6, 10.0
# A stream with less SNR than this is not heard, which one shared variance cannot say.
_LEAST_STREAM_SNR = 0.01

_Number = Annotated[float, Field(ge=-100, le=100)]


class Details(Document):
    """layers: γ, θ, φ and ξ of each."""

    layers: list[tuple[_Number, _Number, _Number, _Number]] = Field(
        min_length=1, max_length=MAX_LAYERS
    )


def oampnet2(model: Model, streams: int, constellation: Constellation) -> Kernel:
    """Uses outside the model's SNR range, or with a stream that is not heard, get LMMSE's LLRs."""
    levels = qam_levels(KIND, constellation)
    details = validate(model.manifest.details, Details, f"model {model.folder}")
    layers = np.array(details.layers, np.float32)
    lowest, highest = (10 ** (db / 10) for db in model.manifest.snr_db)

    def detect(y: Real, h: Real, noise_var: Real, out: Real) -> int:
        return _detect(y, h, noise_var, levels, layers, lowest, highest, out)

    return handing_over(detect, later_passes(streams, constellation))


@kernel
def _detect(
    y: Real,
    h: Real,
    noise_var: Real,
    levels: Real,
    layers: Real,
    lowest_snr: float,
    highest_snr: float,
    out: Real,
) -> int:
    problem = make_problem(y, h)
    n, beliefs = problem.axes, make_beliefs(problem, levels, y[:0])  # no priors
    x, residual, scores, llrs = rows(n), rows(n), rows(n * len(levels)), rows(out.shape[1])
    erased = 0
    for first in range(0, len(y), LANES):
        load_problem(problem, y, h, noise_var, first)
        _run_layers(problem, beliefs, levels, layers, x, residual, scores)
        snr = get(problem.tile.state, SNR)
        learned = (snr >= lowest_snr) & (snr <= highest_snr)
        for axis in range(n):
            learned = learned & (get(problem.gram, axis * (n + 1)) > 2 * _LEAST_STREAM_SNR)
        if count(learned) < LANES:
            start(beliefs, levels)
            for entry in range(n * len(levels)):
                put(scores, entry, where(learned, get(scores, entry), get(beliefs.scores, entry)))
        scores_to_llrs(scores, n, levels, True, llrs)
        erased += store_tile(problem.tile, llrs, out, first)
    return erased


@stage
def _run_layers(
    problem: Problem,
    beliefs: Beliefs,
    levels: Real,
    layers: Real,
    x: Real,
    residual: Real,
    scores: Real,
) -> None:
    """Leaves the last layer's log-likelihoods in `scores`, (axes, levels)."""
    n, inverse, variance = problem.axes, beliefs.covariance, splat(1 / PRIOR_PRECISION)
    for axis in range(n):
        put(x, axis, 0.0)
        put(residual, axis, get(problem.matched, axis))
    for layer in range(len(layers)):
        gamma, theta, phi, xi = (
            layers[layer, 0],
            layers[layer, 1],
            layers[layer, 2],
            layers[layer, 3],
        )
        precision, passed = 1.0 / variance, splat(n)
        for axis in range(n):
            put(beliefs.site_precision, axis, precision)
        invert(beliefs)
        for axis in range(n):
            passed -= get(inverse, axis * (n + 1)) * precision
        # The LMMSE filter is scaled to a mean gain of 1. Its error then needs no other trace.
        gain = n / vmax(passed, 1e-6)
        trust = precision / vmax(1.0 - 2.0 * theta + theta * theta * gain, 1e-6)
        for axis in range(n):
            step = row_times(inverse, axis, residual, n) * gain * gamma
            r = vclip(get(x, axis) + step, MOST_AMPLITUDE)
            highest = gaussian_scores(r * trust, trust, levels, scores, axis * len(levels))
            put(x, axis, phi * (moments(scores, axis * len(levels), highest, levels)[0] - xi * r))
        variance = _error_variance(problem, x, residual)


@inline
def _error_variance(problem: Problem, x: Real, residual: Real) -> Vec:
    """From what is left of y beyond the noise. Also writes Hᵀ(y - Hx) to `residual`."""
    tile, n, trace = problem.tile, problem.axes, splat(TINY)
    excess = product(tile, tile.streams, tile.streams)[0] - 2 * tile.receive
    for axis in range(n):
        put(residual, axis, get(problem.matched, axis) - row_times(problem.gram, axis, x, n))
        excess -= get(x, axis) * (get(problem.matched, axis) + get(residual, axis))
        trace += get(problem.gram, axis * (n + 1))
    return vmin(vmax(excess / trace, VARIANCES[0]), VARIANCES[1])
