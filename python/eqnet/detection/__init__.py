"""Soft-output MIMO detectors."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

from eqnet.constellations import Constellation, make_constellation
from eqnet.detection import classical
from eqnet.detection.auto import automatic
from eqnet.detection.base import Detector, Kernel
from eqnet.detection.still import StillLmmse
from eqnet.support.arrays import MAX_STREAMS, whole_number
from eqnet.support.names import choose

__all__ = ["DETECTORS", "Detector", "StillLmmse", "make_detector"]

_CLASSICAL: dict[str, Callable[..., Kernel]] = {
    "exact": classical.exact,
    "maxlog": classical.maxlog,
    "kbest": classical.k_best,
    "ep": classical.propagation,
    "ep-pairs": classical.paired_propagation,
    "lmmse": classical.lmmse,
    "mmse-sic": classical.mmse_sic,
    "zf-sic": classical.zf_sic,
}
DETECTORS = ("auto", "eqnet", *_CLASSICAL)


def make_detector(
    method: str,
    streams: int,
    modulation: str | Constellation,
    model: str | Path | None = None,
    **options: Any,
) -> Detector:
    """Return a detector: `detector(y, h, noise_var)` gives LLRs as (uses, streams, bits).

    method: one of `DETECTORS`. "auto" picks for the link, or takes the method that `model` is for.
    model: a model's folder or name, for "eqnet" or for the "llrnet" demapper of "lmmse".
    options: `average` for "eqnet", `k` for "kbest", `iterations` for "ep" and "ep-pairs", and
    `demapper` for "lmmse".
    """
    method = choose(method, DETECTORS, "detector")
    streams = whole_number(streams, "streams", 1, MAX_STREAMS)
    constellation = make_constellation(modulation)
    if method == "auto":
        if not model:  # which method is picked may change, and its options with it
            _check_options(method, options, [])
        method, picked = automatic(streams, constellation, model)
        options = picked | options
    if method == "eqnet":
        from eqnet.detection.estimator import load_estimator

        _check_options(method, options, ["average"])
        name, kernel = load_estimator(streams, constellation, model or None, **options)
        return Detector(name, streams, constellation, kernel)
    build = _CLASSICAL[method]
    if model:
        options["model"] = model
    _check_options(method, options, list(inspect.signature(build).parameters)[2:])
    kernel = build(streams, constellation, **options)
    if hasattr(kernel, "identity"):  # which names the demapper's model too
        options = {"demapper": kernel.identity}
    name = " ".join([method, *(f"{key}={value}" for key, value in sorted(options.items()))])
    return Detector(name, streams, constellation, kernel)


def _check_options(method: str, options: dict[str, Any], allowed: list[str]) -> None:
    for key in options:
        if key not in allowed:
            takes = ", ".join(allowed) or "no options"
            raise ValueError(f'detector "{method}" has no option "{key}"; it takes {takes}')
