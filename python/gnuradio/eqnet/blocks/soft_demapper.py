"""The soft demapper block."""

from pathlib import Path
from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.links import check_link, link_fields
from gnuradio.eqnet.runtime.rate_block import RateBlock
from numpy.typing import ArrayLike

from eqnet.demapping import FitOptions, make_demapper, needs_fit
from eqnet.demapping.noise import NoiseTracker
from eqnet.demapping.points import resolve
from eqnet.demapping.spot import SpotDemapper
from eqnet.link import Link
from eqnet.support.arrays import finite_noise_var
from eqnet.support.documents import validate
from eqnet.support.names import simplified

_DEFAULT_MODULATION = "256qam"


class soft_demapper(RateBlock):
    """Symbols and optionally their noise variances in; a plain stream of LLRs out.

    modulation: a name, a `digital.constellation`, or points, which carry `labels` or their index.
    noise_var also comes as a message. `estimate_noise` overrides it, and the second input both.
    train: fit LLRnet to the received symbols, as is done anyway for points with no model. `fit`
    are the fields of `eqnet.demapping.FitOptions`. clip: the largest LLR, or 0 for no limit.
    """

    call_bytes = 12 << 20  # its kernels are so quick that a smaller call costs a fifth in overhead

    def __init__(
        self,
        modulation: Any = _DEFAULT_MODULATION,
        method: str = "llrnet",
        noise_var: float = 0.01,
        model: str | Path | None = None,
        *,
        labels: ArrayLike | None = None,
        estimate_noise: bool = False,
        train: bool = False,
        clip: float = 0.0,
        threads: int = 1,
        tuning: str = "throughput",
        link: Link | None = None,
        **fit: Any,
    ) -> None:
        constellation = resolve(*_points_and_labels(modulation, labels))
        if link is not None:
            check_link(link)
            if constellation.name not in (_DEFAULT_MODULATION, link.modulation):
                raise ValueError(
                    f"modulation={constellation.name} contradicts the link, "
                    f"which has {link.modulation}"
                )
            constellation = resolve(link.constellation, labels)
        options = validate({"background": True} | fit, FitOptions, "soft_demapper")
        unserved = simplified(str(method)) == "llrnet" and not model and needs_fit(constellation)
        self.demapper = make_demapper(
            method, constellation, model, clip=clip, fit=options if train or unserved else None
        )
        self.demapper.warm_up()
        self._tracker = NoiseTracker(constellation) if estimate_noise else None
        self.set_noise_var(noise_var)
        super().__init__(
            [np.complex64, np.float32],
            [np.float32],
            gives=constellation.bits_per_symbol,
            optional_inputs=1,
            threads=1 if estimate_noise else threads,  # the estimate follows the stream in order
            tuning=tuning,
        )
        if constellation.name != "custom":
            self.link_fields = link_fields(modulation=constellation)
        self.listen_for_number("noise_var", self.set_noise_var)

    @property
    def erasures(self) -> int:
        """Symbols that held a NaN or an infinity, and gave LLRs of 0."""
        return self.demapper.erasures

    @property
    def noise_var(self) -> float:
        """The value that was set, or the latest estimate."""
        return self._tracker.noise_var if self._tracker else self._noise_var

    def set_noise_var(self, noise_var: float) -> None:
        self._noise_var = finite_noise_var(noise_var)
        if self._tracker:
            self._tracker.noise_var = noise_var

    def set_clip(self, clip: float) -> None:
        self.demapper.clip = clip

    def process(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        y, *variance = inputs
        if not variance:
            variance = [self._tracker(y) if self._tracker else np.asarray(self._noise_var)]
        self.demapper(y, variance[0], out=outputs[0])

    def closed(self, ended: bool) -> None:
        if isinstance(self.demapper, SpotDemapper):
            self.demapper.wait()


def _points_and_labels(modulation: Any, labels: ArrayLike | None) -> tuple[Any, ArrayLike | None]:
    """Read a stock constellation as the stock soft decoder does."""
    if not hasattr(modulation, "pre_diff_code"):
        return modulation, labels
    if modulation.dimensionality() != 1:
        raise ValueError(
            f"a constellation must have a dimensionality of 1, not {modulation.dimensionality()}"
        )
    if labels is None and modulation.apply_pre_diff_code():
        labels = modulation.pre_diff_code()
    return modulation.points(), labels
