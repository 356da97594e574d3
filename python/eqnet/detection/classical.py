"""Set up the kernel of each classical method for a link."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from eqnet.constellations import QAM_MODULATIONS, Constellation
from eqnet.detection import enumeration, ep, kbest, linear, points, sic, sphere
from eqnet.detection.base import NO_PRIOR, Kernel, handing_over, in_chunks
from eqnet.detection.paths import MAX_LIST, make_plan
from eqnet.support.arrays import Real, whole_number

# Limits on the bits of all streams but one, which are enumerated.
MAX_EXACT_BITS = 18
_MAX_ENUMERATED_MAXLOG_BITS = 12
MAX_SPHERE_BITS = 32
MAX_ROUNDS = 100
# The pairs grow as the square of the streams, and matter less the more of those there are.
_MOST_PAIRED_STREAMS = 4
# A symbol surer than this would leave LMMSE too little of its own signal for float32 to measure.
_LEAST_VARIANCE = 1e-3


def qam_levels(method: str, constellation: Constellation) -> Real:
    if constellation.levels is None:
        raise ValueError(
            f'method "{method}" takes {", ".join(QAM_MODULATIONS)}, not {constellation.name}; '
            'use method "lmmse"'
        )
    return constellation.levels


def _bind(kernel: Callable[..., int], *settings: Any) -> Kernel:
    return lambda y, h, noise_var, out: kernel(y, h, noise_var, *settings, out)


def _bind_with_prior(kernel: Callable[..., int], *settings: Any) -> Kernel:
    return lambda y, h, noise_var, out, prior=NO_PRIOR: kernel(
        y, h, noise_var, prior, *settings, out
    )


def exact(streams: int, constellation: Constellation) -> Kernel:
    if streams == 1:
        return lmmse(streams, constellation)
    levels = qam_levels("exact", constellation)
    bits = (streams - 1) * constellation.bits_per_symbol
    if bits > MAX_EXACT_BITS:
        raise ValueError(
            f"an exact search of {streams} streams of {constellation.name} takes 2^{bits} "
            f"hypotheses for each channel use, past the limit of 2^{MAX_EXACT_BITS}; "
            'use method "ep" or "kbest"'
        )
    return _bind_with_prior(enumeration.detect, levels, True)


def maxlog(streams: int, constellation: Constellation) -> Kernel:
    if streams == 1:
        return lmmse(streams, constellation, demapper="maxlog")
    levels = qam_levels("maxlog", constellation)
    if (streams - 1) * constellation.bits_per_symbol <= _MAX_ENUMERATED_MAXLOG_BITS:
        return _bind_with_prior(enumeration.detect, levels, False)
    if streams * constellation.bits_per_symbol > MAX_SPHERE_BITS:
        raise ValueError(
            f"a maxlog search takes up to {MAX_SPHERE_BITS} bits for each channel use, and "
            f'{streams} streams of {constellation.name} have more; use method "ep" or "kbest"'
        )
    return handing_over(_bind(sphere.detect, levels), later_passes(streams, constellation))


def k_best(streams: int, constellation: Constellation, k: int = 64) -> Kernel:
    levels, k = qam_levels("kbest", constellation), whole_number(k, "k", 1, MAX_LIST)
    plan = make_plan(streams, len(levels), k)
    return handing_over(_bind(kbest.detect, levels, plan), later_passes(streams, constellation))


def propagation(streams: int, constellation: Constellation, iterations: int = 4) -> Kernel:
    rounds = whole_number(iterations, "iterations", 1, MAX_ROUNDS)
    return _bind_with_prior(ep.detect, qam_levels("ep", constellation), rounds, False)


def paired_propagation(streams: int, constellation: Constellation, iterations: int = 2) -> Kernel:
    rounds = whole_number(iterations, "iterations", 1, MAX_ROUNDS)
    return _bind_with_prior(ep.detect, qam_levels("ep-pairs", constellation), rounds, True)


def _cancelling(method: str, regularised: int, hard: bool) -> Callable[..., Kernel]:
    def build(streams: int, constellation: Constellation) -> Kernel:
        first = _bind(sic.detect, qam_levels(method, constellation), regularised, hard)
        return handing_over(first, lmmse(streams, constellation))

    return build


mmse_sic, zf_sic = _cancelling("mmse-sic", 1, False), _cancelling("zf-sic", 0, False)
hard_sic, hard_zf_sic = _cancelling("hard-sic", 1, True), _cancelling("hard-zf-sic", 0, True)


def later_passes(streams: int, constellation: Constellation) -> Kernel:
    """The kernel that takes priors on behalf of a method that does not."""
    if streams == 1:
        return lmmse(streams, constellation)
    if streams <= _MOST_PAIRED_STREAMS:
        return paired_propagation(streams, constellation)
    return propagation(streams, constellation)


def lmmse(
    streams: int, constellation: Constellation, demapper: Any = "exact", model: Any = None
) -> Kernel:
    """demapper: a method's name, or a demapper from `make_demapper`.

    With priors, the other streams' means are cancelled first, and the demapper is a classical one.
    """
    levels, summed = constellation.levels, demapper != "maxlog"
    if levels is None or not summed:
        cancelling = in_chunks(partial(_cancel_soft_symbols, constellation, summed))
    else:
        cancelling = propagation(streams, constellation, iterations=1)
    if levels is not None and demapper in ("exact", "maxlog") and model is None:
        return handing_over(_bind(linear.detect, levels, summed), cancelling)
    from eqnet.demapping import make_demapper

    demap = demapper if callable(demapper) else make_demapper(demapper, constellation, model=model)

    def detect(y: Real, h: Real, noise_var: Real, out: Real) -> int:
        equalised = np.empty((len(y), 3 * streams), np.float32)
        erased = linear.equalise(y, h, noise_var, equalised)
        real, imag, variance = equalised.reshape(-1, 3).T
        llrs = out.reshape(len(variance), constellation.bits_per_symbol)
        llrs[:] = demap(real + 1j * imag, variance)
        llrs[variance == 0] = 0
        return erased

    kernel: Any = handing_over(in_chunks(detect), cancelling)
    kernel.identity = demap.identity
    return kernel


def _cancel_soft_symbols(
    constellation: Constellation,
    summed: bool,
    y: Real,
    h: Real,
    noise_var: Real,
    out: Real,
    prior: Real,
) -> int:
    """Write each symbol as mean + spread · u. The u have unit variance, and LMMSE finds them."""
    uses, bits = len(y), constellation.bits_per_symbol
    streams, receive = out.shape[1] // bits, y.shape[1] // 2
    prior, llrs = prior.reshape(-1, bits), out.reshape(-1, bits)
    soft, found = np.empty((2, uses, streams, 3), np.float32)
    points.soft_symbols(prior, constellation.points, soft.reshape(-1, 3))
    mean = soft[..., 0] + 1j * soft[..., 1]
    spread = np.sqrt(np.maximum(soft[..., 2], _LEAST_VARIANCE))
    channel = h.view(np.complex64).reshape(uses, receive, streams)
    with np.errstate(all="ignore"):  # `equalise` erases what is not finite
        left = y.view(np.complex64) - np.einsum("urs,us->ur", channel, mean)
        scaled = (channel * spread[:, None]).reshape(uses, receive * streams)
    erased = linear.equalise(
        left.view(np.float32), scaled.view(np.float32), noise_var, found.reshape(uses, 3 * streams)
    )
    found[..., :2] = soft[..., :2] + spread[..., None] * found[..., :2]
    found[..., 2] *= spread**2
    points.demap(found.reshape(-1, 3), prior, constellation.points, summed, llrs)
    llrs[found[..., 2].ravel() == 0] = 0
    return erased
