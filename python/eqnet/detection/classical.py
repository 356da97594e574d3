"""Set up the kernel of each classical method for a link."""

from collections.abc import Callable
from typing import Any

import numpy as np

from eqnet.constellations import QAM_MODULATIONS, Constellation
from eqnet.detection import enumeration, ep, kbest, linear, sic, sphere
from eqnet.detection.base import Kernel, in_chunks
from eqnet.support.arrays import Real, whole_number

# Limits on the bits of all streams but one, which are enumerated.
MAX_EXACT_BITS = 18
_MAX_ENUMERATED_MAXLOG_BITS = 12
MAX_SPHERE_BITS = 32
MAX_LIST = 4096
MAX_ROUNDS = 100


def qam_levels(method: str, constellation: Constellation) -> Real:
    if constellation.levels is None:
        raise ValueError(
            f'method "{method}" takes {", ".join(QAM_MODULATIONS)}, not {constellation.name}; '
            'use method "lmmse"'
        )
    return constellation.levels


def _bind(kernel: Callable[..., int], *settings: Any) -> Kernel:
    return lambda y, h, noise_var, out: kernel(y, h, noise_var, *settings, out)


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
    return _bind(enumeration.detect, levels, True)


def maxlog(streams: int, constellation: Constellation) -> Kernel:
    if streams == 1:
        return lmmse(streams, constellation, demapper="maxlog")
    levels = qam_levels("maxlog", constellation)
    if (streams - 1) * constellation.bits_per_symbol <= _MAX_ENUMERATED_MAXLOG_BITS:
        return _bind(enumeration.detect, levels, False)
    if streams * constellation.bits_per_symbol > MAX_SPHERE_BITS:
        raise ValueError(
            f"a maxlog search takes up to {MAX_SPHERE_BITS} bits for each channel use, and "
            f'{streams} streams of {constellation.name} have more; use method "ep" or "kbest"'
        )
    return _bind(sphere.detect, levels)


def k_best(streams: int, constellation: Constellation, k: int = 64) -> Kernel:
    return _bind(
        kbest.detect, qam_levels("kbest", constellation), whole_number(k, "k", 1, MAX_LIST)
    )


def propagation(streams: int, constellation: Constellation, iterations: int = 4) -> Kernel:
    rounds = whole_number(iterations, "iterations", 1, MAX_ROUNDS)
    return _bind(ep.detect, qam_levels("ep", constellation), rounds, False)


def paired_propagation(streams: int, constellation: Constellation, iterations: int = 2) -> Kernel:
    rounds = whole_number(iterations, "iterations", 1, MAX_ROUNDS)
    return _bind(ep.detect, qam_levels("ep-pairs", constellation), rounds, True)


def mmse_sic(streams: int, constellation: Constellation) -> Kernel:
    return _bind(sic.detect, qam_levels("mmse-sic", constellation), 1)


def zf_sic(streams: int, constellation: Constellation) -> Kernel:
    return _bind(sic.detect, qam_levels("zf-sic", constellation), 0)


def lmmse(
    streams: int, constellation: Constellation, demapper: Any = "exact", model: Any = None
) -> Kernel:
    """demapper: a method's name, or a demapper from `make_demapper`."""
    if constellation.levels is not None and demapper in ("exact", "maxlog") and model is None:
        return _bind(linear.detect, constellation.levels, demapper == "exact")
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

    kernel: Any = in_chunks(detect)
    kernel.identity = demap.identity
    return kernel
