from typing import Any

import numpy as np
from gnuradio.eqnet.runtime.block import vector
from gnuradio.eqnet.runtime.links import streams_and_modulation
from gnuradio.eqnet.runtime.rate_block import RateBlock

from eqnet.channels import Noise, make_channel, noise_variance
from eqnet.link import Link


class mimo_channel(RateBlock):
    """x in; y = Hx + n, the row-major H that the receiver is told, and the noise variance out.

    channel: a name or a file, with the `options` of `eqnet.make_channel`. The last two outputs are
    optional. The SNR is at one receive antenna, and also comes as a message to `snr_db`.
    """

    def __init__(
        self,
        streams: int = 2,
        receivers: int = 2,
        snr_db: float = 20.0,
        channel: Any = "rayleigh",
        seed: int = 0,
        *,
        tuning: str = "throughput",
        link: Link | None = None,
        **options: Any,
    ) -> None:
        streams, _ = streams_and_modulation(link, streams)
        self.channel = make_channel(channel, receivers, streams, seed, **options)
        self._noise = Noise(seed)
        self.set_snr_db(snr_db)
        outputs = [vector(receivers), vector(receivers * streams), np.dtype(np.float32)]
        super().__init__([vector(streams)], outputs, optional_outputs=2, tuning=tuning)
        self.listen_for_number("snr_db", self.set_snr_db)

    def set_snr_db(self, snr_db: float) -> None:
        self.noise_var = noise_variance(snr_db, self.channel.streams)
        self.snr_db = snr_db

    def process(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        noise_var = self.noise_var  # read once, as a slider may move it
        h = self.channel.draw(len(inputs[0]))
        y = self._noise.add(np.einsum("urs,us->ur", h, inputs[0]), noise_var)
        results = y, self.channel.estimate(h).reshape(len(h), -1), noise_var
        for port, result in zip(outputs, results, strict=False):
            port[:] = result
