import numpy as np
from gnuradio.eqnet.runtime.block import vector
from gnuradio.eqnet.runtime.links import link_fields, streams_and_modulation
from gnuradio.eqnet.runtime.rate_block import RateBlock

from eqnet.link import Link
from eqnet.support.arrays import MAX_STREAMS, whole_number


class mimo_mapper(RateBlock):
    """Bits, one to a byte, in; for each channel use a vector of one symbol a stream out."""

    def __init__(
        self,
        streams: int = 2,
        modulation: str = "64qam",
        *,
        tuning: str = "throughput",
        link: Link | None = None,
    ) -> None:
        streams, self.constellation = streams_and_modulation(link, streams, modulation)
        streams = whole_number(streams, "streams", 1, MAX_STREAMS)
        bits = streams * self.constellation.bits_per_symbol
        super().__init__([np.uint8], [vector(streams)], takes=bits, tuning=tuning)
        self.link_fields = link_fields(streams, self.constellation)

    def process(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> None:
        outputs[0].reshape(-1)[:] = self.constellation.map(inputs[0])
