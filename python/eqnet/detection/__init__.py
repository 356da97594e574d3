"""Soft-output MIMO detectors."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

from eqnet.constellations import Constellation, make_constellation
from eqnet.detection import classical, learned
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
    "hard-sic": classical.hard_sic,
    "hard-zf-sic": classical.hard_zf_sic,
}
_LEARNED: dict[str, Callable[..., tuple[str, Kernel]]] = {
    "eqnet": learned.eqnet,
    "eqnet-paper": learned.eqnet_paper,
    "oampnet2": learned.oampnet2,
}
DETECTORS = ("auto", *_LEARNED, *_CLASSICAL)


def make_detector(
    method: str,
    streams: int,
    modulation: str | Constellation,
    model: str | Path | None = None,
    **options: Any,
) -> Detector:
    """Return a detector: `detector(y, h, noise_var)` gives LLRs as (uses, streams, bits).

    method: one of `DETECTORS`. "auto" picks for the link, or takes the method that `model` is for.
    model: a model's folder or name, for a learned method or the "llrnet" demapper of "lmmse".
    options: `k` for "kbest", `iterations` for "ep" and "ep-pairs", `demapper` for "lmmse", and
    `average` for "eqnet" with a model for one link.

    >>> h = np.array([[[1, 0.5], [0.5j, 1]]])
    >>> x = eqnet.make_constellation("qpsk").map([0, 1, 1, 1])
    >>> llrs = make_detector("eqnet", 2, "qpsk")(h @ x, h, noise_var=0.1)
    >>> (llrs > 0).astype(int).tolist()
    [[[0, 1], [1, 1]]]
    """
    method = choose(method, DETECTORS, "detector")
    streams = whole_number(streams, "streams", 1, MAX_STREAMS)
    constellation = make_constellation(modulation)
    if method == "auto":
        if not model:  # which method is picked may change, and its options with it
            _check_options(method, options, [])
        method, picked = automatic(streams, constellation, model)
        options = picked | options
    elif model:
        options["model"] = model
    build = _LEARNED.get(method) or _CLASSICAL[method]
    _check_options(method, options, list(inspect.signature(build).parameters)[2:])
    if method in _LEARNED:
        name, kernel = _LEARNED[method](streams, constellation, **options)
        return Detector(name, streams, constellation, kernel)
    kernel = _CLASSICAL[method](streams, constellation, **options)
    if hasattr(kernel, "identity"):  # which names the demapper's model too
        options = {"demapper": kernel.identity}
    name = " ".join([method, *(f"{key}={value}" for key, value in sorted(options.items()))])
    return Detector(name, streams, constellation, kernel)


def _check_options(method: str, options: dict[str, Any], allowed: list[str]) -> None:
    for key in options:
        if key not in allowed:
            takes = ", ".join(allowed) or "no options"
            raise ValueError(f'detector "{method}" has no option "{key}"; it takes {takes}')
