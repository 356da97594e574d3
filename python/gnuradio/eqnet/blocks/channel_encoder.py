from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.links import code_of, link_fields
from gnuradio.eqnet.runtime.rate_block import RateBlock

from eqnet.link import Link


class channel_encoder(RateBlock):
    """k bits in and n coded bits out, one bit to a byte. `options` go to `eqnet.make_code`.

    rv: the redundancy version of an NR code.
    """

    starts_link = True

    def __init__(
        self,
        code: str = "wifi-648-1/2",
        *,
        rv: int = 0,
        tuning: str = "throughput",
        link: Link | None = None,
        **options: Any,
    ) -> None:
        self.code, self._rv = code_of(link, code, **options), rv
        self.code.encode(np.zeros((1, self.code.k), np.uint8), rv)  # compiles it, and checks rv
        super().__init__(
            [np.uint8], [np.uint8], takes=self.code.k, gives=self.code.n, tuning=tuning
        )
        self.link_fields = link_fields(code=self.code)

    def process(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        outputs[0][:] = self.code.encode(inputs[0].reshape(-1, self.code.k), self._rv).reshape(-1)
