from pathlib import Path
from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.block import vector
from gnuradio.eqnet.runtime.links import link_fields, streams_and_modulation
from gnuradio.eqnet.runtime.rate_block import RateBlock

from eqnet.channels.base import MAX_ANTENNAS
from eqnet.detection import make_detector
from eqnet.link import Link
from eqnet.support.arrays import finite_noise_var, whole_number


class mimo_detector(RateBlock):
    """y, the row-major H and optionally the noise variance in; a plain stream of LLRs out.

    The third input, if connected, overrides `noise_var`, which also comes as a message.
    clip: the largest LLR to give, or 0 for no limit. `options` go to `eqnet.make_detector`.
    """

    def __init__(
        self,
        streams: int = 2,
        receivers: int = 2,
        modulation: str = "64qam",
        method: str = "auto",
        noise_var: float = 0.05,
        model: str | Path | None = None,
        *,
        clip: float = 0.0,
        threads: int = 1,
        tuning: str = "throughput",
        link: Link | None = None,
        **options: Any,
    ) -> None:
        streams, constellation = streams_and_modulation(link, streams, modulation)
        self.detector = make_detector(
            method, streams, constellation, model=model or None, **options
        )
        receivers = whole_number(receivers, "receivers", streams, MAX_ANTENNAS)
        self._shape = (receivers, streams)
        self.set_noise_var(noise_var)
        self.set_clip(clip)
        self.detector(np.ones((1, receivers)), np.eye(*self._shape)[None], 1.0)  # compiles it
        super().__init__(
            [vector(receivers), vector(receivers * streams), np.float32],
            [np.float32],
            gives=streams * constellation.bits_per_symbol,
            optional_inputs=1,
            threads=threads,
            tuning=tuning,
        )
        self.link_fields = link_fields(streams, constellation)
        self.listen_for_number("noise_var", self.set_noise_var)

    @property
    def erasures(self) -> int:
        """Channel uses that held a NaN or an infinity, and gave LLRs of 0."""
        return self.detector.erasures

    def set_noise_var(self, noise_var: float) -> None:
        self.noise_var = finite_noise_var(noise_var)

    def set_clip(self, clip: float) -> None:
        if not clip >= 0:
            raise ValueError(f"clip must be 0, for no limit, or more, not {clip}")
        self.clip = clip

    def process(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        y, h, *variance = inputs
        llr, clip = outputs[0], self.clip
        noise_var = variance[0] if variance else self.noise_var
        self.detector(y, h.reshape(-1, *self._shape), noise_var, out=llr)
        if clip:
            np.clip(llr, -clip, clip, out=llr)
