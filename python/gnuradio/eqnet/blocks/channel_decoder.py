from threading import Lock
from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.links import code_of, link_fields
from gnuradio.eqnet.runtime.rate_block import RateBlock

from eqnet.link import Link


class channel_decoder(RateBlock):
    """n LLRs in and k bits out, one bit to a byte. `options` go to `eqnet.make_code`.

    The optional second output runs beside the first: 1 where the word decoded, and 0 where it did
    not. `words` and `failures` count them.
    """

    ends_link = True

    def __init__(
        self,
        code: str = "wifi-648-1/2",
        *,
        rv: int = 0,
        threads: int = 1,
        tuning: str = "throughput",
        link: Link | None = None,
        **options: Any,
    ) -> None:
        self.code, self._rv = code_of(link, code, **options), rv
        self.code.decode(np.zeros((1, self.code.n), np.float32), rv)  # compiles it, and checks rv
        self.words = self.failures = 0
        self._counting = Lock()
        super().__init__(
            [np.float32],
            [np.uint8, np.uint8],
            takes=self.code.n,
            gives=self.code.k,
            optional_outputs=1,
            threads=threads,
            tuning=tuning,
        )
        self.link_fields = link_fields(code=self.code)

    @property
    def erasures(self) -> int:
        """LLRs that were NaN or infinite, and were taken as 0."""
        return self.code.erasures

    def process(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        bits, ok = self.code.decode(inputs[0].reshape(-1, self.code.n), self._rv)
        for port, result in zip(outputs, (bits, ok[:, None]), strict=False):
            port.reshape(bits.shape)[:] = result
        with self._counting:
            self.words += len(ok)
            self.failures += len(ok) - int(np.count_nonzero(ok))
